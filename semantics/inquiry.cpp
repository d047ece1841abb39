#include "semantics/inquiry.hpp"

#include <algorithm>
#include <numeric>

#include "semantics/divergence.hpp"
#include "semantics/unload.hpp"

namespace mutilde {
namespace {
// A question keeps its state for good, and once the memo outgrows the caches it is much slower than
// a step. A large term may still ask a few for each of its nodes at the lower price.
constexpr Fuel kQuestionCost = 80;
constexpr Fuel kLateQuestionCost = 1000;
constexpr std::size_t kEarlyQuestions = 100'000;
}  // namespace

Inquiry::Inquiry(const Program& program, const Points& points, const Environment& environment,
                 const Element* continuation)
    : machine_(Machine::create(program.engine)),
      points_(points),
      by_value_(points.domain().by_value()),
      circuit_(points),
      factors_(points.factors().size()),
      early_questions_(kEarlyQuestions + steps_to_read(program.code) / 4) {
  const auto element_of = [](const std::map<Name, Element>& given, Name name) {
    const auto found = given.find(name);
    return found == given.end() ? Element() : found->second;
  };
  for (const Name name : program.free.variables) {
    machine_->meaning(Kind::Free, name) =
        cell_for(element_of(environment.variables, name), points.domain().variables().carrier);
  }
  for (const auto& [name, in_code] : program.covariables) {
    machine_->meaning(program.engine == Engine::CpsTarget ? Kind::Free : Kind::FreeCo, in_code) =
        cell_for(element_of(environment.covariables, name), Carrier::K);
  }
  Ref point = cell_for(continuation != nullptr ? *continuation : Element(), Carrier::K);
  std::iota(factors_.begin(), factors_.end(), 0);
  for (auto factor = factors_.rbegin(); factor != factors_.rend(); ++factor) {
    Ref component = new_cell(Tag::Varying, &*factor);
    point = by_value_ ? std::move(component) : new_push(std::move(component), std::move(point));
  }
  const State start = machine_->start(program.code, program.is_command ? Ref() : point);
  for (Prime prime = 0; prime < points.domain().responses.primes(); ++prime)
    outputs_.push_back(ask(start, prime));
  runs_[0].effort = std::max(kFirstEffort, steps_to_read(program.code));
}

// By name a finite continuation is a list that ends in the least element.
Ref Inquiry::cell_for(const Element& element, Carrier carrier) {
  if (!by_value_ && element.least()) carrier = Carrier::C;
  const auto [entry, fresh] =
      given_[static_cast<std::size_t>(carrier)].try_emplace(element, Given{element, carrier, {}});
  Given& given = entry->second;
  if (!fresh) return given.cell;
  if (!by_value_ && carrier == Carrier::K) {
    Ref list = cell_for({}, Carrier::C);
    for (auto item = element.items().rbegin(); item != element.items().rend(); ++item)
      list = new_push(cell_for(*item, Carrier::C), std::move(list));
    return given.cell = std::move(list);
  }
  if (given.element.steps().size() > 16 && !points_.domain().responses.is_chain()) {
    for (const Step& step : given.element.steps()) {
      for_each_prime(step.result, [&](Prime atom) { given.by_atom.emplace_back(atom, &step); });
    }
    std::sort(given.by_atom.begin(), given.by_atom.end());
  }
  return given.cell = new_cell(Tag::Finite, &given);
}

Wire Inquiry::ask(State state, Prime prime) {
  if (widening_) state = (*widening_)(state);
  const std::uint64_t key =
      pack(identities_.of(state.focus.get()), identities_.of(state.stack.get()));
  Wire& wire = wires_(key, prime);
  if (wire != kFalse) return wire;
  spend(fresh_.size() < early_questions_ ? kQuestionCost : kLateQuestionCost);
  std::uint32_t only_run = 0;
  std::uint32_t& run = points_.domain().responses.primes() == 1 ? only_run : run_numbers_(key, 0);
  if (run == 0) {
    runs_.push_back({std::move(state), kFirstEffort});
    run = static_cast<std::uint32_t>(runs_.size());
  }
  wire = circuit_.promise();
  fresh_.push_back({run - 1, prime, wire});
  return wire;
}

// A step a ↦ r of the element lies below a function if the function answers r at a.
template <class Start>
Wire Inquiry::steps_hold(const Element& function, Carrier arguments, Start start) {
  Wire all = kTrue;
  for (const Step& step : function.steps()) {
    for_each_prime(step.result, [&](Prime prime) {
      all = circuit_.both(all, ask(start(cell_for(step.argument, arguments)), prime));
    });
  }
  return all;
}

Wire Inquiry::list_is_below(const Element& list, Ref continuation) {
  Wire all = kTrue;
  for (const Element& item : list.items()) {
    all = circuit_.both(all, is_below(item, Carrier::C, machine_->pop(continuation)));
    if (all == kFalse) break;
  }
  return all;
}

Wire Inquiry::is_below(const Element& element, Carrier carrier, const Ref& cell) {
  if (element.least() || cell->is(Tag::Top)) return kTrue;
  if (carrier == Carrier::K && !by_value_) return list_is_below(element, cell);
  if (cell->is(Tag::Finite))
    return below(element, static_cast<const Given*>(cell->datum)->element) ? kTrue : kFalse;
  spend(4);
  const std::uint64_t key =
      pack(identities_.of(cell_for(element, carrier).get()), identities_.of(cell.get()));
  if (const Wire known = wires_(key, UINT64_MAX); known != kFalse) return known;
  Wire all = kTrue;
  if (carrier == Carrier::C) {
    all =
        steps_hold(element, Carrier::K, [&](Ref k) { return machine_->enter(cell, std::move(k)); });
  } else if (carrier == Carrier::K) {
    all = steps_hold(element, Carrier::W,
                     [&](Ref w) { return machine_->resume(cell, std::move(w)); });
  } else {
    for (const Step& step : element.steps()) {
      const Ref w = cell_for(step.argument, Carrier::W);
      all = circuit_.both(all, steps_hold(step.result, Carrier::K, [&](Ref k) {
                            return machine_->call(cell, w, std::move(k));
                          }));
    }
  }
  return wires_(key, UINT64_MAX) = all;
}

// The head is a computation by name, or a continuation by value.
Wire Inquiry::head_answers(const Ref& head, const Ref& argument, Prime prime) {
  const Carrier carrier = by_value_ ? Carrier::W : Carrier::K;
  if (head->is(Tag::Top)) return kTrue;
  Wire any = kFalse;
  const auto try_step = [&](Wire present, const Element& pattern) {
    if (any != kTrue) any = circuit_.both_or(present, is_below(pattern, carrier, argument), any);
  };
  if (head->is(Tag::Varying)) {
    const std::size_t factor = *static_cast<const std::size_t*>(head->datum);
    const std::vector<Element>& steps = points_.factors()[factor]->primes().elements;
    for (std::size_t at = prime; at < steps.size(); at += points_.domain().responses.primes()) {
      try_step(circuit_.input(factor, at), steps[at].steps()[0].argument);
    }
    return any;
  }
  const Given& given = *static_cast<const Given*>(head->datum);
  if (given.by_atom.empty()) {
    for (const Step& step : given.element.steps()) {
      if (reaches(step.result, prime)) try_step(kTrue, step.argument);
    }
  }
  for (const auto& entry :
       std::ranges::equal_range(given.by_atom, prime, {}, &std::pair<Prime, const Step*>::first))
    try_step(kTrue, entry.second->argument);
  return any;
}

// By value: a finite function applied to `call`, which is V :: K.
Wire Inquiry::function_answers(const Ref& function, const Ref& call, Prime prime) {
  Wire any = kFalse;
  for (const Step& step : static_cast<const Given*>(function->datum)->element.steps()) {
    Wire returns = kFalse;
    for (const Step& inner : step.result.steps()) {
      spend(1);
      if (reaches(inner.result, prime))
        returns =
            circuit_.both_or(kTrue, is_below(inner.argument, Carrier::K, call->second), returns);
    }
    if (returns != kFalse)
      any = circuit_.both_or(returns, is_below(step.argument, Carrier::W, call->first), any);
  }
  return any;
}

void Inquiry::pursue(Run& run) {
  State state = run.state;
  const Halt halt = machine_->run_to_head(state, run.effort);
  if (halt != Halt::Suspended) {
    run.state = std::move(state);
    run.status = halt == Halt::Call ? Run::Status::Calls : Run::Status::Returns;
    return;
  }
  state = {};
  if (!run.command) run.command = Unloader(*machine_).state(run.state);
  if (const auto proof = prove_divergence(machine_->engine, run.command, run.effort)) {
    run.status = Run::Status::Diverges;
    if (divergence_.empty()) divergence_ = proof->in_words();
  }
  run.effort *= 8;
}

void Inquiry::answer(const Question& question) {
  if (runs_[question.run].status == Run::Status::Open) pursue(runs_[question.run]);
  const Run run = runs_[question.run];
  if (run.status == Run::Status::Open) return postponed_.push_back(question);
  const auto& [focus, stack] = run.state;
  Wire value = kFalse;
  if (run.status == Run::Status::Returns) {
    value = head_answers(stack, focus, question.prime);
  } else if (run.status == Run::Status::Calls) {
    const bool is_function =
        focus->is(Tag::Finite) && static_cast<const Given*>(focus->datum)->carrier == Carrier::W;
    value = is_function ? function_answers(focus, stack, question.prime)
                        : head_answers(focus, stack, question.prime);
  }
  circuit_.define(question.wire, value);
  changed_ = true;
}

// New questions and long runs get equal shares, so that neither starves the other.
bool Inquiry::explore(Fuel effort) {
  for (const Allowance share(effort); next_fresh_ < fresh_.size() && !share.spent();)
    answer(Question(fresh_[next_fresh_++]));
  const Allowance share(effort);
  for (std::size_t turns = postponed_.size(); turns > 0 && !share.spent(); --turns) {
    const Question question = postponed_.front();
    postponed_.pop_front();
    if (runs_[question.run].effort <= effort || runs_[question.run].status != Run::Status::Open)
      answer(question);
    else
      postponed_.push_back(question);
  }
  return next_fresh_ < fresh_.size() || !postponed_.empty();
}

void Inquiry::solve(Table& lower, Table& upper, unsigned jobs) {
  if (!changed_) return;
  circuit_.solve(outputs_, lower, upper, jobs);
  changed_ = false;
  spend(circuit_.cost());
}

}  // namespace mutilde
