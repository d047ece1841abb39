// JSON values for output, kept as their text, so that any depth of nesting costs no stack.
#pragma once

#include <concepts>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace mutilde::commands {

// NOLINTBEGIN(google-explicit-constructor): values convert, as in any JSON library.
class Json {
 public:
  Json() = default;
  Json(std::string_view text);
  Json(const std::string& text) : Json(std::string_view(text)) {}
  Json(const char* text) : Json(std::string_view(text)) {}
  template <std::integral Number>
  Json(Number number) {
    if constexpr (std::same_as<Number, bool>)
      text_ = number ? "true" : "false";
    else
      text_ = std::to_string(number);
  }
  /// Null if there is none.
  template <class Value>
  Json(const std::optional<Value>& value) : Json(value ? Json(*value) : Json()) {}

  using Field = std::pair<std::string_view, Json>;
  static Json object(std::initializer_list<Field> fields = {});
  static Json array() { return verbatim("[]"); }
  template <class Items, class Write = std::identity>
  static Json array(const Items& items, Write write = {}) {
    Json json = array();
    for (const auto& item : items) json.add(std::invoke(write, item));
    return json;
  }
  /// With a field for each pair of a Name and a value.
  template <class Entries, class Write>
  static Json by_name(const Entries& entries, Write write) {
    Json json = object();
    for (const auto& [name, value] : entries) json.add(name.text(), write(value));
    return json;
  }
  static Json verbatim(std::string text);

  Json& add(std::string_view key, const Json& value);
  Json& add(const Json& item);
  /// Adds the fields of another object.
  Json& extend(const Json& other);
  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  Json& append(std::string_view first, std::string_view second = {});
  std::string text_ = "null";
};
// NOLINTEND(google-explicit-constructor)

}  // namespace mutilde::commands
