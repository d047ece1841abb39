#include "cli/z3.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <utility>

#include "base/budget.hpp"

extern char** environ;  // Only some systems declare it.

namespace mutilde::cli {
namespace {

constexpr std::string_view kEnd = "end of answer\n";
constexpr std::size_t kLongestAnswer = std::size_t{16} << 20U;

}  // namespace

// It gets a process group of its own, so that a wrapper script ends together with what it started.
bool Z3::start() {
  std::array<int, 2> ends{};
  if (missing_ || socketpair(AF_UNIX, SOCK_STREAM, 0, ends.data()) != 0) return false;
  for (const int end : ends) fcntl(end, F_SETFD, FD_CLOEXEC);
  fcntl(ends[0], F_SETFL, O_NONBLOCK);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
  std::array<std::string, 3> words{"z3", "-in", "-memory:1024"};
  const std::array<char*, 4> arguments{words[0].data(), words[1].data(), words[2].data(), nullptr};
  missing_ = posix_spawnp(&child_, "z3", &actions, &attributes, arguments.data(), environ) != 0;
  posix_spawn_file_actions_destroy(&actions);
  posix_spawnattr_destroy(&attributes);
  close(ends[1]);
  if (missing_)
    close(ends[0]);
  else
    channel_ = ends[0];
  return !missing_;
}

void Z3::stop() {
  if (channel_ < 0) return;
  close(std::exchange(channel_, -1));
  kill(-child_, SIGKILL);
  waitpid(child_, nullptr, 0);
}

std::optional<std::string> Z3::exchange(std::string_view commands,
                                        std::chrono::milliseconds patience) const {
  const auto deadline = std::chrono::steady_clock::now() + patience;
  std::string answer;
  while (!answer.ends_with(kEnd)) {
    meter.check();
    if (std::chrono::steady_clock::now() > deadline || answer.size() > kLongestAnswer)
      return std::nullopt;
    if (const ssize_t sent =
            commands.empty() ? 0 : write(channel_, commands.data(), commands.size());
        sent > 0)
      commands.remove_prefix(static_cast<std::size_t>(sent));
    pollfd waiting{channel_, static_cast<short>(commands.empty() ? POLLIN : POLLIN | POLLOUT), 0};
    poll(&waiting, 1, 20);
    std::array<char, 4096> block{};
    const ssize_t length = read(channel_, block.data(), block.size());
    if (length == 0 || (length < 0 && errno != EAGAIN && errno != EINTR)) return std::nullopt;
    if (length > 0) answer.append(block.data(), static_cast<std::size_t>(length));
  }
  return answer.substr(0, answer.size() - kEnd.size());
}

std::optional<std::string> Z3::ask(const std::string& commands,
                                   std::chrono::milliseconds patience) {
  if (channel_ < 0 && !start()) return std::nullopt;
  try {
    std::optional<std::string> answer = exchange(commands + "(echo \"end of answer\")\n", patience);
    // After an error, Z3 may have lost track of what was asserted (its issue 4677).
    if (!answer || answer->find("(error") != std::string::npos) stop();
    return answer;
  } catch (...) {
    stop();
    throw;
  }
}

}  // namespace mutilde::cli
