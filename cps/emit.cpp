#include "cps/emit.hpp"

#include <set>

#include "base/source.hpp"
#include "base/text.hpp"
#include "syntax/scope_names.hpp"
#include "syntax/traverse.hpp"

namespace mutilde {
namespace {

// The parsers of both runtimes recurse, so a part nested deeper becomes a function of its own.
constexpr std::size_t kDeepestNesting = 60;

// Injective, and no identifier of either language or of the runtime below starts with '$'.
std::string identifier(Name name) {
  std::string text = "$";
  for (const char32_t character : characters(name.text())) {
    if (character == '_')
      text += "__";
    else if (character == '\'')
      text += "_p";
    else if (character < 0x80 && continues_name(character))
      text += static_cast<char>(character);
    else
      text += format("_u{:x}_", std::uint32_t{character});
  }
  return text;
}

class Emitter {
 public:
  Emitter(const Term& program, Language language)
      : scheme_(language == Language::Scheme), names_(program, ScopeNames::Letters::Any) {}

  // The text of the whole program is `part`'s result, after `definitions`.
  std::string part(const Term& term) {
    Part outer = std::exchange(part_, Part{names_.depth()});
    write(term, 0);
    std::swap(outer, part_);
    std::vector<std::string> parameters;
    for (const auto& [level, name] : outer.needs) {
      parameters.push_back(name);
      if (level < part_.depth) part_.needs.emplace(level, name);
    }
    const std::string name = format("part{}", ++parts_);
    const std::string list = joined(parameters, scheme_ ? " " : ", ");
    std::string call = scheme_ ? format("({}{}{})", name, list.empty() ? "" : " ", list)
                               : format("{}({})", name, list);
    definitions += scheme_ ? format("  (define {}\n    {})\n", call, outer.text)
                           : format("  const {} = ({}) =>\n    {};\n", name, list, outer.text);
    return call;
  }

  std::string definitions;

 private:
  struct Part {
    std::size_t depth = 0;
    std::string text{};
    std::size_t line_start = 0;
    std::set<std::pair<std::size_t, std::string>> needs{};  ///< The outer variables that it uses.
  };

  void put(const char* scheme, const char* javascript) {
    part_.text += scheme_ ? scheme : javascript;
  }

  void wrap() {
    if (part_.text.size() - part_.line_start < 72) return;
    while (part_.text.ends_with(' ')) part_.text.pop_back();
    part_.line_start = part_.text.size();
    part_.text += "\n      ";
  }

  // In JavaScript a call is not made but returned, and the loop at the end makes it. Every call in
  // CPS is a tail call, so the stack never grows.
  void write_body(const Term& body, std::size_t nesting) {
    if (body->is(Kind::Apply)) put("", "() => ");
    write(body, nesting);
    put(")", "");
  }

  void write(const Term& term, std::size_t nesting) {
    if (stack_low()) return deeper([&] { write(term, nesting); });
    spend(4);
    wrap();
    if (nesting >= kDeepestNesting && !term->is(Kind::Lambda) && term->first) {
      const std::string call = part(term);
      part_.text += call;
      return;
    }
    switch (term->kind) {
      case Kind::Variable: {
        const std::size_t level = names_.depth() - 1 - term->number;
        const std::string name = identifier(names_.of_index(term->number));
        if (level < part_.depth) part_.needs.emplace(level, name);
        part_.text += name;
        return;
      }
      case Kind::Lambda:
        part_.text += format(scheme_ ? "(lambda ({}) " : "{} => ", identifier(names_.enter(*term)));
        write_body(term->body(), nesting + 1);
        return names_.leave();
      case Kind::Unpair: {
        const std::string argument = identifier(names_.enter(*term->first));
        const std::string rest = identifier(names_.enter(*term->first->first));
        part_.text += format(scheme_ ? "(unpair ({} {}) " : "unpair(({}, {}) => ", argument, rest);
        write_body(term->first->first->first, nesting + 1);
        put("", ")");
        names_.leave();
        return names_.leave();
      }
      case Kind::Pair:
        put("(cons ", "[");
        write(term->first, nesting + 1);
        put(" ", ", ");
        write(term->second, nesting + 1);
        return put(")", "]");
      case Kind::Apply: {
        const bool bracket = term->function()->is(Kind::Lambda);
        put("(", bracket ? "(" : "");
        write(term->function(), nesting + 1);
        put(" ", bracket ? ")(" : "(");
        write(term->argument(), nesting + 1);
        return put(")", ")");
      }
      case Kind::Free:
      case Kind::Local:
      case MUTILDE_COVARIABLES: part_.text += "tp"; break;
      case Kind::Let:
      case Kind::Mu:
      case Kind::Stack:
      case Kind::MuTilde:
      case Kind::Command:
      case Kind::Meta:
      case MUTILDE_DATA:
      case Kind::Argument:
      case Kind::Closure:
      case MUTILDE_SUBSTITUTIONS: unexpected(term->kind);
    }
  }

  bool scheme_;
  ScopeNames names_;
  Part part_;
  std::size_t parts_ = 0;
};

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
