#include "scheme/cps/js_runtime.hpp"

#include <algorithm>
#include <map>

#include "base/text.hpp"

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

struct Runtime {
  Runtime() {
    constexpr std::string_view kMark = "// Scheme: ";
    const std::string_view text = javascript_runtime_text();
    for (std::size_t at = text.find("\n\n") + 2; at < text.size();) {
      const std::size_t end = std::min(text.find("\n\n", at), text.size() - 1);
      std::string_view code = text.substr(at, end + 1 - at);
      const std::string name = identifiers_in(code).at(1);
      if (code.starts_with(kMark)) {
        for (const std::string& key :
             split(code.substr(kMark.size(), code.find('\n') - kMark.size()), ' '))
          functions[key] = name;
        code.remove_prefix(code.find('\n') + 1);
      }
      paragraphs[name] = code;
      order.push_back(name);
      at = end + 2;
    }
  }

  std::map<std::string, std::string_view> paragraphs;
  std::vector<std::string> order;
  std::map<std::string, std::string> functions;
};

const Runtime& runtime() {
  static const Runtime read;
  return read;
}

}  // namespace

std::optional<JsFunction> js_function(const Primitive& primitive, std::size_t count) {
  if (primitive.least == primitive.most) count = primitive.least;
  for (const std::string& suffix : {format("/{}", count), std::string("/*"), std::string()}) {
    const auto found = runtime().functions.find(primitive.name + suffix);
    if (found != runtime().functions.end()) return {{found->second, suffix == "/*"}};
  }
  return std::nullopt;
}

bool is_direct_in_javascript(const Primitive& primitive) {
  return primitive.conduct != Conduct::Control &&
         (!primitive.is_defined || js_function(primitive, Primitive::kAny));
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
  return std::ranges::count(words, word) > 0 || runtime().paragraphs.contains(word);
}

std::string runtime_for(std::set<std::string> names) {
  for (std::vector<std::string> pending(names.begin(), names.end()); !pending.empty();) {
    const std::string_view code = runtime().paragraphs.at(pending.back());
    pending.pop_back();
    for (const std::string& word : identifiers_in(code)) {
      if (runtime().paragraphs.contains(word) && names.insert(word).second) pending.push_back(word);
    }
  }
  std::string text;
  for (const std::string& name : runtime().order)
    text += names.contains(name) ? runtime().paragraphs.at(name) : "";
  return text;
}

}  // namespace mutilde::scheme
