#include "syntax/de_bruijn.hpp"

#include <charconv>

#include "base/stack.hpp"
#include "syntax/printer.hpp"

namespace mutilde {
namespace {

// Terms and substitutions are read by one grammar; the sorts then tell them apart.
class Reader {
 public:
  explicit Reader(Tokens& tokens) : tokens_(tokens) {}

  Term composition() {
    if (stack_low()) return deeper([&] { return composition(); });
    Term left = chain();
    if (!at_compose()) return left;
    tokens_.next();
    return make(Kind::Compose, std::move(left), composition());
  }

 private:
  [[nodiscard]] bool at_keyword(std::string_view word) const {
    return tokens_.at_word(word) && !tokens_.peek().quoted;
  }
  [[nodiscard]] bool at_compose() const { return tokens_.at(Symbol::Compose) || at_keyword("o"); }
  [[nodiscard]] bool at_binder() const {
    return tokens_.at(Symbol::Lambda) || at_mu() || tokens_.at(Symbol::OpenSquare);
  }
  // Outside the braces, a .lam file takes these for names.
  [[nodiscard]] bool at_mu() const { return tokens_.at(Symbol::Mu) || at_keyword("mu"); }
  [[nodiscard]] bool at_index() const {
    const Token& token = tokens_.peek();
    return tokens_.at(Symbol::Number) ||
           (tokens_.at(Symbol::Name) && !token.quoted && token.name.text()[0] >= '0' &&
            token.name.text()[0] <= '9');
  }

  Term chain() {
    if (stack_low()) return deeper([&] { return chain(); });
    Term left = application();
    if (tokens_.accept(Symbol::Bar)) return push(std::move(left), chain());
    if (tokens_.accept(Symbol::Slash)) return make(Kind::Pass, std::move(left), chain());
    if (tokens_.accept(Symbol::Dot) || tokens_.accept(Symbol::Push))
      return make(Kind::Map, std::move(left), chain());
    return left;
  }

  Term application() {
    if (stack_low()) return deeper([&] { return application(); });
    if (tokens_.accept(Symbol::Lambda)) return lambda(Name("x"), application());
    if (at_mu()) {
      tokens_.next();
      return mu(Name("a"), application());
    }
    if (tokens_.accept(Symbol::OpenSquare)) {
      Term sequence = chain();
      tokens_.expect(Symbol::CloseSquare, "']'");
      return named(std::move(sequence), application());
    }
    Term function = closure();
    while (at_binder() || tokens_.at(Symbol::Number) || tokens_.at(Symbol::Open) ||
           (tokens_.at(Symbol::Name) && !at_compose())) {
      function = app(std::move(function), at_binder() ? application() : closure());
    }
    return function;
  }

  Term closure() {
    Term term = atom();
    while (tokens_.accept(Symbol::OpenAngle)) {
      term = make(Kind::Closure, std::move(term), composition());
      tokens_.expect(Symbol::CloseAngle, "'>' after the substitution");
    }
    return term;
  }

  Term bracketed() {
    tokens_.expect(Symbol::Open, "an index, a name, a substitution or '('");
    Term inner = composition();
    tokens_.expect(Symbol::Close, "')'");
    return inner;
  }

  Term atom() {
    if (tokens_.accept(Symbol::Shift)) return make(Kind::Shift);
    if (tokens_.at(Symbol::Lift) || at_keyword("lift")) {
      tokens_.next();
      return make(Kind::Lift, bracketed());
    }
    if (at_keyword("id") || at_keyword("Id")) {
      tokens_.next();
      return make(Kind::Identity);
    }
    if (tokens_.at(Symbol::Name) && !at_index()) return free_variable(tokens_.next().name);
    if (tokens_.at(Symbol::String)) {
      const Token& token = tokens_.next();
      if (token.name.text().empty() || token.name.text().find('`') != std::string::npos)
        tokens_.source.fail(token.begin, "a name cannot be empty, or have a backquote in it");
      return free_covariable(token.name);
    }
    if (!at_index()) return bracketed();
    const std::string& digits = tokens_.peek().name.text();
    std::int32_t index = 0;
    if (std::from_chars(digits.data(), digits.data() + digits.size(), index).ptr !=
            digits.data() + digits.size() ||
        index < 1) {
      tokens_.fail_expecting("an index from 1 on");
    }
    tokens_.next();
    return variable(static_cast<std::uint32_t>(index - 1));
  }

  Tokens& tokens_;
};

std::string in_quotes(const std::string& name) {
  std::string text = "\"";
  for (const char character : name) text.append(character == '"' ? 2 : 1, character);
  return text + '"';
}

class Writer {
 public:
  Writer(Alphabet alphabet, std::size_t longest) : alphabet_(alphabet), longest_(longest) {}

  enum Level : std::uint8_t { Composition, Chain, Binder, Application, Atom };

  void write(const Term& term, Level wanted) {
    if (stack_low()) return deeper([&] { write(term, wanted); });
    if (longest_ != 0 && text.size() > longest_) return;
    spend(4);
    const bool bracket = level_of(*term) < wanted;
    if (bracket) text += '(';
    write_bare(*term);
    if (bracket) text += ')';
  }

  std::string text;

 private:
  static Level level_of(const Node& node) {
    switch (node.kind) {
      case Kind::Compose: return Composition;
      case Kind::Stack:
      case Kind::Map:
      case Kind::Pass: return Chain;
      case Kind::Lambda:
      case Kind::Mu:
      case Kind::Command: return Binder;
      case Kind::Apply: return Application;
      case Kind::Closure:
      case Kind::Lift:
      case MUTILDE_ENV_LEAVES:
      case MUTILDE_OUTSIDE_ENV: break;
    }
    return Atom;
  }

  void put(const char* ascii, const char* unicode, const char* latex) {
    text += spelled(alphabet_, ascii, unicode, latex);
  }
  void infix(const Node& node, Level left, std::string_view sign, Level right) {
    write(node.first, left);
    text += sign;
    write(node.second, right);
  }

  void write_name(const Node& node) {
    const std::string& name = node.name.text();
    if (alphabet_ == Alphabet::Latex)
      text += latex_name(name);
    else if (node.is(Kind::FreeCo))
      text += in_quotes(name);
    else if (is_plain_name(name) && name != "o" && name != "id" && name != "Id" && name != "lift")
      text += name;
    else
      text += '`' + name + '`';
  }

  void write_bare(const Node& node) {
    switch (node.kind) {
      case Kind::Variable:
      case Kind::Covariable: text += std::to_string(node.number + 1); return;
      case Kind::Lambda: put("\\ ", "λ ", "\\lambda "); return write(node.body(), Binder);
      case Kind::Mu: put("mu ", "μ ", "\\mu "); return write(node.body(), Binder);
      case Kind::Command:
        text += '[';
        write(node.context(), Chain);
        text += "] ";
        return write(node.term(), Binder);
      case Kind::Apply: return infix(node, Application, spelled(alphabet_, " ", " ", "\\,"), Atom);
      case Kind::Closure:
        infix(node, Atom, spelled(alphabet_, "<", "⟨", "\\langle "), Composition);
        return put(">", "⟩", "\\rangle ");
      case Kind::Stack: return infix(node, Application, " | ", Chain);
      case Kind::Pass: return infix(node, Application, " / ", Chain);
      case Kind::Map:
        return infix(node, Application, spelled(alphabet_, " . ", " · ", "\\cdot "), Chain);
      case Kind::Compose:
        return infix(node, Atom, spelled(alphabet_, " o ", " ∘ ", "\\circ "), Atom);
      case Kind::Identity: return put("id", "Id", "\\mathit{Id}");
      case Kind::Shift: return put("^", "↑", "{\\uparrow}");
      case Kind::Lift:
        put("lift(", "⇑(", "{\\Uparrow}(");
        write(node.first, Composition);
        text += ')';
        return;
      case Kind::Free:
      case Kind::FreeCo:
      case MUTILDE_OUTSIDE_ENV: return write_name(node);
    }
  }

  Alphabet alphabet_;
  std::size_t longest_;
};

}  // namespace

Term parse_de_bruijn(Tokens& tokens) {
  const std::size_t start = tokens.expect(Symbol::OpenBrace, "'{'").begin;
  const Term term = Reader(tokens).composition();
  tokens.expect(Symbol::CloseBrace, "'}'");
  try {
    return with_sorts(term);
  } catch (const InputError& error) {
    tokens.source.fail(start, error.what());
  }
}

std::string print_de_bruijn(const Term& term, Alphabet alphabet, std::size_t longest) {
  Writer writer(alphabet, longest);
  writer.write(term, Writer::Composition);
  return alphabet == Alphabet::Latex ? writer.text : '{' + writer.text + '}';
}

}  // namespace mutilde
