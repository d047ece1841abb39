// Writes results and errors, as text for people or as JSON.
#pragma once

#include "cli/json.hpp"
#include "cli/workspace.hpp"
#include "domains/element_text.hpp"
#include "syntax/printer.hpp"

namespace mutilde::cli {

enum class Exit : std::uint8_t { Done = 0, Refuted = 1, BadInput = 2, Undecided = 3 };
/// Bad input outweighs a refutation, which outweighs an open question.
Exit worst(Exit one, Exit other);

class Reporter {
 public:
  Reporter(const Options& options, const Definitions& definitions);

  /// One result, which may report that a limit was reached.
  template <class ToJson, class ToText>
  void result(ToJson to_json, ToText to_text) const {
    const Budget to_finish(limits_for_report());
    if (json)
      write_json(to_json());
    else
      write_text(to_text());
  }
  void write_text(const std::string& lines) const;
  void write_json(const Json& object) const;
  static void note(const std::string& text);
  static void warn(const std::vector<Warning>& warnings);
  /// Reports the exception that is being handled.
  [[nodiscard]] Exit report_failure() const;

  /// Shortened if it is long.
  [[nodiscard]] std::string show(const Term& term, const Path* marked = nullptr) const;
  /// A result: the term, and if numerals or defined names make it shorter, that form too.
  [[nodiscard]] std::string show_result(const Term& term) const;
  /// Never shortened, unless on a terminal.
  [[nodiscard]] std::string show_program(const Term& term) const;
  [[nodiscard]] std::string show(const Element& element, const Domain& domain) const;
  [[nodiscard]] Json to_json(const Term& term) const;
  /// From here on, `show` writes the definitions that this term uses by their names.
  void use_names_in(const Term& term);
  /// Keeps the first lines of a long list, and says how many are left out.
  [[nodiscard]] std::string lines(std::vector<std::string> all) const;

  [[nodiscard]] const char* sign(const char* ascii, const char* unicode) const {
    return alphabet == Alphabet::Ascii ? ascii : unicode;
  }
  [[nodiscard]] std::string verdict(const std::string& word, Exit exit) const;
  [[nodiscard]] std::string bold(const std::string& text) const;

  const bool json;
  const Alphabet alphabet;
  const bool full;
  /// In a script: fields for each object, and the indentation of text.
  Json context = Json::object();
  std::string indent;

 private:
  [[nodiscard]] std::string render(const Term& term, const Style& style) const;
  static void report(const char* severity, const std::string& cause,
                     const std::optional<Place>& place);

  const Definitions& definitions_;
  bool colour_;
  bool de_bruijn_;
  std::optional<std::unordered_map<Term, Name>> names_;
};

Json to_json(const Element& element, const Domain& domain);
/// Rows with their columns aligned.
std::string aligned(const std::vector<std::vector<std::string>>& rows,
                    const std::string& indent = "  ");
/// The definitions that can stand in the term by name, since it has no such name itself.
std::unordered_map<Term, Name> abbreviations_for(const Term& term, const Definitions& definitions);

}  // namespace mutilde::cli
