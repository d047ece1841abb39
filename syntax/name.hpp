// Interned names: equal texts give equal pointers.
#pragma once

#include <compare>
#include <cstddef>
#include <functional>
#include <string>
#include <string_view>

namespace mutilde {

class Name {
 public:
  constexpr Name() = default;
  /// Takes no lock. The text is kept until the process ends.
  explicit Name(std::string_view text);
  constexpr explicit Name(const std::string* interned) : text_(interned) {}

  [[nodiscard]] const std::string& text() const { return text_ != nullptr ? *text_ : no_text(); }
  [[nodiscard]] const std::string* interned() const { return text_; }
  /// The names of constants start with a backquote, which no input can put into a name.
  [[nodiscard]] bool reserved() const { return text().starts_with('`'); }
  explicit operator bool() const { return text_ != nullptr; }
  bool operator==(const Name&) const = default;
  std::strong_ordering operator<=>(const Name& other) const { return text() <=> other.text(); }

 private:
  static const std::string& no_text();
  const std::string* text_ = nullptr;
};

/// The covariable of the top level.
Name top_level();
/// The covariable for `stop`, the greatest continuation, and the variable for its first component,
/// the computation that always gives the greatest response. Both are reserved.
Name stop_name();
Name top_name();

}  // namespace mutilde

template <>
struct std::hash<mutilde::Name> {
  std::size_t operator()(mutilde::Name name) const noexcept {
    return std::hash<const void*>()(name.interned());
  }
};
