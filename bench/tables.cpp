// Whole tables at rank 4, and the share of exact tables among terms without a normal form.
#include <algorithm>

#include "base/random.hpp"
#include "base/text.hpp"
#include "bench/measure.hpp"
#include "commands/catalogue.hpp"
#include "semantics/denotation/denotation.hpp"
#include "semantics/normalise/normal_form.hpp"
#include "syntax/enumeration.hpp"
#include "syntax/parser.hpp"
#include "syntax/printer.hpp"

namespace mutilde::bench {
namespace {

Words varied_terms() {
  return {"S K K",
          "2 2",
          "times 2 3",
          "pred 3",
          "S (K S) K",
          "C W",
          "plus",
          R"(\f x. f (f x) x)",
          R"(\f. I f (K f f))",
          R"(\p. pair (snd p) (fst p))",
          "callcc",
          "callcc callcc",
          R"(\f. callcc (\k. f (k f)))",
          R"(\f x. callcc (\k. f (f (k x)) x))",
          R"(\x. mu a. [a] x (mu b. [a] x))",
          R"(\f. (mu a. [a] f (mu d. [a] f I)) K)",
          R"(mu a. <\x y. y x | 2 :: mu~ z. <z | z :: a>>)",
          R"(\f. let g = 2 f in g (g f))",
          "Y",
          R"(\f. Y (\r. callcc (\k. f k r)))"};
}

// The steps are those of the evaluator by name.
bool has_normal_form(const Term& term) { return static_cast<bool>(small_normal_form(term, 3000)); }

}  // namespace

void tables() {
  constexpr std::size_t kSamples = 5000;
  const Domain tower = find_model("cbn").tower(Responses::chain(2));
  std::vector<Measurement> wholes;
  for (const std::string& text : varied_terms())
    wholes.push_back(
        mutilde({"denote", text, "--rank", "4", "--jobs", "1", "--summary", "--json"}, 3));
  const Points points(tower, Rank{4});
  Random random(1);
  std::vector<std::pair<std::size_t, Element>> samples;
  while (samples.size() < kSamples) {
    const std::size_t position = points.position(random.below(points.count()));
    samples.emplace_back(position, points.element(position));
  }
  heading("Rank 4 with --summary, on one thread",
          {"term", "whole table, whole process", "point by point, from a sample", "ratio"});
  std::vector<double> ratios;
  for (const std::string& text : varied_terms()) {
    const Program program(read_term(text), find_model("cbn"));
    const Bounds<Table> table = tabulate(program, points);
    const Measurement& whole = wholes[ratios.size()];
    require(
        table.exact() && whole.output.find(format("\"answering\":{},", table.lower.answering())) !=
                             std::string::npos,
        "the table of " + text);
    const double sampled = seconds_for([&] {
      for (const auto& [position, point] : samples)
        require(respond(program, tower, {}, point).lower == table.lower.at(position),
                "agreeing at a point");
    });
    const double slow = sampled / kSamples * static_cast<double>(points.count());
    ratios.push_back(slow / whole.seconds);
    row({"`" + text + "`", time_and_memory(whole), format("{:.1f} s", slow),
         format("{:.0f}", ratios.back())});
  }
  const double memory = std::ranges::max(wholes, {}, &Measurement::megabytes).megabytes;
  target("Least ratio, at least 100", std::ranges::min(ratios), std::ranges::min(ratios) >= 100);
  target("Geometric mean, at least 100", geometric_mean(ratios), geometric_mean(ratios) >= 100);
  target("Most memory in MB, under 200", memory, memory < 200);
}

void threads() {
  heading("Two threads", {"work", "one", "two", "ratio"});
  std::vector<double> ratios;
  const auto compare = [&](const std::string& work,
                           const std::function<double(unsigned)>& seconds) {
    std::array<double, 2> best{seconds(1), seconds(2)};
    for (unsigned run = 0; run < 8; ++run)
      best[run % 2] = std::min(best[run % 2], seconds(run % 2 + 1));
    row({work, format("{:.0f} ms", 1000 * best[0]), format("{:.0f} ms", 1000 * best[1]),
         format("{:.2f}", best[0] / best[1])});
    return best[0] / best[1];
  };
  ratios.push_back(compare("`check --calculus lmmt-t --size 18`", [](unsigned jobs) {
    return mutilde(
               {"check", "--calculus", "lmmt-t", "--size", "18", "--jobs", std::to_string(jobs)})
        .seconds;
  }));
  const Points points(find_model("cbn").tower(Responses::chain(2)), Rank{4});
  ratios.push_back(compare("the 20 tables at rank 4, in one process", [&](unsigned jobs) {
    return seconds_for([&] {
      for (const std::string& text : varied_terms())
        tabulate(Program(read_term(text), find_model("cbn")), points, {}, {.jobs = jobs});
    });
  }));
  compare("the same, as 20 whole processes (no target)", [&](unsigned jobs) {
    double total = 0;
    for (const std::string& text : varied_terms())
      total += mutilde({"denote", text, "--rank", "4", "--summary", "--jobs", std::to_string(jobs)})
                   .seconds;
    return total;
  });
  target("Least ratio, at least 1.7", std::ranges::min(ratios), std::ranges::min(ratios) >= 1.7);
}

void recursion() {
  constexpr std::array kSizes{13U, 16U};
  const Enumeration all(kLambdaTerms, kSizes.back());
  Enumeration::Cursor cursor(all);
  std::vector<Term> endless;
  for (std::uint64_t number = 0; number < all.count(); ++number) {
    if (const Term& term = cursor.at(number); !has_normal_form(term)) endless.push_back(term);
  }
  heading("Closed terms with no normal form in 3,000 steps, and their tables within 20,000,000",
          {"model", "rank", "most nodes", "terms", "bounded", "the first of those"});
  for (const Model& model : std::span(pure_models()).first(2)) {
    const Points points(model.tower(Responses::chain(2)), model.usual_rank);
    std::vector<Term> bounded;
    for (const Term& term : endless) {
      if (!tabulate(Program(term, model), points, {}, {20'000'000}).exact())
        bounded.push_back(term);
    }
    for (const unsigned size : kSizes) {
      const auto count = [&](const std::vector<Term>& terms) {
        return static_cast<std::uint64_t>(
            std::ranges::count_if(terms, [&](const Term& term) { return term->size <= size; }));
      };
      row({model.name, std::to_string(number(points.rank())), std::to_string(size),
           grouped(count(endless)), grouped(count(bounded)),
           count(bounded) == 0 ? "" : "`" + print(bounded[0]) + "`"});
    }
  }
}

}  // namespace mutilde::bench
