// The equations of Scheme against everything else that runs it.
#include "tests/scheme/routes.hpp"

#include "scheme/cps/javascript.hpp"
#include "scheme/definition/equations.hpp"
#include "scheme/syntax/expander.hpp"
#include "syntax/traverse.hpp"
#include "tests/cli/program.hpp"
#include "tests/support/uses.hpp"

namespace mutilde::scheme {
namespace {

// Each program is run in a module of its own. `@` makes a call whose parts go from the left.
constexpr const char* kOnGuile = R"(
(define in-order '(define-syntax @ (syntax-rules ()
  ((_ "next" (x ...) y z ...) (let ((v y)) (@ "next" (x ... v) z ...))) ((_ "next" (x ...)) (x ...))
  ((_ x ...) (@ "next" () x ...)))))
(set-port-encoding! (current-input-port) "UTF-8")
(do ((forms (read) (read))) ((eof-object? forms))
  (let ((module (make-fresh-user-module)))
    (eval in-order module)
    (catch #t (lambda () (for-each (lambda (form) (eval form module)) forms)) (lambda _ (display "wrong")))
    (display "~")))
)";

// Collects programs, and compares what each route makes of them with what the equations say.
class Routes {
 public:
  /// A program with marks, whose last expression is written. R7RS fixes that only if it
  /// `is_proper`.
  void add(const std::string& definitions, const std::string& expression, bool is_proper,
           const std::vector<CpsStyle>& styles) {
    const std::string text = without_marks(definitions + expression);
    INFO(text);
    const scheme::Outcome defined = run_by_equations(read_program(text));
    const std::string expected = shown(defined);
    REQUIRE(ran(text) == expected);
    if (const std::optional<std::string> own = by_kernel(text)) {
      REQUIRE(*own == expected);
      ++on_kernel;
    }
    ++programs;
    wrong += defined.ending == scheme::Outcome::Ending::Wrong ? 1 : 0;
    const bool is_one_value = !defined.value || !defined.value->is(Kind::Sealed);
    if (defined.ending > scheme::Outcome::Ending::Wrong || !is_one_value) return;
    const std::string writing = definitions + "(write " + expression + ")";
    const Program program = read_program(without_marks(writing));
    if (is_proper)
      guile_.push_back(
          {"((import (scheme base) (scheme char) (scheme cxr) (scheme lazy) (scheme inexact) "
           "(scheme read) (scheme "
           "case-lambda))" +
               writing + ")",
           expected, text});
    for (const CpsStyle style : styles) {
      node_.push_back(
          {format("(() => {{{}}})(); process.stdout.write('~');", emit_javascript(program, style)),
           expected, text});
      if (!is_proper) continue;
      const Program target = with_hidden_definitions(to_cps(program, Manner::of(style)));
      guile_.push_back({"(" + write_program(target, Imports::Always) + ")", expected, text});
    }
  }

  void check_hosts() const {
    const Sandbox box;
    box.write("run.scm", kOnGuile);
    box.write("all.txt", joined(texts_of(guile_, &Run::code), "\n"));
    box.write("all.js", "console.error = () => process.stdout.write('wrong');\n" +
                            joined(texts_of(node_, &Run::code), "\n"));
    compare(guile_, box.run("guile --no-auto-compile run.scm < all.txt 2> /dev/null").out);
    compare(node_, box.run("node all.js").out);
  }

  std::size_t programs = 0;
  std::size_t on_kernel = 0;
  std::size_t wrong = 0;

 private:
  struct Run {
    std::string code;
    std::string expected;
    std::string source;
  };

  static void compare(const std::vector<Run>& runs, const std::string& printed) {
    std::size_t begin = 0;
    for (const Run& run : runs) {
      const std::size_t end = printed.find('~', begin);
      INFO(run.source << "\n" << run.code.substr(0, 60));
      REQUIRE(end != std::string::npos);
      CHECK(printed.substr(begin, end - begin) == run.expected);
      begin = end + 1;
    }
  }

  std::vector<Run> guile_;
  std::vector<Run> node_;
};

std::set<std::string> symbols_in(const std::string& text) {
  std::set<std::string> found;
  for (const Syntax& form : read_data(Source("", text))) {
    for_each_node(form.datum, [&](const Term& part) {
      if (is_constant(part, Type::Symbol)) found.insert(part->name.text());
      return true;
    });
  }
  return found;
}

// The standard ones that the kernel can run. library_test.cpp has a use of each other.
std::set<std::string> runnable_names() {
  std::set<std::string> names;
  for (const Primitive& row : primitives()) {
    const Traits& traits = traits_of(row);
    const bool is_left_out =
        row.is_opaque || traits.winds || (traits.writes & types(Type::String, Type::Other)) != 0;
    const auto is_hosts = [](const Primitive& one) {
      return one.is(Action::Host) || one.wants(0) == types(Type::Other);
    };
    if (!row.is_ours() && !is_left_out && !uses(primitive(row.name, row.least), is_hosts))
      names.insert(row.name);
  }
  for (const char* name :
       {"bytevector", "make-bytevector", "string->utf8", "features", "current-error-port",
        "make-parameter", "error-object-message", "error-object-irritants"})
    names.erase(name);
  return names;
}

// With one operand of its first marked call replaced by a misfit, left out, or added.
std::vector<std::string> misuses_of(const std::string& text) {
  const Term whole = read_data(Source("", text))[0].stripped();
  Term call;
  for_each_node(whole, [&](const Term& part) {
    if (!call && part->is(Kind::Cons) && part->car() == symbol("@")) call = part;
    return !call;
  });
  const Terms items = call ? items_of(call) : Terms();
  std::vector<Terms> variants;
  if (items.size() > 2) variants.emplace_back(items.begin(), items.end() - 1);
  if (call) variants.emplace_back(items).push_back(integer(0));
  for (std::size_t at = 2; at < items.size(); ++at) {
    for (const char* misfit : {"-1", "'(1 . 2)", "\"s\"", "(vector)"})
      variants.emplace_back(items)[at] = read_data(Source("", misfit))[0].stripped();
  }
  return texts_of(variants, [&](const Terms& variant) {
    return write_datum(replace(whole, [&](const Term& part, std::uint32_t /*depth*/) {
      return part.get() == call.get() ? list(variant) : Term();
    }));
  });
}

TEST_CASE("random programs reach every form and primitive, and long runs") {
  Random random(5);
  std::set<std::string> missing = runnable_names();
  for (const std::string& keyword : Expander::keyword_names()) missing.insert(keyword);
  for (const char* outer : {"import", "define-library", "include"}) missing.erase(outer);
  Fuel longest = 0;
  for (int turn = 0; turn < 3000; ++turn) {
    const RandomProgram program = random_scheme(random, Effects::All);
    for (const std::string& name : symbols_in(program.definitions)) missing.erase(name);
    const Budget budget(Limits{});
    ran(without_marks(program.definitions + program.expression));
    longest = std::max(longest, fuel_used());
  }
  CHECK(missing == std::set<std::string>());
  CHECK(longest > 50'000);
}

TEST_CASE(
    "on random programs with state, control and identity, every route agrees with the equations") {
  Random random(6);
  Routes routes;
  constexpr std::array kEffects{Effects::None, Effects::Some, Effects::All, Effects::All};
  for (std::size_t turn = 0; turn < 1000 / kFewer; ++turn) {
    const RandomProgram made = random_scheme(random, kEffects[turn % kEffects.size()]);
    routes.add(made.definitions, made.expression, true,
               {CpsStyle::OnePass, CpsStyle::Plotkin, CpsStyle::Fischer});
  }
  routes.check_hosts();
  CHECK(routes.wrong < routes.programs / 10);
  CHECK(routes.on_kernel > routes.programs * 9 / 10);
}

TEST_CASE("each row of the table does the same on every route, with good and with bad operands") {
  Random random(7);
  Routes good;
  Routes bad;
  std::set<std::string> untried = runnable_names();
  for (const std::string& use : uses_of_everything()) {
    for (const std::string& name : symbols_in(use)) {
      if (has(use, "(@ " + name + " ") || has(use, "(@ " + name + ")")) untried.erase(name);
    }
    for (int turn = 0; turn < 3; ++turn)
      good.add("", with_plain_parts(use, random), true, {CpsStyle::OnePass});
    for (const std::string& misuse : misuses_of(with_plain_parts(use, random)))
      bad.add("", misuse, false, {CpsStyle::OnePass});
  }
  CHECK(good.on_kernel == good.programs);
  for (const std::string& use : uses_beyond_the_kernel()) {
    good.add("", with_plain_parts(use, random), true, {CpsStyle::OnePass, CpsStyle::Fischer});
    for (const std::string& misuse : misuses_of(with_plain_parts(use, random)))
      bad.add("", misuse, false, {CpsStyle::OnePass});
  }
  good.check_hosts();
  bad.check_hosts();
  CHECK(untried == std::set<std::string>());
  CHECK(good.wrong == 0);
  CHECK(bad.wrong > bad.programs / 2);
}

}  // namespace
}  // namespace mutilde::scheme
