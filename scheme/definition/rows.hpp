// What the files that fill the table of primitives share.
#pragma once

#include "scheme/definition/primitives.hpp"

namespace mutilde::scheme {

inline constexpr std::size_t kAny = Primitive::kAny;
inline constexpr Types kNumber = types(Type::Integer, Type::Inexact);
inline constexpr Types kString = types(Type::String);
inline constexpr Types kSymbol = types(Type::Symbol);
inline constexpr Types kCharacter = types(Type::Character);

void add_calculations(std::vector<Primitive>& rows);
/// Tests, objects, control and output.
void add_structure(std::vector<Primitive>& rows);
/// The rest of R7RS that calls no procedure.
void add_hosts(std::vector<Primitive>& rows);

}  // namespace mutilde::scheme
