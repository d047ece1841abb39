#include "commands/shards.hpp"

#include <nlohmann/json.hpp>
#include <sstream>

#include "base/text.hpp"
#include "cli/files.hpp"
#include "commands/render/comparison.hpp"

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

const Stored& field(const Stored& object, const char* name) {
  if (!object.contains(name)) throw InputError(format("it has no field '{}'", name));
  return object[name];
}

std::uint64_t count_in(const Stored& value) {
  if (!value.is_number_unsigned()) throw InputError("a count is " + value.dump().substr(0, 40));
  return value.get<std::uint64_t>();
}

Witness read_witness(const Stored& json, Model model) {
  const Domain tower{model, Responses::parse(field(json, "responses").get<std::string>())};
  const auto element = [](const Stored& value, const Domain& domain) {
    return parse_element(Source("<witness>", value.dump()), domain);
  };
  Witness witness{tower,
                  element(field(json, "continuation"), tower),
                  {},
                  element(field(json, "left"), tower.with(Carrier::R)),
                  element(field(json, "right"), tower.with(Carrier::R)),
                  field(json, "exact").get<bool>(),
                  field(json, "explanation").get<std::string>()};
  for (const auto& entry : field(json, "variables").items())
    witness.environment.variables[Name(entry.key())] = element(entry.value(), tower.variables());
  for (const auto& entry : field(json, "covariables").items())
    witness.environment.covariables[Name(entry.key())] = element(entry.value(), tower);
  return witness;
}

CheckResult read_shard(const Stored& json) {
  field(json, "sweep");
  if (count_in(field(json, "format")) > kFormat)
    throw InputError("it was written by a later version of mutilde");
  CheckResult result{
      field(json, "calculus").get<std::string>(),
      static_cast<Model>(choose("model", field(json, "model").get<std::string>(), model_names())),
      field(json, "property").get<std::string>(),
      Rank{field(json, "rank").get<std::uint32_t>()},
      {count_in(field(json, "terms")), field(json, "complete").get<bool>(),
       json.value("limit", "")},
      field(json, "sweep").dump(),
      count_in(field(json, "shard")),
      count_in(field(json, "shards"))};
  if (result.shard < 1 || result.shard > result.shards)
    throw InputError("its shard is out of range");
  for (const auto& entry : field(json, "by_rule").items()) {
    result.report.rules[entry.key()] = {count_in(field(entry.value(), "preserved")),
                                        count_in(field(entry.value(), "violated")),
                                        count_in(field(entry.value(), "unknown"))};
  }
  const auto term = [](const Stored& text) {
    return parse_whole(Source("<term>", text.get<std::string>()), {}).term;
  };
  for (const Stored& found : field(json, "found")) {
    Violation violation{field(found, "rule").get<std::string>(), term(field(found, "from")),
                        term(field(found, "to"))};
    if (!field(found, "witness").is_null())
      violation.witness = read_witness(field(found, "witness"), result.model);
    if (found.contains("other")) violation.other = term(field(found, "other"));
    violation.origin = field(found, "origin").get<std::array<std::uint64_t, 3>>();
    result.report.add(std::move(violation));
  }
  return result;
}

// A file may hold several results, as when the output of GNU parallel is collected in one.
std::vector<CheckResult> read_shards(const std::string& path) {
  const Source source(path, read_file(path));
  const std::string bytes = source.slice(0, source.text().size());
  std::istringstream stream(bytes);
  const auto refuse = [&](const char* cause) {
    throw InputError(format("{} is not the JSON result of a sweep: {}", path, cause));
  };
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
  } catch (const InputError& fault) {
    refuse(fault.what());
  } catch (const nlohmann::json::parse_error&) {
    const auto offset =
        static_cast<std::size_t>(stream.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in));
    const std::size_t read = characters(std::string_view(bytes).substr(0, offset)).size();
    source.fail(
        std::max<std::size_t>(read, 1) - 1,
        format("{} is not the JSON result of a sweep: {}", path,
               offset >= bytes.size() ? "it ends too soon"
                                      : "this is not JSON; a shard is written with --json"));
  } catch (const nlohmann::json::exception&) {
    refuse("a field has a value of the wrong kind");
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
