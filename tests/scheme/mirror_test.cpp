// The proof that one translation mirrors another.
#include "scheme/cps/mirror.hpp"

#include "scheme/syntax/reader.hpp"
#include "syntax/traverse.hpp"
#include "tests/scheme/support.hpp"

namespace mutilde::scheme {
namespace {

bool mirrors(const std::string& ours, const std::string& theirs) {
  return Mirror(read_program(ours), {read_program(ours), {}}, read_program(theirs))
      .proves(Name("f"), Name("f"));
}

// With one node changed: operands or branches swapped, a statement dropped, or another constant.
Term mutant_of(const Term& term, Random& random) {
  std::size_t countdown = random.below(term->size);
  return replace(term, [&](const Term& part, std::uint32_t /*depth*/) -> Term {
    if (countdown-- != 0) return {};
    if (part->is(Kind::Branches)) return make(Kind::Branches, part->second, part->first);
    if (is_sequence(part)) return part->body();
    if (part->is(Kind::Constant)) return integer(41);
    if (part->is(Kind::Argument) && part->second && !part->first->is(Kind::Procedure) &&
        part->first->is(Kind::Constant))
      return make(Kind::Argument, part->second->first, with_child(part->second, 0, part->first));
    countdown = 0;
    return {};
  });
}

TEST_CASE(
    "the naive translation is mirrored by the one in one pass, and by no mutant that differs") {
  Random random(26);
  std::size_t mirrored = 0;
  std::size_t differing = 0;
  constexpr std::size_t kPrograms = 400 / kFewer;
  for (std::size_t turn = 0; turn < kPrograms; ++turn) {
    const RandomProgram made = random_scheme(random, Effects::All);
    const Program source = read_program(
        without_marks(made.definitions + "(define result " + made.expression + ") (write result)"));
    const Translated naive = translated(source, {true, turn % 2 == 0});
    Program target = to_cps(source, {false, turn % 2 == 0});
    const auto is_mirrored = [&] {
      return Mirror(source, naive, target).proves(Name("result"), Name("result"));
    };
    const std::string right = shown(runtime::run(target));
    mirrored += is_mirrored() ? 1U : 0U;
    Term& changed = target.forms[random.below(target.forms.size())].term;
    changed = mutant_of(changed, random);
    const std::optional<std::string> seen =
        within_fuel(2'000'000, [&] { return std::optional(shown(runtime::run(target))); });
    if (!seen || *seen == right) continue;
    ++differing;
    INFO(write_program(target));
    REQUIRE_FALSE(is_mirrored());
  }
  CHECK(mirrored > kPrograms * 95 / 100);
  CHECK(differing > kPrograms / 10);
}

TEST_CASE("a mirror minds order, identity, state and what its hypotheses say") {
  const std::string counter = "(define n 0) (define (g) (set! n (+ n 1)))";
  CHECK(mirrors(counter + "(define (f) (let ((a n)) (g) a))",
                counter + "(define (f) ((lambda (b) (g) b) n))"));
  CHECK_FALSE(
      mirrors(counter + "(define (f) (let ((a n)) (g) a))", counter + "(define (f) (g) n)"));
  CHECK_FALSE(mirrors(counter + "(define (f) n)", counter + "(g) (define (f) n)"));
  CHECK_FALSE(mirrors("(define (g) 1) (define (f) (g))", "(define (g) 2) (define (f) (g))"));
  CHECK_FALSE(mirrors("(define (f) (let ((a (lambda () 0))) (eq? a a)))",
                      "(define (f) (eq? (lambda () 0) (lambda () 0)))"));
  CHECK_FALSE(mirrors("(define (f) (let* ((a (lambda () 0)) (m (lambda () a))) (eq? (m) (m))))",
                      "(define (f) (let ((m (lambda () (lambda () 0)))) (eq? (m) (m))))"));
  CHECK_FALSE(mirrors("(define (f x) (let ((a x)) (set! x 1) a))", "(define (f x) (set! x 1) x)"));
  CHECK_FALSE(mirrors("(define (f x) (car x) 1)", "(define (f x) 1)"));
}

}  // namespace
}  // namespace mutilde::scheme
