#include "commands/shards.hpp"

#include "commands/stored.hpp"
#include "scheme/syntax/link.hpp"

namespace mutilde::commands {
namespace {

Checked read_shard(const Stored& json) {
  field(json, "sweep");
  if (count_in(field(json, "format")) > kShardFormat)
    throw InputError("it was written by a later version of mutilde");
  Checked result{text_in(json, "calculus"),
                 &find_model(text_in(json, "model")),
                 text_in(json, "property"),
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
  for (const Stored& found : field(json, "found")) {
    const auto term = [&](const char* name) {
      return result.calculus == "scheme"
                 ? link(scheme::read_program(text_in(found, name), scheme::Dialect::standard()))
                 : term_in(field(found, name));
    };
    Violation violation{text_in(found, "rule"), term("from"), term("to")};
    violation.run = found.value("run", "");
    if (!field(found, "witness").is_null())
      violation.witness = read_witness(field(found, "witness"), *result.model);
    if (found.contains("other")) violation.other = term("other");
    violation.origin = field(found, "origin").get<std::array<std::uint64_t, 3>>();
    result.report.add(std::move(violation));
  }
  return result;
}

}  // namespace

Checked merge_shards(Host& host, const std::vector<std::string>& paths) {
  std::optional<Checked> whole;
  std::map<std::uint64_t, std::string> seen;
  for (const std::string& path : paths) {
    std::vector<Checked> parts;
    read_objects(host, path, "a sweep",
                 [&](const Stored& json) { parts.push_back(read_shard(json)); });
    for (Checked& part : parts) {
      const auto identity = [](const Checked& of) {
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
  if (!whole) throw InputError(format("{@merge} needs the files to merge"));
  for (std::uint64_t shard = 1; shard <= whole->shards; ++shard) {
    if (!seen.contains(shard))
      throw InputError(format("shard {}/{} is missing ({} in all)", shard, whole->shards,
                              grouped(whole->shards - seen.size())));
  }
  whole->shard = whole->shards = 1;
  return std::move(*whole);
}

}  // namespace mutilde::commands
