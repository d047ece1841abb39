// The parts of runtime/, by the names that they define and the primitives that they are.
#pragma once

#include <set>
#include <string>

#include "scheme/definition/primitives.hpp"

namespace mutilde::scheme {

std::string_view javascript_runtime_text();

struct JsFunction {
  std::string name;
  bool takes_array;
};
/// With Primitive::kAny, one that takes all the counts of the primitive.
std::optional<JsFunction> js_function(const Primitive& primitive, std::size_t count);
/// Otherwise its definition is translated with the program.
bool is_direct_in_javascript(const Primitive& primitive);

/// Whether JavaScript or the runtime has a use for the word.
bool is_reserved_in_javascript(const std::string& word);
/// The parts of these names, and those that they need, in the simplest form that the traits allow.
std::string runtime_for(std::set<std::string> names, const Traits& traits);

}  // namespace mutilde::scheme
