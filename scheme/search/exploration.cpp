#include "scheme/search/exploration.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "scheme/search/witness.hpp"

namespace mutilde::symbolic {
namespace {

using Form = Halt::Form;
using Rule = Inference::Rule;

constexpr std::size_t kDeepest = 5000;
constexpr std::size_t kClosedCalls = 100;

// Whether a result is an object that was given, or its copy, shows when it is given in turn.
std::vector<Play> with_result_given_back(const Play& play) {
  std::vector<Play> plays;
  if (play.moves.empty() || !play.moves.back().path) return plays;
  const Terms values = scheme::items_of(play.moves.back().value);
  for (std::size_t at = 0; at < values.size(); ++at) {
    if (!object_in(values[at])) continue;
    Terms others = values;
    others[at] = handed_back(play.moves.size(), "");
    plays.emplace_back(play).moves.push_back(
        {play.moves.back().event, play.moves.back().path, scheme::list(others)});
  }
  return plays;
}

}  // namespace

Exploration::Exploration(Arena& arena, Regime regime)
    : scout(arena.claim(), regime, arena.session()), arena_(arena), nodes_(1) {
  pending_.emplace(0, Pending{{scout.rules.start()}});
}

void Exploration::try_example(const Branch& branch, Fuel effort) {
  for (const Filling filling : {Filling::Zero, Filling::Varied, Filling::Procedure}) {
    Play play = play_towards(scout, branch, filling);
    if (!counterexample) counterexample = arena_.replay(play, effort);
    play.watch = arena_.watch;
    if (play.watch == Watch::Nothing) continue;
    if (!counterexample) counterexample = arena_.replay(play, effort);
    for (const Play& longer : with_result_given_back(play)) {
      if (!counterexample) counterexample = arena_.replay(longer, effort);
    }
  }
}

std::string Exploration::obstacle_in(const Goal& goal) const {
  for (const Halt& halt : goal.sides) {
    if (halt.is(Form::Undecided)) return halt.why;
  }
  if (!scout.rules.obstacle.empty()) return scout.rules.obstacle;
  for (const Halt& halt : goal.sides) {
    if (halt.is(Form::Calls) && halt.callee->is(Kind::Primitive))
      return format(
          "a proof would have to know what {} does to unknown values, and no run tells them apart",
          scheme::primitive_of(halt.callee).name);
  }
  return "one path could not be proved, and no run was found that tells them apart on it";
}

void Exploration::expand(Pending& path, std::size_t depth, Fuel effort) {
  Branch& branch = path.branch;
  const auto& [left, right] = branch.goal.sides;
  std::optional<Inference> last = scout.settle(branch);
  const bool waits = left.is(Form::Asks) || right.is(Form::Asks) ||
                     (left.is(Form::Diverges) && arena_.claim().below);
  const bool unfolds = !last && !waits && (left.is(Form::Recurs) || right.is(Form::Recurs));
  const bool both = left.is(Form::Recurs) && right.is(Form::Recurs);
  const std::size_t side = both ? path.alone % 2 : std::size_t{right.is(Form::Recurs)};
  const Inference next = unfolds
                             ? Inference{.rule = Rule::Unfold, .side = side, .times = kClosedCalls}
                             : Inference{Rule::Step};
  const bool is_stuck = !waits && (left.is(Form::Undecided) || right.is(Form::Undecided));
  const bool is_endless = path.since_recursion >= kDeepest;
  has_recursion = has_recursion || unfolds;
  scout.rules.obstacle.clear();
  Rules::Premises premises =
      last || is_stuck || is_endless ? std::nullopt : scout.apply(branch, next);
  if (!last && !premises) last = scout.settle(branch, true);
  if (last) premises.emplace();
  // A side that goes on and on may diverge, which a run on an example can prove.
  if (!premises || (unfolds && !both && path.alone % 64 == 7)) try_example(branch, effort);
  if (!premises && obstacle.empty())
    obstacle = is_endless ? "a path goes on and on" : obstacle_in(branch.goal);
  if (!premises || premises->empty()) ++ended;
  nodes_[path.node] = {last.value_or(next), nodes_.size(), premises ? premises->size() : 0};
  for (std::size_t at = 0; premises && at < premises->size(); ++at) {
    pending_.emplace(depth + 1,
                     Pending{branch.to(std::move((*premises)[at])), nodes_.size(),
                             unfolds || waits ? path.alone + (unfolds ? 1 : 0) : 0,
                             path.since_recursion + (unfolds || path.since_recursion > 0 ? 1 : 0)});
    nodes_.emplace_back();
  }
}

void Exploration::pursue(Fuel effort) {
  for (const Allowance allowance(effort); !is_over() && !allowance.spent(); spend(100)) {
    auto next = pending_.extract(pending_.begin());
    expand(next.mapped(), next.key(), effort / 8);
  }
}

std::optional<Certificate> Exploration::proof() const {
  if (!pending_.empty() || counterexample || !obstacle.empty()) return std::nullopt;
  Certificate certificate{scout.rules.unknowns.setting.regime};
  for (std::vector<std::size_t> open{0}; !open.empty();) {
    const Node& node = nodes_[open.back()];
    open.pop_back();
    certificate.inferences.push_back(node.inference);
    for (std::size_t at = node.premises; at-- > 0;) open.push_back(node.first_premise + at);
  }
  return certificate;
}

}  // namespace mutilde::symbolic
