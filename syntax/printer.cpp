#include "syntax/printer.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "syntax/scope_names.hpp"

namespace mutilde {
namespace {

constexpr std::uint32_t kLargestPrinted = 100'000'000;

constexpr std::u32string_view kGreek = U"αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ";

const std::vector<std::string>& greek_commands() {
  static const std::vector<std::string> commands = split(
      "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma "
      "tau upsilon varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega",
      ' ');
  return commands;
}

enum class Position : std::uint8_t { Open, Function, Argument, Stacked };

class Printer {
 public:
  Printer(const Term& root, const Style& style)
      : style_(style),
        names_(root, style.alphabet == Alphabet::Ascii ? ScopeNames::Letters::Ascii
                                                       : ScopeNames::Letters::Any) {}

  // `along` is how much of the marked path leads here, or kOffPath.
  void write(const Term& term, Position position, std::size_t along) {
    if (stack_low()) return deeper([&] { write(term, position, along); });
    const std::size_t depth = names_.depth();
    const std::size_t indent = indent_;
    // The last part of each node is written by this loop, so that chains take no stack.
    std::vector<std::string_view> closers;
    for (const Term* next = &term; next != nullptr && !full();) {
      const Node& node = **next;
      spend(4);
      if (text.size() > checked_) meter.check(checked_ = 2 * text.size());
      if (style_.marked != nullptr && along == style_.marked->size()) {
        text += style_.mark_begin;
        closers.push_back(style_.mark_end);
        along = kOffPath;
      }
      if (along == kOffPath && abbreviate(*next)) break;
      if (needs_brackets(node, position)) {
        text += '(';
        closers.emplace_back(")");
      }
      next = write_front(node, position, along, closers);
    }
    for (; !closers.empty() && !full(); closers.pop_back()) text += closers.back();
    while (names_.depth() > depth) names_.leave();
    indent_ = indent;
  }

  [[nodiscard]] bool full() const { return style_.longest != 0 && text.size() > style_.longest; }

  static constexpr std::size_t kOffPath = SIZE_MAX;
  std::string text;

 private:
  [[nodiscard]] const char* sign(const char* ascii, const char* unicode, const char* latex) const {
    return spelled(style_.alphabet, ascii, unicode, latex);
  }
  [[nodiscard]] const char* space() const { return sign(" ", " ", "\\,"); }
  [[nodiscard]] const char* dot() const { return sign(". ", ". ", ".\\,"); }

  static bool in_brackets(const Node& node) {
    return node.notation == Notation::Bracket && node.context()->covalue &&
           !node.context()->is(Kind::Stack);
  }

  static bool needs_brackets(const Node& node, Position position) {
    if (node.is(Kind::Apply)) return position == Position::Argument;
    const bool runs_on =
        node.is_binder() || node.is(Kind::Unpair) || (node.is(Kind::Command) && in_brackets(node));
    return runs_on && position != Position::Open;
  }

  [[nodiscard]] std::size_t step(std::size_t along, unsigned child) const {
    return along != kOffPath && (*style_.marked)[along] == child ? along + 1 : kOffPath;
  }

  void write_name(Name name) {
    if (style_.alphabet == Alphabet::Latex)
      text += latex_name(name.text());
    else
      text += name.text();
  }
  void write_free(Name name) {
    if (name.reserved()) return write_name(names_.of_constant(name));
    if (style_.alphabet == Alphabet::Latex) return write_name(name);
    text += as_written(name);
  }

  [[nodiscard]] Name abbreviation(const Term& term) const {
    return style_.abbreviations != nullptr ? style_.abbreviations->of(term) : Name();
  }

  bool abbreviate(const Term& term) {
    if (style_.abbreviations == nullptr || term->loose != 0 || !term->first) return false;
    if (const auto value = numeral_value(term); value && *value >= style_.first_numeral) {
      text += std::to_string(*value);
      return true;
    }
    const Name name = abbreviation(term);
    if (name) write_free(name);
    return static_cast<bool>(name);
  }

  // A space, or a new line if the next part, at a guess from its size, does not fit on this one.
  void gap_before(const Term& part) {
    const std::size_t column = text.size() - line_start_;
    const std::size_t guess = std::size_t{part->size} * 5 / 2;
    const bool fits_here = column + guess <= style_.width;
    const bool fits_nowhere = indent_ + guess > style_.width;
    if (style_.width == 0 || fits_here || column <= indent_ + 4 ||
        (fits_nowhere && column + 24 <= style_.width)) {
      text += space();
      return;
    }
    if (indent_ < style_.width / 4) indent_ += 2;
    text += '\n';
    line_start_ = text.size();
    text.append(indent_, ' ');
  }

  void write_spine(const Node& node, std::size_t along) {
    std::vector<std::pair<const Term*, std::size_t>> arguments;
    const Term* head = &node.first;
    for (along = step(along, 0); (*head)->is(Kind::Apply);
         head = &(*head)->first, along = step(along, 0)) {
      const bool marked_here = along != kOffPath && along == style_.marked->size();
      if (marked_here || abbreviation(*head)) break;
      arguments.emplace_back(&(*head)->second, step(along, 1));
    }
    write(*head, Position::Function, along);
    for (; !arguments.empty() && !full(); arguments.pop_back()) {
      gap_before(*arguments.back().first);
      write(*arguments.back().first, Position::Argument, arguments.back().second);
    }
  }

  const Term* write_lambdas(const Node& outermost, std::size_t& along) {
    text += sign("\\", "λ", "\\lambda ");
    for (const Node* node = &outermost;; node = node->body().get()) {
      write_name(names_.enter(*node));
      along = step(along, 0);
      const bool marked_next = along != kOffPath && along == style_.marked->size();

      if (!node->body()->is(Kind::Lambda) || marked_next || abbreviation(node->body()) || full()) {
        text += dot();
        return &node->body();
      }
      text += space();
    }
  }

  void write_metavariable(const Node& node) {
    text += sign("?", "?", "{?}");
    write_name(node.name);
    if (!node.first) return;
    text += '[';
    Sort last = Sort::Other;
    for (const Node* list = node.first.get(); list != nullptr; list = list->second.get()) {
      const Sort sort = list->first->sort();
      if (sort == last)
        text += ", ";
      else if (sort == Sort::Context)
        text += "; ";
      last = sort;
      write(list->first, Position::Open, kOffPath);
    }
    text += ']';
  }

  // Writes all of a node but its last part, and returns that part with its position and path.
  const Term* write_front(const Node& node, Position& position, std::size_t& along,
                          std::vector<std::string_view>& closers) {
    const auto then = [&](unsigned child, Position next = Position::Open) {
      position = next;
      along = step(along, child);
      return &node.child(child);
    };
    switch (node.kind) {
      case Kind::Variable:
      case Kind::Covariable: write_name(names_.of_index(node.number)); return nullptr;
      case Kind::Meta: write_metavariable(node); return nullptr;
      case Kind::Lambda: position = Position::Open; return write_lambdas(node, along);
      case Kind::Apply:
        write_spine(node, along);
        gap_before(node.argument());
        return then(1, Position::Argument);
      case Kind::Let: {
        text += sign("let ", "let ", "\\mathbf{let}\\ ");
        write_name(names_.enter(node));
        names_.leave();
        text += " = ";
        write(node.value(), node.value()->is(Kind::Let) ? Position::Stacked : Position::Open,
              step(along, 0));
        text += sign(" in ", " in ", "\\ \\mathbf{in}\\ ");
        names_.enter(node);
        return then(1);
      }
      case Kind::Mu:
      case Kind::MuTilde:
        text += node.is(Kind::Mu) ? sign("mu ", "μ", "\\mu ") : sign("mu~ ", "μ̃", "\\tilde\\mu ");
        write_name(names_.enter(node));
        text += dot();
        return then(0);
      case Kind::Stack:
        write(node.argument(), Position::Stacked, step(along, 0));
        text += sign(" :: ", " · ", "\\cdot ");
        return then(1);
      case Kind::Command:
        if (in_brackets(node)) {
          text += '[';
          write(node.context(), Position::Open, kOffPath);
          text += ']';
          text += space();
          return then(0);
        }
        text += sign("<", "⟨", "\\langle ");
        write(node.term(), Position::Open, step(along, 0));
        text += sign(" | ", " | ", "\\mid ");
        closers.emplace_back(sign(">", "⟩", "\\rangle "));
        return then(1);
      case Kind::Pair:
        text += '(';
        write(node.first, Position::Open, kOffPath);
        text += ',';
        gap_before(node.second);
        closers.emplace_back(")");
        return then(1);
      case Kind::Unpair:
        text += sign("\\(", "λ(", "\\lambda(");
        write_name(names_.enter(*node.first));
        text += ", ";
        write_name(names_.enter(*node.first->first));
        text += ')';
        text += dot();
        position = Position::Open;
        return &node.first->first->first;
      case Kind::Free:
      case Kind::FreeCo:
      case Kind::Local:
      case Kind::LocalCo:
      case Kind::Argument:
      case Kind::Closure:
      case MUTILDE_DATA:
      case MUTILDE_SUBSTITUTIONS: break;
    }
    write_free(node.name);
    return nullptr;
  }

  const Style& style_;
  ScopeNames names_;
  std::size_t line_start_ = 0;
  std::size_t indent_ = 0;
  std::size_t checked_ = 1U << 20U;  ///< The length for which there is known to be memory.
};

}  // namespace

void require_printable(const Term& term, const Style& style) {
  if (term->size > kLargestPrinted && style.longest == 0) {
    throw LimitReached(Limit::Size, format("the term has more than {} nodes, too many to print",
                                           grouped(kLargestPrinted)));
  }
}

std::string print(const Term& term, const Style& style) {
  require_printable(term, style);
  std::string text;
  if (term->has(HasExplicit) || (style.de_bruijn && !term->has(HasLet | HasMuTilde))) {
    text = print_de_bruijn(term, style.alphabet, style.longest);
  } else {
    Printer printer(term, style);
    printer.write(term, Position::Open, style.marked != nullptr ? 0 : Printer::kOffPath);
    text = std::move(printer.text);
  }
  return cut_to_length(std::move(text), style);
}

std::string cut_to_length(std::string text, const Style& style) {
  if (style.longest == 0 || text.size() <= style.longest) return text;
  // The writers stop between two symbols, and LaTeX cannot be cut anywhere else.
  if (style.alphabet == Alphabet::Latex) {
    text.append(
        static_cast<std::size_t>(std::ranges::count(text, '{') - std::ranges::count(text, '}')),
        '}');
    return text + "\\dots";
  }
  std::size_t end = style.longest;
  while ((static_cast<unsigned char>(text[end]) & 0xC0U) == 0x80) --end;
  text.resize(end);
  if (style.marked != nullptr && text.find(style.mark_begin) != std::string::npos &&
      text.find(style.mark_end) == std::string::npos)
    text += style.mark_end;
  return text + (style.alphabet == Alphabet::Ascii ? " ..." : " …");
}

std::string brief(const Term& term) { return print(term, {.longest = 80}); }

std::optional<std::uint64_t> numeral_value(const Term& term) {
  if (!term->is(Kind::Lambda) || !term->body()->is(Kind::Lambda)) return std::nullopt;
  const auto is_index = [](const Node& node, std::uint32_t index) {
    return node.is(Kind::Variable) && node.number == index;
  };
  std::uint64_t count = 0;
  const Node* body = term->body()->body().get();
  for (; body->is(Kind::Apply) && is_index(*body->function(), 1); body = body->argument().get())
    ++count;
  return is_index(*body, 0) ? std::optional(count) : std::nullopt;
}

std::string greek_letter(std::string_view command) {
  const auto found =
      std::ranges::find(greek_commands(), command == "epsilon" ? "varepsilon" : command);
  std::string letter;
  if (command == "phi") letter = "φ";
  if (found != greek_commands().end())
    append_utf8(letter, kGreek[static_cast<std::size_t>(found - greek_commands().begin())]);
  return letter;
}

std::string latex_name(std::string_view name) {
  std::u32string word = characters(name);
  const auto take_tail = [&](std::u32string_view set) {
    const std::size_t keep = std::max<std::size_t>(word.find_last_not_of(set) + 1, 1);
    std::string tail;
    for (std::size_t at = keep; at < word.size(); ++at) tail += static_cast<char>(word[at]);
    word.resize(std::min(keep, word.size()));
    return tail;
  };
  const std::string primes = take_tail(U"'");
  const std::string digits = take_tail(U"0123456789");
  std::string text;
  for (const char32_t character : word) {
    if (const std::size_t at = kGreek.find(character); at != std::u32string_view::npos)
      text += "{\\" + greek_commands()[at] + "}";
    else if (character == '_')
      text += "\\_";
    else if (character == '\'')
      text += "{}'";
    else if (character < 0x80 && continues_name(character))
      text += static_cast<char>(character);
    else
      text += format("\\mbox{{\\tiny U+{:04X}}}", std::uint32_t{character});
  }
  return (word.size() > 1 ? "\\mathit{" + text + "}" : text) +
         (digits.empty() ? "" : "_{" + digits + "}") + primes;
}

}  // namespace mutilde
