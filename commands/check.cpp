// `check`
#include "base/text.hpp"
#include "calculi/explicit_terms.hpp"
#include "checks/sweep.hpp"
#include "cli/terminal.hpp"
#include "commands/render/comparison.hpp"
#include "commands/render/pictures.hpp"
#include "commands/shards.hpp"

namespace mutilde::cli {
namespace {

constexpr Fuel kSweepEffort = 2'000'000;
constexpr Fuel kTruncatedEffort = 100'000'000;

Criterion criterion_for(const Options& options, Model model) {
  Criterion criterion{options.choice<Property>("property").value_or(Property::Invariance),
                      options.tower(model), options.rank(default_rank(model))};
  if (options.flag("truncated") && criterion.property == Property::Confluence)
    throw InputError("--truncated checks monotonicity, not confluence");
  if (options.flag("truncated")) criterion.property = Property::Monotonicity;
  criterion.effort =
      options.number("fuel", options.flag("truncated") ? kTruncatedEffort : criterion.effort);
  return criterion;
}

CheckResult result_for(const Calculus& calculus, const Criterion& criterion, Report report) {
  constexpr std::array<const char*, 3> kProperties{"invariance", "confluence", "monotonicity"};
  return {calculus.name, criterion.tower.model,
          kProperties[static_cast<std::size_t>(criterion.property)], criterion.rank,
          std::move(report)};
}

CheckResult sweep(const Request& request) {
  const Options& options = request.options;
  options.exclude("size", "random");
  if (wants_picture(options, "graph"))
    throw InputError("a picture shows the graph of one term, not a sweep");
  Request named = request;
  if (!options.has("calculus"))
    named.options.add("calculus", options.model() == Model::ByValue ? "lambda-v" : "lambda");
  const Calculus calculus = named.named_calculus();
  Criterion criterion = criterion_for(options, options.model(calculus.own));
  criterion.effort = options.number("fuel", kSweepEffort);
  if (criterion.property != Property::Monotonicity)
    criterion.rank = options.rank(previous(criterion.rank));

  Sweep sweep{static_cast<unsigned>(options.number("size", 0)),
              options.number("random", 0),
              options.number("seed", 0),
              1,
              1,
              options.jobs(),
              Progress::update};
  const std::vector<std::string> shard = split(options.text("shard", "1/1"), '/');
  sweep.shard = read_number(shard[0]).value_or(0);
  sweep.shards = shard.size() == 2 ? read_number(shard[1]).value_or(0) : 0;
  if (sweep.shard < 1 || sweep.shard > sweep.shards)
    throw InputError(
        format("--shard takes I/N with I from 1 to N, not '{}'", options.text("shard")));

  CheckResult result = result_for(calculus, criterion, run_sweep(calculus, criterion, sweep));
  Json laws = Json::array();
  for (const Rule& rule : calculus.rules) laws.add(rule.name + ": " + rule.law);
  Json identity = sweep.size > 0 ? Json::object({{"size", sweep.size}})
                                 : Json::object({{"random", sweep.random}, {"seed", sweep.seed}});
  result.sweep = identity.add("responses", criterion.tower.responses.name())
                     .add("fuel", criterion.effort)
                     .add("rules", laws)
                     .text();
  result.shard = sweep.shard;
  result.shards = sweep.shards;
  return result;
}

Exit exit_for(const Report& report) {
  if (report.total().violated > 0) return Exit::Refuted;
  return report.total().unknown > 0 || !report.complete ? Exit::Undecided : Exit::Done;
}

std::string describe(const Violation& violation, const CheckResult& result, const Reporter& out) {
  const char* arrow = out.sign("->", "→");
  std::string text = format("{}: {}\n  {} {}\n", out.bold(violation.rule), out.show(violation.from),
                            arrow, out.show(violation.to));
  if (violation.other)
    text +=
        format("  {} {}\n  and the two have no common reduct\n", arrow, out.show(violation.other));
  if (!violation.witness) return text;
  if (!violation.witness->explanation.empty()) text += "  " + violation.witness->explanation + "\n";
  const std::string extra = result.property == "monotonicity"
                                ? format(" --truncated --rank {}", number(result.rank))
                                : "";
  return text + cli::describe(*violation.witness,
                              {as_lambda_mu(violation.from), as_lambda_mu(violation.to)}, out, {},
                              extra);
}

std::string describe(const CheckResult& result, const Reporter& out) {
  const Report& report = result.report;
  const Exit exit = exit_for(report);
  const bool peaks = result.property == "confluence";
  const char* good = peaks ? "joined" : "preserved";
  const char* word = exit == Exit::Refuted ? "violated" : "undecided";
  std::string text = format(
      "{}: {} of {}{}, on {} and {}", out.verdict(exit == Exit::Done ? good : word, exit),
      result.property, result.calculus, peaks ? "" : " in " + name_of(result.model),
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
  if (!report.complete) text += "  not complete: " + report.obstacle + "\n";
  if (report.total().unknown > 0 && !peaks) text += "  --fuel raises the work on each step\n";
  std::set<std::string> shown;
  for (const Violation& violation : report.smallest_first()) {
    if (shown.insert(violation.rule).second || out.full) text += describe(violation, result, out);
  }
  return text;
}

}  // namespace

Exit run_check(const Request& request, Reporter& out) {
  const Options& options = request.options;
  const bool sweeps = options.has("size") || options.has("random");
  if (int{sweeps} + int{options.flag("merge")} + int{!request.terms.empty()} != 1)
    throw InputError("check takes one of: a term, --size N, --random N, or --merge FILE...");
  if (!sweeps && options.has("shard"))
    throw InputError("--shard divides a sweep, so it needs --size or --random");
  std::optional<std::string> picture;
  const CheckResult result = [&] {
    if (options.flag("merge")) return merge_shards(request.words);
    if (sweeps) return sweep(request);
    const auto [calculus, term] = request.in_calculus();
    const Criterion criterion = criterion_for(options, options.model(calculus.own));
    if (criterion.property != Property::Confluence)
      static_cast<void>(request.terms[0].meaningful());
    GraphCheck check =
        check_graph(term, calculus, criterion,
                    options.number("nodes", wants_picture(options, "graph") ? 100 : 500));
    const Budget to_finish(limits_for_report());
    out.use_names_in(term);
    if (wants_picture(options, "graph"))
      picture = deliver(reduction_picture(check.graph, check.violated_edges, out), options);
    return result_for(calculus, criterion, std::move(check.report));
  }();
  out.result([&] { return picture ? to_json(result).add("dot", *picture) : to_json(result); },
             [&] { return picture ? *picture : describe(result, out); });
  return exit_for(result.report);
}

}  // namespace mutilde::cli
