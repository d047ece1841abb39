// What a check found. `shards.cpp` reads the JSON of a sweep again, so that is a file format.
#include "commands/render/render.hpp"
#include "commands/shards.hpp"

namespace mutilde::commands {
namespace {

Json violation_json(const Violation& violation) {
  Json json = Json::object({{"rule", violation.rule},
                            {"from", print_any(violation.from)},
                            {"to", print_any(violation.to)},
                            {"witness", to_json(violation.witness)}});
  if (!violation.run.empty()) json.add("run", violation.run);
  return violation.other ? json.add("other", print_any(violation.other)) : json;
}

std::string describe(const Violation& violation, const Checked& result, const View& view) {
  const char* arrow = view.sign("->", "→");
  std::string text = format("{}: {}\n  {} {}\n", view.bold(violation.rule),
                            view.show(violation.from), arrow, view.show(violation.to));
  if (violation.other)
    text +=
        format("  {} {}\n  and the two have no common reduct\n", arrow, view.show(violation.other));
  if (!violation.run.empty()) text += "  " + violation.run + "\n";
  if (!violation.witness) return text;
  if (!violation.witness->explanation.empty()) text += "  " + violation.witness->explanation + "\n";
  const std::string extra = result.property == "monotonicity"
                                ? format(" --truncated --rank {}", number(result.rank))
                                : "";
  return text + commands::describe(*violation.witness, *result.model,
                                   {as_lambda_mu(violation.from), as_lambda_mu(violation.to)}, view,
                                   {}, extra);
}

}  // namespace

Json to_json(const Checked& result, const View& view) {
  const Report& report = result.report;
  const auto counts = [](const Tally& tally) {
    return Json::object(
        {{"preserved", tally.preserved}, {"violated", tally.violated}, {"unknown", tally.unknown}});
  };
  Json rules = Json::object();
  Json by_rule = Json::object();
  Json unused = Json::array();
  for (const auto& [name, tally] : report.rules) {
    rules.add(name, tally.steps());
    by_rule.add(name, counts(tally));
    if (tally.steps() == 0) unused.add(name);
  }
  Json json = Json::object({{"calculus", result.calculus},
                            {"model", result.model->name},
                            {"property", result.property},
                            {"rank", number(result.rank)},
                            {"terms", report.terms},
                            {"steps", report.total().steps()}});
  json.extend(counts(report.total()))
      .add("complete", report.complete)
      .add("rules", rules)
      .add("by_rule", by_rule)
      .add("never_fired", unused)
      .add("violations", Json::array(report.smallest_first(), violation_json));
  if (!report.complete) json.add("limit", view.message(report.obstacle));
  json = with_program(json, result.demonstration);
  if (result.sweep.empty()) return json;
  const Json found = Json::array(report.violations, [](const Violation& violation) {
    return violation_json(violation).add("origin", Json::array(violation.origin));
  });
  return json.add("format", kShardFormat)
      .add("sweep", Json::verbatim(result.sweep))
      .add("shard", result.shard)
      .add("shards", result.shards)
      .add("found", found);
}

std::string to_text(const Checked& result, const View& plain) {
  if (result.demonstration.program) return *result.demonstration.program;
  const View view =
      result.graph != nullptr ? plain.with_names_in(result.graph->graph.terms[0]) : plain;
  const Report& report = result.report;
  const Exit exit = result.exit;
  const bool peaks = result.property == "confluence";
  const char* good = peaks ? "joined" : "preserved";
  const char* word = exit == Exit::Refuted ? "violated" : "undecided";
  std::string text = format(
      "{}: {} of {}{}, on {} and {}", view.verdict(exit == Exit::Done ? good : word, exit),
      result.property, result.calculus, peaks ? "" : " in " + result.model->name,
      counted(report.terms, "term"), counted(report.total().steps(), peaks ? "peak" : "step"));
  text += result.shards > 1 ? format(" (shard {}/{})\n", result.shard, result.shards) : "\n";
  std::vector<std::vector<std::string>> rows{
      {peaks ? "rules" : "rule", good, "violated", "unknown"}};
  std::vector<std::string> unused;
  for (const auto& [name, tally] : report.rules) {
    if (tally.steps() == 0)
      unused.push_back(name);
    else
      rows.push_back(
          {name, grouped(tally.preserved), grouped(tally.violated), grouped(tally.unknown)});
  }
  if (rows.size() > 1) text += aligned(rows);
  if (!unused.empty() && !result.sweep.empty())
    text += "  never fired: " + joined(unused, ", ") + "\n";
  if (!report.complete) text += "  not complete: " + view.message(report.obstacle) + "\n";
  if (report.total().unknown > 0 && !peaks)
    text += view.message(format("  {@fuel} raises the work on each step\n"));
  std::set<std::string> shown;
  for (const Violation& violation : report.smallest_first()) {
    if (shown.insert(violation.rule).second || view.full) text += describe(violation, result, view);
  }
  return text;
}

}  // namespace mutilde::commands
