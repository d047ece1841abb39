// Runs the program, and reads its JSON.
#pragma once

#include <nlohmann/json.hpp>

#include "tests/support/process.hpp"
#include "tests/support/test.hpp"

namespace mutilde {

/// The objects that `mutilde ARGUMENTS --json` prints. It must exit with this code.
inline std::vector<nlohmann::json> results(const Sandbox& box, const std::string& arguments,
                                           int code = 0) {
  const Outcome outcome = box.run("mutilde " + arguments + " --json");
  INFO(arguments << "\n" << outcome.out.substr(0, 500) << outcome.err);
  REQUIRE(outcome.code == code);
  std::vector<nlohmann::json> objects;
  for (const std::string& line : split(outcome.out, '\n')) {
    if (!line.empty()) objects.push_back(nlohmann::json::parse(line));
  }
  return objects;
}

inline nlohmann::json result(const Sandbox& box, const std::string& arguments, int code = 0) {
  return results(box, arguments, code).at(0);
}

/// A line of bash, its exit code, and a text that it must print, on either stream.
struct Case {
  std::string line;
  int code;
  std::string shows;
  std::string never = "warning";  ///< Unless `shows` has it too.
};

inline void check_cases(const Sandbox& box, const std::vector<Case>& cases) {
  for (const auto& [line, code, shows, never] : cases) {
    const Outcome outcome = box.run("exec 2>&1; " + line);
    INFO(line << "\n" << outcome.out.substr(0, 1500) << "\nwanted: " << shows);
    CHECK(outcome.code == code);
    CHECK(has(outcome.out, shows));
    if (!has(shows, never)) CHECK_FALSE(has(outcome.out, never));
  }
}

/// The arguments that compare two Scheme programs.
inline std::string comparing(const std::string& left, const std::string& right,
                             const std::string& signature = "any") {
  return format("equal {} {} --scheme --signature {}", shell_word(left), shell_word(right),
                shell_word(signature));
}

/// The line that runs this text as a script, or types it into the REPL.
inline std::string script(const std::string& text, const std::string& options = "") {
  return format("printf %s {} > s.mu; mutilde run s.mu {}", shell_word(text), options);
}
inline std::string typed(const std::string& text) {
  return format("printf '%s\\n' {} | mutilde repl", shell_word(text));
}

}  // namespace mutilde
