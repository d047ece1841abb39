// Writes results and errors, as text for people or as JSON.
#pragma once

#include "commands/render/json.hpp"
#include "commands/workspace.hpp"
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
  /// A result: the term, and then its names, or the form that numerals and names make shorter.
  [[nodiscard]] std::string show_result(const Term& term) const;
  /// Never shortened, unless on a terminal.
  [[nodiscard]] std::string show_program(const Term& term) const;
  [[nodiscard]] std::string show(const Element& element, const Domain& domain) const;
  [[nodiscard]] Json to_json(const Term& term) const;
  /// From here on, `show` writes the definitions that this term uses by their names.
  void use_names_in(const Term& term);
  /// Keeps the first lines of a long list, and says how many are left out.
  [[nodiscard]] std::string lines(std::size_t count,
                                  const std::function<std::string(std::size_t)>& line) const;

  [[nodiscard]] const char* sign(const char* ascii, const char* unicode) const {
    return alphabet == Alphabet::Ascii ? ascii : unicode;
  }
  [[nodiscard]] std::string verdict(const std::string& word, Exit exit) const;
  [[nodiscard]] std::string bold(const std::string& text) const;

  const bool json;
  const Alphabet alphabet;
  const bool full;
  bool de_bruijn;
  Term typed;      ///< The names that it uses are the likeliest for a result.
  Term last_term;  ///< The result, if that is a term.
  /// In a script: fields for each object, and the indentation of text.
  Json context = Json::object();
  std::string indent;

 private:
  [[nodiscard]] std::string render(const Term& term, Style style) const;
  [[nodiscard]] std::size_t longest() const;
  static void report(const char* severity, const std::string& cause,
                     const std::optional<Place>& place);

  const Definitions& definitions_;
  bool colour_;
  std::optional<Abbreviations> names_;
};

Json to_json(const Element& element, const Domain& domain);
/// Rows with their columns aligned.
std::string aligned(const std::vector<std::vector<std::string>>& rows,
                    const std::string& indent = "  ");
/// Cuts mathematics between its symbols into pieces that each fit the width of a page.
std::vector<std::string> latex_pieces(const std::string& mathematics);
std::string displayed(const std::string& mathematics);

}  // namespace mutilde::cli
