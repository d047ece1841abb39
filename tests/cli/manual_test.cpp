// Every example in the README, docs/, examples/ and --help is run.
#include <filesystem>
#include <sstream>

#include "tests/support/process.hpp"
#include "tests/support/test.hpp"

namespace mutilde {
namespace {

std::vector<std::string> files_in(const std::string& folder, const std::string& suffix) {
  std::vector<std::string> paths;
  for (const auto& entry :
       std::filesystem::recursive_directory_iterator(MUTILDE_ROOT "/" + folder)) {
    if (entry.path().extension() == suffix) paths.push_back(entry.path().string());
  }
  return paths;
}

// In a `console` block, each line that starts with "$ " is a command, and its output follows.
std::vector<std::pair<std::string, std::string>> commands_in(const std::string& page) {
  std::vector<std::pair<std::string, std::string>> commands;
  std::istringstream lines(contents(page));
  bool inside = false;
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("```"))
      inside = line == "```console";
    else if (inside && line.starts_with("$ "))
      commands.emplace_back(line.substr(2), "");
    else if (inside)
      commands.back().second += line + "\n";
  }
  return commands;
}

TEST_CASE("the commands in the manual give the output that it shows") {
  std::vector<std::string> pages = files_in("docs", ".md");
  pages.emplace_back(MUTILDE_ROOT "/README.md");
  std::size_t count = 0;
  for (const std::string& page : pages) {
    const Sandbox box;
    for (const auto& [command, output] : commands_in(page)) {
      INFO(page << ": " << command);
      CHECK(box.run("exec 2>&1; " + command).out == output);
      ++count;
    }
  }
  CHECK(count >= 40);
}

TEST_CASE("each example script passes, with the output that is kept beside it") {
  const Sandbox box;
  const std::vector<std::string> scripts = files_in("examples", ".mu");
  for (const std::string& script : scripts) {
    const Outcome outcome = box.run("mutilde run " + shell_word(script));
    INFO(script << "\n" << outcome.err);
    CHECK(outcome.code == 0);
    CHECK(outcome.err.empty());
    const std::string kept = script.substr(0, script.size() - 2) + "out";
    if (!has(script, "/programs/")) CHECK(outcome.out == contents(kept));
  }
  CHECK(scripts.size() >= 12);
}

TEST_CASE("each command has help, whose example runs") {
  const Sandbox box;
  const std::string overview = box.run("mutilde --help").out;
  for (const std::string& command :
       split("denote equal below verify tree cps check law reduce normalize "
             "machine translate type domain rules run repl",
             ' ')) {
    const std::string help = box.run("mutilde " + command + " --help").out;
    INFO(help);
    REQUIRE(has(overview, "  " + command + " "));
    REQUIRE(has(help, "Example:\n"));
    CHECK(box.run(help.substr(help.find("Example:\n") + 9)).code <= 1);
  }
  CHECK(box.run("mutilde --version").out.starts_with("mutilde 0."));
}

}  // namespace
}  // namespace mutilde
