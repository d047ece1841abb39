// What scripts and the REPL build up: definitions, declared calculi and settings.
#pragma once

#include <memory>
#include <set>

#include "calculi/calculus.hpp"
#include "commands/host.hpp"
#include "commands/options.hpp"
#include "scheme/logic/theory.hpp"
#include "scheme/syntax/program.hpp"
#include "semantics/equality/induction.hpp"
#include "syntax/parser.hpp"

namespace mutilde::commands {

/// A term as it was given.
struct Input {
  std::shared_ptr<const Source> source;
  std::shared_ptr<const Parsed> parsed;
  /// If it is an operand on the command line: the words with which it reads the same again.
  std::string operand{};
  /// If it is Scheme: the expression or file, after the definitions that it needs.
  std::shared_ptr<const scheme::Program> program{};
  bool is_file = false;  ///< Of Scheme.

  [[nodiscard]] const Term& term() const { return parsed->term; }
  /// Throws InputError, with the place of the part at fault, unless the term is in the grammar.
  void require(Grammar grammar, const std::string& complaint, const std::string& advice = {}) const;
  /// The term for the models, which read a term of λμenv as λμ.
  [[nodiscard]] Term meaningful() const;
  /// For the model with data, whatever the syntax was.
  [[nodiscard]] scheme::Program as_program() const;
  /// The same, as one closed term. Throws InputError if it has no value.
  [[nodiscard]] Term linked() const;
};

struct Workspace {
  Workspace(Host& front, Options initial);

  struct Origin {
    std::shared_ptr<const Source> source;
    std::size_t offset;
  };
  enum class Again : std::uint8_t { Refuse, Replace };

  /// Unless it is to replace it, throws InputError, with both places, if there is a definition.
  void define(const Origin& origin, Name name, const Term& term, Again again = Again::Refuse);
  void declare(const Origin& origin, Calculus calculus, Again again = Again::Refuse);
  /// Adds the Scheme between the offsets to `program`, or throws InputError and adds nothing.
  void add_scheme(const std::shared_ptr<const Source>& source, std::size_t begin = 0,
                  std::size_t end = SIZE_MAX);
  [[nodiscard]] Input scheme_input(const std::shared_ptr<const Source>& source,
                                   std::size_t begin = 0, std::size_t end = SIZE_MAX) const;
  /// The built-in ones, and then the others as they were declared.
  [[nodiscard]] std::vector<const Calculus*> all_calculi() const;
  /// Lets the file define its names again, as when it has been edited.
  void forget_file(const std::string& name);

  /// The time for a result runs from the end of the one before, so reading counts too.
  void restart_clock() { clock = host->now(); }
  [[nodiscard]] Limits limits(const Options& options) const;
  /// The limits for reading input: those of the settings, with fuel for any file that can be read.
  [[nodiscard]] Limits reading_limits() const { return limits(settings).with_fuel(kEndlessFuel); }

  Host* host;
  std::chrono::steady_clock::time_point clock = host->now();
  Options settings;
  Definitions definitions;
  std::unordered_map<Name, Origin> origins;
  /// Where a name was first used while it was free or the prelude's.
  std::unordered_map<Name, Origin> early_uses;
  Names names_in_files;  ///< As on the command line: `set letters` holds for one file only.
  Calculi calculi;
  std::vector<std::string> calculus_order;
  std::map<std::string, Origin> calculus_origins;
  std::set<std::string> imported;
  /// The latest assertions that were proved, by the name of the model. They change no meaning, so a
  /// command may add to them.
  mutable std::map<std::string, std::vector<Lemma>> lemmas;
  mutable std::vector<logic::Question> scheme_lemmas;
  scheme::Program program;
  /// The texts that make up the program, each with its end.
  std::vector<std::pair<Origin, std::size_t>> scheme_texts;
};

}  // namespace mutilde::commands
