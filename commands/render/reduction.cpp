// Reductions, runs of machines, and graphs.
#include "commands/render/render.hpp"

namespace mutilde::commands {
namespace {

// A term that a limit cut short may be too large to write out.
bool is_huge(const Reduced& result) {
  return !result.result || (result.limit && result.result->size > 10'000'000);
}

Json measure_in(const std::optional<Measure>& measure) {
  return measure ? Json::object({{"measure", Json::array().add(measure->f).add(measure->g)}})
                 : Json::object();
}

std::string state_in(const Reduced::Stage& stage,
                     const std::function<std::string(const Term&)>& show, const char* maps_to) {
  std::string text;
  for (std::size_t at = 0; at < stage.state.size(); ++at) {
    const char character = stage.state[at];
    if (character == Reduced::kHole) {
      text += show(stage.parts[std::strtoul(&stage.state[at + 1], nullptr, 10)]);
      at = stage.state.find(character, at + 1);
    } else {
      text += character == Reduced::kMapsTo ? std::string_view(maps_to)
                                            : std::string_view(&character, 1);
    }
  }
  return text;
}

std::string shown(const Reduced::Stage& stage, const View& view) {
  if (!stage.state.empty() && view.alphabet != Alphabet::Latex)
    return state_in(stage, [&](const Term& part) { return view.show(part); }, view.sign("->", "↦"));
  return view.show(stage.term, stage.redex ? &*stage.redex : nullptr);
}

// An array cannot be broken over pages, so there is one for each few rows.
std::string latex_trace(const std::vector<Reduced::Stage>& trace, const View& view) {
  constexpr std::size_t kRows = 40;
  std::string text = "\\[ \\begin{array}{ll}\n";
  std::size_t rows = 0;
  for (const Reduced::Stage& stage : trace) {
    std::string label;
    for (const char character : stage.rule)
      label += std::isalnum(static_cast<unsigned char>(character)) != 0
                   ? std::string(1, character)
                   : format("\\char{}{{}}", int{character});
    std::string arrow = label.empty() ? "" : "\\to_{\\mbox{\\tt\\scriptsize " + label + "}}";
    for (const std::string& piece : latex_pieces(shown(stage, view))) {
      if (++rows % kRows == 0) text += "\\end{array} \\]\n\\[ \\begin{array}{ll}\n";
      text += format("  {} & {} \\\\\n", std::exchange(arrow, ""), piece);
    }
  }
  return text + "\\end{array} \\]";
}

}  // namespace

Json to_json(const Reduced& result, const View& view) {
  Json json =
      Json::object({{"result", is_huge(result) ? Json() : view.to_json(result.result)},
                    {"steps", result.steps},
                    {"normal", result.normal},
                    {result.by == Reduced::By::Machine ? "kind" : "calculus", result.setting}});
  json.extend(measure_in(result.measure));
  Json trace = Json::array();
  for (const Reduced::Stage& stage : result.trace) {
    if (stage.rule.empty()) continue;
    Json entry = Json::object({{"rule", stage.rule}, {"term", view.to_json(stage.term)}});
    if (!stage.state.empty())
      entry.add("state", state_in(stage, [](const Term& part) { return print(part); }, "->"));
    trace.add(entry.extend(measure_in(stage.measure)));
  }
  if (!result.trace.empty()) json.add("trace", trace);
  return result.limit ? json.add("limit", view.message(result.limit->what())) : json;
}

std::string to_text(const Reduced& result, const View& view) {
  const std::string ending =
      result.limit
          ? view.message(result.limit->what())
          : format("{} in {}{}", counted(result.steps, "step"),
                   result.by == Reduced::By::Machine ? "the machine " : "", result.setting);
  if (is_huge(result)) return "-- " + ending;
  if (result.trace.empty()) {
    const bool bare = view.alphabet == Alphabet::Latex || result.by == Reduced::By::Development;
    return view.show_result(result.result) + (bare ? "" : "\n-- " + ending);
  }
  const View named = view.with_names_in(result.start);
  if (view.alphabet == Alphabet::Latex) return latex_trace(result.trace, named);
  std::vector<std::vector<std::string>> rows;
  for (const Reduced::Stage& stage : result.trace) {
    rows.push_back(
        {stage.rule.empty() ? "" : view.sign("-> ", "→ ") + stage.rule,
         shown(stage, named) +
             (stage.measure ? format("   ({}, {})", stage.measure->f, stage.measure->g) : "")});
  }
  const bool seen = rows.back().back() == named.show(result.result);
  return aligned(rows, "") + (seen ? "" : view.show_result(result.result) + "\n") + "-- " + ending;
}

Json to_json(const Offered& result, const View& plain) {
  const View view = plain.with_names_in(result.start);
  Json redexes = Json::array();
  for (const auto& [rule, path, term] : result.steps)
    redexes.add(Json::object({{"rule", rule->name},
                              {"marked", view.show(result.term, &path)},
                              {"term", view.to_json(term)},
                              {"shown", view.show(term)}}));
  return Json::object({{"calculus", result.calculus.name},
                       {"shown", view.show(result.term)},
                       {"redexes", redexes}});
}

std::string to_text(const Offered& result, const View& plain) {
  const View view = plain.with_names_in(result.start);
  std::vector<std::vector<std::string>> rows;
  for (const Reduct& step : result.steps)
    rows.push_back(
        {std::to_string(rows.size() + 1), step.rule->name, view.show(result.term, &step.path)});
  return view.show(result.term) + "\n" +
         (rows.empty() ? "-- normal in " + result.calculus.name : aligned(rows));
}

Json to_json(const Explored& result, const View& view) {
  const auto node = [&](const Term& term) { return view.to_json(term); };
  const auto edge = [](const ReductionGraph::Edge& step) {
    return Json::object({{"from", step.from}, {"to", step.to}, {"rule", step.rule->name}});
  };
  return Json::object({{"calculus", result.calculus.name},
                       {"nodes", Json::array(result.graph.terms, node)},
                       {"edges", Json::array(result.graph.edges, edge)},
                       {"complete", result.graph.complete()}});
}

std::string to_text(const Explored& result, const View& /*view*/) {
  return format("{} and {} in {}", counted(result.graph.terms.size(), "term"),
                counted(result.graph.edges.size(), "step"), result.calculus.name);
}

}  // namespace mutilde::commands
