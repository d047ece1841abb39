// The host of the program. The standard streams and signals: colour, progress, Ctrl-C and closed
// pipes.
#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <string_view>

#include "cli/files.hpp"
#include "cli/z3.hpp"
#include "commands/host.hpp"

namespace mutilde::cli {

/// From here on, Ctrl-C sets `interrupted`, and a closed pipe ends the program quietly, with
/// the code that a shell gives for SIGPIPE.
void take_over_signals();
std::atomic<bool>& interrupted();

bool output_is_terminal();
void write_output(std::string_view text);

/// If standard error is a terminal, work that takes over a second shows a line there.
class Terminal final : public commands::Host {
 public:
  Terminal();
  ~Terminal() override;

  std::string read_file(const std::string& path) override { return cli::read_file(path); }
  void write_file(const std::string& path, const std::string& bytes) override {
    cli::write_file(path, bytes);
  }
  std::string draw(const std::string& dot, const std::string& format) override {
    return run_graphviz(dot, format);
  }
  std::optional<std::string> read_input() override { return read_some_input(); }
  std::string identify(const std::string& path) override;
  void write(Stream stream, std::string_view text) override;
  void set_busy(bool busy) override;
  void progress(std::uint64_t done, std::uint64_t total) override;
  unsigned cores() override;
  Solver* solver() override { return &z3_; }

 private:
  struct Ticker;
  std::unique_ptr<Ticker> ticker_;
  Z3 z3_;
};

}  // namespace mutilde::cli
