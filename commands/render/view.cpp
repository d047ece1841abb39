#include "commands/render/view.hpp"

#include <unistd.h>

#include <algorithm>
#include <cstring>

#include "base/text.hpp"
#include "cli/terminal.hpp"

namespace mutilde::cli {
namespace {

constexpr std::size_t kLongestText = 2000;
constexpr std::size_t kMostLines = 60;
constexpr const char* kUnderline = "\\underline{";
constexpr const char* kSeeAll = " (--full shows all)";

Alphabet alphabet_for(const Options& options) {
  if (options.flag("latex")) return Alphabet::Latex;
  return options.flag("ascii") ? Alphabet::Ascii : Alphabet::Unicode;
}

std::string painted(bool colour, const char* code, const std::string& text) {
  return colour ? format("\x1b[{}m{}\x1b[0m", code, text) : text;
}

}  // namespace

Exit worst(Exit one, Exit other) {
  for (const Exit exit : {Exit::BadInput, Exit::Refuted, Exit::Undecided}) {
    if (one == exit || other == exit) return exit;
  }
  return Exit::Done;
}

Reporter::Reporter(const Options& options, const Definitions& definitions)
    : json(options.flag("json")),
      alphabet(alphabet_for(options)),
      full(options.flag("full")),
      de_bruijn(options.flag("de-bruijn")),
      definitions_(definitions),
      colour_(colour_wanted(STDOUT_FILENO) && alphabet != Alphabet::Latex) {}

void Reporter::write_text(const std::string& lines) const {
  if (indent.empty()) return write_output(lines.ends_with('\n') ? lines : lines + '\n');
  std::string text;
  for (std::size_t start = 0; start < lines.size();) {
    const std::size_t end = std::min(lines.find('\n', start), lines.size());
    text.append(end > start ? indent : "").append(lines, start, end - start).push_back('\n');
    start = end + 1;
  }
  write_output(text);
}

void Reporter::write_json(const Json& object) const {
  write_output(Json(context).extend(object).text() + '\n');
}

void Reporter::note(const std::string& text) { report("note", text, std::nullopt); }

void Reporter::warn(const std::vector<Warning>& warnings) {
  for (const Warning& warning : warnings) report("warning", warning.cause, warning.place);
}

void Reporter::report(const char* severity, const std::string& cause,
                      const std::optional<Place>& place) {
  const std::string label = painted(colour_wanted(STDERR_FILENO),
                                    *severity == 'e' ? "1;31" : "1;33", format("{}:", severity));
  if (!place) return write_diagnostic(format("{} {}\n", label, cause));
  write_diagnostic(format("{}:{}:{}: {} {}\n  {}\n  {}^\n", place->file, place->line, place->column,
                          label, cause, place->excerpt, std::string(place->caret, ' ')));
}

Exit Reporter::report_failure() const {
  const Budget short_message(Limits::none());
  const auto tell = [&](const char* severity, const std::string& cause,
                        const std::optional<Place>& place, Exit exit) {
    Json error = Json::object({{"message", cause},
                               {"line", place ? Json(place->line) : Json()},
                               {"column", place ? Json(place->column) : Json()}});
    if (place) error.add("file", place->file);
    if (json)
      write_json(Json::object({{"error", error.add("limit", exit == Exit::Undecided)}}));
    else
      report(severity, cause, place);
    return exit;
  };
  try {
    throw;
  } catch (const InputError& error) {
    return tell("error", error.what(), error.place, Exit::BadInput);
  } catch (const LimitReached& limit) {
    return tell(limit.limit == Limit::Size ? "refused" : "stopped", limit.what(), std::nullopt,
                Exit::Undecided);
  } catch (const std::bad_alloc&) {
    return tell("stopped",
                "the system has no more memory to give (--memory sets a limit below that)",
                std::nullopt, Exit::Undecided);
  } catch (const std::exception& fault) {
    return tell("error", format("a fault in mutilde, so there is no answer: {}", fault.what()),
                std::nullopt, Exit::Undecided);
  }
}

std::string Reporter::render(const Term& term, Style style) const {
  style.de_bruijn = de_bruijn;
  const std::string text = print(term, style);
  return style.longest != 0 && (text.ends_with(" ...") || text.ends_with(" …")) ? text + kSeeAll
                                                                                : text;
}

std::string Reporter::show(const Term& term, const Path* marked) const {
  Style style{.alphabet = alphabet,
              .longest = longest(),
              .abbreviations = names_ ? &*names_ : nullptr,
              .marked = marked};
  style.mark_begin = colour_ ? "\x1b[4;36m" : spelled(alphabet, "{{", "«", kUnderline);
  style.mark_end = colour_ ? "\x1b[0m" : spelled(alphabet, "}}", "»", "}");
  return render(term, style);
}

std::string Reporter::show_result(const Term& term) const {
  constexpr std::size_t kMostNames = 4;
  Style style{.alphabet = alphabet, .longest = longest()};
  const std::string plain = render(term, style);
  const bool cut_latex = alphabet == Alphabet::Latex && plain.ends_with("\\dots");
  if (alphabet == Alphabet::Latex && !cut_latex) return displayed(plain);
  const Abbreviations names(definitions_, typed ? typed : term, term, Abbreviations::Extent::All);
  style.abbreviations = &names;
  if (cut_latex) return displayed(render(term, style)) + "\n% shortened" + kSeeAll;
  std::vector<std::string> forms;
  for (const Name name : names.used_for(term)) forms.push_back(as_written(name));
  if (const auto number = numeral_value(term)) forms.push_back(std::to_string(*number));
  for (const Name name : names.others_for(term)) forms.push_back(as_written(name));
  forms.resize(std::min(forms.size(), kMostNames));
  if (!forms.empty()) return plain + "\n= " + joined(forms, " = ");
  const std::string short_form = render(term, style);
  return short_form.size() < plain.size() ? plain + "\n= " + short_form : plain;
}

std::size_t Reporter::longest() const {
  if (full) return 0;
  return alphabet == Alphabet::Latex ? 4 * kLongestText : kLongestText;
}

std::string Reporter::show_program(const Term& term) const {
  if (alphabet == Alphabet::Latex) return show_result(term);
  return render(term, {.alphabet = alphabet,
                       .width = 100,
                       .longest = full || !output_is_terminal() ? 0 : 4 * kLongestText});
}

std::string Reporter::show(const Element& element, const Domain& domain) const {
  std::string text = print(element, domain,
                           alphabet == Alphabet::Ascii ? ElementForm::Ascii : ElementForm::Unicode);
  if (full || text.size() <= kLongestText) return text;
  text.resize(text.find_last_of(" [{", kLongestText));
  return text + sign(" ...", " …") + kSeeAll;
}

Json Reporter::to_json(const Term& term) const { return render(term, {}); }

void Reporter::use_names_in(const Term& term) {
  names_.emplace(definitions_, term, term, Abbreviations::Extent::Used);
}

std::string Reporter::lines(std::size_t count,
                            const std::function<std::string(std::size_t)>& line) const {
  std::vector<std::string> shown;
  while (shown.size() < (full ? count : std::min(count, kMostLines)))
    shown.push_back(line(shown.size()));
  if (shown.size() < count)
    shown.push_back(
        format("  {} and {} more{}", sign("...", "…"), grouped(count - shown.size()), kSeeAll));
  return joined(shown, "\n");
}

std::string Reporter::verdict(const std::string& word, Exit exit) const {
  if (exit == Exit::Done) return painted(colour_, "1;32", word);
  return painted(colour_, exit == Exit::Undecided ? "1;33" : "1;31", word);
}

std::string Reporter::bold(const std::string& text) const { return painted(colour_, "1", text); }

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

}  // namespace mutilde::cli
