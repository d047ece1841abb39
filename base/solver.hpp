// A conversation in SMT-LIB with a solver, which a host may have.
#pragma once

#include <chrono>
#include <optional>
#include <string>

namespace mutilde {

class Solver {
 public:
  virtual ~Solver() = default;
  /// What it prints for these commands. Nothing if it is missing, fails or takes longer; the next
  /// call then starts afresh. Throws LimitReached.
  virtual std::optional<std::string> ask(const std::string& commands,
                                         std::chrono::milliseconds patience) = 0;
  /// Whether it could not be started at all.
  [[nodiscard]] virtual bool is_missing() const = 0;
};

}  // namespace mutilde
