#include "cli/files.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <memory>

#include "base/budget.hpp"
#include "base/error.hpp"
#include "base/text.hpp"

extern char** environ;  // Only some systems declare it.

namespace mutilde::cli {
namespace {

constexpr std::size_t kLargestFile = std::size_t{256} << 20U;

struct Closer {
  void operator()(std::FILE* file) const {
    if (file != stdin) static_cast<void>(std::fclose(file));
  }
};
using File = std::unique_ptr<std::FILE, Closer>;

[[noreturn]] void fail(const char* action, const std::string& path) {
  throw InputError(format("cannot {} {}: {}", action, path, std::strerror(errno)));
}

void put(std::FILE* file, const std::string& text, const std::string& path) {
  if (std::fwrite(text.data(), 1, text.size(), file) != text.size() || std::fflush(file) != 0)
    fail("write", path);
}

// Waits for Graphviz, and ends it if a limit is reached first.
bool succeeds(pid_t child) {
  int status = 0;
  pid_t ended = 0;
  try {
    while ((ended = waitpid(child, &status, WNOHANG)) == 0) {
      meter.check();
      usleep(2000);
    }
  } catch (const LimitReached&) {
    kill(child, SIGKILL);
    waitpid(child, &status, 0);
    throw;
  }
  return ended == child && WIFEXITED(status) && WEXITSTATUS(status) == 0;
}

// The file that a chain of links leads to, which need not exist.
std::string behind_links(const std::string& path) {
  std::filesystem::path target = path;
  std::error_code none;
  for (int links = 0; std::filesystem::is_symlink(target, none); ++links) {
    if (links == 40) throw InputError("cannot write " + path + ": its links form a loop");
    target = target.parent_path() / std::filesystem::read_symlink(target, none);
  }
  return target.string();
}

// A pipe may stay silent for ever, so it is polled, and the limits are checked meanwhile.
std::string read_all(int descriptor, const std::string& path) {
  const auto require_small = [&](std::size_t size) {
    if (size > kLargestFile)
      throw LimitReached(Limit::Size, path + " is larger than 256 MB, the most that is read");
  };
  std::string bytes;
  pollfd input{descriptor, POLLIN, 0};
  if (struct stat facts{}; fstat(input.fd, &facts) == 0 && S_ISREG(facts.st_mode)) {
    require_small(static_cast<std::size_t>(facts.st_size));
    bytes.reserve(static_cast<std::size_t>(facts.st_size));
  }
  std::array<char, 16384> block{};
  for (;; meter.check()) {
    if (poll(&input, 1, 20) <= 0) continue;
    const ssize_t length = read(input.fd, block.data(), block.size());
    if (length == 0) return bytes;
    if (length < 0 && errno != EINTR && errno != EAGAIN) fail("read", path);
    if (length < 0) continue;
    require_small(bytes.size() + static_cast<std::size_t>(length));
    bytes.append(block.data(), static_cast<std::size_t>(length));
  }
}

}  // namespace

// An old file gives its owner and mode to the new one. A device or a pipe is written as it is.
void write_file(const std::string& path, const std::string& bytes) {
  struct stat old{};
  const bool exists = stat(path.c_str(), &old) == 0;
  if (exists && access(path.c_str(), W_OK) != 0) fail("write", path);
  if (exists && !S_ISREG(old.st_mode)) {
    const File file(std::fopen(path.c_str(), "wb"));
    if (!file) fail("write", path);
    return put(file.get(), bytes, path);
  }
  const std::string target = behind_links(path);
  const std::string draft = format("{}.{}.part", target, getpid());
  const File file(std::fopen(draft.c_str(), "wbx"));
  if (!file) fail("write", path);
  try {
    if (exists) {
      // Only root may give a file away; for others, the group alone may be kept.
      const int descriptor = fileno(file.get());
      const bool same_group = fchown(descriptor, old.st_uid, old.st_gid) == 0 ||
                              fchown(descriptor, static_cast<uid_t>(-1), old.st_gid) == 0;
      if (fchmod(descriptor, old.st_mode & (same_group ? 0777U : 0707U)) != 0) fail("write", path);
    }
    put(file.get(), bytes, path);
    if (std::rename(draft.c_str(), target.c_str()) != 0) fail("write", path);
  } catch (...) {
    unlink(draft.c_str());
    throw;
  }
}

std::string read_file(const std::string& path) {
  const int descriptor = path == "-" ? STDIN_FILENO : open(path.c_str(), O_RDONLY | O_NONBLOCK);
  if (descriptor < 0) fail("read", path);
  const File file(path == "-" ? stdin : fdopen(descriptor, "rb"));
  return read_all(descriptor, path);
}

std::string run_graphviz(const std::string& dot, const std::string& kind) {
  const std::string path = "the picture";
  const File out(std::tmpfile());
  const File in(std::tmpfile());
  if (!in || !out) fail("prepare", path);
  put(in.get(), dot, path);
  if (std::fseek(in.get(), 0, SEEK_SET) != 0) fail("prepare", path);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, fileno(in.get()), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, fileno(out.get()), STDOUT_FILENO);
  std::string program = "dot";
  std::string option = "-T" + kind;
  const std::array<char*, 3> arguments{program.data(), option.data(), nullptr};
  pid_t child = 0;
  const int failure = posix_spawnp(&child, "dot", &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (failure != 0)
    throw InputError(
        format("cannot run Graphviz's dot ({}); install graphviz, or write a .dot file",
               std::strerror(failure)));
  if (!succeeds(child)) throw InputError("Graphviz's dot failed, so " + path + " was not written");
  std::rewind(out.get());
  return read_all(fileno(out.get()), path);
}

// No more than a line, so that what follows is left for whoever reads next.
std::string read_some_input() {
  std::string line;
  pollfd input{STDIN_FILENO, POLLIN, 0};
  for (char byte = 0; byte != '\n'; meter.check()) {
    if (poll(&input, 1, 20) <= 0) continue;
    const ssize_t length = read(input.fd, &byte, 1);
    if (length == 0 || (length < 0 && errno != EINTR && errno != EAGAIN)) break;
    if (length > 0) line += byte;
  }
  return line;
}

}  // namespace mutilde::cli
