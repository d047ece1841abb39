#include "semantics/denotation/collapse.hpp"

#include "semantics/denotation/widening.hpp"

namespace mutilde {
namespace {

// Runs a closure on an unknown continuation, and finds the least continuations on which it answers.
// That is exact if each component of the unknown is only ever run on finite elements.
class Reading {
 public:
  Reading(Machine& machine, FiniteAtoms& atoms, Identities& identities, Fuel effort)
      : machine_(machine), atoms_(atoms), identities_(identities), allowance_(effort) {}

  std::optional<Element> element_of(const Ref& closure) {
    const Responses& responses = atoms_.points().domain().responses;
    std::vector<Step> steps;
    for (Prime prime = 0; is_exact_ && prime < responses.primes(); ++prime) {
      for (const Element& continuation : answers({closure, own_}, prime))
        steps.push_back({continuation, responses.prime(prime)});
    }
    return is_exact_ ? std::optional(Element::function(std::move(steps))) : std::nullopt;
  }

 private:
  using Least = std::vector<Element>;

  Least fail() {
    is_exact_ = false;
    return {};
  }

  static void add(Least& all, const Element& one) {
    spend(8 + 4 * all.size());
    if (std::ranges::any_of(all, [&](const Element& other) { return below(other, one); })) return;
    std::erase_if(all, [&](const Element& other) { return below(one, other); });
    all.push_back(one);
  }

  static Least both(const Least& left, const Least& right) {
    Least all;
    for (const Element& one : left) {
      for (const Element& other : right) add(all, join(one, other));
    }
    return all;
  }

  Least answers(State state, Prime prime) {
    if (stack_low()) return deeper([&] { return answers(state, prime); });
    const std::uint64_t key =
        pack(identities_.of(state.focus.get()), identities_.of(state.stack.get()));
    if (const std::uint32_t known = numbers_(key, prime); known != 0)
      return known_[known - 1] ? *known_[known - 1] : fail();
    known_.emplace_back();
    const std::size_t number = numbers_(key, prime) = static_cast<std::uint32_t>(known_.size());
    spend(40);
    if (!is_exact_ || allowance_.spent() ||
        machine_.run_to_head(state, allowance_.left()) == Halt::Suspended)
      return fail();
    Least least = at_head(state, prime);
    known_[number - 1] = least;
    return least;
  }

  Least at_head(const State& state, Prime prime) {
    if (state.focus->is(Tag::Top)) return {Element()};
    if (state.focus->is(Tag::Unknown)) return of_component(state, prime);
    Least any;
    for (const Step& step : FiniteAtoms::given(state.focus).element.steps()) {
      if (!reaches(step.result, prime)) continue;
      Least all{Element()};
      Ref rest = state.stack;
      for (const Element& item : step.argument.items())
        all = both(all, is_above(machine_.pop(rest), item));
      for (const Element& one : all) add(any, one);
    }
    return any;
  }

  Least is_above(const Ref& computation, const Element& element) {
    Least all{Element()};
    for (const Step& step : element.steps()) {
      for_each_prime(step.result, [&](Prime prime) {
        all = both(all, answers({computation, atoms_.cell_for(step.argument, Carrier::K)}, prime));
      });
    }
    return all;
  }

  Least of_component(const State& state, Prime prime) {
    std::vector<Element> arguments;
    const Cell* rest = state.stack.get();
    for (; rest->is(Tag::Push) && rest->first->is(Tag::Finite); rest = rest->second.get())
      arguments.push_back(FiniteAtoms::given(rest->first).element);
    if (!rest->is(Tag::Finite)) return fail();
    std::vector<Element> items;
    for (rest = own_.get(); rest->first != state.focus; rest = rest->second.get())
      items.emplace_back();
    items.push_back(Element::step(Element::list(std::move(arguments)),
                                  atoms_.points().domain().responses.prime(prime)));
    return {Element::list(std::move(items))};
  }

  Machine& machine_;
  FiniteAtoms& atoms_;
  Identities& identities_;
  Ref own_ = new_unknown();
  Allowance allowance_;
  bool is_exact_ = true;
  PairTable numbers_;
  std::vector<std::optional<Least>> known_;  ///< Nothing, while a question is being answered.
};

}  // namespace

Ref Collapse::collapsed(const Ref& cell) {
  if (!cell || cell->is_atom()) return cell;
  if (stack_low()) return deeper([&] { return collapsed(cell); });
  return results_(identities_.of(cell.get()), 0, [&] {
    Ref changed = with_changed_parts(*cell, atoms_.cell_for({}, Carrier::C),
                                     [&](const Ref& part) { return collapsed(part); });
    return results_(identities_.of(changed.get()), 0, [&] {
      if (changed->is(Tag::Push) ||
          (changed->is(Tag::Closure) && changed->code()->is(Kind::Command)))
        return changed;
      machine_.shares = false;  // A recursion that has been unfolded in place would look new.
      const std::optional<Element> element =
          Reading(machine_, atoms_, identities_, effort_).element_of(changed);
      machine_.shares = true;
      return element ? atoms_.cell_for(*element, Carrier::C) : changed;
    });
  });
}

}  // namespace mutilde
