#include "semantics/denotation/demand_solver.hpp"

#include <algorithm>

#include "semantics/denotation/sole_question.hpp"
#include "semantics/divergence/divergence.hpp"
#include "semantics/machine/unload.hpp"

namespace mutilde {
namespace {
// A question keeps its state for good, and once the memo outgrows the caches it is much slower than
// a step. A large term may still ask a few for each of its nodes at the lower price.
constexpr Fuel kQuestionCost = 80;
constexpr Fuel kLateQuestionCost = 1000;
constexpr std::size_t kEarlyQuestions = 100'000;
constexpr std::size_t kLongChain = 1000;
}  // namespace

DemandSolver::DemandSolver(const Program& program, const Points& points,
                           const Environment& environment, const Element* continuation,
                           std::size_t questions)
    : machine_(program.evaluator.create()),
      atoms_(points),
      circuit_(points),
      early_questions_(kEarlyQuestions + static_cast<std::size_t>(steps_to_read(program.code) / 4) +
                       questions) {
  // A search sets up many of these, and with many free names that is most of its work.
  constexpr std::size_t kFewNames = 64;
  if (const std::size_t names = program.free.variables.size() + program.covariables.size();
      names > kFewNames)
    spend(kQuestionCost * names);
  const auto element_of = [](const std::map<Name, Element>& given, Name name) {
    const auto found = given.find(name);
    return found == given.end() ? Element() : found->second;
  };
  for (const Name name : program.free.variables) {
    machine_->meaning(Kind::Free, name) = atoms_.cell_for(element_of(environment.variables, name),
                                                          points.domain().variables().carrier);
  }
  for (const auto& [name, in_code] : program.covariables) {
    machine_->meaning(program.route == Route::Cps ? Kind::Free : Kind::FreeCo, in_code) =
        atoms_.cell_for(element_of(environment.covariables, name), Carrier::K);
  }
  const Ref point = atoms_.point(continuation != nullptr ? *continuation : Element());
  for (Prime prime = 0; prime < points.domain().responses.primes(); ++prime) {
    State state = machine_->start(program.code, program.is_command ? Ref() : point);
    Prime asked = prime;
    if (questions > kLongChain)
      SoleQuestion::follow(*machine_, atoms_, state, asked, questions,
                           steps_to_read(program.code) + questions);
    outputs_.push_back(ask(std::move(state), asked));
  }
  runs_[0].effort = std::max(kFirstEffort, steps_to_read(program.code));
}

Wire DemandSolver::ask(State state, Prime prime) {
  if (widening_) state = (*widening_)(state);
  if (collapse_) state = (*collapse_)(state);
  const std::uint64_t key =
      pack(identities_.of(state.focus.get()), identities_.of(state.stack.get()));
  Wire& wire = wires_(key, prime);
  if (wire != kFalse) return wire;
  spend(fresh_.size() < early_questions_ ? kQuestionCost : kLateQuestionCost);
  std::uint32_t only_run = 0;
  std::uint32_t& run =
      atoms_.points().domain().responses.primes() == 1 ? only_run : run_numbers_(key, 0);
  if (run == 0) {
    runs_.push_back({std::move(state), kFirstEffort});
    run = static_cast<std::uint32_t>(runs_.size());
  }
  wire = circuit_.promise();
  fresh_.push_back({run - 1, prime, wire});
  return wire;
}

template <class Compute>
Wire DemandSolver::remembered(const Element& element, Carrier carrier, const Ref& cell,
                              Compute compute) {
  const std::uint64_t key =
      pack(identities_.of(atoms_.cell_for(element, carrier).get()), identities_.of(cell.get()));
  if (const Wire known = wires_(key, UINT64_MAX); known != kFalse) return known;
  const Wire computed = compute();
  return wires_(key, UINT64_MAX) = computed;
}

void DemandSolver::pursue(Run& run) {
  const auto reaches_head = [&](Fuel effort) {
    State state = run.state;
    run.halt = machine_->run_to_head(state, effort);
    if (run.halt != Halt::Suspended) run.state = std::move(state);
    return run.halt != Halt::Suspended;
  };
  const auto read = [&] {
    return run.command = run.command ? run.command : Unloader(*machine_).state(run.state);
  };
  Pursuit pursuit{run.effort};
  pursuit.attempt(machine_->evaluator, reaches_head, read);
  run.effort = pursuit.effort;
  run.diverges = pursuit.divergence.has_value();
  if (pursuit.divergence && divergence_.empty()) divergence_ = in_words(*pursuit.divergence);
}

void DemandSolver::answer(const Question& question) {
  if (runs_[question.run].open()) pursue(runs_[question.run]);
  const Run run = runs_[question.run];
  if (run.open()) return postponed_.push_back(question);
  circuit_.define(
      question.wire,
      run.diverges
          ? kFalse
          : Answers(*this, *machine_, atoms_).at_head(run.halt, run.state, question.prime));
  changed_ = true;
}

// New questions and long runs get equal shares, so that neither starves the other.
bool DemandSolver::explore(Fuel effort) {
  for (const Allowance share(effort); next_fresh_ < fresh_.size() && !share.spent();)
    answer(Question(fresh_[next_fresh_++]));
  const Allowance share(effort);
  for (std::size_t turns = postponed_.size(); turns > 0 && !share.spent(); --turns) {
    const Question question = postponed_.front();
    postponed_.pop_front();
    if (runs_[question.run].effort <= effort || !runs_[question.run].open())
      answer(question);
    else
      postponed_.push_back(question);
  }
  return next_fresh_ < fresh_.size() || !postponed_.empty();
}

void DemandSolver::solve(Table& lower, Table& upper, unsigned jobs) {
  if (!changed_) return;
  circuit_.solve(outputs_, lower, upper, jobs);
  changed_ = false;
  spend(circuit_.cost());
}

}  // namespace mutilde
