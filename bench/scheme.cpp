// Scheme programs: the evaluator against Guile, and the emitted JavaScript against direct
// JavaScript.
#include "base/text.hpp"
#include "bench/measure.hpp"
#include "cli/terminal.hpp"

namespace mutilde::bench {
namespace {

constexpr unsigned kRuns = 3;

std::string program_for(const std::string& call) {
  std::string path = scratch(split(call, ' ')[0] + ".scm");
  write_file(path,
             format("{}(display ({}))\n(newline)\n", cli::read_file(source("programs.scm")), call));
  return path;
}

void emit_javascript(const std::string& path) {
  measure(
      {"sh", "-c",
       format("{0} cps -f {1} --emit js > {1}.js", shell_word(MUTILDE_PROGRAM), shell_word(path))});
}

std::string ratio(const Measurement& own, const Measurement& peer, const std::string& work) {
  require(own.output == peer.output, "the same answer on " + work);
  return format("{:.2f}", own.seconds / peer.seconds);
}

void race_guile(const std::string& call) {
  const std::string path = program_for(call);
  const std::string compiled = path + ".go";
  measure({"guile", "-c",
           format("(use-modules (system base compile)) (compile-file \"{}\" #:output-file \"{}\")",
                  path, compiled)});
  const Measurement own = mutilde({"run", path}, kRuns);
  Words cells{
      "`(" + call + ")`", time_and_memory(own),
      ratio(own, measure({"guile", "--no-auto-compile", path}), call),
      ratio(own, measure({"guile", "-c", format("(load-compiled \"{}\")", compiled)}, kRuns), call),
      ""};
  if (!call.starts_with("ctak")) {
    emit_javascript(path);
    cells.back() =
        ratio(measure({"node", path + ".js"}, kRuns),
              measure(split("node " + source("peers/direct.js") + " " + call, ' '), kRuns), call);
  }
  row(cells);
}

Measurement translation_of(unsigned definitions) {
  std::string text = "(define (f0 x) x)\n";
  for (unsigned at = 1; at < definitions; ++at)
    text += format(
        "(define (f{0} x) (if (< x {0}) (+ 1 (f{1} (f{1} x))) (let ((y (f{1} 0))) (* y y))))\n", at,
        at - 1);
  write_file(scratch("long.scm"), text);
  return mutilde({"cps", "-f", scratch("long.scm"), "--emit", "js"}, kRuns);
}

}  // namespace

void scheme_programs() {
  heading("Scheme", {"work", "mutilde", "/ Guile, interpreted", "/ Guile, compiled",
                     "emitted / direct JavaScript"});
  for (const char* call : {"tak 30 20 10", "ctak 22 16 8", "fib 35", "queens 11"}) race_guile(call);
  heading("Loops and depth", {"work", "mutilde", "emitted JavaScript"});
  for (const std::string call : {"count-up 1000000", "count-up 100000000", "deep 1000000"}) {
    const std::string path = program_for(call);
    emit_javascript(path);
    const Measurement own = mutilde({"run", path});
    const Measurement emitted = measure({"node", path + ".js"});
    require(own.code == 0 && own.output == emitted.output, "the same answer on " + call);
    row({"`(" + call + ")`", time_and_memory(own), time_and_memory(emitted)});
  }
  const double growth = translation_of(10'000).seconds / translation_of(1000).seconds;
  target("Time to translate 10,000 definitions over that for 1,000, at most 15", growth,
         growth <= 15);
}

}  // namespace mutilde::bench
