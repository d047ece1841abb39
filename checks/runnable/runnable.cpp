#include "checks/runnable/runnable.hpp"

#include "base/text.hpp"
#include "cps/emitter.hpp"
#include "scheme/cps/javascript.hpp"
#include "scheme/definition/equations.hpp"
#include "scheme/plays/context.hpp"
#include "scheme/syntax/writer.hpp"
#include "semantics/equality/retrace.hpp"
#include "semantics/models/registry.hpp"

namespace mutilde {
namespace {

using scheme::Action;
using scheme::Op;
using scheme::Primitive;

// The harnesses have a part under each title.
std::string harness(Language language, const std::string& title) {
  const bool in_scheme = language == Language::Scheme;
  const std::string_view text = in_scheme ? scheme_harness_text() : javascript_harness_text();
  const std::string mark = in_scheme ? ";;; " : "/// ";
  const std::size_t begin = text.find('\n', text.find(mark + title)) + 1;
  return std::string(text.substr(begin, text.find(mark, begin) - begin));
}

// Far more than the side that ends needs.
std::uint64_t limit_for(std::uint64_t steps) {
  std::uint64_t limit = 10'000;
  while (limit < 10 * steps) limit *= 10;
  return limit;
}

std::string heading(const std::string& model, const std::string& why, Language language) {
  return commented(format("Two terms that differ in {}: {}.", model, why), language) +
         commented(
             "This runs each in the same context, for a limited number of steps, and prints what "
             "it does.",
             language);
}

std::uint64_t steps_without_sharing(const Both<Term>& terms, const Model& model,
                                    const Difference& difference) {
  const auto machine = model.evaluator().create();
  machine->shares = false;
  const Ref root = new_unknown();
  retrace(*machine, model.heads(), {machine->start(terms[0], root), machine->start(terms[1], root)},
          difference, [](const auto&... /*step*/) {});
  return machine->betas;
}

std::string way_in(const std::vector<Choice>& path, bool in_scheme) {
  std::string text;
  std::size_t runs = 0;
  for (auto turn = path.begin(); turn != path.end();) {
    const auto end = std::find_if(turn, path.end(), [&](Choice choice) { return choice != *turn; });
    text += ++runs % 12 == 0 ? "\n    " : "";
    text += format(in_scheme ? "({} {}) " : "[{}, {}], ", *turn, end - turn);
    turn = end;
  }
  text.erase(text.find_last_not_of(", ") + 1);
  return format(
      in_scheme ? "  ;; The choices of the context, each with how often it is made in a row.\n"
                  "  (define way\n    (list->vector (apply append (map (lambda (run) (make-list "
                  "(cadr run) (car run)))\n    '({})))))\n"
                : "  // The choices of the context, each with how often it is made in a row.\n"
                  "  const way = [{}].flatMap(([choice, times]) => Array(times).fill(choice));\n",
      text);
}

// A loop enters a procedure or, with call/cc, makes some call; and few steps can make a huge value.
Term counting_steps(const Term& term, bool jumps, symbolic::Event::Form end) {
  const auto after_step = [](Term rest) {
    return scheme::sequence(scheme::call(free_variable(Name("step")), {}), std::move(rest));
  };
  if (!term || !term->first || term->is(Kind::Cons) || term->is(Kind::Vector)) return term;
  if (stack_low()) return deeper([&] { return counting_steps(term, jumps, end); });
  if (term->is(Kind::Procedure)) {
    scheme::Abstraction parts = scheme::abstraction_of(term);
    parts.body = after_step(counting_steps(parts.body, jumps, end));
    return scheme::procedure(parts);
  }
  Term first = counting_steps(term->first, jumps, end);
  Term result = rebuild(term, std::move(first), counting_steps(term->second, jumps, end));
  if (!term->is(Kind::Call)) return result;
  const Primitive* row =
      term->function()->is(Kind::Primitive) ? &scheme::primitive_of(term->function()) : nullptr;
  if (row == nullptr || traits_of(*row).calls) return jumps ? after_step(result) : result;
  const bool doubles = row->op == Op::Multiply || row->name == "square" || row->name == "expt" ||
                       row->name.ends_with("append");
  if (row->op == Op::Multiply && end == symbolic::Event::Form::Wrong) {
    scheme::Terms factors = scheme::items_of(result->operands());
    for (Term& factor : factors) {  // Guile's (* x 1) is x, even if that is no number.
      if (!is_constant(factor, scheme::Type::Integer))
        factor = scheme::call_primitive("+", {scheme::integer(0), factor});
    }
    return scheme::call(result->function(), factors);
  }
  return end == symbolic::Event::Form::Diverges && doubles
             ? scheme::call(free_variable(Name("weigh")), {result})
             : result;
}

constexpr const char* kOutcome = R"(
(define (outcome event)
  (define room {})
  (define (plain value)
    (set! room (- room 1))
    (cond ((< room 0) '<more>)
          ((procedure? value) '<procedure>)
          ((pair? value) (let ((first (plain (car value)))) (cons first (plain (cdr value)))))
          ((vector? value) (list->vector (plain (vector->list value))))
          (else value)))
  (let ((where (cadr event)) (value (plain (car (cddr event)))))
    (append (if (eq? (car event) 'calls) (list 'calls (cons where value)) {})
            (if (null? (cdr (cddr event)))
                '()
                (list 'holding (plain (list-ref event 3)) 'whose 'objects 'are 'numbered (list-ref event 4)))))))";

}  // namespace

std::string commented(const std::string& text, Language language) {
  constexpr std::size_t kWidth = 96;
  const std::string mark = language == Language::Scheme ? ";;" : "//";
  std::string plain;
  for (const char32_t character : characters(text))
    plain += character >= ' ' && character < 0x7f ? static_cast<char>(character) : '?';
  std::string lines;
  std::string line = mark;
  for (const std::string& word : split(plain, ' ')) {
    if (line.size() + word.size() > kWidth && line != mark)
      lines += std::exchange(line, mark) + '\n';
    line += ' ' + word;
  }
  return lines + line + '\n';
}

std::string runnable(const Both<Term>& terms, const Model& model, const Comparison& comparison,
                     Language language, const Definitions& definitions) {
  const bool in_scheme = language == Language::Scheme;
  const std::uint64_t limit = limit_for(steps_without_sharing(terms, model, comparison.difference));
  Emitter emitter(make(Kind::Pair, terms[0], terms[1]), language, definitions);
  emitter.define("left", terms[0]);
  emitter.define("right", terms[1]);
  return heading(model.name, comparison.reason(), language) +
         format(in_scheme ? "(let ()\n  (define limit "
                            "{})\n{}\n{}\n{}\n{}"
                            "  (report \"left\" left)\n  (report \"right\" right))\n"
                          : "{{\n  const limit = {};\n{}\n{}\n{}\n{}  report(\"left\", left);\n  "
                            "report(\"right\", right);\n}}\n",
                limit, way_in(comparison.difference.path, in_scheme), harness(language, "pure"),
                harness(language, model.tower().by_value() ? "by value" : "by name"),
                emitter.definitions);
}

std::string runnable(const symbolic::Claim& claim, const symbolic::Counterexample& found,
                     Language language) {
  using Deed = symbolic::Event::Form;
  const auto& [left, right] = found.events;
  const auto read = [](scheme::Program& program, const std::string& text) {
    program.read(std::make_shared<const Source>("<test>", text, Source::Spelling::AsWritten));
  };
  scheme::Program program;
  const Fuel before = fuel_used();
  for (const std::size_t side : {0U, 1U}) {
    const Term& term = claim.terms[side];
    if (found.events[side].form != Deed::Diverges)
      symbolic::run_in_context(term, found.play, current_limits().fuel / 4);
    const Term open = symbolic::as_procedure(term, found.play, program);
    const bool jumps =
        scheme::uses(open, [](const Primitive& row) { return row.is(Action::Capture); });
    const Name name(side == 0 ? "left" : "right");
    program.forms.push_back({name, counting_steps(open, jumps, found.events[side].form)});
    program.defined.insert(name);
  }
  const std::uint64_t limit = limit_for(4 * (fuel_used() - before));
  bool has_values = false;
  std::uint64_t room = 20;  // Enough for what is finite; circular data are cut there.
  for (const Term& datum : {left.value, left.held, right.value, right.held}) {
    has_values = has_values || (datum && datum->is(Kind::Sealed) && !datum->second);
    room += datum ? 2 * std::uint64_t{datum->size} : 0;
  }
  symbolic::define_play(program, found.play,
                        has_values ? symbolic::Results::Listed : symbolic::Results::Single);
  const bool elsewhere =
      left.form == Deed::Returns && right.form == Deed::Returns && left.from != right.from;
  read(program,
       format(kOutcome, room,
              elsewhere ? "(list 'gives value 'from 'move where)" : "(list 'gives value)"));
  const char* reports =
      "(report \"left\" (lambda () (outcome (play left))))\n(report \"right\" (lambda () (outcome "
      "(play right))))\n";
  const std::string top = heading(model_with_data().name, found.explanation(), language);
  if (language == Language::JavaScript) {
    read(program, reports);
    return top +
           emit_javascript(program, CpsStyle::OnePass,
                           format("const limit = {};\n\n{}", limit, harness(language, "with data")),
                           {"fail", "flush", "output", "show", "toArray"});
  }
  std::string text =
      write_program(with_hidden_definitions(with_order_fixed(program)), scheme::Imports::Always);
  if (text.find("(scheme write)") == std::string::npos)
    text.insert(text.find(' '), " (scheme write)");
  return format("{}{}\n\n(define limit {})\n{}\n{}", top, text, limit,
                harness(language, "with data"), reports);
}

}  // namespace mutilde
