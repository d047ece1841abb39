// The program on a real pseudo-terminal, and on pipes.
#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __APPLE__
#include <util.h>
#else
#include <pty.h>
#endif

#include <csignal>

#include "tests/support/process.hpp"
#include "tests/support/test.hpp"

namespace mutilde {
namespace {

class Terminal {
 public:
  Terminal(const Sandbox& box, const std::string& line) {
    const std::string command =
        format("cd {0}; export HOME={0} TERM=xterm PATH={1}:\"$PATH\"; unset NO_COLOR; exec {2}",
               shell_word(box.folder), shell_word(MUTILDE_BUILD), line);
    const winsize size{50, 200, 0, 0};
    child_ = forkpty(&master_, nullptr, nullptr, &size);
    if (child_ == 0) {
      static_cast<void>(std::signal(SIGINT, SIG_DFL));
      execl("/bin/sh", "sh", "-c", command.c_str(), nullptr);
      _exit(127);
    }
    REQUIRE(child_ > 0);
  }
  Terminal(const Terminal&) = delete;
  Terminal& operator=(const Terminal&) = delete;
  ~Terminal() {
    if (child_ > 0 && kill(child_, SIGKILL) == 0) waitpid(child_, nullptr, 0);
    close(master_);
  }

  void type(const std::string& keys) const {
    REQUIRE(write(master_, keys.data(), keys.size()) == static_cast<ssize_t>(keys.size()));
  }

  /// Returns what was shown up to the text.
  std::string wait_for(const std::string& text) {
    while (!has(shown_, text) && read_more()) {
    }
    INFO("waiting for " << text << " in " << shown_);
    REQUIRE(has(shown_, text));
    std::string before = shown_.substr(0, shown_.find(text));
    shown_.erase(0, before.size() + text.size());
    return before;
  }

  void ask(const std::string& keys, const std::string& answer) {
    wait_for("> ");
    type(keys + "\n");
    wait_for(answer);
  }

  int exit_code() {
    while (read_more()) {
    }
    int status = 0;
    const pid_t child = std::exchange(child_, 0);
    REQUIRE(waitpid(child, &status, 0) == child);
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
  }

 private:
  bool read_more() {
    pollfd ready{master_, POLLIN, 0};
    REQUIRE(poll(&ready, 1, 60'000) == 1);
    std::array<char, 4096> block{};
    const ssize_t length = read(master_, block.data(), block.size());
    if (length > 0) shown_.append(block.data(), static_cast<std::size_t>(length));
    return length > 0;
  }

  int master_ = -1;
  pid_t child_ = 0;
  std::string shown_;
};

TEST_CASE("the REPL on a terminal") {
  const Sandbox box;
  box.write("more.mu", "seven = 7;");
  box.write("broken.mu", "eight = 8; nine = (;");
  Terminal repl(box, "mutilde repl");
  repl.ask("thrice = λf x. f (f (f x))", "\n");
  repl.ask("equ\tthr\t, 3", "they are the same");
  repl.ask("thrice (", "error:");
  repl.ask(R"(normalize 9 9 I (9 9 I (9 9 I (9 9 9 I I))) with fuel 1e15)", "working");
  repl.type("\x03");
  repl.wait_for("interrupted");
  repl.ask(":load more.mu", "\n");
  repl.ask(":load more.mu", "\n");
  repl.ask(":load broken.mu", "error:");
  repl.ask(":names", "seven thrice\r");
  repl.ask("plus thrice seven", "= 10");
  repl.ask("\x1b[A", "= 10");
  repl.ask("plus 1\t2", "= 3");
  repl.ask("K\tI\tx 4", "= 4");
  repl.ask("\x1b[200~K thr\t5\x1b[201~", "thr\r\n");
  repl.ask(":model cbv", "model cbv");
  repl.ask("denote I with summary", "352 points");
  repl.ask(":step I (I y)", "1  beta_v");
  repl.ask("1", "1  beta_v");
  repl.ask("1", "normal in lambda-v");
  repl.ask(":help", ":forget");
  repl.wait_for("cbv> ");
  repl.type("\x04");
  CHECK(repl.exit_code() == 0);
  CHECK(has(box.read(".mutilde_history"), "seven"));
}

TEST_CASE("a sweep shows its progress, and Ctrl-C prints what was checked") {
  const Sandbox box;
  Terminal sweep(box, "mutilde check --size 19");
  sweep.wait_for("s left");
  sweep.type("\x03");
  CHECK(has(sweep.wait_for("not complete: interrupted"), "beta"));
  CHECK(sweep.exit_code() == 3);
}

TEST_CASE("colour, ASCII, long output and closed pipes") {
  const Sandbox box;
  CHECK(has(Terminal(box, "mutilde equal I I").wait_for("cbn"), "\x1b["));
  CHECK(!has(Terminal(box, "env NO_COLOR=1 mutilde equal I I").wait_for("cbn"), "\x1b["));
  const std::string plain = box.run(
                                   "mutilde run examples/tour.mu --ascii; mutilde equal '\\x y. x' "
                                   "'\\x. x' --ascii; mutilde type S --derivation --ascii")
                                .out;
  CHECK(std::ranges::all_of(plain, [](char c) { return c == '\n' || (c >= ' ' && c <= '~'); }));
  CHECK(has(box.run("mutilde normalize 5000").out, "--full"));
  CHECK(box.run("mutilde normalize 5000 --full").out.size() > 19'000);
  const Outcome piped = box.run("set -o pipefail; mutilde domain C --list | head -n 1");
  CHECK(piped.code == 0);
  CHECK(piped.err.empty());
  CHECK(box.run("mutilde equal I I > /dev/full").code == 2);
}

}  // namespace
}  // namespace mutilde
