#include "commands/render/view.hpp"

#include <algorithm>
#include <cstring>

#include "base/text.hpp"
#include "scheme/syntax/writer.hpp"

namespace mutilde::commands {
namespace {

constexpr std::size_t kLongestText = 2000;
constexpr std::size_t kMostLines = 60;
constexpr const char* kUnderline = "\\underline{";

Alphabet alphabet_for(const Options& options) {
  if (options.flag("latex")) return Alphabet::Latex;
  return options.flag("ascii") ? Alphabet::Ascii : Alphabet::Unicode;
}

}  // namespace

std::string located(const std::string& message, const std::optional<Place>& place) {
  if (!place) return message + "\n";
  return format("{}:{}:{}: {}\n  {}\n  {}^\n", place->file, place->line, place->column, message,
                place->excerpt, std::string(place->caret, ' '));
}

Json error_json(const std::string& message, const std::optional<Place>& place, Exit exit) {
  Json json = Json::object({{"message", message},
                            {"line", place ? Json(place->line) : Json()},
                            {"column", place ? Json(place->column) : Json()}});
  if (place) json.add("file", place->file);
  return json.add("limit", exit == Exit::Undecided);
}

std::string painted(bool colour, const char* code, const std::string& text) {
  return colour ? format("\x1b[{}m{}\x1b[0m", code, text) : text;
}

std::string print_any(const Term& term, const Style& style, const scheme::Nicknames* nicknames) {
  if (!term->has(HasData) && nicknames == nullptr) return print(term, style);
  require_printable(term, style);
  const scheme::Page page{style.width, style.longest, style.mark_begin, style.mark_end};
  return cut_to_length(
      scheme::write_term(term, page, nicknames != nullptr ? *nicknames : scheme::Nicknames(),
                         style.marked),
      style);
}

View::View(const Workspace& workspace, const Options& options)
    : alphabet(alphabet_for(options)),
      full(options.flag("full")),
      explains(options.flag("explain")),
      de_bruijn(options.flag("de-bruijn")),
      host_(*workspace.host),
      definitions_(workspace.definitions),
      colour_(host_.coloured_text && alphabet != Alphabet::Latex) {}

std::string View::render(const Term& term, Style style) const {
  if (nicknames_ && alphabet == Alphabet::Latex)
    throw InputError(format("{@latex} does not typeset Scheme"));
  style.de_bruijn = de_bruijn;
  const std::string text = print_any(term, style, nicknames_ ? &*nicknames_ : nullptr);
  return style.longest != 0 && (text.ends_with(" ...") || text.ends_with(" …")) ? text + see_all()
                                                                                : text;
}

std::string View::show(const Term& term, const Path* marked) const {
  Style style{.alphabet = alphabet,
              .longest = longest(),
              .abbreviations = names_ ? &*names_ : nullptr,
              .marked = marked};
  style.mark_begin = colour_ ? "\x1b[4;36m" : spelled(alphabet, "{{", "«", kUnderline);
  style.mark_end = colour_ ? "\x1b[0m" : spelled(alphabet, "}}", "»", "}");
  return render(term, style);
}

std::string View::show_briefly(const Term& term) const {
  const Abbreviations names(definitions_, typed_ ? typed_ : term, term,
                            Abbreviations::Extent::Used);
  return print_any(term, {.alphabet = alphabet,
                          .longest = full ? 0 : 48U * (alphabet == Alphabet::Latex ? 3 : 1),
                          .abbreviations = &names});
}

std::string View::show_result(const Term& term) const {
  constexpr std::size_t kMostNames = 4;
  Style style{.alphabet = alphabet, .longest = longest()};
  if (nicknames_) return with_names_in(term).render(term, style);
  const std::string plain = render(term, style);
  const bool cut_latex = alphabet == Alphabet::Latex && plain.ends_with("\\dots");
  if (alphabet == Alphabet::Latex && !cut_latex) return displayed(plain);
  const Abbreviations names(definitions_, typed_ ? typed_ : term, term, Abbreviations::Extent::All);
  style.abbreviations = &names;
  if (cut_latex) return displayed(render(term, style)) + "\n% shortened" + see_all();
  std::vector<std::string> forms = texts_of(names.used_for(term), as_written);
  if (const auto number = numeral_value(term)) forms.push_back(std::to_string(*number));
  for (const Name name : names.others_for(term)) forms.push_back(as_written(name));
  forms.resize(std::min(forms.size(), kMostNames));
  if (!forms.empty()) return plain + "\n= " + joined(forms, " = ");
  const std::string short_form = render(term, style);
  return short_form.size() < plain.size() ? plain + "\n= " + short_form : plain;
}

std::size_t View::longest() const {
  if (full) return 0;
  return alphabet == Alphabet::Latex ? 4 * kLongestText : kLongestText;
}

std::string View::show_program(const Term& term) const {
  if (alphabet == Alphabet::Latex) return show_result(term);
  return render(term, {.alphabet = alphabet,
                       .width = 100,
                       .longest = full || !host_.terminal ? 0 : 4 * kLongestText});
}

std::string View::show(const Element& element, const Domain& domain) const {
  return shortened(print(element, domain,
                         alphabet == Alphabet::Ascii ? ElementForm::Ascii : ElementForm::Unicode));
}

std::string View::shortened(std::string text) const {
  const std::size_t gap = text.find_last_of(" [{", kLongestText);
  if (full || text.size() <= kLongestText || gap == std::string::npos) return text;
  text.resize(gap);
  return text + sign(" ...", " …") + see_all();
}

Json View::to_json(const Term& term) const { return render(term, {}); }

void View::take_input(const Input& input) {
  typed_ = input.term();
  const std::size_t begin = input.parsed->begin;
  const std::size_t end = std::min(input.parsed->end, input.source->text().size());
  subject_ = input.is_file
                 ? input.source->name()
                 : joined(split(input.source->slice(begin, std::min(end, begin + 60)), '\n'), " ") +
                       (end > begin + 60 ? " ..." : "");
  program_ = input.program;
  if (program_) nicknames_.emplace();
}

View View::with_names_in(const Term& term) const {
  View named = *this;
  if (program_) with_definitions_inlined(link(*program_), *program_, *named.nicknames_);
  named.names_.emplace(definitions_, term, term, Abbreviations::Extent::Used);
  return named;
}

std::string View::lines(std::size_t count,
                        const std::function<std::string(std::size_t)>& line) const {
  std::vector<std::string> shown;
  while (shown.size() < (full ? count : std::min(count, kMostLines)))
    shown.push_back(line(shown.size()));
  if (shown.size() < count)
    shown.push_back(
        format("  {} and {} more{}", sign("...", "…"), grouped(count - shown.size()), see_all()));
  return joined(shown, "\n");
}

std::string View::verdict(const std::string& word, Exit exit) const {
  if (exit == Exit::Done) return painted(colour_, "1;32", word);
  return painted(colour_, exit == Exit::Undecided ? "1;33" : "1;31", word);
}

std::string View::bold(const std::string& text) const { return painted(colour_, "1", text); }

Json to_json(const Element& element, const Domain& domain) {
  return Json::verbatim(print(element, domain, ElementForm::Json));
}

std::string aligned(const std::vector<std::vector<std::string>>& rows, const std::string& indent) {
  std::vector<std::size_t> widths;
  for (const auto& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t column = 0; column + 1 < row.size(); ++column)
      widths[column] = std::max(widths[column], display_width(row[column]));
  }
  std::string text;
  for (const auto& row : rows) {
    text += indent;
    for (std::size_t column = 0; column + 1 < row.size(); ++column)
      text += row[column] + std::string(widths[column] + 2 - display_width(row[column]), ' ');
    text += row.back();
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return text;
}

std::vector<std::string> latex_pieces(const std::string& mathematics) {
  constexpr std::size_t kWidth = 48;
  std::vector<std::string> pieces(1);
  std::size_t depth = 0;
  std::size_t width = 0;
  bool in_command = false;
  bool underlined = false;
  for (std::size_t at = 0; at < mathematics.size(); ++at) {
    const char character = mathematics[at];
    const bool boundary = character == '\\' || character == ')' || character == '(';
    const bool best = at >= 2 && mathematics.compare(at - 2, 2, "\\,") == 0;
    // The argument of \tilde, and the label of a derivation, stay with what they belong to.
    const bool attached = pieces.back().ends_with("\\tilde") || pieces.back().ends_with('\\') ||
                          character == '{' || mathematics.starts_with("\\frac");
    if (depth == (underlined ? 1 : 0) && !attached &&
        ((best && width >= kWidth) || (boundary && width >= kWidth + 8))) {
      if (underlined) pieces.back() += '}';
      pieces.emplace_back(underlined ? kUnderline : "");
      width = 0;
    }
    pieces.back() += character;
    if (character == '{') ++depth;
    if (character == '}') --depth;
    underlined = depth > 0 && (underlined || pieces.back().ends_with(kUnderline));
    in_command = character == '\\' ||
                 (in_command && std::isalpha(static_cast<unsigned char>(character)) != 0);
    if (character == '\\' || (!in_command && std::strchr("{}_, ", character) == nullptr)) ++width;
  }
  return pieces;
}

std::string displayed(const std::string& mathematics) {
  std::vector<std::string> pieces = latex_pieces(mathematics);
  for (std::string& piece : pieces) piece = "\\[ " + piece + " \\]";
  return joined(pieces, "\n");
}

}  // namespace mutilde::commands
