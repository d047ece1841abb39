// Pictures, in Graphviz's DOT.
#pragma once

#include "calculi/graph.hpp"
#include "commands/commands.hpp"
#include "semantics/denotation/denotation.hpp"

namespace mutilde::cli {

/// Puts user's text into a label, where it stays text.
std::string dot_label(std::string_view text);
std::string dot_graph(std::string_view attributes, const std::string& body);

/// With a denotation on K, the points at which it answers are shaded.
std::string hasse_diagram(const Domain& domain, Rank rank, const Bounds<Table>* shading,
                          const Reporter& out);
std::string reduction_picture(const ReductionGraph& graph,
                              const std::vector<std::size_t>& violated_edges, const Reporter& out);

/// Whether the options ask for a picture, by this flag or by --output.
inline bool wants_picture(const Options& options, const std::string& flag) {
  return options.flag(flag) || options.has("output");
}
/// Writes the picture to --output and returns nothing, or else returns it.
std::optional<std::string> deliver(std::string dot, const Options& options);

}  // namespace mutilde::cli
