#include "semantics/normalise/endless.hpp"

#include "semantics/trees/tree.hpp"

namespace mutilde {

std::optional<std::string> why_no_normal_form(const Term& term, const Model& model, Fuel effort,
                                              std::size_t depth) {
  const Budget own(current_limits().with_fuel(effort));
  const Model unprepared{model.name,      model.passing,        model.usual_rank,
                         model.equations, model.pure_evaluator, model.pure_heads};
  const std::vector<TreeNode> nodes = tree_of(term, unprepared, depth);
  for (const TreeNode& node : nodes) {
    if (node.form == TreeNode::Form::Bottom)
      return (&node == nodes.data() ? "it diverges (" : "a part of it diverges (") + node.reason +
             ")";
    if (node.form == TreeNode::Form::Back && depth > 1)
      return "its tree is infinite, since a part recurs inside itself";
  }
  return std::nullopt;
}

}  // namespace mutilde
