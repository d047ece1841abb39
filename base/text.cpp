#define FMT_HEADER_ONLY
#include "base/text.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cctype>
#include <numeric>
#include <utility>

#include "base/error.hpp"

namespace mutilde {
namespace {

constexpr std::size_t kLongestWord = 64;

int lower(char c) { return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c; }

std::uint64_t letters_of(std::string_view word) {
  std::uint64_t letters = 0;
  for (const char c : word) letters |= std::uint64_t{1} << (static_cast<unsigned>(lower(c)) % 64);
  return letters;
}

// Edit distance, in which case is ignored and an exchange of neighbours counts once.
std::size_t distance(std::string_view from, std::string_view to) {
  const auto same = [](char a, char b) { return lower(a) == lower(b); };
  std::array<std::array<int, kLongestWord + 4>, 3> rows{};
  const auto cost = [&](std::size_t i) -> auto& { return rows[i % 3]; };
  std::iota(cost(0).begin(), cost(0).end(), 0);
  for (std::size_t i = 1; i <= from.size(); ++i) {
    cost(i)[0] = static_cast<int>(i);
    for (std::size_t j = 1; j <= to.size(); ++j) {
      cost(i)[j] = std::min({cost(i - 1)[j] + 1, cost(i)[j - 1] + 1,
                             cost(i - 1)[j - 1] + (same(from[i - 1], to[j - 1]) ? 0 : 1)});
      if (i > 1 && j > 1 && same(from[i - 1], to[j - 2]) && same(from[i - 2], to[j - 1])) {
        cost(i)[j] = std::min(cost(i)[j], cost(i - 2)[j - 2] + 1);
      }
    }
  }
  return static_cast<std::size_t>(cost(from.size())[to.size()]);
}

}  // namespace

// No name has a control character, so one can mark an option until the message is shown.
std::string format_list(fmt::string_view pattern, fmt::format_args arguments) {
  if (std::string_view(pattern.data(), pattern.size()).find("{@") == std::string_view::npos)
    return fmt::vformat(pattern, arguments);
  std::string marked(pattern.data(), pattern.size());
  for (std::size_t at = 0; (at = marked.find("{@", at)) != std::string::npos;) {
    marked[marked.find('}', at)] = '\3';
    marked.replace(at, 2, "\2");
  }
  return fmt::vformat(marked, arguments);
}

std::string spell_options(std::string message, std::string_view before, std::string_view after) {
  for (std::size_t at = 0; (at = message.find_first_of("\2\3", at)) != std::string::npos;)
    message.replace(at, 1, message[at] == '\2' ? before : after);
  return message;
}

std::string grouped(std::uint64_t number) {
  std::string digits = std::to_string(number);
  for (std::size_t at = digits.size(); at > 3; at -= 3) digits.insert(at - 3, ",");
  return digits;
}

std::string ordinal(std::uint64_t number) {
  const std::uint64_t last = number % 100 / 10 == 1 ? 0 : number % 10;
  const std::vector<std::string> suffixes{"th", "st", "nd", "rd"};
  return grouped(number) + suffixes[last < 4 ? static_cast<std::size_t>(last) : 0];
}

std::string counted(std::uint64_t number, std::string_view noun) {
  return format("{} {}{}", grouped(number), noun, number == 1 ? "" : "s");
}

std::string joined(const std::vector<std::string>& items, std::string_view separator) {
  std::string text;
  for (const std::string& item : items) {
    if (&item != items.data()) text += separator;
    text += item;
  }
  return text;
}

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> pieces;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(separator, start), text.size());
    std::string_view piece = text.substr(start, end - start);
    while (piece.starts_with(' ')) piece.remove_prefix(1);
    while (piece.ends_with(' ')) piece.remove_suffix(1);
    pieces.emplace_back(piece);
    start = end + 1;
  }
  return pieces;
}

std::string shell_word(const std::string& text) {
  const auto plain = [](unsigned char c) { return std::isalnum(c) != 0; };
  if (!text.empty() && std::ranges::all_of(text, plain)) return text;
  std::string word = "'";
  for (const char character : text) word += character == '\'' ? "'\\''" : std::string(1, character);
  return word + "'";
}

std::string suggestion(std::string_view word, const std::vector<std::string>& candidates) {
  if (word.size() > kLongestWord) return "";
  std::size_t best = word.size() < 6 ? 2 : 3;
  const std::uint64_t letters = letters_of(word);
  std::string found;
  for (const std::string& candidate : candidates) {
    if (candidate == word || candidate.size() >= word.size() + best ||
        word.size() >= candidate.size() + best)
      continue;
    // Each letter that only one of them has takes an edit.
    const std::uint64_t others = letters_of(candidate);
    if (std::cmp_greater_equal(
            std::max(std::popcount(letters & ~others), std::popcount(others & ~letters)), best))
      continue;
    if (const std::size_t cost = distance(word, candidate); cost < best) {
      best = cost;
      found = candidate;
    }
  }
  return found.empty() ? "" : format("; did you mean '{}'?", found);
}

std::string unknown_choice(std::string_view what, std::string_view word,
                           const std::vector<std::string>& choices) {
  const std::string hint = suggestion(word, choices);
  return format("unknown {} '{}'{}", what, word,
                hint.empty() ? "; the choices are " + joined(choices, ", ") : hint);
}

std::size_t choose(std::string_view what, std::string_view word,
                   const std::vector<std::string>& choices) {
  const auto found = std::find(choices.begin(), choices.end(), word);
  if (found == choices.end()) throw InputError(unknown_choice(what, word, choices));
  return static_cast<std::size_t>(found - choices.begin());
}

}  // namespace mutilde
