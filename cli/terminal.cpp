#include "cli/terminal.hpp"

#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <climits>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <future>
#include <mutex>
#include <thread>
#include <utility>

#include "base/text.hpp"

namespace mutilde::cli {
namespace {

std::mutex screen;
bool progress_shown = false;
std::atomic<std::uint64_t> work_done = 0;
std::atomic<std::uint64_t> work_total = 0;

// Fails with EINTR if Ctrl-C cuts a write short, as it does when the reader is slow. After Ctrl-C
// no signal is left to do that, so the text goes in pieces that cannot block, while there is room.
bool write_all(int stream, std::string_view text) {
  const bool is_late = interrupted();
  while (!text.empty()) {
    pollfd room{stream, POLLOUT, 0};
    if (interrupted() && (!is_late || poll(&room, 1, 1000) <= 0)) {
      errno = EINTR;
      return false;
    }
    const ssize_t written = write(
        stream, text.data(), is_late ? std::min<std::size_t>(text.size(), PIPE_BUF) : text.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) text.remove_prefix(static_cast<std::size_t>(written));
  }
  return true;
}

bool write_clear(int stream, std::string_view text) {
  const std::lock_guard lock(screen);
  if (std::exchange(progress_shown, false)) write_all(STDERR_FILENO, "\r\x1b[K");
  return write_all(stream, text);
}

void show_progress(double seconds) {
  const std::uint64_t done = work_done;
  const std::uint64_t total = work_total;
  std::string line = format("working, {:.0f} s (Ctrl-C stops)", seconds);
  if (done > 0) {
    const double share = static_cast<double>(done) / static_cast<double>(total);
    line = format("{:.0f}%: {} of {} terms, about {:.0f} s left", 100 * share, grouped(done),
                  grouped(total), seconds / share - seconds);
  }
  const std::lock_guard lock(screen);
  progress_shown = write_all(STDERR_FILENO, "\r" + line + "\x1b[K");
}

bool colour_wanted(int stream) {
  const char* refusal = std::getenv("NO_COLOR");
  const char* terminal = std::getenv("TERM");
  return (refusal == nullptr || *refusal == 0) &&
         (terminal == nullptr || std::string_view(terminal) != "dumb") && isatty(stream) != 0;
}

}  // namespace

std::atomic<bool>& interrupted() {
  static constinit std::atomic<bool> flag = false;
  return flag;
}

void take_over_signals() {
  struct sigaction action{};
  action.sa_handler = SIG_IGN;
  sigaction(SIGPIPE, &action, nullptr);
  sigaction(SIGXFSZ, &action, nullptr);
  // If this were ignored, as a parent may have left it, no child's exit code could be had.
  action.sa_handler = SIG_DFL;
  sigaction(SIGCHLD, &action, nullptr);
  action.sa_handler = [](int /*signal*/) { interrupted() = true; };
  sigaction(SIGINT, &action, nullptr);
}

bool output_is_terminal() { return isatty(STDOUT_FILENO) != 0; }

void write_output(std::string_view text) {
  if (write_clear(STDOUT_FILENO, text)) return;
  if (errno == EPIPE) _exit(128 + SIGPIPE);
  if (errno == EINTR) {
    if (output_is_terminal()) return;
    _exit(3);
  }
  write_clear(STDERR_FILENO, format("error: cannot write the output: {}\n", std::strerror(errno)));
  _exit(2);
}

struct Terminal::Ticker {
  ~Ticker() {
    done.set_value();
    thread.join();
  }

  std::promise<void> done;
  std::thread thread{[over = done.get_future()] {
    using namespace std::chrono_literals;
    const auto start = std::chrono::steady_clock::now();
    for (auto pause = 1000ms; over.wait_for(pause) == std::future_status::timeout; pause = 250ms)
      show_progress(
          std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }};
};

Terminal::Terminal() {
  interruption = &cli::interrupted();
  around_options = {"--", ""};
  terminal = output_is_terminal();
  coloured_text = terminal && colour_wanted(STDOUT_FILENO);
  coloured_messages = colour_wanted(STDERR_FILENO);
}

Terminal::~Terminal() = default;

std::string Terminal::identify(const std::string& path) {
  std::error_code ignored;
  const std::filesystem::path real = std::filesystem::weakly_canonical(path, ignored);
  return real.empty() ? path : real.string();
}

void Terminal::write(Stream stream, std::string_view text) {
  if (stream != Stream::Messages) return write_output(text);
  write_clear(STDERR_FILENO, text);
}

unsigned Terminal::cores() { return std::max(std::thread::hardware_concurrency(), 1U); }

void Terminal::set_busy(bool busy) {
  progress(0, 0);
  ticker_ = busy && isatty(STDERR_FILENO) != 0 ? std::make_unique<Ticker>() : nullptr;
  write_clear(STDERR_FILENO, "");
}

void Terminal::progress(std::uint64_t done, std::uint64_t total) {
  work_total = total;
  work_done = done;
}

}  // namespace mutilde::cli
