#include "scheme/cps/js_runtime.hpp"

#include <algorithm>
#include <map>

#include "base/text.hpp"
#include "scheme/definition/library.hpp"

namespace mutilde::scheme {
namespace {

// Those outside strings and comments that are no property.
std::vector<std::string> identifiers_in(std::string_view code) {
  std::vector<std::string> words;
  for (const std::string& line : split(code, '\n')) {
    bool in_string = false;
    for (std::size_t at = 0; at < line.size() && !line.starts_with("//");) {
      const std::size_t end = std::min(
          line.find_first_not_of("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ", at),
          line.size());
      const bool is_property = at > 1 && line[at - 1] == '.' && line[at - 2] != '.';
      if (end > at && !in_string && !is_property) words.push_back(line.substr(at, end - at));
      if (end < line.size() && line[end] == '"' && (end == 0 || line[end - 1] != '\''))
        in_string = !in_string;
      at = end + 1;
    }
  }
  return words;
}

// Each part follows a line `//# NAME`, which may go on to name the library's procedures that it is
// a fast case of.
struct Runtime {
  Runtime() {
    constexpr std::string_view kMark = "\n//# ";
    const std::string_view text = javascript_runtime_text();
    for (std::size_t at = text.find(kMark), end = 0; at != std::string_view::npos; at = end) {
      const std::size_t code = text.find('\n', at + 1) + 1;
      end = text.find(kMark, code);
      const std::vector<std::string> words =
          split(text.substr(at + kMark.size(), code - 1 - at - kMark.size()), ' ');
      for (const std::string& word : std::span(words).subspan(1)) {
        const std::size_t slash = std::min(word.find('/'), word.size());
        fast_cases[word.substr(0, slash)] = words[0] + word.substr(slash);
      }
      const std::string_view part = text.substr(code, end - code);
      with_tower[words[0]] = part;
      if (parts.emplace(words[0], part).second) order.push_back(words[0]);
    }
  }

  std::map<std::string, std::string_view> parts;
  std::map<std::string, std::string_view> with_tower;  ///< Of two with one name, the later.
  std::vector<std::string> order;
  std::map<std::string, std::string> fast_cases;
};

const Runtime& runtime() {
  static const Runtime read;
  return read;
}

}  // namespace

std::optional<JsFunction> js_function(const Primitive& primitive, std::size_t count) {
  if (primitive.least == primitive.most) count = primitive.least;
  const auto fast = runtime().fast_cases.find(primitive.name);
  const std::string_view parts =
      fast == runtime().fast_cases.end() ? primitive.javascript : fast->second;
  for (const std::string& part : parts.empty() ? std::vector<std::string>() : split(parts, ' ')) {
    const std::vector<std::string> halves = split(part, '/');
    if (halves.size() == 1 || halves[1] == "*" || halves[1] == std::to_string(count))
      return {{halves[0], halves.size() > 1 && halves[1] == "*"}};
  }
  return std::nullopt;
}

bool is_direct_in_javascript(const Primitive& primitive) {
  return primitive.is(Action::Defined) ? js_function(primitive, Primitive::kAny).has_value()
                                       : !primitive.traits.calls;
}

bool is_reserved_in_javascript(const std::string& word) {
  static const std::vector<std::string> words = split(
      "arguments async await break case catch class const continue debugger default delete do else "
      "enum eval export "
      "extends false finally for function globalThis if implements import in Infinity instanceof "
      "interface let Math NaN new null "
      "package private protected public return static super switch Symbol this throw true try "
      "typeof undefined var void "
      "while with yield",
      ' ');
  return std::ranges::count(words, word) > 0 || runtime().parts.contains(word);
}

std::string runtime_for(std::set<std::string> names, const Traits& traits) {
  auto parts = traits.approximates ? runtime().with_tower : runtime().parts;
  if (traits.writes == 0) parts.at("cyclesIn") = "const cyclesIn = () => new Map();\n";
  for (std::vector<std::string> pending(names.begin(), names.end()); !pending.empty();) {
    const std::string_view code = parts.at(pending.back());
    pending.pop_back();
    for (const std::string& word : identifiers_in(code)) {
      if (parts.contains(word) && names.insert(word).second) pending.push_back(word);
    }
  }
  std::string text;
  for (const std::string& name : runtime().order)
    text += names.contains(name) ? parts.at(name) : "";
  return text;
}

}  // namespace mutilde::scheme
