#include "scheme/search/exploration.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "scheme/search/prover.hpp"
#include "syntax/traverse.hpp"

namespace mutilde::symbolic {
namespace {

using namespace scheme;
using Form = Halt::Form;
using Rule = Inference::Rule;

constexpr std::size_t kDeepest = 5000;

// What an unknown becomes if nothing is known of it.
enum class Filling : std::uint8_t { Zero, Varied, Procedure };

// Gives each unknown on a path a value that fits what the path has learnt.
class Example {
 public:
  Example(Rules& rules, const Goal& goal, Filling filling)
      : rules_(rules), example_(goal.example), filling_(filling) {
    std::vector<const History*> moves;
    for (const History* entry = goal.history.get(); entry != nullptr;
         entry = entry->earlier.get()) {
      if (entry->form == History::Form::Learns)
        learnt_[entry->unknown->number] = entry->value;
      else
        moves.push_back(entry);
    }
    for (const auto& [name, unknown] : rules.free_names) play.names[name] = concrete(unknown);
    for (auto move = moves.rbegin(); move != moves.rend(); ++move)
      play.moves.push_back(
          {play.moves.size(),
           (*move)->form == History::Form::Calls ? std::optional((*move)->path) : std::nullopt,
           concrete((*move)->value)});
  }

  Play play;

 private:
  Term concrete(const Term& value) {
    return replace(value, [&](const Term& part, std::uint32_t /*depth*/) -> Term {
      if (is_constant(part, Type::Unspecified)) return make(Kind::Vector, null());
      if (!part->is(Kind::Free)) return {};
      return learnt_.contains(part->number) ? concrete(learnt_[part->number]) : choose(part);
    });
  }

  Term choose(const Term& part) {
    const Unknown unknown = rules_.unknowns[part];
    const Type type =
        filling_ == Filling::Procedure && (unknown.types & types(Type::Procedure)) != 0
            ? Type::Procedure
            : static_cast<Type>(std::countr_zero(unknown.types));
    if (type == Type::Integer && filling_ == Filling::Varied && !example_.contains(part->number))
      return integer(++made_up_);
    if (type == Type::Integer || type == Type::Symbol || type == Type::Character)
      return rules_.arithmetic.value_of(
          std::has_single_bit(unknown.types)
              ? part
              : rules_.unknowns.of_types(*unknown.signature, types(type), {}),
          example_);
    if (type == Type::String) return constant(Type::String, format("s{}", ++made_up_));
    if (type < Type::Procedure)
      return concrete(rules_.unknowns.of_types(*unknown.signature, types(type), part->name));
    std::string name = part->name.text();
    for (std::size_t suffix = 2; !names_.insert(name).second; ++suffix)
      name = part->name.text() + std::to_string(suffix);
    return outside_procedure(name, unknown.signature->is_arrow()
                                       ? std::optional(unknown.signature->parts.size() - 1)
                                       : std::nullopt);
  }

  Rules& rules_;
  const Assignment& example_;
  Filling filling_;
  std::unordered_map<std::uint32_t, Term> learnt_;
  std::unordered_set<std::string> names_;
  std::int64_t made_up_ = 0;
};

}  // namespace

Exploration::Exploration(Rules& rules) : rules_(rules), nodes_(1) {
  pending_.emplace(0, Pending{rules.start(), {}, 0, 0});
}

void Exploration::try_example(const Goal& goal, Fuel effort) {
  for (const Filling filling : {Filling::Zero, Filling::Varied, Filling::Procedure}) {
    if (!counterexample)
      counterexample = replay(rules_, Example(rules_, goal, filling).play, effort);
  }
}

void Exploration::expand(Pending& path, std::size_t depth, Fuel effort) {
  constexpr std::size_t kClosedCalls = 100;
  Goal& goal = path.goal;
  const auto& [left, right] = goal.sides;
  const std::optional<Inference> last = settle(rules_, goal, path.earlier_facts);
  const bool waits = left.is(Form::Asks) || right.is(Form::Asks) ||
                     (left.is(Form::Diverges) && rules_.claim.below);
  const bool unfolds = !last && !waits && (left.is(Form::Recurs) || right.is(Form::Recurs));
  const bool both = left.is(Form::Recurs) && right.is(Form::Recurs);
  const std::size_t side = both ? path.alone % 2 : std::size_t{right.is(Form::Recurs)};
  const Inference inference =
      last.value_or(unfolds ? Inference{Rule::Unfold, side, kClosedCalls} : Inference{Rule::Step});
  const bool is_stuck = !last && (left.is(Form::Undecided) || right.is(Form::Undecided)) && !waits;
  Rules::Premises premises = last ? Rules::Premises(std::in_place) : std::nullopt;
  if (!last && !is_stuck && depth < kDeepest) premises = rules_.apply(goal, inference);
  // A side that goes on and on may diverge, which a run on an example can prove.
  if (!premises || (unfolds && !both && path.alone % 64 == 7)) try_example(goal, effort);
  if (!premises && obstacle.empty()) {
    obstacle = is_stuck ? (left.is(Form::Undecided) ? left : right).why
                        : "they differ on a path for which no run was found";
    for (const Halt& halt : goal.sides) {
      if (!is_stuck && halt.is(Form::Calls) && halt.callee->is(Kind::Primitive))
        obstacle = format(
            "they differ at a call of {}, which is an unknown function to the model, and no run "
            "was found that shows it",
            primitive_of(halt.callee).name);
    }
    if (depth >= kDeepest) obstacle = "a path goes on and on";
  }
  if (!premises || premises->empty()) ++ended;
  nodes_[path.node] = {inference, nodes_.size(), premises ? premises->size() : 0};
  for (std::size_t at = 0; premises && at < premises->size(); ++at) {
    pending_.emplace(depth + 1, Pending{std::move((*premises)[at]), goal.facts, nodes_.size(),
                                        unfolds || waits ? path.alone + (unfolds ? 1 : 0) : 0});
    nodes_.emplace_back();
  }
}

void Exploration::pursue(Fuel effort) {
  for (const Allowance allowance(effort); !is_over() && !allowance.spent(); spend(100)) {
    auto next = pending_.extract(pending_.begin());
    expand(next.mapped(), next.key(), effort / 8);
  }
}

std::optional<Derivation> Exploration::derivation() const {
  if (!pending_.empty() || counterexample || !obstacle.empty()) return std::nullopt;
  Derivation inferences;
  for (std::vector<std::size_t> open{0}; !open.empty();) {
    const Node& node = nodes_[open.back()];
    open.pop_back();
    inferences.push_back(node.inference);
    for (std::size_t at = node.premises; at-- > 0;) open.push_back(node.first_premise + at);
  }
  return inferences;
}

}  // namespace mutilde::symbolic
