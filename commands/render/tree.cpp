// Trees of heads.
#include <algorithm>

#include "commands/render/render.hpp"

namespace mutilde::commands {
namespace {

using Form = TreeNode::Form;

class TreeWriter {
 public:
  TreeWriter(const std::vector<TreeNode>& nodes, const View& view) : nodes_(nodes), view_(view) {}

  [[nodiscard]] Json json(std::size_t index) const {
    if (stack_low()) return deeper([&] { return json(index); });
    constexpr std::array<const char*, 6> kForms{"head", "leaf", "bottom", "back", "cut", "unknown"};
    const TreeNode& node = nodes_[index];
    Json object = Json::object({{"kind", kForms[static_cast<std::size_t>(node.form)]},
                                {"variables", Json::array(node.variables)}});
    for (const auto& [key, text] : {std::pair{"covariable", &node.covariable},
                                    {"head", &node.head},
                                    {"continuation", &node.continuation},
                                    {"reason", &node.reason},
                                    {"prefix", &node.prefix}}) {
      if (!text->empty()) object.add(key, view_.message(*text));
    }
    if (node.label != 0) object.add("label", node.label);
    if (node.after_call) object.add("after_call", true);
    if (!node.splits.empty()) object.add("splits", Json::array(node.splits));
    Json renaming = Json::object();
    for (const auto& [old_name, new_name] : node.renaming) renaming.add(old_name, new_name);
    if (node.form == Form::Back)
      object.add("target", nodes_[node.target].label).add("renaming", renaming);
    const auto child = [&](std::size_t number) { return json(number); };
    return node.form == Form::Head ? object.add("children", Json::array(node.children, child))
                                   : object;
  }

  void draw(std::size_t index, const std::string& margin, std::vector<std::string>& lines) const {
    if (stack_low()) return deeper([&] { draw(index, margin, lines); });
    const std::vector<std::size_t>& children = nodes_[index].children;
    for (const std::size_t child : children) {
      const bool last = child == children.back();
      lines.push_back(margin + (last ? view_.sign("`- ", "└─ ") : view_.sign("|- ", "├─ ")) +
                      label(nodes_[child]));
      draw(child, margin + (last ? "   " : view_.sign("|  ", "│  ")), lines);
    }
  }

  [[nodiscard]] std::string picture() const {
    std::string body;
    for (std::size_t index = 0; index < nodes_.size(); ++index) {
      const TreeNode& node = nodes_[index];
      body += format(
          "  n{} [label={}{}];\n", index, dot_label(label(node)),
          node.form == Form::Head || node.form == Form::Leaf ? "" : ", style=\"rounded,dashed\"");
      for (const std::size_t child : node.children)
        body += format("  n{} -> n{} [arrowhead=none];\n", index, child);
      if (node.form == Form::Back)
        body += format("  n{} -> n{} [style=dashed, constraint=false, color=\"#2563eb\"];\n", index,
                       node.target);
    }
    return dot_graph(
        "ordering=out, ranksep=0.35", "The tree of " + view_.subject(),
        "each node is a head, with its parts below it; dashed: diverges, is cut off, or leads back",
        body);
  }

  // One paragraph for each node, so that a long tree can be broken over pages.
  void typeset(std::size_t index, std::size_t depth, std::vector<std::string>& lines) const {
    if (stack_low()) return deeper([&] { typeset(index, depth, lines); });
    const TreeNode& node = nodes_[index];
    const std::vector<std::string> variables = texts_of(node.variables, latex_name);
    std::string text = node.label == 0 ? "" : format("\\#{}{{:}}\\ ", node.label);
    if (!variables.empty())
      text += format(node.after_call ? "{} \\Rightarrow " : "\\lambda {}.\\,",
                     joined(variables, "\\,"));
    if (!node.covariable.empty()) text += format("\\mu {}.\\,", latex_name(node.covariable));
    if (!node.continuation.empty()) text += format("[{}]\\,", latex_name(node.continuation));
    const std::array<std::string, 6> endings{
        node.head.empty() ? "\\mathbf{return}" : latex_name(node.head),
        latex_name(node.head),
        "\\bot",
        format("\\uparrow\\#{}", nodes_[node.target].label),
        "\\dots",
        "?"};
    text += endings[static_cast<std::size_t>(node.form)];
    for (const auto& [old_name, new_name] : node.renaming)
      text += format("\\ [{}/{}]", latex_name(new_name), latex_name(old_name));
    for (const std::string& parts : node.splits) {
      text += "\\quad ";
      for (const std::string& word : split(parts, ' '))
        text += word == "=" || word == "::" ? std::array{"=", "\\cdot "}[word.size() - 1]
                                            : latex_name(word);
    }
    lines.push_back(
        format("\\noindent\\hspace*{{{}em}}${}$\\par", 2 * std::min<std::size_t>(depth, 12), text));
    for (const std::size_t child : node.children) typeset(child, depth + 1, lines);
  }

  [[nodiscard]] std::string label(const TreeNode& node) const {
    std::string text = node.label == 0 ? node.prefix : format("#{}: ", node.label);
    if (!node.variables.empty())
      text += format(node.after_call ? "{1} {2} " : "{0}{1}. ", view_.sign("\\", "λ"),
                     joined(node.variables, " "), view_.sign("=>", "⇒"));
    if (!node.covariable.empty()) text += format("{}{}. ", view_.sign("mu ", "μ"), node.covariable);
    if (!node.continuation.empty()) text += format("[{}] ", node.continuation);
    std::vector<std::string> remarks = node.splits;
    for (const auto& [old_name, new_name] : node.renaming)
      remarks.push_back(format("{} for {}", new_name, old_name));
    switch (node.form) {
      case Form::Bottom: text += format("{}  ({})", view_.sign("_|_", "⊥"), node.reason); break;
      case Form::Back:
        text += format("{}#{}", view_.sign("back to ", "↑ "), nodes_[node.target].label);
        break;
      case Form::Cut: text += view_.sign("...", "…"); break;
      case Form::Unknown: text += format("?  ({})", view_.message(node.reason)); break;
      case Form::Head:
      case Form::Leaf: text += node.head.empty() ? "return" : node.head;
    }
    return remarks.empty() ? text : text + "  with " + joined(remarks, ", ");
  }

 private:
  const std::vector<TreeNode>& nodes_;
  const View& view_;
};

}  // namespace

Json to_json(const Grown& result, const View& view) {
  return Json::object({{"tree", TreeWriter(result.nodes, view).json(0)}});
}

std::string to_text(const Grown& result, const View& view) {
  const TreeWriter writer(result.nodes, view);
  std::vector<std::string> lines;
  if (view.alphabet == Alphabet::Latex) {
    writer.typeset(0, 0, lines);
    return joined(lines, "\n");
  }
  lines.push_back(writer.label(result.nodes[0]));
  writer.draw(0, "", lines);
  return view.lines(lines.size(), [&](std::size_t at) { return lines[at]; });
}

std::string to_dot(const Grown& result, const View& view) {
  return TreeWriter(result.nodes, view).picture();
}

}  // namespace mutilde::commands
