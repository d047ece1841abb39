#include "cli/check_json.hpp"

#include <nlohmann/json.hpp>
#include <sstream>

#include "base/text.hpp"
#include "cli/files.hpp"
#include "cli/witness_output.hpp"

namespace mutilde::cli {
namespace {

constexpr std::uint64_t kFormat = 1;
using Stored = nlohmann::ordered_json;

Json to_json(const Violation& violation) {
  Json json = Json::object({{"rule", violation.rule},
                            {"from", print(violation.from)},
                            {"to", print(violation.to)},
                            {"witness", cli::to_json(violation.witness)}});
  return violation.other ? json.add("other", print(violation.other)) : json;
}

std::uint64_t count_in(const Stored& value) {
  if (!value.is_number_unsigned()) throw InputError("a count is " + value.dump().substr(0, 40));
  return value.get<std::uint64_t>();
}

Witness read_witness(const Stored& json, Model model) {
  const Domain tower{model, Responses::parse(json.at("responses").get<std::string>())};
  const auto element = [](const Stored& value, const Domain& domain) {
    return parse_element(Source("<witness>", value.dump()), domain);
  };
  Witness witness{tower,
                  element(json.at("continuation"), tower),
                  {},
                  element(json.at("left"), tower.with(Carrier::R)),
                  element(json.at("right"), tower.with(Carrier::R)),
                  json.at("exact").get<bool>(),
                  json.at("explanation").get<std::string>()};
  for (const auto& entry : json.at("variables").items())
    witness.environment.variables[Name(entry.key())] = element(entry.value(), tower.variables());
  for (const auto& entry : json.at("covariables").items())
    witness.environment.covariables[Name(entry.key())] = element(entry.value(), tower);
  return witness;
}

CheckResult read_shard(const Stored& json) {
  if (!json.contains("sweep")) throw InputError("it has no field 'sweep'");
  if (count_in(json.at("format")) > kFormat)
    throw InputError("it was written by a later version of mutilde");
  CheckResult result{
      json.at("calculus").get<std::string>(),
      static_cast<Model>(choose("model", json.at("model").get<std::string>(), model_names())),
      json.at("property").get<std::string>(),
      Rank{json.at("rank").get<std::uint32_t>()},
      {count_in(json.at("terms")), json.at("complete").get<bool>(), json.value("limit", "")},
      json.at("sweep").dump(),
      count_in(json.at("shard")),
      count_in(json.at("shards"))};
  if (result.shard < 1 || result.shard > result.shards)
    throw InputError("its shard is out of range");
  for (const auto& entry : json.at("by_rule").items()) {
    result.report.rules[entry.key()] = {count_in(entry.value().at("preserved")),
                                        count_in(entry.value().at("violated")),
                                        count_in(entry.value().at("unknown"))};
  }
  const auto term = [](const Stored& text) {
    return parse_whole(Source("<term>", text.get<std::string>()), {}).term;
  };
  for (const Stored& found : json.at("found")) {
    Violation violation{found.at("rule").get<std::string>(), term(found.at("from")),
                        term(found.at("to"))};
    if (!found.at("witness").is_null())
      violation.witness = read_witness(found.at("witness"), result.model);
    if (found.contains("other")) violation.other = term(found.at("other"));
    violation.origin = found.at("origin").get<std::array<std::uint64_t, 3>>();
    result.report.add(std::move(violation));
  }
  return result;
}

// A file may hold several results, as when the output of GNU parallel is collected in one.
std::vector<CheckResult> read_shards(const std::string& path) {
  const Source source(path, read_file(path));
  std::istringstream stream(source.slice(0, source.text().size()));
  std::vector<CheckResult> results;
  try {
    std::size_t depth = 0;
    for (const char32_t character : source.text()) {
      if ((character == '[' || character == '{') && ++depth > 5000)
        throw InputError("it is nested too deeply");
      if ((character == ']' || character == '}') && depth > 0) --depth;
    }
    do {
      Stored json;
      stream >> json;
      results.push_back(read_shard(json));
    } while (!(stream >> std::ws).eof());
  } catch (const std::exception& fault) {
    throw InputError(format("{} is not the JSON result of a sweep: {}", path, fault.what()));
  }
  return results;
}

}  // namespace

Json to_json(const CheckResult& result) {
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
  Json violations = Json::array();
  for (const Violation& violation : report.smallest_first()) violations.add(to_json(violation));
  Json json = Json::object({{"calculus", result.calculus},
                            {"model", name_of(result.model)},
                            {"property", result.property},
                            {"rank", number(result.rank)},
                            {"terms", report.terms},
                            {"steps", report.total().steps()}});
  json.extend(counts(report.total()))
      .add("complete", report.complete)
      .add("rules", rules)
      .add("by_rule", by_rule)
      .add("never_fired", unused)
      .add("violations", violations);
  if (!report.complete) json.add("limit", report.obstacle);
  if (result.sweep.empty()) return json;
  Json found = Json::array();
  for (const Violation& violation : report.violations) {
    found.add(to_json(violation).add(
        "origin",
        Json::array().add(violation.origin[0]).add(violation.origin[1]).add(violation.origin[2])));
  }
  return json.add("format", kFormat)
      .add("sweep", Json::verbatim(result.sweep))
      .add("shard", result.shard)
      .add("shards", result.shards)
      .add("found", found);
}

CheckResult merge_shards(const std::vector<std::string>& paths) {
  std::optional<CheckResult> whole;
  std::map<std::uint64_t, std::string> seen;
  for (const std::string& path : paths) {
    for (CheckResult& part : read_shards(path)) {
      const auto identity = [](const CheckResult& of) {
        return std::tie(of.calculus, of.model, of.property, of.rank, of.sweep, of.shards);
      };
      if (whole && identity(*whole) != identity(part))
        throw InputError(format("{} and {} are from different sweeps", paths[0], path));
      if (const auto [first, fresh] = seen.emplace(part.shard, path); !fresh) {
        throw InputError(format("shard {}/{} is repeated, in {} and in {}", part.shard, part.shards,
                                first->second, path));
      }
      if (whole)
        whole->report.add(std::move(part.report));
      else
        whole = std::move(part);
    }
  }
  if (!whole) throw InputError("--merge needs the files to merge");
  for (std::uint64_t shard = 1; shard <= whole->shards; ++shard) {
    if (!seen.contains(shard))
      throw InputError(format("shard {}/{} is missing ({} in all)", shard, whole->shards,
                              grouped(whole->shards - seen.size())));
  }
  whole->shard = whole->shards = 1;
  return std::move(*whole);
}

}  // namespace mutilde::cli
