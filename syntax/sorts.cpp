// The sorts of λμenv: Audebaud, Table 3.
#include "base/stack.hpp"
#include "base/text.hpp"
#include "syntax/printer.hpp"

namespace mutilde {
namespace {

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
        return with(Sort::Term, of(Sort::Term, node->body(), extend(word, Sort::Term)));
      case Kind::Mu:
        return with(Sort::Term, of(Sort::Command, node->body(), extend(word, Sort::Context)));
      case Kind::Apply:
        return with(Sort::Term, of(Sort::Term, node->function(), word),
                    of(Sort::Term, node->argument(), word));
      case Kind::Stack:
        return with(Sort::Context, of(Sort::Term, node->argument(), word),
                    of(Sort::Context, node->rest(), word));
      case Kind::Command:
        return with(Sort::Command, of(Sort::Term, node->term(), word),
                    of(Sort::Context, node->context(), word));
      case Kind::Closure: {
        Term action = substitution(node->second, word);
        Sorted body = term(node->first, word);
        return with(body.sort, std::move(body.term), std::move(action));
      }
      case MUTILDE_OUTSIDE_ENV:
      case MUTILDE_SUBSTITUTIONS: break;
    }
    throw InputError("a substitution stands where a term belongs");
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
        "{} is a {}, where a {} belongs", print(node, {.longest = 80, .de_bruijn = true}),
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
      case MUTILDE_NO_SUBSTITUTIONS: break;
    }
    throw InputError("a term stands where a substitution belongs");
  }

  MeteredVector<Letter> letters_;
};

}  // namespace

Term with_sorts(const Term& term) {
  Sorter::Sorted sorted = Sorter().term(term, 0);
  if (sorted.sort == Sort::Context) throw InputError("a sequence stands where a term belongs");
  return std::move(sorted.term);
}

}  // namespace mutilde
