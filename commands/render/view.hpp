// How terms, elements and verdicts are shown, by the options and the host.
#pragma once

#include "commands/render/json.hpp"
#include "commands/workspace.hpp"
#include "domains/element_text.hpp"
#include "domains/type.hpp"
#include "syntax/printer.hpp"

namespace mutilde::commands {

/// A term with data is written as Scheme; and so is any other, if there are nicknames.
std::string print_any(const Term& term, const Style& style = {},
                      const std::unordered_map<Term, Name>* nicknames = nullptr);

class View {
 public:
  /// The workspace must outlive this.
  View(const Workspace& workspace, const Options& options);

  [[nodiscard]] std::string message(const std::string& text) const { return host_.spell(text); }
  /// Shortened if it is long.
  [[nodiscard]] std::string show(const Term& term, const Path* marked = nullptr) const;
  /// Within a third of a line.
  [[nodiscard]] std::string show_briefly(const Term& term) const;
  /// A result: the term, and then its names, or the form that numerals and names make shorter.
  [[nodiscard]] std::string show_result(const Term& term) const;
  /// Never shortened, unless on a terminal.
  [[nodiscard]] std::string show_program(const Term& term) const;
  [[nodiscard]] std::string show(const Element& element, const Domain& domain) const;
  /// As a type, on one line and shortened; or laid out over lines, each with that indentation.
  [[nodiscard]] std::string show_type(const Element& element, const Domain& domain) const;
  [[nodiscard]] std::string show_type(const intersection::Table& table,
                                      intersection::Id type) const;
  [[nodiscard]] std::string lay_out_type(const Element& element, const Domain& domain,
                                         const std::string& start) const;
  /// The text has a kHole for each of the types, which share their variables and abbreviations.
  [[nodiscard]] std::string lay_out_types(const std::string& text, const intersection::Table& table,
                                          const std::vector<intersection::Id>& types) const;
  static constexpr char kHole = '\4';
  /// A remark, which in LaTeX is a comment.
  [[nodiscard]] std::string remark(const std::string& text) const;
  /// Cuts a long text between its words.
  [[nodiscard]] std::string shortened(std::string text) const;
  [[nodiscard]] Json to_json(const Term& term) const;
  /// The names that it uses are the likeliest for a result.
  void take_input(const Input& input);
  /// What was typed, for a title.
  [[nodiscard]] const std::string& subject() const { return subject_; }
  /// One that shows the definitions that this term uses by their names.
  [[nodiscard]] View with_names_in(const Term& term) const;
  /// Keeps the first lines of a long list, and says how many are left out.
  [[nodiscard]] std::string lines(std::size_t count,
                                  const std::function<std::string(std::size_t)>& line) const;

  [[nodiscard]] const char* sign(const char* ascii, const char* unicode) const {
    return alphabet == Alphabet::Ascii ? ascii : unicode;
  }
  [[nodiscard]] std::string verdict(const std::string& word, Exit exit) const;
  [[nodiscard]] std::string bold(const std::string& text) const;

  const Alphabet alphabet;
  const bool full;
  const bool explains;
  bool de_bruijn;

 private:
  [[nodiscard]] std::string render(const Term& term, Style style) const;
  [[nodiscard]] std::size_t longest() const;
  [[nodiscard]] std::string see_all() const { return message(format(" ({@full} shows all)")); }

  const Host& host_;
  const Definitions& definitions_;
  bool colour_;
  std::optional<Abbreviations> names_;
  Term typed_;
  std::string subject_;
  std::shared_ptr<const scheme::Program> program_;
  std::optional<std::unordered_map<Term, Name>> nicknames_;  ///< If terms are shown as Scheme.
};

Json to_json(const Element& element, const Domain& domain);
/// In ASCII and in full.
Json type_in_json(const Element& element, const Domain& domain);
/// With the place in front and its line below, if there is one.
std::string located(const std::string& message, const std::optional<Place>& place);
Json error_json(const std::string& message, const std::optional<Place>& place, Exit exit);
std::string painted(bool colour, const char* code, const std::string& text);
/// Rows with their columns aligned.
std::string aligned(const std::vector<std::vector<std::string>>& rows,
                    const std::string& indent = "  ");
/// Cuts mathematics between its symbols into pieces that each fit the width of a page.
std::vector<std::string> latex_pieces(const std::string& mathematics);
std::string displayed(const std::string& mathematics);

}  // namespace mutilde::commands
