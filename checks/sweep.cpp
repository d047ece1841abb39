#include "checks/sweep.hpp"

#include <algorithm>
#include <atomic>

#include "base/parallel.hpp"
#include "calculi/generator.hpp"
#include "checks/prefilter/prefilter.hpp"
#include "checks/shrink.hpp"
#include "scheme/definition/calculus.hpp"
#include "syntax/enumeration.hpp"

namespace mutilde {

Report run_sweep(const Calculus& calculus, const Criterion& criterion, const Sweep& sweep) {
  const Limits limits = current_limits().with_fuel(kEndlessFuel);
  const Budget unfuelled(limits);
  const bool has_data = calculus.grammar.allows(HasData);
  const Enumeration enumeration(calculus.generated(), has_data ? 0 : sweep.size);
  const SmallPrograms programs(has_data ? sweep.size : 0);
  const std::uint64_t all = sweep.size > 0 ? enumeration.count() + programs.count() : sweep.random;
  const std::uint64_t total = all / sweep.shards + (all % sweep.shards >= sweep.shard ? 1 : 0);
  // Neighbouring terms share parts and reducts, so a thread takes many at a time.
  const std::uint64_t block =
      sweep.size > 0 ? std::clamp<std::uint64_t>(total / sweep.jobs / 64, 256, 8192) : 8;
  const StepChecker checker(calculus, criterion);

  std::atomic<std::uint64_t> next = 0;
  std::vector<Report> reports(sweep.jobs);
  in_parallel(sweep.jobs, [&](unsigned job) {
    const Budget budget(limits);
    const StepChecker own(calculus, criterion);
    const std::optional<Generator> generator =
        has_data ? std::nullopt : std::optional<Generator>(calculus);
    Enumeration::Cursor cursor(enumeration);
    Report report;
    Prefilter prefilter(calculus, criterion, report);
    Term drawn;
    const auto term_at = [&](std::uint64_t number) -> const Term& {
      if (sweep.size > 0) return has_data ? drawn = programs.at(number) : cursor.at(number);
      Random random(mix(sweep.seed, number));
      const unsigned size = 6 + static_cast<unsigned>(random.below(20));
      return drawn =
                 generator ? generator->closed(random, size) : SmallPrograms::random(random, size);
    };
    try {
      for (std::uint64_t start = 0; (start = next.fetch_add(block)) < total;) {
        if (job == 0 && sweep.progress) sweep.progress(start, total);
        for (std::uint64_t turn = start; turn < std::min(start + block, total); ++turn) {
          const std::uint64_t number = turn * sweep.shards + sweep.shard - 1;
          const Term& term = term_at(number);
          own.check(term, prefilter.steps_to_check(term), number, report);
        }
      }
    } catch (const LimitReached& limit) {
      if (limit.limit == Limit::Size) throw;
      next = total;
      report.complete = false;
      report.obstacle = limit.what();
    }
    reports[job] = std::move(report);
  });

  Report whole = checker.empty_report();
  for (Report& report : reports) whole.add(std::move(report));
  try {
    for (Violation& violation : whole.violations) {
      if (sweep.size == 0 && !has_data) shrink(violation, calculus, checker);
      checker.shrink_witness(violation);
    }
  } catch (const LimitReached&) {
    return whole;  // The violations stand as they are.
  }
  return whole;
}

}  // namespace mutilde
