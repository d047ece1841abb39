// `equal` on Scheme programs that are ten times as long, wide or deep.
#include <algorithm>
#include <fstream>

#include "base/text.hpp"
#include "bench/measure.hpp"

namespace mutilde::bench {
namespace {

struct Family {
  const char* name;
  const char* signature;
  const char* start;
  const char* piece;  ///< It is repeated, with its number for {0} and the next for {1},
  std::array<const char*, 2> middles;
  const char* closing;  ///< and so is this.
  const char* end;
};

void write_side(const std::string& path, const Family& family, std::size_t count,
                std::size_t side) {
  std::ofstream file(path);
  file << family.start;
  for (std::size_t at = 0; at < count; ++at) file << format(family.piece, at, at + 1);
  file << format(family.middles[side], count);
  for (std::size_t at = 0; at < count; ++at) file << family.closing;
  file << family.end;
}

}  // namespace

void scheme_scaling() {
  constexpr std::size_t kUsual = 2'000;
  const std::vector<Family> families{
      {"clauses of a `cond`",
       "int -> any",
       "(lambda (x) (cond ",
       "((= x {0}) {1})",
       {"(else x)", "(else (begin 0 x))"},
       "",
       "))"},
      {"bindings of a `let*`",
       "int -> any",
       "(lambda (x0) (let* (",
       "(x{1} (+ x{0} 1))",
       {") x{}", ") (if #t x{} 0)"},
       "",
       "))"},
      {"nested `lambda`s", "any", "", "(lambda (x) ", {"x", "(let ((y x)) y)"}, ")", ""},
      {"nested operands",
       "int -> any",
       "(lambda (x) ",
       "(+ {0} ",
       {"x", "(let ((y x)) y)"},
       ")",
       ")"},
      {"operands of one call",
       "any",
       "(lambda (f x) (f ",
       "(cons x {0})",
       {"x", "(let ((y x)) y)"},
       "",
       "))"},
      {"calls of the outside",
       "any",
       "(lambda (f x) ",
       "(f {0})",
       {"x", "(let ((y x)) y)"},
       "",
       ")"},
      {"assignments",
       "any",
       "(lambda (x) (let ((y 0)) ",
       "(set! y (cons {0} y))",
       {"(cons x y)", "(set! x (cons x y)) x"},
       "",
       "))"},
      {"fields of a vector",
       "any",
       "(lambda (x) (vector ",
       "{0} ",
       {"x", "(let ((y x)) y)"},
       "",
       "))"},
      {"definitions",
       "any",
       "(define (f0 x) x)",
       "(define (f{1} x) (cons {0} (f{0} x)))",
       {"f{}", "(lambda (x) (f{} x))"},
       "",
       ""}};
  const std::array paths{scratch("left.scm"), scratch("right.scm")};
  heading("`equal` on Scheme, from 2,000 to 20,000", {"of", "time", "ten times as many", "ratio"});
  double worst = 0;
  for (const Family& family : families) {
    std::vector<double> seconds;
    for (const std::size_t count : {kUsual, 10 * kUsual}) {
      for (const std::size_t side : {0U, 1U}) write_side(paths[side], family, count, side);
      const Measurement run =
          mutilde({"equal", "-f", paths[0], "-f", paths[1], "--signature", family.signature}, 5);
      require(run.output.starts_with("equal"), format("equal on {}", family.name));
      seconds.push_back(run.seconds);
    }
    worst = std::max(worst, seconds[1] / seconds[0]);
    row({family.name, format("{:.0f} ms", 1000 * seconds[0]),
         format("{:.0f} ms", 1000 * seconds[1]), format("{:.1f}", seconds[1] / seconds[0])});
  }
  target("Greatest ratio, at most 13", worst, worst <= 13);
}

}  // namespace mutilde::bench
