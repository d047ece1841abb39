// Turns data into the forms of a program. Locals have identities, so no derived form can capture a
// name, and a word is a keyword only where nothing else binds it. Macros are expanded on the way.
#pragma once

#include <functional>

#include "scheme/syntax/macro.hpp"
#include "scheme/syntax/program.hpp"

namespace mutilde::scheme {

class Expander {
 public:
  /// In the library, a definition is a primitive, and the hidden ones can be named.
  enum class Scope : std::uint8_t { User, Library };

  /// The offsets of the data are places in the program's sources.
  Expander(Program& program, Scope scope) : program_(program), scope_(scope) {}
  void add_forms(const std::vector<Syntax>& data);
  /// Of one definition.
  Term value_of(const Syntax& definition);

  /// Of the forms that it expands.
  static std::vector<std::string> keyword_names();
  static bool is_keyword(std::string_view word);

 private:
  using Parts = std::span<const Syntax>;
  struct Keyword {
    std::string_view name;
    std::string_view shape;  ///< For messages. Each word in capitals is a part that must be there.
    Term (Expander::*expand)(Parts);
  };
  /// A definition or an expression of a body, whose term waits until all the names are known.
  struct Item {
    Term target;
    std::function<Term()> term;
    std::size_t nesting = 0;  ///< Of the expansions that it came from.
    Term printer{};           ///< These two are those of its Form.
    Term record{};
  };
  struct Local {
    std::size_t scope;  ///< The number of its block. Those around it have lower ones.
    Term variable;
    std::shared_ptr<const Macro> macro;
  };
  /// While it lives, `bind` brings names into scope.
  class Block {
   public:
    explicit Block(Expander& expander)
        : expander_(expander), start_(expander.bound_.size()), scope_(++expander.scopes_) {}
    ~Block();
    Block(const Block&) = delete;
    /// As a variable, unless there is a macro.
    Term bind(const Syntax& name, std::shared_ptr<const Macro> macro = {});

   private:
    Expander& expander_;
    std::size_t start_;
    std::size_t scope_;
    std::unordered_set<Name> own_;
  };

  /// Where definitions go. There is no block at the top level.
  struct Body {
    Block* block;
    std::vector<Item> items{};
  };

  // expander.cpp
  static const std::vector<Keyword>& keywords();
  [[noreturn]] void fail(const Syntax& at, const std::string& cause) const;
  static std::uint32_t place(const Syntax& at) { return at.offset; }
  Term temporary(const char* name) { return program_.temporary(name); }
  [[nodiscard]] std::vector<Syntax> proper(const Syntax& list, const char* wanted,
                                           std::size_t least = 0,
                                           std::size_t most = SIZE_MAX) const;
  Term variable(const Syntax& name, std::size_t operands = Primitive::kAny);
  Term expression(const Syntax& form);
  Term expressions(Parts forms);
  Term abstraction(const Syntax& formals, const std::function<Term(const Terms&)>& inside);
  Term with_options(const Syntax& formals, const Term& rest, const std::function<Term()>& inside);
  Term quote(Parts parts);
  Term lambda(Parts parts);
  Term if_form(Parts parts);
  Term set(Parts parts);
  Term begin(Parts parts) { return expressions(parts.subspan(1)); }
  Term misplaced(Parts parts);

  // definitions.cpp
  /// A name that no program can write, for something that the form defines.
  Syntax hidden_name(const char* stem, const Syntax& at);
  Term declare(const Syntax& name, Body& into);
  void gather(const Syntax& form, Body& into);
  void gather_definition(const Syntax& form, Body& into);
  void gather_values(Parts parts, Body& into);
  Term expansion_of(const Item& item);
  Term body(Parts forms);

  // records.cpp
  void gather_record(Parts parts, Body& into, bool is_transparent = false);
  void gather_structure(const Syntax& form, Body& into);
  void gather_grammar(const Syntax& form, Body& into);

  // modules.cpp
  struct Imports {
    Meanings names;
    std::optional<std::string> standard_prefix;  ///< If it has the standard names too.
  };
  /// Whether the form is about files, modules or the dialect.
  bool gather_declaration(const Syntax& form, std::string_view head, Body& into);
  void set_language(const Syntax& name);
  /// The module whose text has that symbol.
  [[nodiscard]] static std::size_t module_of(Name name);
  static Syntax in_module(const Syntax& form, std::size_t module);
  /// The first of the paths that can be read, beside the file that has `at`.
  Files::Found open(const Syntax& at, const std::vector<std::string>& paths);
  std::vector<Syntax> data_in(const Files::Found& file);
  void gather_file(const Syntax& name, Body& into);
  /// Returns its number.
  std::size_t gather_module(Module module, Parts forms, Body& into);
  void add_exports(const Syntax& form, Module& module);
  Imports library_named(const Syntax& name, Body& into);
  Imports file_required(const Syntax& name, Body& into);
  Imports imports_of(const Syntax& set, bool is_rackets, Body& into);
  bool has_feature(const Syntax& requirement);
  std::vector<Syntax> chosen_clause(Parts parts);
  Term cond_expand(Parts parts) { return expressions(chosen_clause(parts)); }

  // keywords.cpp
  [[nodiscard]] Meaning meaning_of(Name name) const;
  [[nodiscard]] Meaning meaning_in(std::size_t module, Name name) const;
  [[nodiscard]] std::shared_ptr<const Macro> global_macro(Name name) const;
  /// The standard name that a symbol stands for; empty if it is bound, or is no symbol.
  [[nodiscard]] std::string_view standard(const Syntax& word, bool as_keyword = true) const;
  [[nodiscard]] std::string_view head_of(const Syntax& form) const;
  void refuse_if_unsupported(const Syntax& name) const;
  /// Nothing unless it is the use of a macro.
  std::optional<Syntax> expanded(const Syntax& form);
  std::shared_ptr<const Macro> transformer(const Syntax& form, std::size_t scope);
  void define_syntax(const Syntax& form, Block* block);
  Term let_syntax(Parts parts);
  Term syntax_error(Parts parts);

  // derived.cpp
  Term let(Parts parts);
  Term let_star(Parts parts);
  Term let_values(Parts parts);
  Term letrec(Parts parts);
  Term do_loop(Parts parts);
  Term cond(Parts parts);
  Term case_form(Parts parts);
  Term and_form(Parts parts);
  Term or_form(Parts parts);
  Term when(Parts parts);
  Term quasiquote(Parts parts) { return template_of(parts[1], 0); }
  Term case_lambda(Parts parts);
  Term delay(Parts parts);
  Term either(Term first, Term second);
  Term consequence(Parts clause, const Term& value);
  Term template_of(const Syntax& form, std::size_t depth);

  Program& program_;
  Scope scope_;
  std::unordered_map<Name, std::vector<Local>> locals_;
  std::vector<Name> bound_;
  /// The globals of this text, each with the position of its first definition.
  std::unordered_map<Name, std::size_t> upcoming_;
  /// Each position from which a global is a macro, or is none any more.
  std::unordered_map<Name, std::vector<std::pair<std::size_t, std::shared_ptr<const Macro>>>>
      keywords_;
  std::unordered_map<std::uint32_t, std::size_t> hidden_;  ///< How many names were made at a place.
  std::unordered_map<Name, std::uint32_t> places_;  ///< Of the first definition of each global.
  /// The globals that are defined as quotations, for SLLGEN to find its grammar.
  std::unordered_map<Name, Syntax> quotations_;
  std::vector<std::string> loading_;  ///< The files that are being read.
  std::vector<Syntax> main_forms_;    ///< What Racket runs after all else.
  std::size_t module_ = 0;            ///< Whose top level is being read.
  bool shows_values_ = false;         ///< Whether that does.
  std::size_t position_ = 0;
  std::size_t scopes_ = 0;   ///< How many blocks there have been.
  std::size_t nesting_ = 0;  ///< Of the expansions around the form at hand.
  std::uint64_t expanded_nodes_ = 0;
  std::size_t lambdas_ = 0;  ///< Around the form at hand.
};

/// Whether it is the call of a primitive that gives only #t or #f.
bool is_boolean_test(const Term& term);

}  // namespace mutilde::scheme
