// Writes terms as expressions of Scheme or JavaScript.
#pragma once

#include <set>

#include "cps/emit.hpp"
#include "syntax/definitions.hpp"
#include "syntax/scope_names.hpp"

namespace mutilde {

class Emitter {
 public:
  /// For a program in CPS, whose functions and calls become those of the language.
  Emitter(const Term& program, Language language);
  /// For any term within `root`. Each form becomes a call of `fun`, `app`, `bind`, `mu`, `jump`,
  /// `numeral`, `unknown` or `caller`, and each definition that is used is written once.
  Emitter(const Term& root, Language language, const Definitions& known);

  /// An expression for the term, to follow `definitions`.
  std::string part(const Term& term);
  /// Adds a constant for a closed term to `definitions`.
  void define(const std::string& name, const Term& term);

  std::string definitions;

 private:
  struct Part {
    std::size_t depth = 0;
    std::string text{};
    std::size_t line_start = 0;
    std::set<std::pair<std::size_t, std::string>> needs{};  ///< The outer variables that it uses.
  };

  void put(const char* scheme, const char* javascript) {
    part_.text += scheme_ ? scheme : javascript;
  }
  void wrap();
  void write(const Term& term, std::size_t nesting);
  void write_index(const Node& index);
  void write_target(const Term& term, std::size_t nesting);
  void write_body(const Term& body, std::size_t nesting);
  void write_source(const Term& term, std::size_t nesting);
  bool write_by_name(const Term& term);
  void write_form(const char* form, const std::vector<Term>& operands, const Node* binder,
                  std::size_t nesting);

  bool scheme_;
  ScopeNames names_;
  const Definitions* known_ = nullptr;  ///< Null for a program in CPS.
  std::set<Name> defined_;
  const Node* defining_ = nullptr;
  Part part_;
  std::size_t parts_ = 0;
};

}  // namespace mutilde
