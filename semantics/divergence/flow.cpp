#include "semantics/divergence/flow.hpp"

#include <algorithm>
#include <unordered_map>

#include "cps/translate.hpp"
#include "syntax/named.hpp"

namespace mutilde {
namespace {

class Flow {
 public:
  bool is_closed_off(const Term& answer) {
    reach(answer.get());
    while (std::exchange(grew_, false)) {
      // NOLINTNEXTLINE(modernize-loop-convert): the list grows in the loop.
      for (std::size_t at = 0; at < calls_.size(); ++at) {
        if (!call(*calls_[at])) return false;
      }
    }
    return true;
  }

 private:
  /// λs and pairs of the program, and null for any unknown.
  using Values = std::vector<const Node*>;

  void add(Values& set, const Node* value) {
    spend(1 + set.size() / 4);
    if (std::ranges::find(set, value) != set.end()) return;
    set.push_back(value);
    grew_ = true;
  }
  void reach(const Node* answer) { add(calls_, answer); }
  void flow(const Node& binder, const Values& values) {
    for (const Node* value : values) add(bound_[binder.number], value);
  }

  Values values_of(const Node* operand) {
    if (operand != nullptr && operand->is(Kind::Local)) return bound_[operand->number];
    return {operand == nullptr || operand->is(Kind::Free) ? nullptr : operand};
  }

  // A call has one argument or two. Returns false if what is called may be an unknown.
  bool call(const Node& site) {
    const bool two = site.first->is(Kind::Apply);
    const Node& inner = two ? *site.first : site;
    const Values arguments = values_of(inner.second.get());
    for (const Node* function : values_of(inner.first.get())) {
      if (function == nullptr || function->is(Kind::Pair)) return false;
      if (function->is(Kind::Unpair)) {
        function = function->first.get();
        for (const Node* pair : arguments) {
          flow(*function, values_of(pair != nullptr ? pair->first.get() : nullptr));
          flow(*function->first, values_of(pair != nullptr ? pair->second.get() : nullptr));
        }
        function = function->first.get();
      } else {
        flow(*function, arguments);
        if (two) flow(*(function = function->first.get()), values_of(site.second.get()));
      }
      if (!function->is(Kind::Lambda) || !function->body()->is(Kind::Apply)) return false;
      reach(function->body().get());
    }
    return true;
  }

  Values calls_;
  std::unordered_map<std::uint32_t, Values> bound_;
  bool grew_ = false;
};

}  // namespace

bool reaches_no_head(const Evaluator& evaluator, const Term& command) {
  if (command->size > (evaluator.passing ? 400U : 1600U)) return false;
  const Term answer =
      evaluator.passing ? to_cps(command, *evaluator.passing, CpsStyle::Model).program : command;
  return answer->is(Kind::Apply) && Flow().is_closed_off(Binders().open(answer));
}

}  // namespace mutilde
