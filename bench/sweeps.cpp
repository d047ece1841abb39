// Sweeps: against PLT Redex, and as far as a minute goes.
#include <cmath>
#include <nlohmann/json.hpp>
#include <sstream>
#include <unordered_set>

#include "base/text.hpp"
#include "bench/measure.hpp"
#include "calculi/reduction.hpp"
#include "cli/files.hpp"
#include "commands/catalogue.hpp"
#include "syntax/enumeration.hpp"

namespace mutilde::bench {
namespace {

std::string for_redex(const Term& term, std::uint32_t depth) {
  if (term->is_index()) return format("n{}", depth - 1 - term->number);
  if (!term->is_binder())
    return format("({} {} {})", term->is(Kind::Command) ? "cut" : "push",
                  for_redex(term->first, depth), for_redex(term->second, depth));
  const char* binder = term->is(Kind::Mu) ? "mu" : "mut";
  return format("({} n{} {})", term->is(Kind::Lambda) ? "lam" : binder, depth,
                for_redex(term->first, depth + 1));
}

// Adds a row, and returns the ratio.
double race_redex(unsigned size) {
  const Calculus calculus = find_calculus("lmmt-t").with_rules({});
  const Enumeration all(calculus.grammar, size);
  std::string terms;
  std::size_t different = 0;
  for (std::uint64_t number = 0; number < all.count(); ++number) {
    const Term term = all.at(number);
    terms += for_redex(term, 0) + "\n";
    std::unordered_set<Term> results;
    for (const Reduct& step : reducts(term, calculus)) results.insert(step.term);
    different += results.size();
  }
  write_file(scratch("terms.rktd"), terms);
  double ours = INFINITY;
  double theirs = INFINITY;
  for (unsigned round = 0; round < 2; ++round) {
    const Measurement check = mutilde(
        {"check", "--calculus", "lmmt-t", "--size", std::to_string(size), "--jobs", "1"}, 7);
    double seconds = 0;
    std::size_t steps = 0;
    std::istringstream(
        measure({"racket", source("peers/lmmt_t.rkt"), scratch("terms.rktd")}).output) >>
        seconds >> steps;
    require(steps == different && check.output.starts_with("preserved"),
            "Redex agreeing on the number of different steps");
    ours = std::min(ours, check.seconds);
    theirs = std::min(theirs, seconds);
  }
  const auto rate = [&](double time) {
    return grouped(static_cast<std::uint64_t>(static_cast<double>(all.count()) / time));
  };
  row({std::to_string(size), grouped(all.count()), rate(ours), rate(theirs),
       format("{:.0f}", theirs / ours)});
  return theirs / ours;
}

}  // namespace

void redex() {
  heading("lmmt-t on one thread, in terms a second",
          {"size", "terms", "`check`, whole process", "Redex, stepping only", "ratio"});
  race_redex(14);  // Here the start of the process is a fifth of the time.
  const double ratio = race_redex(16);
  target("Ratio at size 16, at least 100", ratio, ratio >= 100);
}

// The rate at a small size says which size to try; if that takes over a minute, the next smaller is
// taken.
void sweeps() {
  constexpr double kMinute = 60;
  heading("Each calculus in its own model",
          {"calculus", "model", "size", "terms", "steps", "violated", "unknown", "seconds"});
  for (const Calculus& calculus : built_in_calculi()) {
    if (calculus.grammar.allows(HasData)) continue;
    const auto count = [&](unsigned size) {
      return static_cast<double>(Enumeration(calculus.generated(), size).count());
    };
    const auto sweep = [&](unsigned size) {
      return measure({"sh", "-c",
                      format("'{}' check --calculus {} --size {} --timeout 60 --json >'{}'; true",
                             MUTILDE_PROGRAM, calculus.name, size, scratch("sweep"))})
          .seconds;
    };
    unsigned size = 5;
    while (count(size) < 200'000) ++size;
    for (const double each = sweep(size) / count(size); 1.1 * each * count(size + 1) < kMinute;)
      ++size;
    for (;; --size) {
      const double seconds = sweep(size);
      const auto result = nlohmann::json::parse(cli::read_file(scratch("sweep")));
      if (!result.at("complete").get<bool>()) continue;
      const auto field = [&](const char* key) {
        return grouped(result.at(key).get<std::uint64_t>());
      };
      row({"`" + calculus.name + "`", usual_model(calculus.passing).name, std::to_string(size),
           field("terms"), field("steps"), field("violated"), field("unknown"),
           format("{:.0f}", seconds)});
      break;
    }
  }
}

}  // namespace mutilde::bench
