// The pictures of lattices and of reduction graphs.
#include "commands/render/render.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace mutilde::commands {

std::string dot_label(std::string_view text) {
  constexpr std::size_t kLine = 48;
  constexpr std::size_t kLongest = 8 * kLine;
  std::string label = "\"";
  std::size_t column = 0;
  const std::u32string all = characters(text);
  for (const char32_t character : all.substr(0, kLongest)) {
    if (character == '\n' || (++column > kLine && character == ' ')) {
      label += "\\n";
      column = 0;
    } else if (character == '&') {
      label += "&amp;";
    } else {
      if (character == '"' || character == '\\') label += '\\';
      append_utf8(label, character);
    }
  }
  return label + (all.size() > kLongest ? " ...\"" : "\"");
}

std::string dot_graph(std::string_view attributes, const std::string& body) {
  return format(
      "digraph {{\n  graph [fontname=\"DejaVu Sans\", {}];\n"
      "  node [fontname=\"DejaVu Sans\", fontsize=11, shape=box, style=\"rounded,filled\", "
      "fillcolor=white, color=\"#64748b\", height=0.3];\n"
      "  edge [fontname=\"DejaVu Sans\", fontsize=10, color=\"#64748b\", arrowsize=0.7];\n{}}}\n",
      attributes, body);
}

namespace {

// With a denotation on K, the points at which it answers are shaded.
std::string hasse_diagram(const Domain& domain, Rank rank, const Bounds<Table>* shading,
                          const View& view) {
  constexpr Lattice::Index kMostDrawn = 1000;
  constexpr Lattice::Index kMostLabelled = 36;
  const Lattice& lattice = listed(domain, rank);
  if (lattice.size() > kMostDrawn)
    throw LimitReached(Limit::Size, format("{} has {} elements, and a diagram at most 1,000",
                                           domain.name(rank), grouped(lattice.size())));
  std::vector<std::size_t> positions(lattice.size());
  for (std::uint64_t point = 0; shading != nullptr && point < lattice.size(); ++point) {
    const Points& points = shading->lower.points();
    positions[lattice.project(points.element(points.position(point)))] = points.position(point);
  }
  std::string body;
  for (Lattice::Index index = 0; index < lattice.size(); ++index) {
    const std::string element = view.show(lattice.element(index), domain);
    std::string label = lattice.size() <= kMostLabelled ? element : std::to_string(index);
    std::string fill;
    if (shading != nullptr) {
      const Element lower = shading->lower.at(positions[index]);
      if (!lower.least()) fill = ", fillcolor=\"#93c5fd\"";
      if (lower != shading->upper.at(positions[index])) fill = ", fillcolor=\"#fde68a\"";
      if (!lower.least() && domain.responses.primes() > 1)
        label += "\n: " + view.show(lower, domain.with(Carrier::R));
    }
    body += format("  n{} [label={}, tooltip={}{}{}];\n", index, dot_label(label),
                   dot_label(element), fill, lattice.size() <= kMostLabelled ? "" : ", width=0.4");
    for (const Lattice::Index lower : lattice.lower_covers(index))
      body += format("  n{} -> n{} [arrowhead=none];\n", lower, index);
  }
  return dot_graph("rankdir=BT, ranksep=0.35, nodesep=0.2", body);
}

std::string reduction_picture(const ReductionGraph& graph,
                              const std::vector<std::size_t>& violated_edges, const View& view) {
  std::vector<bool> reducible(graph.terms.size());
  std::string edges;
  for (std::size_t number = 0; number < graph.edges.size(); ++number) {
    const ReductionGraph::Edge& edge = graph.edges[number];
    const bool violated = std::ranges::binary_search(violated_edges, number);
    reducible[edge.from] = true;
    edges += format("  n{} -> n{} [label={}{}];\n", edge.from, edge.to,
                    dot_label(" " + edge.rule->name + (violated ? " (violated)" : "")),
                    violated ? R"(, color="#dc2626", fontcolor="#dc2626", penwidth=2)" : "");
  }
  std::string nodes;
  for (std::size_t number = 0; number < graph.terms.size(); ++number) {
    const char* look = reducible[number] ? "" : ", fillcolor=\"#bbf7d0\"";
    nodes += format("  n{} [label={}{}];\n", number, dot_label(view.show(graph.terms[number])),
                    number >= graph.expanded() ? ", style=\"rounded,dashed\"" : look);
  }
  return dot_graph("rankdir=TB", nodes + edges);
}

}  // namespace

std::string to_dot(const Denoted& result, const View& view) {
  return hasse_diagram(result.domain.with(Carrier::K), result.rank, result.tables, view);
}

std::string to_dot(const Sized& result, const View& view) {
  return hasse_diagram(result.domain, result.rank, nullptr, view);
}

std::string to_dot(const Explored& result, const View& view) {
  return reduction_picture(result.graph, {}, view.with_names_in(result.graph.terms[0]));
}

std::string to_dot(const Checked& result, const View& view) {
  const ReductionGraph& graph = result.graph->graph;
  return reduction_picture(graph, result.graph->violated_edges, view.with_names_in(graph.terms[0]));
}

}  // namespace mutilde::commands
