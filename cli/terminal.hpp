// The standard streams and signals: colour, progress, Ctrl-C and closed pipes.
#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <string_view>

namespace mutilde::cli {

/// From here on, Ctrl-C sets `interrupted`, and a closed pipe ends the program quietly, with
/// the code that a shell gives for SIGPIPE.
void take_over_signals();
std::atomic<bool>& interrupted();

bool output_is_terminal();
bool colour_wanted(int stream);
void write_output(std::string_view text);
void write_diagnostic(std::string_view text);

/// While it lives, and if standard error is a terminal, work that takes over a second shows a line.
class Progress {
 public:
  Progress();
  ~Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  /// For work whose extent is known. The line then has the share done and the time left.
  static void update(std::uint64_t done, std::uint64_t total);

 private:
  struct Ticker;
  std::unique_ptr<Ticker> ticker_;
};

}  // namespace mutilde::cli
