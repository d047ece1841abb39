#include "syntax/named.hpp"

#include "base/error.hpp"
#include "base/stack.hpp"
#include "syntax/traverse.hpp"

namespace mutilde {
namespace {

// Copies a tree. `enter` and `leave` bracket the scope of each binder, `enter` giving the number of
// the copy; `leaf` replaces a node without children.
template <class Scope>
Term copy_scoped(const Term& term, Scope& scope) {
  if (stack_low()) return deeper([&] { return copy_scoped(term, scope); });
  if (!term) return {};
  if (!term->first) return scope.leaf(term);

  // A place is dropped, so that it makes no difference between terms.
  std::uint32_t number = term->is(Kind::Procedure) || term->is(Kind::Fix) ? term->number : 0;
  Term children[2];
  for (const unsigned position : {0U, 1U}) {
    if (term->binds(position)) number = scope.enter(*term);
    children[position] = copy_scoped(term->child(position), scope);
    if (term->binds(position)) scope.leave();
  }
  return make(term->kind, std::move(children[0]), std::move(children[1]), term->name, number,
              term->notation);
}

struct Opening {
  Binders& binders;
  MeteredVector<Term> locals{};

  std::uint32_t enter(const Node& binder) {
    locals.push_back(binder.is(Kind::Mu) ? binders.fresh_covariable(binder.name)
                                         : binders.fresh_variable(binder.name));
    return locals.back()->number;
  }
  void leave() { locals.pop_back(); }
  Term leaf(const Term& term) {
    return term->is_index() ? locals.at(locals.size() - 1 - term->number) : term;
  }
};

struct Closing {
  MeteredVector<std::uint32_t> levels;
  std::uint32_t depth = 0;

  std::uint32_t enter(const Node& binder) {
    levels[binder.number] = depth++;
    return 0;
  }
  void leave() { --depth; }
  Term leaf(const Term& term) {
    if (!term->is(Kind::Local) && !term->is(Kind::LocalCo)) return term;
    return bound(term->is(Kind::Local) ? Kind::Variable : Kind::Covariable,
                 depth - 1 - levels[term->number]);
  }
};

}  // namespace

Term Binders::open(const Term& term) {
  if (term->size > 50'000'000) {
    throw LimitReached(Limit::Size,
                       "with its definitions written out, the term has more than 50,000,000 nodes");
  }
  Opening opening{*this};
  return copy_scoped(term, opening);
}

Term Binders::close(const Term& term) const {
  Closing closing{MeteredVector<std::uint32_t>(count_ + 1)};
  return copy_scoped(term, closing);
}

Term local_of(const Term& binder) {
  return make(binder->is(Kind::Mu) ? Kind::LocalCo : Kind::Local, {}, {}, binder->name,
              binder->number);
}

std::unordered_map<std::uint32_t, std::uint32_t> covariable_uses(const Term& term) {
  std::unordered_map<std::uint32_t, std::uint32_t> uses;
  for_each_node(term, [&](const Term& part) {
    if (part->is(Kind::LocalCo)) ++uses[part->number];
    return true;
  });
  return uses;
}

}  // namespace mutilde
