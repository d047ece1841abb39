// Z3 as a child process, started at the first question and kept for those that follow.
#pragma once

#include <sys/types.h>

#include "base/solver.hpp"

namespace mutilde::cli {

class Z3 final : public Solver {
 public:
  Z3() = default;
  ~Z3() override { stop(); }
  Z3(const Z3&) = delete;
  Z3& operator=(const Z3&) = delete;

  std::optional<std::string> ask(const std::string& commands,
                                 std::chrono::milliseconds patience) override;
  [[nodiscard]] bool is_missing() const override { return missing_; }

 private:
  bool start();
  void stop();
  std::optional<std::string> exchange(std::string_view commands,
                                      std::chrono::milliseconds patience) const;

  pid_t child_ = 0;
  int channel_ = -1;
  bool missing_ = false;
};

}  // namespace mutilde::cli
