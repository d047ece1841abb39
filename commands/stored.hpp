// Reads the JSON that users have stored.
#pragma once

#include <nlohmann/json.hpp>

#include "commands/results.hpp"

namespace mutilde::commands {

using Stored = nlohmann::ordered_json;

/// Throws InputError, which says that the file is not the result of `what`, for any fault in it.
void read_objects(Host& host, const std::string& path, const char* what,
                  const std::function<void(const Stored&)>& read_one);

const Stored& field(const Stored& object, const char* name);
std::string text_in(const Stored& object, const char* name);
std::uint64_t count_in(const Stored& value);
/// The enumerator whose name the field has.
template <class Enum>
Enum choice_in(const Stored& json, const char* name, std::span<const char* const> names) {
  return static_cast<Enum>(choose(name, text_in(json, name), {names.begin(), names.end()}));
}
Term term_in(const Stored& text);
Witness read_witness(const Stored& json, const Model& model);

}  // namespace mutilde::commands
