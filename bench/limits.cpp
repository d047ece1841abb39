// How closely the limits hold on explosive input, and how the time grows with the count of things.
#include <algorithm>
#include <fstream>

#include "base/text.hpp"
#include "bench/measure.hpp"

namespace mutilde::bench {
namespace {

// The pattern gets the number of the line, and that of the one before.
struct Text {
  const char* start;
  const char* pattern;
  const char* end = "";
};

void write_text(const std::string& path, const Text& text, std::size_t count) {
  std::ofstream file(path);
  file << text.start;
  for (std::size_t number = 1; number <= count; ++number)
    file << format(text.pattern, number, number - 1);
  file << text.end;
}

// Messages go to a file, so that they are written but not shown.
Measurement in_scratch(const std::string& arguments, unsigned runs = 1) {
  return measure({"sh", "-c",
                  format("cd {} && exec {} {} 2> messages", shell_word(scratch("")),
                         shell_word(MUTILDE_PROGRAM), arguments)},
                 runs);
}

}  // namespace

void limits() {
  write_text(scratch("d.mu"), {"d0 = \\x. x;\n", "d{0} = \\f. f d{1} d{1};\n"}, 40);
  write_text(scratch("comment.mu"), {"#", "{0:100}"}, 1'000'000);
  write_text(scratch("many.mu"), {"", "n{0} = \\x. x x x x;\n"}, 800'000);
  write_text(scratch("hard.mu"), {"", "normalize 9 9 9 9;\n"}, 1);
  write_text(scratch("types.mu"), {"t0 = \\x f. f x x;\n", "t{0} = \\y. t{1} (t{1} y);\n"}, 6);
  const std::vector<std::string> requests{
      "denote '5 5 5' --rank 4 --jobs 1",
      "denote '5 5 5' --rank 4 --jobs 16",
      "denote '5 5 5' --rank 4 --jobs 1024",
      "denote '9 9 9 I' --via cps",
      "denote d24 --via cps",
      "denote '9 9 9' --model cbv --value",
      "denote '9000 (9000 succ)' --truncated",
      "denote '9 9 9 9 a b c'",
      "denote '9 9 I I' --at '[top]' --responses chain:100000",
      "equal '9 9 9' '9 9 8'",
      "equal 'd40 K' 'd39 I' --model cbn-stop",
      "below '9 9 9 9' I --model cbv",
      "tree '9 9 9 9'",
      "cps d40",
      "cps d22 --json",
      "cps d20 --emit js",
      "cps d20 --verify --style fischer",
      "check '9 9 9' --nodes 1e9",
      "check 'I d30' --model cbn-stop",
      "check --size 22 --jobs 1",
      "check --size 22 --jobs 1024",
      "check --random 1e12 --calculus lmmt --rank 4 --jobs 64",
      "check --size 20 --calculus moggi --property confluence",
      "check --merge comment.mu",
      "law '9 9 9 ?M = 9 9 8 ?M'",
      "law 'd40 ?M = ?M' --json",
      "reduce '9 9 9 9' --json",
      "reduce 'I d24' --trace --json",
      "reduce '9 9 9' --graph --nodes 1e9",
      "reduce 'I d40' --develop",
      "reduce '9 9 9' --calculus lambda-mu-env --trace --measure --steps 1e9",
      "normalize '9 9 9 9'",
      "normalize d40",
      "normalize d22 --full",
      "normalize '9 9 9' --model cbv --summary",
      "normalize '9 9 9' --decode numeral",
      "normalize 10000000",
      "normalize -f /dev/zero",
      "machine 'I d23' --json",
      "machine '9 9 9 9 I I' --steps 1e12",
      "machine '9 9 9 9 I I' --trace --steps 1e12",
      "translate d40 --to lambda-mu-env --json",
      "translate d24 --de-bruijn",
      "translate d23 --by delta",
      "translate d26 --blc",
      "type d40",
      "type t6 --load types.mu",
      "domain K --rank 1 --responses powerset:20 --list --json",
      "domain C --rank 1 --responses chain:60",
      "domain C --model cbv --rank 1000 --responses powerset:3",
      "rules --load many.mu",
      "run comment.mu",
      "run many.mu",
      "run hard.mu",
      "repl < hard.mu",
      "repl < comment.mu"};
  heading("Explosive input under `--memory 100 --timeout 1`", {"request", "exit", "used"});
  Measurement worst;
  std::size_t stopped = 0;
  for (const std::string& request : requests) {
    const Measurement run = in_scratch(request + " --load d.mu --memory 100 --timeout 1");
    row({"`" + request + "`", std::to_string(run.code), time_and_memory(run)});
    worst = {std::max(worst.seconds, run.seconds), std::max(worst.megabytes, run.megabytes)};
    stopped += run.code == 3 ? 1U : 0U;
  }
  target("Share that exit with 3, all",
         static_cast<double>(stopped) / static_cast<double>(requests.size()),
         stopped == requests.size());
  target("Most seconds, at most 2", worst.seconds, worst.seconds <= 2);
  target("Most megabytes, at most 200", worst.megabytes, worst.megabytes <= 200);
}

void growth() {
  struct Work {
    const char* what;
    std::size_t count;
    const char* arguments;
    Text text;
    Text other{"", ""};
  };
  const Text names{"f", " x{0}", " y"};
  const std::vector<Work> works{
      {"definitions", 10'000, "run one", {"", "n{0} = \\x. x y{0};\n"}},
      {"definitions, each normalised",
       3000,
       "run one",
       {"", "n{0} = \\x. x (I y{0}); normalize n{0};\n"}},
      {"like definitions, each traced",
       3000,
       "run one",
       {"", "n{0} = \\x. x; reduce n{0} y with trace;\n"}},
      {"recursive definitions", 10'000, "run one", {"", "rec n{0} = \\x. x n{0};\n"}},
      {"rules, listed",
       10'000,
       "run one",
       {"calculus c {\n", "rule r{0}: f{0} ?M => ?M;\n", "} rules with calculus c;"}},
      {"rules, as laws",
       300,
       "run one",
       {"calculus c {\n", "rule r{0}: I (f{0} ?M) => f{0} ?M;\n", "} law with calculus c;"}},
      {"rules, checked",
       10'000,
       "run one",
       {"calculus c {\n", "rule r{0}: f{0} ?M => ?M;\n", "} check f1 x with calculus c;"}},
      {"calculi",
       3000,
       "run one",
       {"", "calculus c{0} {{ rule r: f ?M => ?M; }} reduce f x with calculus c{0};\n"}},
      {"statements", 3000, "run one --json", {"", "assert I x{0} == x{0};\n"}},
      {"warnings", 3000, "run one", {"", "n{0} = Omgea;\n"}},
      {"warnings on one line", 3000, "run one", {"", "n{0} = λx.xx; m{0} = m{0}; "}},
      {"free names, distinct at the last",
       4000,
       "equal -f one -f other",
       names,
       {"f", " x{0}", " z"}},
      {"the same by value", 4000, "equal -f one -f other --model cbv", names, {"f", " x{0}", " z"}},
      {"free names, equal", 10'000, "equal -f one -f other", names, {"I f", " x{0}", " y"}},
      {"free names, in CPS", 10'000, "cps -f one", names},
      {"free names, typed", 10'000, "type -f one", names},
      {"free names, as a tree", 10'000, "tree -f one --json", names},
      {"free names, normalised", 10'000, "normalize -f one", names}};
  heading("Ten times as many", {"of", "count", "time", "ten times the count", "ratio"});
  double worst = 0;
  for (const Work& work : works) {
    std::vector<double> seconds;
    for (const std::size_t count : {work.count, 10 * work.count}) {
      write_text(scratch("one"), work.text, count);
      write_text(scratch("other"), work.other, count);
      const Measurement run = in_scratch(work.arguments, 5);
      require(run.code <= 1, format("deciding {}", work.what));
      seconds.push_back(run.seconds);
    }
    worst = std::max(worst, seconds[1] / seconds[0]);
    row({work.what, grouped(work.count), format("{:.0f} ms", 1000 * seconds[0]),
         format("{:.0f} ms", 1000 * seconds[1]), format("{:.1f}", seconds[1] / seconds[0])});
  }
  target("Greatest ratio, at most 13", worst, worst <= 13);
}

}  // namespace mutilde::bench
