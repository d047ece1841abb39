#include "semantics/typing/principal.hpp"

#include "base/text.hpp"
#include "semantics/divergence/divergence.hpp"
#include "semantics/machine/unload.hpp"
#include "semantics/trees/heads.hpp"
#include "semantics/trees/tree.hpp"
#include "syntax/traverse.hpp"

namespace mutilde {
namespace {

using intersection::Form;
using intersection::Id;

class Inference {
 public:
  Inference(const Term& term, const Model& model, std::size_t depth, bool marks)
      : code_(model.prepare(term)),
        heads_(model.heads()),
        lists_(model.tower().is_list()),
        machine_(model.evaluator().create()),
        deepest_(depth),
        marks_(marks) {
    const Ref own = code_->is(Kind::Command) ? Ref() : new_unknown();
    const bool answers = run(machine_->start(code_, own), 0, nullptr).answers;
    if (own)
      result.type = answers ? sent_to(own) : table_.make({lists_ ? Form::Omega : Form::Bottom});
    const FreeNames free = free_names({term});
    for (const Name name : free.variables)
      result.variables.emplace_back(name, needed_of(machine_->meaning(Kind::Free, name)));
    for (const Name name : free.covariables)
      result.covariables.emplace_back(name, sent_to(machine_->meaning(Kind::FreeCo, name)));
  }

  PrincipalType result;
  /// The heads that use nothing of the part that they stand in, and those that are ⊤.
  std::size_t loose = 0;

 private:
  /// What a state does. A head that uses an unknown of its own part can stand nowhere else. Any
  /// other shares a response with that part, which says where it stands.
  struct Link {
    bool answers = false;  ///< It does not count as ⊥.
    std::optional<Id> mark{};
  };

  Id marked(Id type, const std::optional<Id>& mark) {
    if (!mark || type == table_.atom("o")) return mark.value_or(type);
    return table_.make({Form::Answer, {type, *mark}});
  }

  static bool is_from(const Probe& probe, const Ref& atom) {
    for (const Cell* rest = probe.continuation.get(); rest != nullptr; rest = rest->second.get()) {
      if (rest == atom.get() || rest->first == atom) return true;
    }
    return atom == probe.value;
  }

  std::vector<Id>& members(const Ref& atom) {
    return members_.try_emplace(atom.get(), atom, std::vector<Id>()).first->second.second;
  }
  Id needed_of(const Ref& variable) {
    return table_.all(Form::Intersection, members(variable), table_.omega());
  }

  // By name, a continuation that was taken apart is an arrow, and one that gets nothing may be
  // anything.
  Id sent_to(const Ref& continuation) {
    if (stack_low()) return deeper([&] { return sent_to(continuation); });
    std::vector<Id> cases = members(continuation);
    if (continuation->first) {
      const bool rest_is_used =
          continuation->second->first || !members(continuation->second).empty() || cases.empty();
      if (rest_is_used || !members(continuation->first).empty())
        cases.push_back(
            table_.arrow(needed_of(continuation->first), sent_to(continuation->second)));
    }
    return table_.all(Form::Union, cases, lists_ ? table_.variable() : table_.atom("o"));
  }

  // What passes through unseen is a variable, which both ends get.
  Id passed(const Ref& atom) {
    const Id variable = table_.variable();
    members(atom).push_back(variable);
    return variable;
  }

  bool reaches_head(Head& head) {
    const auto attempt = [&](Fuel effort) {
      return (head.halt = machine_->run_to_head(head.state, effort)) != Halt::Suspended;
    };
    Term command;
    Pursuit pursuit{std::clamp<Fuel>(code_->size, kFirstEffort, Fuel{1} << 18U)};
    while (!pursuit.attempt(machine_->evaluator, attempt, [&] {
      return command = command ? command : Unloader(*machine_).state(head.state);
    })) {
      if (pursuit.effort <= current_limits().fuel / 64 + kFirstEffort) continue;
      result.obstacle = format(
          "a part reaches no head ({@fuel} gives it more steps), and is taken for one that "
          "diverges");
      return false;
    }
    return !pursuit.divergence;
  }

  Id type_of(Choice choice, const Ref& part, std::size_t depth) {
    if (part->is_atom()) return passed(part);
    const Probe probe = heads_.probe(choice, part);
    const auto [answers, mark] = run(probe.on(part), depth, &probe);
    if (!answers) return probe.continuation ? table_.omega() : table_.atom("o");
    if (!probe.value) return marked(sent_to(probe.continuation), mark);
    const Id needed = needed_of(probe.value);
    if (probe.continuation) return table_.arrow(needed, marked(sent_to(probe.continuation), mark));
    return mark ? table_.make({Form::Returning, {marked(needed, mark)}}) : needed;
  }

  // The root has no probe.
  Link run(State state, std::size_t depth, const Probe* probe) {
    if (stack_low()) return deeper([&] { return run(std::move(state), depth, probe); });
    Head head{.state = std::move(state)};
    if (depth == deepest_) result.is_cut = true;
    if (depth == deepest_ || !reaches_head(head)) return {};
    result.depth = std::max(result.depth, depth + 1);
    loose += head.is_top() ? 1U : 0U;
    if (head.is_top()) return {true};
    std::vector<std::pair<Choice, Ref>> parts;
    const Ref rest = heads_.open(head, parts);
    const auto is_own = [&](const Ref& atom) { return atom && is_from(*probe, atom); };
    Link link{true};
    if (probe != nullptr && !is_own(head.atom()) && !is_own(rest) &&
        std::ranges::none_of(parts, is_own, &std::pair<Choice, Ref>::second)) {
      ++loose;
      if (marks_) link.mark = table_.atom(format("p{}", ++marks_made_));
    }
    if (head.halt == Halt::Return) {
      const Id value = type_of(kValuePart, parts[0].second, depth + 1);
      members(rest).push_back(marked(value, link.mark));
      return link;
    }
    const std::size_t slot = members(head.atom()).size();
    members(head.atom()).emplace_back();
    std::vector<Id> chain;
    for (const auto& [choice, part] : parts) chain.push_back(type_of(choice, part, depth + 1));
    // Nothing is left to vary in `stop`, so a head that ends there must simply answer.
    if (rest) chain.push_back(rest->is(Tag::Top) ? table_.atom("o") : passed(rest));
    chain.back() = marked(chain.back(), link.mark);
    for (; chain.size() > 1; chain.pop_back())
      chain[chain.size() - 2] = table_.arrow(chain[chain.size() - 2], chain.back());
    members(head.atom())[slot] = chain[0];
    return link;
  }

  Term code_;
  const Heads& heads_;
  bool lists_;
  std::unique_ptr<Machine> machine_;
  std::size_t deepest_;
  bool marks_;
  std::size_t marks_made_ = 0;
  intersection::Table& table_ = *result.table;
  std::unordered_map<const Cell*, std::pair<Ref, std::vector<Id>>> members_;
};

// The rank of the instance in which each variable is the simplest type that says anything.
std::size_t rank_needed(const intersection::Table& table, Id id, bool lists) {
  const auto& [form, parts, name] = table[id];
  if (form == Form::Variable) return lists ? 0 : 1;
  std::size_t rank = 0;
  for (const Id part : parts) rank = std::max(rank, rank_needed(table, part, lists));
  return rank + (form == Form::Arrow ? 1 : 0);
}

// By name, one loose head has only one place to stand in, and needs no mark.
PrincipalType infer(const Term& term, const Model& model, std::size_t depth) {
  const Inference plain(term, model, depth, false);
  return plain.loose < (model.tower().is_list() ? 2U : 1U)
             ? plain.result
             : Inference(term, model, depth, true).result;
}

bool has_cycle(const Term& term, const Model& model) {
  const Budget share(current_limits().with_fuel(300'000));
  return std::ranges::count(tree_of(term, model, 24), TreeNode::Form::Back, &TreeNode::form) > 0;
}

}  // namespace

PrincipalType principal_type(const Term& term, const Model& model,
                             std::optional<std::size_t> depth) {
  if (depth) return infer(term, model, *depth);
  PrincipalType usual = infer(term, model, kUsualDepth);
  if (!usual.is_cut || has_cycle(term, model)) return usual;
  return within_fuel(current_limits().fuel / 128,
                     [&] { return std::optional(infer(term, model, SIZE_MAX)); })
      .value_or(usual);
}

bool goes_beyond(const Term& term, const Model& model, Rank rank) {
  const std::optional<PrincipalType> found = within_fuel(100'000, [&] {
    return std::optional(Inference(term, model, number(rank) + 1, false).result);
  });
  if (!found || !found->obstacle.empty()) return false;
  const intersection::Table& table = *found->table;
  if (found->is_cut || (found->type && table.size(*found->type) > 10'000)) return true;
  return found->type && rank_needed(table, *found->type, model.tower().is_list()) > number(rank);
}

}  // namespace mutilde
