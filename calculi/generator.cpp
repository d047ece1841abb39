#include "calculi/generator.hpp"

#include <algorithm>

#include "calculi/reduction.hpp"
#include "syntax/enumeration.hpp"

namespace mutilde {

namespace {

// A substitution under so many binders that changes nothing, made of the forms that reduction
// seldom brings together.
Term idle_substitution(Random& random, std::size_t binders, unsigned size) {
  if (size == 0) return make(Kind::Identity);
  const auto part = [&](std::size_t under) { return idle_substitution(random, under, size - 1); };
  const auto dropped = [](Term s) { return make(Kind::Compose, make(Kind::Shift), std::move(s)); };
  const Term x = free_variable(Name("n"));
  Term first = part(binders);
  switch (random.below(binders > 0 ? 5 : 3)) {
    case 0:
      return dropped(
          make(Kind::Compose, make(Kind::Lift, first), make(Kind::Map, x, part(binders))));
    case 1: return dropped(make(Kind::Pass, x, make(Kind::Map, free_covariable(Name("e")), first)));
    case 2: return make(Kind::Compose, first, part(binders));
    default: {
      Term lifted = make(Kind::Lift, part(binders - 1));
      return make(Kind::Compose, lifted,
                  make(Kind::Compose, make(Kind::Lift, part(binders - 1)), first));
    }
  }
}

Term under_idle_substitution(const Term& term, Random& random) {
  Path body;
  while (subterm(term, body)->is(Kind::Lambda)) body.push_back(0);
  return replace_at(
      term, body,
      make(Kind::Closure, subterm(term, body), idle_substitution(random, body.size(), 2)));
}

}  // namespace

class Generator::Draw {
 public:
  Draw(const Generator& generator, Random& random)
      : redexes_(generator.redexes_), grammar_(generator.grammar_), random_(random) {}

  // A few binders come first, so that the parts have different names to call and to return to.
  Term closed(unsigned size, std::size_t lambdas) {
    if (lambdas > 0) return binder(Kind::Lambda, [&] { return closed(size, lambdas - 1); });
    if (!grammar_.allows(HasControl) || (grammar_.allows(HasApply) && random_.percent(25)))
      return term(size);
    return binder(Kind::Mu, [&] { return command(size); });
  }

 private:
  [[nodiscard]] unsigned count(Kind sort) const {
    return static_cast<unsigned>(std::ranges::count(scope_, sort));
  }
  unsigned part_of(unsigned size) {
    return size < 2 ? 0 : static_cast<unsigned>(random_.below(size));
  }

  Term name(Kind sort) {
    std::size_t skip = random_.below(count(sort));
    for (std::uint32_t index = 0;; ++index) {
      if (scope_[scope_.size() - 1 - index] == sort && skip-- == 0) return bound(sort, index);
    }
  }

  template <class Body>
  Term binder(Kind kind, Body body, Term value = {}) {
    const Kind sort = kind == Kind::Mu ? Kind::Covariable : Kind::Variable;
    const Name hint = generated_name(kind, count(sort));
    scope_.push_back(sort);
    Term inside = body();
    scope_.pop_back();
    return kind == Kind::Let ? let(hint, std::move(value), std::move(inside))
                             : make(kind, std::move(inside), {}, hint);
  }

  Term value(unsigned size) {
    if (size <= 1 || random_.percent(35)) return name(Kind::Variable);
    return binder(Kind::Lambda, [&] { return term(size - 1); });
  }

  Term term(unsigned size) {
    if (size <= 1) return value(size);
    if (Term planted = redex(Sort::Term, size)) return planted;
    return random_.percent(20) ? value(size) : computation(size);
  }

  Term computation(unsigned size) {
    const unsigned left = part_of(size);
    const unsigned right = size - std::min(size, left + 1);
    if (grammar_.allows(HasControl) && (!grammar_.allows(HasApply) || random_.percent(30)))
      return binder(Kind::Mu, [&] { return command(std::max(size, 1U) - 1); });
    Term first = term(left);
    if (grammar_.allows(HasLet) && random_.percent(30))
      return binder(Kind::Let, [&] { return term(right); }, first);
    return app(std::move(first), term(right));
  }

  Term covalue(unsigned size) {
    return size > 2 && grammar_.allows(HasStack) && random_.percent(65) ? stack(size, false)
                                                                        : name(Kind::Covariable);
  }

  Term stack(unsigned size, bool open) {
    const unsigned left = part_of(size - 1);
    Term argument = grammar_.allows(HasLazyStack) ? term(left) : value(left);
    return push(std::move(argument), open ? context(size - 1 - left) : covalue(size - 1 - left));
  }

  Term context(unsigned size) {
    if (size > 2 && grammar_.allows(HasMuTilde) && random_.percent(35)) {
      Term planted = redex(Sort::Context, size);
      return planted ? planted : binder(Kind::MuTilde, [&] { return command(size - 1); });
    }
    return size > 2 && grammar_.allows(HasStack | HasOpenStack) && random_.percent(60)
               ? stack(size, true)
               : covalue(size);
  }

  Term command(unsigned size) {
    if (Term planted = size > 3 ? redex(Sort::Command, size) : Term()) return planted;
    if (!grammar_.allows(HasStack) && !grammar_.allows(HasMuTilde)) {
      Term target = name(Kind::Covariable);
      return named(std::move(target), term(std::max(size, 2U) - 2));
    }
    const unsigned left = part_of(size);
    Term first = term(left);
    return mutilde::command(std::move(first), context(size - std::min(size, left + 1)));
  }

  Term evaluation_context(unsigned size) {
    Term frames = variable(0);
    for (std::size_t turns = 1 + random_.below(2); turns > 0; --turns) {
      if (random_.percent(50))
        frames = app(shift(value(size / 3), 1), std::move(frames));
      else
        frames = app(std::move(frames), shift(term(size / 2), 1));
    }
    return frames;
  }

  Term of_kind(char letter, unsigned size) {
    switch (letter) {
      case 'V': return value(size);
      case 'T': return computation(size);
      case 'C': return command(size);
      case 'E': return covalue(size);
      case 'K': return context(size);
      default: return term(size);
    }
  }

  Term body_for(const Node& metavariable, unsigned size) {
    const char letter = letter_of(metavariable);
    if (letter == 'F') return evaluation_context(size);
    const std::size_t outer = scope_.size();
    for (const Term& argument : arguments_of(metavariable))
      scope_.push_back(argument->sort() == Sort::Term ? Kind::Variable : Kind::Covariable);
    Term body = metavariable.sort() == Sort::Term || count(Kind::Covariable) > 0
                    ? of_kind(letter, size)
                    : Term();
    scope_.resize(outer);
    return body;
  }

  Term redex(Sort sort, unsigned size) {
    if (redexes_.empty() || size < 3 || !random_.percent(70)) return {};
    const Term& pattern = random_.pick(redexes_);
    if (pattern->sort() != sort) return {};
    std::vector<Term> metavariables;
    for_each_node(pattern, [&](const Term& part) {
      if (part->is(Kind::Meta)) metavariables.push_back(part);
      return part->has(HasMeta);
    });
    Bindings bindings;
    for (const Term& metavariable : metavariables) {
      if (bindings.contains(metavariable->name)) continue;
      Term body =
          body_for(*metavariable,
                   part_of(2 * (size - 1) / static_cast<unsigned>(metavariables.size() + 1)) + 1);
      if (!body) return {};
      bindings[metavariable->name] = std::move(body);
    }
    Term result = instance(pattern, bindings);
    return grammar_.holds(result) ? result : Term();
  }

  const std::vector<Term>& redexes_;
  Grammar grammar_;
  Random& random_;
  std::vector<Kind> scope_;
};

Generator::Generator(const Calculus& calculus)
    : calculus_(calculus), grammar_(calculus.generated()) {
  const Calculus& lawful =
      calculus.grammar.allows(HasExplicit) ? pure_calculus("lambda-mu") : calculus;
  for (const Rule& rule : lawful.rules) {
    if (!rule.law.empty()) redexes_.push_back(parse_law(rule.law).left);
  }
}

// Explicit substitutions arise only from steps, so a term of λμenv is taken from the midst of a
// reduction.
Term Generator::after_random_steps(Term term, Random& random) const {
  if (random.percent(20)) term = under_idle_substitution(term, random);
  for (std::size_t steps = random.below(24); steps > 0 && term->size < 90; --steps) {
    const std::vector<Reduct> choices = reducts(term, calculus_);
    if (choices.empty()) break;
    term = random.pick(choices).term;
  }
  return term;
}

Term Generator::closed(Random& random, unsigned size) const {
  const Term term = Draw(*this, random).closed(size, 1 + random.below(3));
  return calculus_.grammar.allows(HasExplicit) ? after_random_steps(term, random) : term;
}

}  // namespace mutilde
