#include "syntax/enumeration.hpp"

#include <algorithm>
#include <bit>

#include "base/error.hpp"
#include "base/text.hpp"

namespace mutilde {
namespace {

constexpr std::uint64_t kTooMany = std::uint64_t{1}
                                   << 53U;  // JSON readers keep smaller counts exact.

std::uint64_t product(std::uint64_t a, std::uint64_t b) {
  std::uint64_t result = 0;
  return __builtin_mul_overflow(a, b, &result) ? kTooMany : std::min(result, kTooMany);
}

}  // namespace

Name generated_name(Kind binder, unsigned outer) {
  static const std::array variables{Name("x"), Name("y"), Name("z"),
                                    Name("u"), Name("v"), Name("w")};
  static const std::array covariables{Name("a"), Name("b"), Name("c"), Name("d")};
  return binder == Kind::Mu ? covariables[outer % covariables.size()]
                            : variables[outer % variables.size()];
}

Enumeration::Scope Enumeration::Scope::inside(Kind kind, unsigned position) const {
  if (kind == Kind::Mu) return {variables, covariables + 1, (sorts << 1U) | 1U};
  const bool binds =
      kind == Kind::Lambda || kind == Kind::MuTilde || (kind == Kind::Let && position == 1);
  return binds ? Scope{variables + 1, covariables, sorts << 1U} : *this;
}

std::size_t Enumeration::slot(Class of, unsigned size, Scope scope) const {
  const std::size_t side = largest_ + 1;
  return ((of * side + size) * side + scope.variables) * side + scope.covariables;
}

std::uint64_t Enumeration::count(Class of, unsigned size, Scope scope) const {
  return counts_[slot(of, size, scope)];
}

template <class Visit>
void Enumeration::for_each_shape(Class of, unsigned size, Scope scope, Visit visit) const {
  for (const Production& rule : productions_[of]) {
    if (rule.first == None) {
      if (size == 1 &&
          visit(rule, 0U, rule.kind == Kind::Variable ? scope.variables : scope.covariables, 1U))
        return;
    } else if (rule.second == None) {
      if (visit(rule, size - 1, count(rule.first, size - 1, scope.inside(rule.kind, 0)), 1U))
        return;
    } else {
      for (unsigned left = 1; left + 1 < size; ++left) {
        const std::uint64_t seconds =
            count(rule.second, size - 1 - left, scope.inside(rule.kind, 1));
        if (visit(rule, left, product(count(rule.first, left, scope), seconds), seconds)) return;
      }
    }
  }
}

Enumeration::Enumeration(Grammar grammar, unsigned largest)
    : notation_(grammar.allows(HasApply) ? Notation::Bracket : Notation::Angle),
      largest_(std::min(largest, 48U)) {
  productions_[Values] = {{Kind::Variable}, {Kind::Lambda, Terms}};
  productions_[Terms] = productions_[Values];
  if (grammar.allows(HasApply)) productions_[Terms].push_back({Kind::Apply, Terms, Terms});
  if (grammar.allows(HasLet)) productions_[Terms].push_back({Kind::Let, Terms, Terms});
  if (grammar.allows(HasControl)) productions_[Terms].push_back({Kind::Mu, Commands});
  productions_[Commands] = {{Kind::Command, Terms, Contexts}};
  productions_[Covalues] = {{Kind::Covariable}};
  if (grammar.allows(HasStack)) {
    productions_[Covalues].push_back({Kind::Stack, grammar.allows(HasLazyStack) ? Terms : Values,
                                      grammar.allows(HasOpenStack) ? Contexts : Covalues});
  }
  productions_[Contexts] = productions_[Covalues];
  if (grammar.allows(HasMuTilde)) productions_[Contexts].push_back({Kind::MuTilde, Commands});

  counts_.resize(slot(None, 0, {}));
  for (unsigned size = 1; size <= largest_; ++size) {
    for (Scope scope; scope.variables + size <= largest_; ++scope.variables) {
      for (scope.covariables = 0; scope.variables + scope.covariables + size <= largest_;
           ++scope.covariables) {
        for (const Class of : {Terms, Values, Contexts, Covalues, Commands}) {
          std::uint64_t& total = counts_[slot(of, size, scope)];
          for_each_shape(of, size, scope,
                         [&](const Production&, unsigned, std::uint64_t terms, std::uint64_t) {
                           total = std::min(total + terms, kTooMany);
                           return false;
                         });
        }
      }
    }
    total_ += count(Terms, size, {});
    if (total_ >= kTooMany) {
      throw LimitReached(Limit::Size,
                         format("there are more than 2^53 closed terms of at most {} nodes", size));
    }
  }
}

Term Enumeration::at(std::uint64_t number) const { return Cursor(*this).at(number); }

const Term& Enumeration::Cursor::at(std::uint64_t number) {
  Term term = std::move(term_);  // If a limit is reached, the next call starts afresh.
  if (term && number - smaller_ < as_large_) {
    move(parts_.data(), term, number - smaller_);
  } else {
    unsigned size = 1;
    for (smaller_ = 0; number - smaller_ >= (as_large_ = all_.count(Terms, size, {})); ++size)
      smaller_ += as_large_;
    term = build(parts_.data(), Terms, size, {}, number - smaller_);
  }
  return term_ = std::move(term);
}

Term Enumeration::Cursor::build(Part* part, Class of, unsigned size, Scope scope,
                                std::uint64_t number) {
  part->of = of;
  part->size = size;
  part->scope = scope;
  part->number = number;
  part->start = 0;
  part->terms = 0;
  if (size == 1) {
    const bool variable = of == Terms || of == Values;
    std::uint64_t candidates = variable ? ~scope.sorts : scope.sorts;
    for (; number > 0; --number) candidates &= candidates - 1;
    return bound(variable ? Kind::Variable : Kind::Covariable,
                 static_cast<std::uint32_t>(std::countr_zero(candidates)));
  }
  Production rule{};
  all_.for_each_shape(
      of, size, scope,
      [&](const Production& next, unsigned left, std::uint64_t terms, std::uint64_t seconds) {
        if (number - part->start >= terms) {
          part->start += terms;
          return false;
        }
        rule = next;
        part->terms = terms;
        part->seconds = seconds;
        part->first_size = left;
        return true;
      });
  const std::uint64_t within = number - part->start;
  const unsigned left = part->first_size;
  Term first =
      build(part + 1, rule.first, left, scope.inside(rule.kind, 0), within / part->seconds);
  Term second = rule.second == None ? Term()
                                    : build(part + 1 + left, rule.second, size - 1 - left,
                                            scope.inside(rule.kind, 1), within % part->seconds);
  const bool binds = rule.second == None || rule.kind == Kind::Let;
  const Name name =
      binds ? generated_name(rule.kind, rule.kind == Kind::Mu ? scope.covariables : scope.variables)
            : Name();
  return make(rule.kind, std::move(first), std::move(second), name, 0, all_.notation_);
}

void Enumeration::Cursor::move(Part* part, Term& term, std::uint64_t number) {
  const std::uint64_t within = number - part->start;
  if (within >= part->terms) {
    term = build(part, part->of, part->size, part->scope, number);
    return;
  }
  part->number = number;
  term.update([&](Term& first, Term& second) {
    if (!second) return move(part + 1, first, within);
    const std::uint64_t first_number = within / part->seconds;
    const std::uint64_t second_number = within % part->seconds;
    Part* second_part = part + 1 + part->first_size;
    if (part[1].number != first_number) move(part + 1, first, first_number);
    if (second_part->number != second_number) move(second_part, second, second_number);
  });
}

}  // namespace mutilde
