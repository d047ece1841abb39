// What the files that fill the table of primitives share.
#pragma once

#include "scheme/definition/primitives.hpp"

namespace mutilde::scheme {

inline constexpr std::size_t kAny = Primitive::kAny;
inline constexpr Types kString = types(Type::String);
inline constexpr Types kSymbol = types(Type::Symbol);
inline constexpr Types kCharacter = types(Type::Character);
inline constexpr Types kOther = types(Type::Other);

using Atoms = std::span<const Atom>;
using Result = std::optional<Atom>;

/// A row whose result follows from the atoms of its operands.
Primitive calculation(std::string name, std::size_t least, std::size_t most,
                      std::vector<Types> operands, std::string_view javascript,
                      Result (*delta)(Atoms), Op op = Op::Other, const char* library = "base");
/// What is assumed of a call that is left to the outside.
Traits traits_of_outside(Types writes = 0, Types identifies = 0);

void add_arithmetic(std::vector<Primitive>& rows);
/// Characters, symbols, strings and bytevectors.
void add_texts(std::vector<Primitive>& rows);
/// Tests, objects, control and output.
void add_structure(std::vector<Primitive>& rows);
/// What asks the world, and what only a full Scheme has.
void add_hosts(std::vector<Primitive>& rows);

}  // namespace mutilde::scheme
