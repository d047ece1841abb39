// `syntax-rules`, made hygienic by renaming (Clinger and Rees, "Macros that work").
#pragma once

#include <functional>
#include <unordered_map>

#include "scheme/syntax/reader.hpp"

namespace mutilde::scheme {

/// The scope of the library's macros. That of module n is n more; see module.hpp.
inline constexpr std::size_t kLibraryScope = std::size_t{1} << 30U;

/// A symbol of a template, in one expansion. Where the expansion does not bind it, it means what
/// the `original` means in the scopes that were open when the macro was defined.
struct Alias {
  Name original;
  std::size_t scope;

  /// Nothing if the name is one that a program wrote.
  static std::optional<Alias> in(Name name);
  /// No reader can make it.
  [[nodiscard]] Name name(std::size_t expansion) const;
};
/// As the program wrote it.
Name without_aliases(Name name);

/// Thrown for a definition that is ill formed, or a use that it does not fit.
struct BadSyntax {
  std::uint32_t offset;
  std::string cause;
};

class Macro {
 public:
  /// Whether a literal of the macro, and a symbol where it is used, mean the same.
  using Agree = std::function<bool(Name literal, Name used)>;

  /// From the parts of a `syntax-rules` form.
  Macro(const std::vector<Syntax>& parts, std::size_t scope,
        const std::function<bool(Name)>& is_bound);
  /// What the templates bring in has the place of the use.
  [[nodiscard]] Syntax expand(const Syntax& use, std::size_t expansion, const Agree& agree) const;

 private:
  class Expansion;
  /// For each pattern variable, how many ellipses follow it.
  using Depths = std::unordered_map<Name, std::size_t>;
  struct Rule {
    Syntax pattern;
    Syntax result;
    Depths depths{};
  };

  [[nodiscard]] bool is_literal(const Term& datum) const;
  [[nodiscard]] bool is_ellipsis(const Term& datum) const;
  [[nodiscard]] bool is_variable(const Term& datum) const;
  void check_pattern(const Syntax& pattern, std::size_t depth, Depths& depths) const;
  /// Returns the most ellipses that a variable in it needs.
  std::size_t check_template(const Syntax& part, std::size_t depth, const Depths& depths,
                             bool is_escaped) const;

  std::size_t scope_;
  Terms ellipses_;  ///< One symbol, perhaps under several aliases.
  Terms literals_;
  std::vector<Rule> rules_;
};

}  // namespace mutilde::scheme
