#include "semantics/trees/tree.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "base/error.hpp"
#include "base/stack.hpp"
#include "base/text.hpp"
#include "semantics/divergence/divergence.hpp"
#include "semantics/machine/unload.hpp"
#include "semantics/normalise/simplify.hpp"
#include "semantics/trees/heads.hpp"
#include "syntax/traverse.hpp"

namespace mutilde {
namespace {

constexpr std::size_t kMostNodes = 100'000;

class Grower {
 public:
  Grower(const Term& term, const Model& model)
      : code_(model.prepare(term)), heads_(model.heads()), machine_(model.evaluator().create()) {
    const FreeNames free = free_names({term});
    for (const Name name : free.variables)
      keep_name(machine_->meaning(Kind::Free, name), name.text());
    for (const Name name : free.covariables)
      keep_name(machine_->meaning(Kind::FreeCo, name), name.text());
    for (std::string& constant : constants_) {
      while (code_.get() != term.get() && !taken_.insert(constant).second) constant += '\'';
    }
  }

  std::vector<TreeNode> grow_all(std::size_t depth) {
    const Ref own = code_->is(Kind::Command) ? Ref() : new_unknown();
    nodes_.emplace_back();
    grow(0, machine_->start(code_, own), own, own, depth);
    std::size_t labels = 0;
    for (TreeNode& node : nodes_) node.label = node.label == 0 ? 0 : ++labels;
    return std::move(nodes_);
  }

 private:
  struct Named {
    Ref cell;
    std::string name;
  };
  struct Ancestor {
    std::size_t node;
    std::vector<Ref> atoms;
    Ref own;
  };

  void keep_name(const Ref& cell, const std::string& name) {
    taken_.insert(name);
    names_[cell.get()] = {cell, name};
  }

  std::string name_of(const Ref& cell, const char* stem) {
    if (cell->is(Tag::Top)) return constants_[*stem == 'k' ? 1 : 0];
    if (!names_.contains(cell.get())) {
      const std::string hint =
          cell->name() && cell->name().text() != "_" ? cell->name().text() : stem;
      std::string name = hint;
      while (taken_.contains(name)) name = hint + std::to_string(++suffixes_[hint]);
      keep_name(cell, name);
    }
    return names_[cell.get()].name;
  }

  // Returns false if the node is a leaf of another kind.
  bool reach_head(TreeNode& node, Head& head, const Term& command) {
    try {
      const auto run = [&](Fuel effort) {
        // One endless run must leave fuel for the others.
        if (effort > current_limits().fuel / 64 + kFirstEffort)
          throw LimitReached(Limit::Fuel,
                             format("no head was reached ({@fuel} gives it more steps)"));
        head.halt = machine_->run_to_head(head.state, effort);
        return head.reached();
      };
      Pursuit pursuit;
      while (!pursuit.attempt(machine_->evaluator, run, [&] { return command; })) {
      }
      if (!pursuit.divergence) return true;
      node.form = TreeNode::Form::Bottom;
      node.reason = in_words(*pursuit.divergence);
      return false;
    } catch (const LimitReached& limit) {
      node.form = TreeNode::Form::Unknown;
      node.reason = limit.what();
      return false;
    }
  }

  bool refer_back(TreeNode& node, const Term& key, const std::vector<Ref>& atoms, const Ref& own) {
    const auto found = ancestors_.find(key);
    if (found == ancestors_.end()) return false;
    node.form = TreeNode::Form::Back;
    node.target = found->second.node;
    nodes_[node.target].label = 1;
    for (std::size_t at = 0; at < atoms.size(); ++at) {
      const Ref& old = found->second.atoms[at];
      if (old == found->second.own && atoms[at] != own)
        node.continuation = name_of(atoms[at], "k");
      else if (old != found->second.own && old != atoms[at])
        node.renaming.emplace_back(name_of(old, "k"), name_of(atoms[at], "k"));
    }
    return true;
  }

  // `bound` is the continuation that this node binds, and `own` the one that it returns to.
  void grow(std::size_t index, State state, const Ref& bound, const Ref& own, std::size_t depth) {
    if (stack_low()) return deeper([&] { grow(index, std::move(state), bound, own, depth); });
    TreeNode node = std::move(nodes_[index]);
    Term key;
    std::vector<Ref> atoms;
    try {
      Unloader unloader(*machine_);
      key = simplified(unloader.state(state), machine_->evaluator);
      atoms = unloader.atoms();
    } catch (const LimitReached& limit) {
      node.form = TreeNode::Form::Unknown;
      node.reason = limit.what();
    }
    Head head{.state = std::move(state)};
    if (key && !refer_back(node, key, atoms, own) && depth > 0 && nodes_.size() < kMostNodes &&
        reach_head(node, head, key)) {
      ancestors_[key] = {index, atoms, own};
      describe(node, head, atoms, bound, own, depth);
      ancestors_.erase(key);
    }
    node.label = nodes_[index].label;
    nodes_[index] = std::move(node);
  }

  // By name: names the components that have been taken off a continuation, and returns its rest.
  Ref take_apart(Ref continuation, std::vector<std::string>& components) {
    for (; continuation->first; continuation = continuation->second)
      components.push_back(name_of(continuation->first, "x"));
    return continuation;
  }

  void describe(TreeNode& node, const Head& head, const std::vector<Ref>& atoms, Ref bound, Ref own,
                std::size_t depth) {
    node.form = TreeNode::Form::Head;
    for (const Ref& atom : atoms) {
      if (atom == bound || !atom->first) continue;
      std::vector<std::string> components;
      const Ref end = take_apart(atom, components);
      node.splits.push_back(format("{} = {} :: {}", name_of(atom, "k"), joined(components, " :: "),
                                   name_of(end, "k")));
    }
    if (bound) own = bound = take_apart(bound, node.variables);
    std::vector<std::pair<Choice, Ref>> parts;
    Ref rest = heads_.open(head, parts);
    if (!rest) rest = own;
    if (head.halt == Halt::Call) node.head = name_of(head.atom(), "x");
    if (head.is_top()) return;
    if (rest != own) node.continuation = name_of(rest, "k");
    for (const auto& [choice, part] : parts)
      node.children.push_back(grow_part(choice, part, own, depth - 1));
    if (bound && (rest != own || names_.contains(bound.get())))
      node.covariable = name_of(bound, "k");
  }

  std::size_t grow_part(Choice choice, const Ref& part, const Ref& own, std::size_t depth) {
    const std::size_t index = nodes_.size();
    if (part->is_atom()) {
      nodes_.push_back({.form = TreeNode::Form::Leaf, .head = name_of(part, "x")});
      return index;
    }
    const Probe probe = heads_.probe(choice, part);
    TreeNode& node = nodes_.emplace_back();
    if (probe.value) node.variables.push_back(name_of(probe.value, "v"));
    node.after_call = !probe.continuation;
    grow(index, probe.on(part), probe.continuation, probe.continuation ? probe.continuation : own,
         depth);
    return index;
  }

  Term code_;
  const Heads& heads_;
  std::unique_ptr<Machine> machine_;
  std::vector<TreeNode> nodes_;
  std::unordered_map<const Cell*, Named> names_;
  std::unordered_set<std::string> taken_;
  std::array<std::string, 2> constants_{"top", "stop"};
  std::unordered_map<std::string, std::size_t> suffixes_;
  std::unordered_map<Term, Ancestor> ancestors_;
};

}  // namespace

std::vector<TreeNode> tree_of(const Term& term, const Model& model, std::size_t depth) {
  return Grower(term, model).grow_all(depth);
}

}  // namespace mutilde
