// Times processes and functions, and prints the rows of the report.
#pragma once

#include <functional>
#include <string>
#include <vector>

namespace mutilde::bench {

using Words = std::vector<std::string>;

struct Measurement {
  double seconds = 0;
  double megabytes = 0;
  std::string output{};
  int code = 0;
};

/// The fastest of some runs of a whole process. Throws if it reports bad input, or is killed.
Measurement measure(const Words& command, unsigned runs = 1);
Measurement mutilde(Words arguments, unsigned runs = 1);
double seconds_for(const std::function<void()>& work, unsigned runs = 1);

/// A path in the build's own folder for the benchmarks, or in their source folder.
std::string scratch(const std::string& name);
std::string source(const std::string& name);
void write_file(const std::string& path, const std::string& text);

void heading(const std::string& title, const Words& columns);
void row(const Words& cells);
void target(const std::string& what, double measured, bool met);
void require(bool agreed, const std::string& what);
std::string time_and_memory(const Measurement& measurement);
double geometric_mean(const std::vector<double>& ratios);

void normalisers();
void programs();
void scheme_programs();
void tables();
void redex();
void threads();
void scaling();
void scheme_scaling();
void growth();
void limits();
void start_up();
void recursion();
void sweeps();
void induction();

}  // namespace mutilde::bench
