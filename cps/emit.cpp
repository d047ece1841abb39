#include "cps/emit.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "cps/emitter.hpp"
#include "syntax/traverse.hpp"

namespace mutilde {
namespace {

/// One definition of the runtime, in both languages.
struct Definition {
  const char* name;
  std::string scheme;
  std::string javascript;
};

// `applying(x, k)` is the continuation that applies a function to x, `constant` makes an argument
// of a native value, and `halt` prints the value that it gets.
std::vector<Definition> conventions(Passing passing, CpsStyle style) {
  const bool first = style == CpsStyle::Fischer;
  const std::string takes[] = {first ? "(lambda (k) (lambda (x) " : "(lambda (x) (lambda (k) ",
                               first ? "k => x => () => " : "x => k => () => "};
  const Definition applying{"applying",
                            format("(lambda (x k) (lambda (f) (if (procedure? f) {} (fail))))",
                                   first ? "((f k) x)" : "((f x) k)"),
                            format("(x, k) => f => () => typeof f === 'function' ? {} : fail()",
                                   first ? "f(k)(x)" : "f(x)(k)")};
  if (passing == Passing::ByValue) {
    return {applying,
            {"constant", "(lambda (v) v)", "v => v"},
            {"successor", takes[0] + "(if (number? x) (k (+ x 1)) (fail))))",
             takes[1] + "typeof x === 'number' ? k(x + 1) : fail()"},
            {"halt", "show", "show"}};
  }
  if (style != CpsStyle::Model) {
    return {applying,
            {"constant", "(lambda (v) (lambda (k) (k v)))", "v => k => () => k(v)"},
            {"successor",
             "(constant " + takes[0] + "(x (lambda (v) (if (number? v) (k (+ v 1)) (fail)))))))",
             "constant(" + takes[1] + "x(v => () => typeof v === 'number' ? k(v + 1) : fail()))"},
            {"halt", "show", "show"}};
  }
  // With pairs, the last continuation is the number of successors that wait for the result.
  return {{"applying", "cons", "(x, k) => [x, k]"},
          {"constant",
           "(lambda (v) (lambda (k) (if (number? k) (show (if (number? v) (+ v k) v)) (fail))))",
           "v => k => typeof k === 'number' ? show(typeof v === 'number' ? v + k : v) : fail()"},
          {"successor", "(unpair (x k) (x (and (number? k) (+ k 1))))",
           "unpair((x, k) => () => x(typeof k === 'number' ? k + 1 : null))"},
          {"halt", "0", "0"}};
}

Definition top_continuation(std::optional<Decoding> decoding) {
  if (!decoding) return {"tp", "halt", "halt"};
  if (decoding == Decoding::Numeral) {
    return {"tp", "(applying successor (applying (constant 0) halt))",
            "applying(successor, applying(constant(0), halt))"};
  }
  return {"tp", R"((applying (constant "true") (applying (constant "false") halt)))",
          "applying(constant('true'), applying(constant('false'), halt))"};
}

std::string runtime(Passing passing, CpsStyle style, bool scheme,
                    std::optional<Decoding> decoding) {
  const std::string wanted = decoding ? decoding_names()[static_cast<std::size_t>(*decoding)] : "";
  std::vector<Definition> definitions{
      decoding
          ? Definition{"fail", format("(lambda () (error \"the result is not a {}\"))", wanted),
                       format("() => {{ throw new Error('the result is not a {}'); }}", wanted)}
          : Definition{"fail", "(lambda () (display \"a function\") (newline))",
                       "() => console.log('a function')"},
      {"show", "(lambda (v) (if (procedure? v) (fail) (begin (display v) (newline))))",
       "v => typeof v === 'function' ? fail() : console.log(String(v))"}};
  for (Definition& definition : conventions(passing, style))
    definitions.push_back(std::move(definition));
  definitions.push_back(top_continuation(decoding));
  std::string text;
  if (passing != Passing::ByValue && style == CpsStyle::Model) {
    text = scheme ? "  (define-syntax unpair\n    (syntax-rules ()\n"
                    "      ((_ (x k) body) (lambda (p) (if (pair? p) (let ((x (car p)) (k (cdr "
                    "p))) body) (fail))))))\n"
                  : "  const unpair = f => p => Array.isArray(p) ? f(p[0], p[1]) : fail();\n";
  }
  for (const Definition& definition : definitions) {
    text += scheme ? format("  (define {} {})\n", definition.name, definition.scheme)
                   : format("  const {} = {};\n", definition.name, definition.javascript);
  }
  return text;
}

}  // namespace

std::string emit(const Term& term, Passing passing, CpsStyle style, Language language,
                 std::optional<Decoding> decoding) {
  FreeNames free = free_names({term});
  std::erase(free.covariables, top_level());
  for (const std::vector<Name>& names : {free.variables, free.covariables}) {
    if (!names.empty())
      throw InputError(
          format("'{}' is free; a program may have no free name but tp", names[0].text()));
  }
  const Term start = term->is(Kind::Command) ? term : command(term, free_covariable(top_level()));
  const Term program = to_cps(start, passing, style).program;
  const bool scheme = language == Language::Scheme;
  Emitter emitter(program, language);
  const std::string main = emitter.part(program);
  const std::string body = runtime(passing, style, scheme, decoding) + emitter.definitions;
  if (scheme) return format("(let ()\n{}  {})\n", body, main);
  return format(
      "(() => {{\n  'use strict';\n{}  for (let call = {}; call; ) call = call();\n}})();\n", body,
      main);
}

}  // namespace mutilde
