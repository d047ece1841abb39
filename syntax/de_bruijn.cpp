#include "syntax/de_bruijn.hpp"

#include <charconv>

#include "base/stack.hpp"
#include "base/text.hpp"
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
    return tokens_.at_word(word) && tokens_.source.text()[tokens_.peek().begin] != '`';
  }
  [[nodiscard]] bool at_compose() const { return tokens_.at(Symbol::Compose) || at_keyword("o"); }
  [[nodiscard]] bool at_binder() const {
    return tokens_.at(Symbol::Lambda) || tokens_.at(Symbol::Mu) || tokens_.at(Symbol::OpenSquare);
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
    if (tokens_.accept(Symbol::Mu)) return mu(Name("a"), application());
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
    if (tokens_.at(Symbol::Name)) return free_variable(tokens_.next().name);
    if (tokens_.at(Symbol::String)) return free_covariable(tokens_.next().name);
    if (!tokens_.at(Symbol::Number)) return bracketed();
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

class Writer {
 public:
  explicit Writer(Alphabet alphabet) : alphabet_(alphabet) {}

  enum Level : std::uint8_t { Composition, Chain, Binder, Application, Atom };

  void write(const Term& term, Level wanted) {
    if (stack_low()) return deeper([&] { write(term, wanted); });
    spend(1);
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
      default: return Atom;
    }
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
      text += '"' + name + '"';
    else if (is_plain_name(name) && name != "o" && name != "id" && name != "Id" && name != "lift")
      text += name;
    else
      text += '`' + name + '`';
  }

  void write_bare(const Node& node) {
    switch (node.kind) {
      case Kind::Variable:
      case Kind::Covariable: text += std::to_string(node.number + 1); return;
      case Kind::Lambda: put("\\ ", "λ ", "\\lambda "); return write(node.first, Binder);
      case Kind::Mu: put("mu ", "μ ", "\\mu "); return write(node.first, Binder);
      case Kind::Command:
        text += '[';
        write(node.second, Chain);
        text += "] ";
        return write(node.first, Binder);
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
      default: return write_name(node);
    }
  }

  Alphabet alphabet_;
};

// A word of Table 3 is a list of sorts, innermost binder first; 0 is the empty word.
class Sorter {
 public:
  using Word = std::size_t;
  struct Sorted {
    Term term;
    Sort sort;
  };

  Sorted term(const Term& node, Word word) {
    if (stack_low()) return deeper([&] { return term(node, word); });
    const auto with = [&](Sort sort, Term first, Term second = {}) {
      return Sorted{rebuild(node, std::move(first), std::move(second)), sort};
    };
    switch (node->kind) {
      case Kind::Variable:
      case Kind::Covariable: {
        for (std::uint32_t index = 0; index < node->number; ++index) word = letter(word).rest;
        const Sort sort = letter(word).sort;
        return {bound(sort == Sort::Term ? Kind::Variable : Kind::Covariable, node->number), sort};
      }
      case Kind::Free:
      case Kind::FreeCo: return {node, node->sort()};
      case Kind::Lambda:
        return with(Sort::Term, of(Sort::Term, node->first, extend(word, Sort::Term)));
      case Kind::Mu:
        return with(Sort::Term, of(Sort::Command, node->first, extend(word, Sort::Context)));
      case Kind::Apply:
        return with(Sort::Term, of(Sort::Term, node->first, word),
                    of(Sort::Term, node->second, word));
      case Kind::Stack:
        return with(Sort::Context, of(Sort::Term, node->first, word),
                    of(Sort::Context, node->second, word));
      case Kind::Command:
        return with(Sort::Command, of(Sort::Term, node->first, word),
                    of(Sort::Context, node->second, word));
      case Kind::Closure: {
        Term action = substitution(node->second, word);
        Sorted body = term(node->first, word);
        return with(body.sort, std::move(body.term), std::move(action));
      }
      default: throw InputError("a substitution stands where a term belongs");
    }
  }

 private:
  struct Letter {
    Sort sort;
    Word rest;
  };

  Word extend(Word word, Sort sort) {
    letters_.push_back({sort, word});
    return letters_.size();
  }
  [[nodiscard]] Letter letter(Word word) const {
    spend(1);
    if (word == 0)
      throw InputError(
          "an index or a substitution reaches past the outermost binder; a free variable needs a "
          "name");
    return letters_[word - 1];
  }

  Term of(Sort wanted, const Term& node, Word word) {
    Sorted sorted = term(node, word);
    if (sorted.sort == wanted) return std::move(sorted.term);
    const std::vector<std::string> names{"term", "sequence", "named term"};
    throw InputError(format(
        "{} is a {}, where a {} belongs", print_de_bruijn(node, Alphabet::Ascii).substr(0, 80),
        names[static_cast<std::size_t>(sorted.sort)], names[static_cast<std::size_t>(wanted)]));
  }

  // For s : u → v, takes u in `word` and leaves v.
  Term substitution(const Term& node, Word& word) {
    if (stack_low()) return deeper([&] { return substitution(node, word); });
    const Word outer = word;
    switch (node->kind) {
      case Kind::Identity: return node;
      case Kind::Shift: word = letter(word).rest; return node;
      case Kind::Lift: {
        word = letter(outer).rest;
        Term inner = substitution(node->first, word);
        word = extend(word, letter(outer).sort);
        return rebuild(node, std::move(inner), {});
      }
      case Kind::Map: {
        Sorted head = term(node->first, outer);
        if (head.sort == Sort::Command)
          throw InputError("a named term cannot be substituted for an index");
        Term rest = substitution(node->second, word);
        word = extend(word, head.sort);
        return rebuild(node, std::move(head.term), std::move(rest));
      }
      case Kind::Pass: {
        Term rest = substitution(node->second, word);
        if (letter(word).sort != Sort::Context)
          throw InputError("M / s passes M to index 1, which must be bound by mu");
        return rebuild(node, of(Sort::Term, node->first, outer), std::move(rest));
      }
      case Kind::Compose: {
        Term later = substitution(node->second, word);
        return rebuild(node, substitution(node->first, word), std::move(later));
      }
      default: throw InputError("a term stands where a substitution belongs");
    }
  }

  MeteredVector<Letter> letters_;
};

}  // namespace

Term with_sorts(const Term& term) {
  Sorter::Sorted sorted = Sorter().term(term, 0);
  if (sorted.sort == Sort::Context) throw InputError("a sequence stands where a term belongs");
  return std::move(sorted.term);
}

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

std::string print_de_bruijn(const Term& term, Alphabet alphabet) {
  Writer writer(alphabet);
  writer.write(term, Writer::Composition);
  return alphabet == Alphabet::Latex ? writer.text : '{' + writer.text + '}';
}

}  // namespace mutilde
