#include "bench/measure.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <cmath>
#include <fstream>
#include <iostream>

#include "base/text.hpp"
#include "cli/files.hpp"

namespace mutilde::bench {
namespace {

Measurement run_once(Words command) {
  const std::string output = scratch("output");
  std::vector<char*> arguments;
  for (std::string& word : command) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  unlink(output.c_str());
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, output.c_str(), O_WRONLY | O_CREAT,
                                   0600);
  int status = -1;
  rusage usage{};
  const double seconds = seconds_for([&] {
    pid_t child = 0;
    if (posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), environ) == 0)
      wait4(child, &status, 0, &usage);
  });
  posix_spawn_file_actions_destroy(&actions);
  require(WIFEXITED(status) && WEXITSTATUS(status) != 2 && WEXITSTATUS(status) <= 3 &&
              (WEXITSTATUS(status) != 1 || command[0] == MUTILDE_PROGRAM || command[0] == "sh"),
          "running " + joined(command, " "));
  // Little is read back, since a child's peak memory starts from that of this process.
  std::string text(4096, 0);
  std::ifstream file(output);
  text.resize(static_cast<std::size_t>(file.read(text.data(), 4096).gcount()));
  return {seconds, static_cast<double>(usage.ru_maxrss) / 1024, text, WEXITSTATUS(status)};
}

}  // namespace

Measurement measure(const Words& command, unsigned runs) {
  Measurement best = run_once(command);
  while (--runs > 0) {
    Measurement next = run_once(command);
    if (next.seconds < best.seconds) best = std::move(next);
  }
  return best;
}

Measurement mutilde(Words arguments, unsigned runs) {
  arguments.insert(arguments.begin(), MUTILDE_PROGRAM);
  return measure(arguments, runs);
}

double seconds_for(const std::function<void()>& work, unsigned runs) {
  double best = INFINITY;
  for (; runs > 0; --runs) {
    const auto start = std::chrono::steady_clock::now();
    work();
    best = std::min(
        best, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  return best;
}

std::string scratch(const std::string& name) { return MUTILDE_SCRATCH "/" + name; }
std::string source(const std::string& name) { return MUTILDE_BENCH "/" + name; }

void write_file(const std::string& path, const std::string& text) {
  if (std::ifstream(path) && cli::read_file(path) == text)
    return;  // So that a compiler can skip it.
  require(static_cast<bool>(std::ofstream(path) << text), "writing " + path);
}

void heading(const std::string& title, const Words& columns) {
  std::cout << "\n## " << title << "\n\n";
  row(columns);
  row(Words(columns.size(), "---"));
}

void row(const Words& cells) { std::cout << "| " << joined(cells, " | ") << " |\n" << std::flush; }

void target(const std::string& what, double measured, bool met) {
  std::cout << format("\n{}: {:.2f} ({})\n", what, measured, met ? "met" : "MISSED") << std::flush;
}

void require(bool agreed, const std::string& what) {
  if (!agreed) throw std::runtime_error("failed: " + what);
}

std::string time_and_memory(const Measurement& measurement) {
  return format("{:.1f} ms, {:.0f} MB", 1000 * measurement.seconds, measurement.megabytes);
}

double geometric_mean(const std::vector<double>& ratios) {
  double sum = 0;
  for (const double ratio : ratios) sum += std::log(ratio);
  return std::exp(sum / static_cast<double>(ratios.size()));
}

}  // namespace mutilde::bench
