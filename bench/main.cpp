// Runs the benchmarks that are named, or all but `sweeps` and `induction`, and prints Markdown.
#include <algorithm>
#include <filesystem>
#include <iostream>

#include "base/text.hpp"
#include "bench/measure.hpp"

int main(int count, char** words) try {
  using namespace mutilde::bench;
  // Those that measure the memory of other processes come first, while this one is small.
  const Words names{"start-up", "limits",    "growth",         "normalisers", "programs",
                    "scheme",   "scaling",   "scheme-scaling", "tables",      "threads",
                    "redex",    "recursion", "sweeps",         "induction"};
  const std::vector<void (*)()> sections{
      start_up,       limits, growth,  normalisers, programs,  scheme_programs, scaling,
      scheme_scaling, tables, threads, redex,       recursion, sweeps,          induction};
  std::filesystem::create_directories(scratch(""));
  for (const std::string& name :
       count > 1 ? Words(words + 1, words + count) : Words(names.begin(), names.end() - 2)) {
    sections[mutilde::choose("benchmark", name, names)]();
  }
  return 0;
} catch (const std::exception& failure) {
  std::cerr << failure.what() << '\n';
  return 1;
}
