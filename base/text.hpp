// Formatting for messages.
#pragma once

#include <fmt/core.h>

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace mutilde {

std::string format_list(fmt::string_view pattern, fmt::format_args arguments);
/// Puts the two texts around the name of each option in a message.
std::string spell_options(std::string message, std::string_view before,
                          std::string_view after = {});
inline std::string option_named(const std::string& name) { return "\2" + name + "\3"; }

/// {fmt}'s `format`. Its implementation is compiled once, in text.cpp, and needs no shared library.
/// `{@fuel}` stands for the option of that name, which each front spells in its own way.
/// It is an object, so that a call with a std::string does not also find std::format.
inline constexpr auto format = [](const char* pattern, const auto&... arguments) {
  return format_list(pattern, fmt::make_format_args(arguments...));
};

std::string grouped(std::uint64_t number);                         ///< 7,232,940
std::string ordinal(std::uint64_t number);                         ///< 2nd
std::string counted(std::uint64_t number, std::string_view noun);  ///< 1 step, 2 steps
/// The text that `show` gives for each item.
template <class Items, class Show>
std::vector<std::string> texts_of(const Items& items, Show show) {
  std::vector<std::string> texts;
  for (const auto& item : items) texts.emplace_back(std::invoke(show, item));
  return texts;
}
std::string joined(const std::vector<std::string>& items, std::string_view separator);
std::vector<std::string> split(std::string_view text, char separator);  ///< Trims the pieces.
/// The text as one word of a POSIX shell, in quotes if it needs them.
std::string shell_word(const std::string& text);

/// "; did you mean 'x'?" if some candidate is close to the word, and otherwise nothing.
std::string suggestion(std::string_view word, const std::vector<std::string>& candidates);

/// The message for a word that is none of the choices.
std::string unknown_choice(std::string_view what, std::string_view word,
                           const std::vector<std::string>& choices);

/// The position of the word among the choices. Throws InputError.
std::size_t choose(std::string_view what, std::string_view word,
                   const std::vector<std::string>& choices);

}  // namespace mutilde
