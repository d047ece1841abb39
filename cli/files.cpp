#include "cli/files.hpp"

#include <spawn.h>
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

std::string format_of(const std::string& path) {
  std::string suffix = std::filesystem::path(path).extension().string();
  std::ranges::transform(suffix, suffix.begin(),
                         [](unsigned char c) { return static_cast<char>(std::tolower(c)); });
  if (suffix == ".dot" || suffix == ".gv") return "dot";
  if (suffix == ".svg" || suffix == ".png") return suffix.substr(1);
  throw InputError(
      format("the name of a picture ends in .dot, .svg or .png, which '{}' does not", path));
}

void put(std::FILE* file, const std::string& text, const std::string& path) {
  if (std::fwrite(text.data(), 1, text.size(), file) != text.size() || std::fflush(file) != 0)
    fail("write", path);
}

// Waits for Graphviz, and ends it if a limit is reached first.
bool succeeds(pid_t child) {
  int status = 0;
  try {
    while (waitpid(child, &status, WNOHANG) == 0) {
      meter.renew();
      usleep(2000);
    }
  } catch (const LimitReached&) {
    kill(child, SIGKILL);
    waitpid(child, &status, 0);
    throw;
  }
  return WIFEXITED(status) && WEXITSTATUS(status) == 0;
}

void render(const std::string& dot, const std::string& kind, std::FILE* out,
            const std::string& path) {
  const File in(std::tmpfile());
  if (!in) fail("prepare", path);
  put(in.get(), dot, path);
  if (std::fseek(in.get(), 0, SEEK_SET) != 0) fail("prepare", path);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, fileno(in.get()), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, fileno(out), STDOUT_FILENO);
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
}

}  // namespace

std::string read_file(const std::string& path) {
  const File file(path == "-" ? stdin : std::fopen(path.c_str(), "rb"));
  if (!file) fail("read", path);
  std::string bytes;
  std::array<char, 8192> block{};
  while (std::feof(file.get()) == 0) {
    bytes.append(block.data(), std::fread(block.data(), 1, block.size(), file.get()));
    if (std::ferror(file.get()) != 0) fail("read", path);
    if (bytes.size() > kLargestFile)
      throw LimitReached(Limit::Size, path + " is larger than 256 MB, the most that is read");
  }
  return bytes;
}

void require_picture_name(const std::string& path) { format_of(path); }

void write_picture(const std::string& path, const std::string& dot) {
  const std::string kind = format_of(path);
  const std::string draft = format("{}.{}.part", path, getpid());
  const File file(std::fopen(draft.c_str(), "wbx"));
  if (!file) fail("write", path);
  try {
    if (kind == "dot")
      put(file.get(), dot, path);
    else
      render(dot, kind, file.get(), path);
    if (std::rename(draft.c_str(), path.c_str()) != 0) fail("write", path);
  } catch (...) {
    unlink(draft.c_str());
    throw;
  }
}

}  // namespace mutilde::cli
