// The cost of starting, and of input ten times as large.
#include <algorithm>
#include <fstream>

#include "base/text.hpp"
#include "bench/measure.hpp"

namespace mutilde::bench {
namespace {

struct Shape {
  const char* name;
  const char* start;
  const char* opening;  ///< This is repeated,
  const char* middle;
  const char* closing;  ///< and so is this.
};

void write_term(const std::string& path, const Shape& shape, std::size_t levels,
                const char* middle) {
  std::ofstream file(path);
  file << shape.start;
  for (std::size_t level = 0; level < levels; ++level) file << shape.opening;
  file << middle;
  for (std::size_t level = 0; level < levels; ++level) file << shape.closing;
}

}  // namespace

void start_up() {
  Measurement nothing = measure({"/bin/true"});
  Measurement ours = mutilde({"equal", "I", "I"});
  for (unsigned run = 0; run < 30; ++run) {
    nothing.seconds = std::min(nothing.seconds, measure({"/bin/true"}, 10).seconds);
    ours.seconds = std::min(ours.seconds, mutilde({"equal", "I", "I"}, 10).seconds);
  }
  heading("Start-up", {"command", "time"});
  row({"`/bin/true`", format("{:.2f} ms", 1000 * nothing.seconds)});
  row({"`mutilde equal I I`", format("{:.2f} ms", 1000 * ours.seconds)});
  target("Ratio, at most 5", ours.seconds / nothing.seconds, ours.seconds <= 5 * nothing.seconds);
}

void scaling() {
  constexpr std::size_t kUsual = 10'000;
  const std::vector<Shape> shapes{{"applications", "\\f x. ", "f (", "x", ")"},
                                  {"redexes", "\\x. ", "(\\y. y) (", "x", ")"},
                                  {"lets", "\\f x. ", "let x = f x in ", "x", ""},
                                  {"mus", "\\x. ", "mu a. [a] x (", "x", ")"}};
  const std::string left = scratch("left.mu");
  const std::string right = scratch("right.mu");
  const std::vector<std::pair<std::string, Words>> commands{
      {"parse",
       {"reduce", "--steps", "0", "--strategy", "weak-head", "--model", "cbv", "-f", left}},
      {"equal", {"equal", "-f", left, "-f", right}},
      {"cps", {"cps", "-f", left}},
      {"denote", {"denote", "-f", left}}};
  heading("From 10,000 levels to 100,000: the ratios of time and of memory",
          {"nested", "parse", "equal", "cps", "denote"});
  double worst = 0;
  for (const Shape& shape : shapes) {
    Words cells{shape.name};
    for (const auto& [name, command] : commands) {
      std::vector<Measurement> runs;
      for (const std::size_t levels : {kUsual, 10 * kUsual}) {
        write_term(left, shape, levels, shape.middle);
        write_term(right, shape, levels, "(\\u. u) x");
        runs.push_back(mutilde(command, 5));
        require(name != "equal" || runs.back().output.starts_with("equal"),
                "equal on nested terms");
        require(name != "denote" || runs.back().output.starts_with("exact"),
                "denote on nested terms");
      }
      worst = std::max(
          {worst, runs[1].seconds / runs[0].seconds, runs[1].megabytes / runs[0].megabytes});
      cells.push_back(format("{:.1f}, {:.1f}", runs[1].seconds / runs[0].seconds,
                             runs[1].megabytes / runs[0].megabytes));
    }
    row(cells);
  }
  target("Greatest ratio, at most 13", worst, worst <= 13);
}

}  // namespace mutilde::bench
