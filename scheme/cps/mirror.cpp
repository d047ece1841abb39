#include "scheme/cps/mirror.hpp"

#include <algorithm>

#include "scheme/syntax/link.hpp"

namespace mutilde::scheme {
namespace {

std::unordered_set<Name> changing_in(const Program& program) {
  const std::set<Name> early = needed_early(program.forms);
  std::unordered_set<Name> changing(early.begin(), early.end());
  std::unordered_set<Name> defined;
  for (const Form& form : program.forms) {
    if (form.name && !defined.insert(form.name).second) changing.insert(form.name);
    for (const Term& variable : assigned_in(form.term)) {
      if (variable->is(Kind::Free)) changing.insert(variable->name);
    }
  }
  return changing;
}

}  // namespace

Mirror::Mirror(const Program& source, Translated ours, Program theirs)
    : programs_{std::move(ours.program), std::move(theirs)},
      lockstep_{[this](Name left, Name right) { return are_counterparts(left, right); },
                {changing_in(programs_[0]), changing_in(programs_[1])},
                is_among(Type::Procedure, traits_in(source).identifies),
                (traits_in(source).identifies | traits_in(source).writes) != 0,
                std::move(ours.receivers),
                traits_in(source).captures} {
  for (const std::size_t side : {0U, 1U}) {
    for (const Form& form : programs_[side].forms) {
      if (form.name && form.term->is(Kind::Procedure) &&
          !lockstep_.changing[side].contains(form.name))
        procedures_[side][form.name] = form.term;
      else
        others_[side].push_back(form);
    }
  }
}

bool Mirror::are_counterparts(Name left, Name right) {
  const bool is_defined = programs_[0].defined.contains(left);
  const bool is_procedure = procedures_[0].contains(left);
  if (is_defined != programs_[1].defined.contains(right) ||
      is_procedure != procedures_[1].contains(right))
    return false;
  if (is_defined) assumed_.insert(is_procedure ? Pair(left, right) : Pair());
  if (!is_procedure) return left == right;
  return !(lockstep_.minds_identity || lockstep_.minds_literals) ||
         (partners_[0].try_emplace(left, right).first->second == right &&
          partners_[1].try_emplace(right, left).first->second == left);
}

bool Mirror::agree(const Term& left, const Term& right) {
  return lockstep_.relates(with_boxes(left, programs_[0].binders, Boxing::Locals),
                           with_boxes(right, programs_[1].binders, Boxing::Locals));
}

const Mirror::Comparison& Mirror::compared(const Pair& pair) {
  if (const auto known = comparisons_.find(pair); known != comparisons_.end()) return known->second;
  const bool agrees =
      pair.first
          ? agree(procedures_[0][pair.first], procedures_[1][pair.second])
          : std::ranges::equal(others_[0], others_[1], [&](const Form& left, const Form& right) {
              return left.name == right.name && agree(left.term, right.term);
            });
  return comparisons_[pair] = {agrees, std::exchange(assumed_, {})};
}

bool Mirror::proves(Name own, Name theirs) {
  const bool corresponds = programs_[0].defined.contains(own) && are_counterparts(own, theirs);
  std::set<Pair> reached = std::exchange(assumed_, {});
  if (!corresponds) return false;
  for (std::vector<Pair> pending(reached.begin(), reached.end()); !pending.empty(); spend(10)) {
    const Comparison& comparison = compared(pending.back());
    pending.pop_back();
    if (!comparison.agrees) return false;
    for (const Pair& other : comparison.hypotheses) {
      if (!proved_.contains(other) && reached.insert(other).second) pending.push_back(other);
    }
  }
  proved_.merge(reached);
  return true;
}

}  // namespace mutilde::scheme
