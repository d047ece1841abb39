#include "semantics/models/truncated.hpp"

#include <unordered_map>

#include "base/stack.hpp"
#include "cps/stop.hpp"
#include "semantics/machine/identity.hpp"

namespace mutilde {
namespace {

// Elements are numbered as they turn up, so that operations on them can be remembered. A variable
// is bound to an element, or by name to a computation that is evaluated only at the points asked.
class Truncation : HeapUser {
 public:
  Truncation(const Term& term, const Domain& tower, Rank rank, const Environment& environment)
      : term_(as_evaluated(term, tower.model)),
        tower_(tower),
        rank_(rank),
        below_(previous(rank)),
        environment_(environment) {}

  Element respond(const Element& continuation) {
    const Ref k = cell(tower_.with(Carrier::K).project(continuation, rank_));
    return term_->is(Kind::Command) ? response(term_.get(), {}) : run(term_.get(), {}, k);
  }

 private:
  static const Element& element(const Ref& cell) {
    return *static_cast<const Element*>(cell->datum);
  }

  Ref cell(const Element& element) {
    const auto [entry, fresh] = cells_.try_emplace(element);
    if (fresh) entry->second = new_cell(Tag::Finite, &entry->first);
    return entry->second;
  }

  template <class Compute>
  Element remembered(unsigned operation, const Ref& first, const Ref& second, Compute compute) {
    if (stack_low()) return deeper([&] { return remembered(operation, first, second, compute); });
    spend(20);
    const std::uint64_t key = pack(identities_.of(first.get()), identities_.of(second.get()));
    if (const std::uint32_t known = numbers_(key, operation); known != 0)
      return results_[known - 1];
    Element result = compute();
    results_.push_back(result);
    numbers_(key, operation) = static_cast<std::uint32_t>(results_.size());
    return result;
  }

  Element lowered(const Ref& of, Carrier carrier, Rank rank) {
    return remembered(8 + 4 * number(rank) + static_cast<unsigned>(carrier), of, {},
                      [&] { return tower_.with(carrier).project(element(of), rank); });
  }

  // The function on a listed lattice with these results.
  template <class Result>
  Element function_on(Carrier carrier, Rank rank, Result result) {
    const Lattice& arguments = listed(tower_.with(carrier), rank);
    std::vector<Element> results;
    std::vector<Step> steps;
    for (Lattice::Index argument = 0; argument < arguments.size(); ++argument) {
      results.push_back(result(cell(arguments.element(argument))));
      Element inherited;
      for (const Lattice::Index lower : arguments.lower_covers(argument))
        inherited = join(inherited, results[lower]);
      if (inherited != results.back())
        steps.push_back({arguments.element(argument), results.back()});
    }
    return Element::canonical_function(std::move(steps));
  }

  Ref meaning(const Node* name, const Ref& scope) {
    if (name->is_index()) return lookup(scope.get(), name->number);
    if (name->name == stop_name())
      return cell(
          Element::list(std::vector(number(rank_), Element::step({}, tower_.responses.top()))));
    const bool variable = name->is(Kind::Free);
    const auto& given = variable ? environment_.variables : environment_.covariables;
    const auto found = given.find(name->name);
    return cell(found == given.end()
                    ? Element()
                    : lowered(cell(found->second),
                              variable ? tower_.variables().carrier : Carrier::K, rank_));
  }

  // ⟦v⟧ρ k, for k in Kₙ.
  Element run(const Node* v, const Ref& scope, const Ref& k) {
    return remembered(0, new_closure(v, scope), k, [&] {
      if (v->is(Kind::Mu)) return response(v->first.get(), extend(k, scope));
      return tower_.by_value() ? run_by_value(v, scope, k) : run_by_name(v, scope, k);
    });
  }

  Element response(const Node* c, const Ref& scope) {
    if (stack_low()) return deeper([&] { return response(c, scope); });
    const Node* e = c->second.get();
    if (tower_.by_value() || e->covalue) return run(c->first.get(), scope, continuation(e, scope));
    const Ref bound =
        e->is(Kind::Stack) ? new_cell(Tag::Applied, c, scope) : new_closure(c->first.get(), scope);
    while (e->is(Kind::Stack)) e = e->second.get();
    return response(e->first.get(), extend(bound, scope));
  }

  // ⟦e⟧ρ in Kₙ. By name, `end` replaces the μ̃ at the end of a stack.
  Ref continuation(const Node* e, const Ref& scope, const Ref& end = {}) {
    if (stack_low()) return deeper([&] { return continuation(e, scope, end); });
    if (e->is(Kind::Stack))
      return applying(e->first.get(), scope, continuation(e->second.get(), scope, end));
    if (!e->is(Kind::MuTilde)) return meaning(e, scope);
    if (end) return end;
    return cell(function_on(Carrier::W, rank_, [&](const Ref& w) {
      return response(e->first.get(), extend(w, scope));
    }));
  }

  Ref applying(const Node* argument, const Ref& scope, const Ref& k) {
    const Ref closure = new_closure(argument, scope);
    return cell(remembered(1, closure, k, [&] {
      if (number(rank_) == 0 && !tower_.by_value()) return Element();
      const Element rest = lowered(k, Carrier::K, below_);
      if (tower_.by_value()) {
        return function_on(Carrier::W, rank_, [&](const Ref& f) {
          const Element calling = remembered(2, f, k, [&] {
            return function_on(Carrier::W, rank_,
                               [&](const Ref& w) { return element(f)(element(w))(rest); });
          });
          return run(argument, scope, cell(calling));
        });
      }
      std::vector<Element> items = rest.items();
      items.insert(items.begin(), remembered(3, closure, {}, [&] {
                     return function_on(Carrier::K, below_, [&](const Ref& point) {
                       return run(argument, scope, point);
                     });
                   }));
      return Element::list(std::move(items));
    }));
  }

  Element run_by_name(const Node* v, const Ref& scope, const Ref& k) {
    if (v->is(Kind::Apply)) return run(v->first.get(), scope, applying(v->second.get(), scope, k));
    if (v->is(Kind::Let))
      return run(v->second.get(), extend(new_closure(v->first.get(), scope), scope), k);
    if (v->is(Kind::Lambda)) {
      const std::vector<Element>& items = element(k).items();
      if (items.empty()) return run(v->first.get(), extend(k, scope), k);
      return run(v->first.get(), extend(cell(items[0]), scope),
                 cell(Element::list({items.begin() + 1, items.end()})));
    }
    const Ref s = meaning(v, scope);
    if (s->is(Tag::Finite)) return element(s)(element(k));
    if (s->is(Tag::Closure)) return run(s->code(), s->first, k);
    return run(s->code()->first.get(), s->first,
               continuation(s->code()->second.get(), s->first, k));
  }

  Element run_by_value(const Node* v, const Ref& scope, const Ref& k) {
    if (v->is(Kind::Apply)) return run(v->first.get(), scope, applying(v->second.get(), scope, k));
    if (v->is(Kind::Let)) {
      return run(v->first.get(), scope, cell(function_on(Carrier::W, rank_, [&](const Ref& w) {
                   return run(v->second.get(), extend(w, scope), k);
                 })));
    }
    if (!v->is(Kind::Lambda)) return element(k)(element(meaning(v, scope)));
    if (number(rank_) == 0) return element(k)({});
    return element(k)(remembered(4, new_closure(v, scope), {}, [&] {
      return function_on(Carrier::W, below_, [&](const Ref& w) {
        return function_on(Carrier::K, below_, [&](const Ref& point) {
          return run(v->first.get(), extend(w, scope), point);
        });
      });
    }));
  }

  Term term_;
  Domain tower_;
  Rank rank_;
  Rank below_;
  const Environment& environment_;
  Identities identities_;
  std::unordered_map<Element, Ref> cells_;
  PairTable numbers_;
  MeteredVector<Element> results_;
};

}  // namespace

Table tabulate_truncated(const Term& term, const Points& points, const Environment& environment) {
  if (points.count() > 200'000) {
    throw LimitReached(
        Limit::Size,
        "a truncated table is made point by point, for at most 200,000 points, and this one has " +
            std::to_string(points.count()) + "; lower --rank, or name one point with --at");
  }
  Truncation truncation(term, points.domain(), points.rank(), environment);
  Table table(points);
  for (std::uint64_t point = 0; point < points.count(); ++point) {
    table.raise(points.position(point), truncation.respond(points.element(points.position(point))));
  }
  return table;
}

Element respond_truncated(const Term& term, const Domain& tower, Rank rank,
                          const Environment& environment, const Element& continuation) {
  return Truncation(term, tower, rank, environment).respond(continuation);
}

}  // namespace mutilde
