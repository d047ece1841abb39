// What scripts and the REPL build up: definitions, declared calculi and settings.
#pragma once

#include <memory>
#include <set>

#include "calculi/calculus.hpp"
#include "commands/host.hpp"
#include "commands/options.hpp"
#include "syntax/parser.hpp"

namespace mutilde::commands {

/// A term as it was given.
struct Input {
  std::shared_ptr<const Source> source;
  std::shared_ptr<const Parsed> parsed;
  /// If it is an operand on the command line: the words with which it reads the same again.
  std::string operand{};

  [[nodiscard]] const Term& term() const { return parsed->term; }
  /// Throws InputError, with the place of the part at fault, unless the term is in the grammar.
  void require(Grammar grammar, const std::string& complaint, const std::string& advice = {}) const;
  /// The term for the models, which read a term of λμenv as λμ.
  [[nodiscard]] Term meaningful() const;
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
};

}  // namespace mutilde::commands
