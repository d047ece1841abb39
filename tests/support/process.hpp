// Files and processes, for the tests that use the program as its users do.
#pragma once

#include <string>
#include <vector>

namespace mutilde {

std::string contents(const std::string& path);

struct Outcome {
  int code;
  std::string out;
  std::string err;
};

/// A temporary folder in which commands run, with mutilde on the path and the examples at hand.
class Sandbox {
 public:
  Sandbox();
  ~Sandbox();
  Sandbox(const Sandbox&) = delete;
  Sandbox& operator=(const Sandbox&) = delete;

  void write(const std::string& name, const std::string& bytes) const;
  [[nodiscard]] std::string read(const std::string& name) const {
    return contents(folder + "/" + name);
  }
  /// Runs a line of bash, within five minutes and 8 GB.
  [[nodiscard]] Outcome run(const std::string& line) const;

  std::string folder;
};

}  // namespace mutilde
