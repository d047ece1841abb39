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

std::string dot_graph(std::string_view attributes, const std::string& title,
                      const std::string& legend, const std::string& body) {
  return format(
      "digraph {{\n  graph [fontname=\"DejaVu Sans\", fontsize=12, labelloc=t, label={}, {}];\n"
      "  node [fontname=\"DejaVu Sans\", fontsize=11, shape=box, style=\"rounded,filled\", "
      "fillcolor=white, color=\"#64748b\", height=0.3];\n"
      "  edge [fontname=\"DejaVu Sans\", fontsize=10, color=\"#64748b\", arrowsize=0.7];\n{}}}\n",
      dot_label(title + "\n" + legend + "\n "), attributes, body);
}

namespace {

constexpr Lattice::Index kMostDrawn = 1000;
constexpr const char* kUpwards = "rankdir=BT, ranksep=0.35, nodesep=0.2";
constexpr const char* kBlue = ", fillcolor=\"#93c5fd\"";

/// What is added to the label of an element, and to its attributes.
using Marks = std::function<std::pair<std::string, std::string>(Lattice::Index)>;

// A type that is long gives way to the element's number, and is its tooltip.
std::string hasse_diagram(const Domain& domain, Rank rank, const View& view,
                          const Marks& marks = {}, char prefix = 'n') {
  const Lattice& lattice = listed(domain, rank);
  if (lattice.size() > kMostDrawn)
    throw LimitReached(Limit::Size, format("{} has {} elements, and a diagram at most 1,000",
                                           domain.name(rank), grouped(lattice.size())));
  std::string body;
  for (Lattice::Index index = 0; index < lattice.size(); ++index) {
    const std::string type = view.show_type(lattice.element(index), domain);
    const bool is_short = display_width(type) <= (lattice.size() <= 36 ? 44U : 18U);
    const auto [more, attributes] = marks ? marks(index) : std::pair<std::string, std::string>();
    body += format("  {}{} [label={}, tooltip={}{}{}];\n", prefix, index,
                   dot_label((is_short ? type : std::to_string(index)) + more), dot_label(type),
                   attributes, is_short ? "" : ", width=0.4");
    for (const Lattice::Index lower : lattice.lower_covers(index))
      body += format("  {0}{1} -> {0}{2} [arrowhead=none];\n", prefix, lower, index);
  }
  return body;
}

std::string title_of(const Model& model, const Domain& domain, Rank rank) {
  return format("{} in {} over {}", domain.name(rank), model.name, domain.responses.name());
}
constexpr const char* kOrder = "higher is more defined; long types are numbered";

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
  return dot_graph("rankdir=TB", "The reductions of " + view.subject(),
                   format("green: a normal form; dashed: not followed{}",
                          violated_edges.empty() ? "" : "; red: changes the meaning"),
                   nodes + edges);
}

}  // namespace

std::string to_dot(const Denoted& result, const View& view) {
  const Domain domain = result.domain.with(Carrier::K);
  const Lattice& lattice = listed(domain, result.rank);
  const Points& points = result.tables->lower.points();
  std::vector<std::size_t> positions(lattice.size());
  for (std::uint64_t point = 0; point < lattice.size() && lattice.size() <= kMostDrawn; ++point)
    positions[lattice.project(points.element(points.position(point)))] = points.position(point);
  const auto shade = [&](Lattice::Index index) {
    const Element lower = result.tables->lower.at(positions[index]);
    const char* fill = lower.least() ? "" : kBlue;
    return std::pair<std::string, std::string>(
        lower.least() || domain.responses.primes() == 1
            ? ""
            : "\n: " + view.show_type(lower, domain.with(Carrier::R)),
        lower == result.tables->upper.at(positions[index]) ? fill : ", fillcolor=\"#fde68a\"");
  };
  return dot_graph(kUpwards,
                   format("{}, on {}", view.subject(), title_of(result.model, domain, result.rank)),
                   format("blue: it answers on this continuation{}\n{}",
                          result.exit == Exit::Done ? "" : "; yellow: not known", kOrder),
                   hasse_diagram(domain, result.rank, view, shade));
}

std::string to_dot(const Sized& result, const View& view) {
  return dot_graph(kUpwards, title_of(result.model, result.domain, result.rank), kOrder,
                   hasse_diagram(result.domain, result.rank, view));
}

// Where there are too many computations to draw, each continuation is marked with the step from
// which it is answered.
std::string to_dot(const Chained& result, const View& view) {
  const Lattice* computations = Lattice::of(result.tower.with(Carrier::C), result.rank);
  const bool as_path = computations != nullptr && computations->size() <= 200;
  const Domain domain = result.tower.with(as_path ? Carrier::C : Carrier::K);
  const Lattice& lattice = listed(domain, result.rank);
  const auto mark = [&](Lattice::Index index) {
    const auto first = std::ranges::find_if(result.elements, [&](const Element& step) {
      return as_path ? step == lattice.element(index) : !step(lattice.element(index)).least();
    });
    return first == result.elements.end()
               ? std::pair<std::string, std::string>()
               : std::pair<std::string, std::string>(
                     format("\nstep {}", first - result.elements.begin()), kBlue);
  };
  std::string body = hasse_diagram(domain, result.rank, view, mark);
  for (std::size_t step = 1; as_path && step < result.elements.size() &&
                             result.elements[step] != result.elements[step - 1];
       ++step)
    body +=
        format("  n{} -> n{} [color=\"#2563eb\", penwidth=2.5, constraint=false];\n",
               lattice.project(result.elements[step - 1]), lattice.project(result.elements[step]));
  return dot_graph(
      kUpwards,
      format("The chain of {}, on {}", view.subject(), title_of(result.model, domain, result.rank)),
      format("blue: {}\n{}",
             as_path ? "the chain, from the bottom up" : "answered from that step of the chain on",
             kOrder),
      body);
}

std::string to_dot(const Embedded& result, const View& view) {
  const Rank next{number(result.rank) + 1};
  const auto image = [&](Lattice::Index index) {
    return result.lower.project(result.upper.element(index));
  };
  const auto is_image = [&](Lattice::Index index) {
    return result.lower.element(image(index)) == result.upper.element(index);
  };
  const auto cluster = [&](Rank rank, char prefix, const Marks& marks) {
    return format("  subgraph cluster_{} {{\n  label={}; labelloc=b; color=\"#cbd5e1\";\n{}  }}\n",
                  prefix, dot_label(result.domain.name(rank)),
                  hasse_diagram(result.domain, rank, view, marks, prefix));
  };
  std::string body = cluster(result.rank, 'm',
                             [](Lattice::Index /*index*/) {
                               return std::pair<std::string, std::string>("", kBlue);
                             }) +
                     cluster(next, 'n', [&](Lattice::Index index) {
                       return std::pair<std::string, std::string>("", is_image(index) ? kBlue : "");
                     });
  for (Lattice::Index index = 0; index < result.upper.size(); ++index)
    body +=
        format("  n{} -> m{} [constraint=false, {}];\n", index, image(index),
               is_image(index) ? "dir=both, color=\"#2563eb\"" : "style=dashed, color=\"#f59e0b\"");
  return dot_graph(kUpwards,
                   format("{} inside {}", result.domain.name(result.rank),
                          title_of(result.model, result.domain, next)),
                   format("blue: embedded, and projected back; dashed: projected\n{}", kOrder),
                   body);
}

std::string to_dot(const Explored& result, const View& view) {
  return reduction_picture(result.graph, {}, view.with_names_in(result.graph.terms[0]));
}

std::string to_dot(const Checked& result, const View& view) {
  const ReductionGraph& graph = result.graph->graph;
  return reduction_picture(graph, result.graph->violated_edges, view.with_names_in(graph.terms[0]));
}

}  // namespace mutilde::commands
