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

}  // namespace mutilde
