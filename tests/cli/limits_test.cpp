// Each limit holds from reading to printing. `./dev bench limits` measures how closely.
#include "tests/cli/program.hpp"

namespace mutilde {
namespace {

// d40 is small as a graph, and has 2^42 nodes as a tree.
void write_doubling(const Sandbox& box) {
  std::string text = "d0 = \\x. x;\n";
  for (int level = 1; level <= 40; ++level)
    text += format("d{0} = \\f. f d{1} d{1};\n", level, level - 1);
  box.write("d.mu", text);
}

// With the address space capped, memory that is not counted would end in the system's refusal.
Case stops(const std::string& arguments, const std::string& cause) {
  return {"ulimit -v 500000; mutilde " + arguments + " > out; code=$?; head -c 500 out; exit $code",
          3, cause, "the system"};
}

TEST_CASE("printing is within the limits") {
  const Sandbox box;
  write_doubling(box);
  const std::string limits = " --load d.mu --memory 100";
  check_cases(
      box, {stops("translate d40 --to lambda-mu-env --json" + limits, "too many to print"),
            stops("translate d23 --de-bruijn --json" + limits, "--memory"),
            stops("translate d30 --blc" + limits, "too many nodes"),
            stops("translate d24 --blc" + limits, "--memory"),
            stops("machine 'I d23' --json" + limits, "--memory"),
            stops("reduce 'I d23' --json --load d.mu --timeout 0.05", "--timeout"),
            stops("reduce 'I d23' --trace --json" + limits, "--memory"),
            stops("domain K --rank 1 --responses powerset:20 --list --json" + limits, "--memory")});
}

TEST_CASE("threads share one limit on memory") {
  const Sandbox box;
  const auto within = [](const std::string& arguments) {
    return Case{"mutilde " + arguments + " --memory 100 --timeout 5", 3, "raises it"};
  };
  check_cases(box, {within("denote '5 5 5' --rank 4 --summary --jobs 16"),
                    within("denote '5 5 5' --rank 4 --summary --jobs 1024"),
                    {"mutilde check --size 11 --memory 20 --jobs 1024", 0, "preserved"}});
}

TEST_CASE("reading is within the limits") {
  const Sandbox box;
  REQUIRE(box.run("truncate -s 300M huge.mu; head -c 40M /dev/zero | tr '\\0' '#' > comment.mu; "
                  "mkfifo silent")
              .code == 0);
  check_cases(box, {stops("run comment.mu --memory 100", "--memory"),
                    stops("normalize I --load comment.mu --memory 100", "--memory"),
                    stops("check --merge comment.mu --memory 100", "--memory"),
                    stops("repl --memory 20 < comment.mu", "--memory"),
                    stops("run huge.mu --memory 100", "larger than 256 MB"),
                    stops("normalize -f /dev/zero --memory 100", "--memory"),
                    stops("normalize -f silent --timeout 0.1", "--timeout")});
}

TEST_CASE("Ctrl-C works while reading, printing and writing") {
  const Sandbox box;
  write_doubling(box);
  const auto interrupted = [](const std::string& line, const std::string& shows) {
    return Case{"timeout --preserve-status -k 60 -s INT 0.5 mutilde " + line, 3, shows};
  };
  REQUIRE(box.run("mkfifo silent full").code == 0);
  check_cases(box, {interrupted("normalize -f silent", "interrupted"),
                    interrupted("translate d20 --load d.mu --to lambda-mu-env --json 1<> full", ""),
                    interrupted("domain C --list --full 1<> full", "")});
  // The signal comes during the work, and the report then finds the pipe full.
  Case stalled = interrupted("check --size 24 >&3", "");
  stalled.line = "exec 3<> full; timeout 0.2 cat /dev/zero >&3; " + stalled.line;
  check_cases(box, {stalled});
}

TEST_CASE("files are found and replaced through their links") {
  const Sandbox box;
  box.write("real/lib.mu", "seven = 7;");
  box.write("real/deep/main.mu", R"(import "../lib.mu"; assert seven == 7;)");
  box.write("real/deep/twice.mu",
            R"(import "../lib.mu"; import "../../real/lib.mu"; assert seven == 7;)");
  box.write("bin/dot", "#!/bin/sh\necho half; exit 1\n");
  box.write("killed/dot", "#!/bin/sh\necho half; kill -9 $$\n");
  REQUIRE(box.run("ln -s real/deep link; chmod +x bin/dot killed/dot").code == 0);
  const auto kept = [](const std::string& start) {
    return Case{"echo good > p.svg; " + start +
                    " mutilde tree Y --output p.svg; code=$?; cat p.svg; exit $code",
                2, "was not written\ngood"};
  };
  check_cases(
      box, {{"mutilde run link/main.mu", 0, "holds"},
            {"mutilde run link/twice.mu", 0, "holds"},
            {"echo 'seven = 0;' > lib.mu; mutilde run link/main.mu", 0, "holds"},
            {"echo old > real/a.dot; ln -s real/a.dot a.dot; mutilde tree Y --output a.dot; test "
             "-L a.dot && cat real/a.dot",
             0, "digraph"},
            {"ln -s real/new.dot b.dot; mutilde tree Y --output b.dot; test -L b.dot && cat "
             "real/new.dot",
             0, "digraph"},
            {"touch c.svg; chmod 600 c.svg; mutilde tree Y --output c.svg; stat -c mode=%a c.svg",
             0, "mode=600"},
            {"mkfifo d.dot; cat d.dot & mutilde tree Y --output d.dot; wait; test -p d.dot", 0,
             "digraph"},
            kept("PATH=bin:$PATH env --ignore-signal=CHLD"),
            kept("PATH=killed:$PATH env --ignore-signal=CHLD"),
            {"env --ignore-signal=CHLD mutilde tree Y --output p.svg; cat p.svg", 0, "<svg"}});
}

TEST_CASE("replay lines work for any name") {
  const Sandbox box;
  for (const char* term : {"`a\"b`", "`a=b`", "`-x y'`", "`mu`", R"({mu ["a""=b"] x})"}) {
    const std::vector<std::string> lines =
        split(box.run(format("mutilde equal {} Omega", shell_word(term))).out, '\n');
    check_cases(box, {{lines.at(lines.size() - 3), 0, ": 1\n", "note"}});
  }
}

TEST_CASE("long output is cut, or broken into lines that LaTeX takes") {
  const Sandbox box;
  const auto typeset = [](const std::string& arguments) {
    return Case{
        R"({ echo '\documentclass{article}\begin{document}'; mutilde )" + arguments +
            R"( --latex; echo '\end{document}'; } > p.tex; pdflatex -halt-on-error -interaction=nonstopmode p.tex)",
        0, "Output written", "Overfull"};
  };
  check_cases(box, {{"mutilde domain C --list | wc -l", 0, "64"},
                    {"mutilde domain C --list --full | wc -l", 0, "120552"},
                    {"mutilde normalize 'power 10 5' --latex", 0, R"(\[ 100000 \])"},
                    typeset("normalize 'power 10 5'"),
                    typeset("normalize 'power 10 5' --full"),
                    typeset("cps 3000"),
                    typeset("translate 3000 --de-bruijn"),
                    typeset("reduce 'times 9 9' --trace")});
}

}  // namespace
}  // namespace mutilde
