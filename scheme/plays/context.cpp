#include "scheme/plays/context.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "scheme/machine/run.hpp"
#include "scheme/syntax/writer.hpp"

namespace mutilde::symbolic {

using namespace scheme;

namespace {

// The outside's procedures have numbers here, so that no name of the user's meets the context's
// own.
class ContextWriter {
 public:
  explicit ContextWriter(const Play& play) : play_(play), procedures_(procedures_in(play)) {}

  [[nodiscard]] std::string text() const {
    std::string clauses;
    for (std::size_t at = 0; at < play_.moves.size(); ++at)
      clauses += format("((= turn {}) {})", at + 1, action(play_.moves[at], at + 1));
    std::string procedures;
    for (const auto& [name, count] : procedures_) {
      std::string parameters;
      for (std::size_t at = 0; at < count.value_or(0); ++at) parameters += format(" x{}", at);
      procedures += format("(define ({}{}) (call/cc (lambda (k) (event 'calls {} {} k))))",
                           spelling(name), count ? parameters : " . all", write_term(symbol(name)),
                           count ? "(list" + parameters + ")" : "all");
    }
    std::string names;
    for (const auto& entry : play_.names) names += " " + expression(entry.second);
    const std::string last = "(stop (list what where value))";
    return format(
        "(define (play term) (call/cc (lambda (stop) (let ((turn 0) (seen '()))"
        "(define (event what where value k) (set! turn (+ turn 1)) (set! seen (cons (cons value k) "
        "seen)) {})"
        "{} (event 'returns 0 (term{}) #f)))))",
        clauses.empty() ? last : format("(cond {} (else {}))", clauses, last), procedures, names);
  }

  [[nodiscard]] std::string without_state(const std::vector<Event>& events) const {
    std::string procedures;
    for (const auto& [name, count] : procedures_) {
      std::string clauses;
      for (std::size_t at = 0; at < events.size(); ++at) {
        if (events[at].form != Event::Form::Calls || events[at].callee.text() != name) continue;
        std::string tests;
        const Terms values = items_of(events[at].value);
        for (std::size_t place = 0; place < values.size(); ++place) {
          if (!runtime::has_procedure(values[place]))
            tests += format(" (equal? (list-ref all {}) {})", place, expression(values[place]));
        }
        clauses += format("((and{}) {})", tests, answer(events, at, "all", "(stop {})"));
      }
      procedures += format("(define ({} . all) (cond {} (else (stop (cons {} all)))))",
                           spelling(name), clauses, write_term(symbol(name)));
    }
    std::string names;
    for (const auto& entry : play_.names) names += " " + expression(entry.second);
    const std::string body =
        answer(events, 0, names.empty() ? "term" : "(term" + names + ")", "{}");
    return procedures.empty()
               ? format("(lambda (term) {})", body)
               : format("(lambda (term) (call/cc (lambda (stop) {} {})))", procedures, body);
  }

 private:
  [[nodiscard]] std::string spelling(const std::string& name) const {
    return format("outside-{}", std::distance(procedures_.begin(), procedures_.find(name)) + 1);
  }

  [[nodiscard]] std::string expression(const Term& value) const {
    return write_term(replace_free(as_expression(value), [&](const Node& name) {
      return free_variable(Name(spelling(name.name.text())));
    }));
  }

  [[nodiscard]] std::string action(const Move& move, std::size_t number) const {
    const std::size_t back = number - 1 - move.event;
    if (!move.path)
      return format("({} {})", back == 0 ? "k" : format("(cdr (list-ref seen {}))", back),
                    expression(move.value));
    return format("(event 'returns {} {} #f)", number,
                  call_in(back == 0 ? "value" : format("(car (list-ref seen {}))", back), move));
  }

  // What follows an event, whose value is that of the expression.
  [[nodiscard]] std::string answer(const std::vector<Event>& events, std::size_t event,
                                   std::string value, const char* at_end) const {
    while (event < play_.moves.size()) {
      const Move& move = play_.moves[event];
      if (!move.path)
        return value == "all" ? expression(move.value)
                              : format("(begin {} {})", value, expression(move.value));
      value = call_in(std::move(value), move);
      const auto returns = [&, number = event + 1](const Event& other) {
        return other.form == Event::Form::Returns && other.from == number;
      };
      event = static_cast<std::size_t>(std::ranges::find_if(events, returns) - events.begin());
    }
    return format(at_end, value);
  }

  [[nodiscard]] std::string call_in(std::string holder, const Move& move) const {
    for (const char part : *move.path) holder = format("(c{}r {})", part, holder);
    for (const Term& value : items_of(move.value)) holder += " " + expression(value);
    return "(" + holder + ")";
  }

  const Play& play_;
  std::map<std::string, std::optional<std::size_t>> procedures_;
};

}  // namespace

void define_play(Program& program, const Play& play) {
  program.read(std::make_shared<const Source>("<context>", ContextWriter(play).text(),
                                              Source::Spelling::AsWritten));
}

std::string stateless_context(const Counterexample& found) {
  return write_term(link(read_program(ContextWriter(found.play).without_state(found.shared))),
                    {92});
}

Term as_procedure(const Term& term, const Play& play, Program& program) {
  std::map<Name, Term> locals;
  Abstraction parts;
  for (const auto& entry : play.names)
    parts.parameters.push_back(locals[entry.first] = program.binders.fresh_variable(entry.first));
  // An assigned free name is a box already, which the outside supplies.
  std::unordered_set<Name> boxes;
  for_each_node(term, [&](const Term& part) {
    if ((op_of(part) == Op::Unbox || op_of(part) == Op::SetBox) &&
        part->operands()->first->is(Kind::Free))
      boxes.insert(part->operands()->first->name);
    return true;
  });
  const Term open = program.binders.open(term);
  parts.body = in_surface_forms(replace_free(
      open, [&](const Node& name) { return name.is(Kind::Free) ? locals.at(name.name) : Term(); }));
  for (Term& parameter : parts.parameters) {
    if (!boxes.contains(parameter->name)) continue;
    const Term box = std::exchange(parameter, program.binders.fresh_variable(parameter->name));
    parts.body = let_local(box, call_primitive("%box", {parameter}), parts.body);
  }
  return procedure(parts);
}

Event run_in_context(const Term& term, const Play& play, Fuel steps) {
  Program program;
  define_play(program, play);
  program.forms.push_back(
      {{}, call(free_variable(Name("play")), {as_procedure(term, play, program)})});
  scheme::Outcome outcome{scheme::Outcome::Ending::Host};
  Fuel used = steps;
  try {
    Limits limits = current_limits().with_fuel(steps);
    limits.memory = std::min<std::uint64_t>(limits.memory, 256U << 20U);
    const Budget share(limits);
    outcome = runtime::run(program);
    used = fuel_used();
  } catch (const LimitReached& limit) {
    if (limit.limit != Limit::Fuel && limit.limit != Limit::Memory) throw;
  }
  spend(used / 4 + 40 * Fuel{term->size});
  if (outcome.ending == scheme::Outcome::Ending::Wrong)
    return {.form = Event::Form::Wrong, .output = outcome.output};
  if (outcome.ending != scheme::Outcome::Ending::Value) return {};
  const Terms parts = items_of(outcome.value);
  if (is_constant(parts[1], Type::Integer))
    return {Event::Form::Returns, parts[1]->number, {}, parts[2], outcome.output};
  return {Event::Form::Calls, 0, parts[1]->name, parts[2], outcome.output};
}

}  // namespace mutilde::symbolic
