// `check`
#include "checks/sweep.hpp"
#include "commands/demonstrate.hpp"
#include "commands/render/json.hpp"
#include "commands/request.hpp"
#include "commands/shards.hpp"

namespace mutilde::commands {
namespace {

constexpr Fuel kSweepEffort = 2'000'000;
constexpr Fuel kTruncatedEffort = 100'000'000;

Criterion criterion_for(const Options& options, const Model& model) {
  Criterion criterion{options.choice<Property>("property").value_or(Property::Invariance), &model,
                      options.responses(), options.rank(model.usual_rank)};
  if (options.flag("truncated") && criterion.property == Property::Confluence)
    throw InputError(format("{@truncated} checks monotonicity, not confluence"));
  if (options.flag("truncated") && model.has_data())
    throw InputError(format("{@truncated} is for the pure models"));
  if (options.flag("truncated")) criterion.property = Property::Monotonicity;
  criterion.effort =
      options.number("fuel", options.flag("truncated") ? kTruncatedEffort : criterion.effort);
  return criterion;
}

Checked result_for(const Calculus& calculus, const Criterion& criterion, Report report) {
  constexpr std::array<const char*, 3> kProperties{"invariance", "confluence", "monotonicity"};
  return {calculus.name, criterion.model, kProperties[static_cast<std::size_t>(criterion.property)],
          criterion.rank, std::move(report)};
}

Checked sweep(const Request& request) {
  const Options& options = request.options;
  options.exclude("size", "random");
  Request named = request;
  const char* pure = options.model().passing == Passing::ByValue ? "lambda-v" : "lambda";
  if (!options.has("calculus"))
    named.options.add("calculus", options.model().has_data() ? "scheme" : pure);
  const Calculus calculus = named.named_calculus();
  Criterion criterion = criterion_for(options, options.model(calculus.passing));
  criterion.effort = options.number("fuel", kSweepEffort);
  if (criterion.property != Property::Monotonicity)
    criterion.rank = options.rank(previous(criterion.rank));

  Sweep sweep{
      static_cast<unsigned>(options.number("size", 0)),
      options.number("random", 0),
      options.number("seed", 0),
      1,
      1,
      request.jobs(),
      [&](std::uint64_t done, std::uint64_t total) { request.host().progress(done, total); }};
  const std::vector<std::string> shard = split(options.text("shard", "1/1"), '/');
  sweep.shard = read_number(shard[0]).value_or(0);
  sweep.shards = shard.size() == 2 ? read_number(shard[1]).value_or(0) : 0;
  if (sweep.shard < 1 || sweep.shard > sweep.shards)
    throw InputError(
        format("{@shard} takes I/N with I from 1 to N, not '{}'", options.text("shard")));

  Checked result = result_for(calculus, criterion, run_sweep(calculus, criterion, sweep));
  const auto stated = [](const Rule& rule) { return rule.name + ": " + rule.law; };
  Json identity = sweep.size > 0 ? Json::object({{"size", sweep.size}})
                                 : Json::object({{"random", sweep.random}, {"seed", sweep.seed}});
  result.sweep = identity.add("responses", criterion.responses.name())
                     .add("fuel", criterion.effort)
                     .add("rules", Json::array(calculus.rules, stated))
                     .text();
  result.shard = sweep.shard;
  result.shards = sweep.shards;
  return result;
}

void deliver(const Request& request, Checked result, const Sink& sink) {
  result.demonstration = demonstrate(request, result);
  const Tally total = result.report.total();
  if (total.unknown > 0 || !result.report.complete) result.exit = Exit::Undecided;
  if (total.violated > 0) result.exit = Exit::Refuted;
  sink(std::move(result));
}

}  // namespace

void run_check(const Request& request, const Sink& sink) {
  const Options& options = request.options;
  const bool sweeps = options.has("size") || options.has("random");
  if (int{sweeps} + int{options.flag("merge")} + int{!request.terms.empty()} != 1)
    throw InputError(
        format("check takes one of: a term, {@size} N, {@random} N, or {@merge} FILE..."));
  if (!sweeps && options.has("shard"))
    throw InputError(format("{@shard} divides a sweep, so it needs {@size} or {@random}"));
  if (request.terms.empty() && options.wants_picture())
    throw InputError("a picture shows the graph of one term, not a sweep");
  if (options.flag("merge"))
    return deliver(request, merge_shards(request.host(), request.words), sink);
  if (sweeps) return deliver(request, sweep(request), sink);
  const auto [calculus, term] = request.in_calculus();
  Criterion criterion = criterion_for(options, options.model(calculus.passing));
  criterion.solver = request.host().solver();
  if (criterion.model->has_data())
    static_cast<void>(request.terms[0].as_program());
  else if (criterion.property != Property::Confluence)
    static_cast<void>(request.terms[0].meaningful());
  GraphCheck check = check_graph(term, calculus, criterion,
                                 options.count("nodes", options.wants_picture() ? 100 : 500));
  Checked result = result_for(calculus, criterion, std::move(check.report));
  result.graph = &check;
  deliver(request, std::move(result), sink);
}

}  // namespace mutilde::commands
