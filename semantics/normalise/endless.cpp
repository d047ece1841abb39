#include "semantics/normalise/endless.hpp"

#include "semantics/trees/tree.hpp"

namespace mutilde {

std::optional<std::string> why_no_normal_form(const Term& term, Model model, Fuel effort,
                                              std::size_t depth) {
  const Budget own(current_limits().with_fuel(effort));
  // The normal forms of cbn-stop are those of cbn.
  const std::vector<TreeNode> nodes =
      tree_of(term, model == Model::ByValue ? model : Model::ByName, depth);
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
