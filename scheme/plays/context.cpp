#include "scheme/plays/context.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "scheme/kernel/claim.hpp"
#include "scheme/machine/run.hpp"
#include "scheme/syntax/writer.hpp"

namespace mutilde::symbolic {

using namespace scheme;

namespace {

constexpr const char* kSharing = R"(
(define (sharing values)
  (let ((met '()) (found '()))
    (define (walk part)
      (let* ((counts {}) (earlier (and counts (memq part met))))
        (when (and counts (not earlier)) (set! met (cons part met)))
        (when counts (set! found (cons (length (or earlier met)) found)))
        (cond (earlier)
              ((pair? part) (walk (car part)) (walk (cdr part)))
              ((vector? part) (vector-for-each walk part)))))
    (for-each walk values)
    (reverse found))))";

// The outside's procedures have numbers here, so that no name of the user's meets the context's
// own.
class ContextWriter {
 public:
  explicit ContextWriter(const Play& play, Results results = Results::Single)
      : play_(play), results_are_(results) {
    for (const Term& value : play.values()) note_marks(value);
  }

  std::string text() {
    std::string names;
    for (const auto& entry : play_.names) names += " " + expression(entry.second);
    const std::string first_objects = std::exchange(pending_, {});
    std::vector<std::string> turns;
    for (const Move& move : play_.moves) {
      const std::string deeds = action(move, ++turn_);
      turns.push_back(std::exchange(pending_, {}) + deeds);
    }
    std::string clauses;
    for (std::size_t at = 0; at < turns.size(); ++at)
      clauses += format("((= turn {}) {}{})", at + 1, keeping_[at], turns[at]);
    std::string definitions;
    for (const auto& entry : procedures_) definitions += definition(entry.second);
    for (std::size_t at = 0; at < kept_; ++at) definitions += format("(define kept-{} #f)", at);
    std::string held;
    for (std::size_t at = 0; at < play_.objects.size(); ++at) {
      held += objects_.contains(at) ? format(" object-{}", at) : " #f";
      if (!objects_.contains(at)) continue;
      const Term& object = play_.objects[at];
      definitions += object->is(Kind::Cons) ? format("(define object-{} (cons #f #f))", at)
                                            : format("(define object-{} (make-vector {} #f))", at,
                                                     fields_of(object).size());
    }
    std::string last = "(stop (list what where value))";
    if (play_.watch != Watch::Nothing) {
      definitions += format(
          kSharing, play_.watch == Watch::Vectors
                        ? "(vector? part)"
                        : "(or (vector? part) (pair? part) (string? part) (procedure? part))");
      last = format(
          "(let ((held (append (list{}) (map car (cdr seen))))) (stop (list what where value held "
          "(sharing (if (eq? what 'calls) (append value held) (cons value held))))))",
          held);
    }
    return format(
        "(define (play term) (call/cc (lambda (stop) (let ((turn 0) (seen '()))"
        "(define (event what where value k) (set! turn (+ turn 1)) (set! seen (cons (cons value k) "
        "seen)) {})"
        "{} {} (event 'returns 0 {} #f)))))",
        clauses.empty() ? last : format("(cond {} (else {}))", clauses, last),
        definitions + results_, first_objects, result_of("(term" + names + ")"));
  }

  [[nodiscard]] bool needs_state() const { return needs_state_ || play_.watch != Watch::Nothing; }

  std::string without_state(const std::vector<Event>& events) {
    inlines_ = true;
    std::string procedures;
    for (const auto& [name, mark] : procedures_) {
      if (mark_of(mark) == Mark::Pure) {
        procedures += definition(mark);
        continue;
      }
      std::string clauses;
      for (std::size_t at = 0; at < events.size(); ++at) {
        if (events[at].form != Event::Form::Calls || events[at].callee.text() != name) continue;
        std::string tests;
        const Terms values = items_of(events[at].value);
        for (std::size_t place = 0; place < values.size(); ++place) {
          if (!runtime::has_procedure(values[place]))
            tests += format(" (equal? (list-ref all {}) {})", place, write_term(values[place]));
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
    return procedures.empty() ? format("(lambda (term) {})", body)
                              : format("(lambda (term) (call/cc (lambda (stop) {} {})))",
                                       procedures + results_, body);
  }

 private:
  [[nodiscard]] std::string spelling(const std::string& name) const {
    return format("outside-{}", std::distance(procedures_.begin(), procedures_.find(name)) + 1);
  }

  void note_marks(const Term& value) {
    if (stack_low()) return deeper([&] { note_marks(value); });
    for_each_mark(value, [&](const Term& mark) {
      const Mark kind = mark_of(mark);
      if (kind == Mark::Procedure || kind == Mark::Pure)
        procedures_[mark->first->car()->name.text()] = mark;
      const bool is_again = kind == Mark::Object && !objects_.insert(*object_in(mark)).second;
      needs_state_ = needs_state_ || is_again || kind == Mark::HandedBack;
      if (kind != Mark::Object || is_again) return;
      for (const Term& field : fields_of(play_.objects[*object_in(mark)])) note_marks(field);
    });
  }

  std::string definition(const Term& mark) {
    const Terms items = items_of(mark->first);
    const std::string own = spelling(items[0]->name.text());
    std::string parameters;
    for (std::size_t at = 0; items.size() > 1 && at < items[1]->number; ++at)
      parameters += format(" x{}", at);
    if (mark_of(mark) == Mark::Procedure)
      return format("(define ({}{}) (call/cc (lambda (k) (event 'calls {} {} k))))", own,
                    items.size() > 1 ? parameters : " . all", write_term(items[0]),
                    items.size() > 1 ? "(list" + parameters + ")" : "all");
    // It gives the same object each time.
    const auto result = [&](const Term& value) {
      if (value->is(Kind::Constant) && !is_constant(value, Type::String)) return expression(value);
      const std::string made = expression(value);
      results_ += format("(define result-{} {})", ++result_count_, made);
      return format("result-{}", result_count_);
    };
    std::string clauses;
    for (const Term& row : std::span(items).subspan(3))
      clauses += format("((equal? (list{}) {}) {})", parameters, write_term(row->car()),
                        result(row->cdr()));
    clauses += format("(else {})", result(items[2]));
    return format("(define ({}{}) (cond {}))", own, parameters, clauses);
  }

  static std::string update(const std::string& object, bool is_pair, std::size_t index,
                            const std::string& value) {
    return is_pair ? format("(set-c{}r! {} {})", "ad"[index], object, value)
                   : format("(vector-set! {} {} {})", object, index, value);
  }

  // An object gets its contents just before it is first supplied.
  std::string object(std::size_t number) {
    const Term& own = play_.objects[number];
    const Terms fields = fields_of(own);
    if (inlines_)
      return format(
          "({} {})", own->is(Kind::Cons) ? "cons" : "vector",
          joined(texts_of(fields, [&](const Term& field) { return expression(field); }), " "));
    std::string name = format("object-{}", number);
    if (!filled_.insert(number).second) return name;
    for (std::size_t at = 0; at < fields.size(); ++at) {
      const std::string value = expression(fields[at]);
      pending_ += update(name, own->is(Kind::Cons), at, value);
    }
    return name;
  }

  // Where the outside watches, a program may change the pairs that it gets, so they are no
  // literals.
  std::string expression(const Term& value) {
    if (stack_low()) return deeper([&] { return expression(value); });
    const Terms items = value->is(Kind::Vector) ? items_of(value->first) : Terms();
    switch (mark_of(value)) {
      case Mark::None: break;
      case Mark::Invalid:
      case Mark::Unspecified: return write_term(unspecified());
      case Mark::Pure:
        for_each_mark(value->first, [&](const Term& inner) { expression(inner); });
        [[fallthrough]];
      case Mark::Procedure: return spelling(items[0]->name.text());
      case Mark::Object: return object(items[0]->number);
      case Mark::HandedBack: return kept(items[1]->number, items[0]->name.text());
    }
    bool is_literal = play_.watch == Watch::Nothing;
    for_each_mark(value, [&](const Term& /*mark*/) { is_literal = false; });
    if (is_literal || !value->is(Kind::Cons)) return write_term(value);
    std::string parts;
    for (const Term& item : items_of(value)) parts += " " + expression(item);
    return tail_of(value) == null()
               ? format("(list{})", parts)
               : format("(append (list{}) {})", parts, expression(tail_of(value)));
  }

  // What a path leads to is put aside at its event, before anything can be written on the way.
  std::string kept(std::size_t event, const std::string& path) {
    keeping_[path.starts_with('@') ? turn_ - 1 : event] +=
        format("(set! kept-{} {})", kept_, part("value", path));
    return format("kept-{}", kept_++);
  }

  static std::string part(std::string holder, const std::string& path) {
    const Way way = *read_path(path);
    if (way.object) holder = format("object-{}", *way.object);
    for (const auto [is_of_pair, index] : way.fields)
      holder = is_of_pair ? format("(c{}r {})", "ad"[index], holder)
                          : format("(vector-ref {} {})", holder, index);
    return holder;
  }

  std::string action(const Move& move, std::size_t number) {
    std::string writes;
    for (const auto& [target, index, value] : move.writes) {
      const std::string contents = expression(value);
      writes += format("(let ((target {})) (if (pair? target) {} {}))", expression(target),
                       update("target", true, std::min<std::size_t>(index, 1), contents),
                       update("target", false, index, contents));
    }
    const std::size_t back = number - 1 - move.event;
    if (!move.path)
      return format("{}({} {})", writes, back == 0 ? "k" : format("(cdr (list-ref seen {}))", back),
                    expression(move.value));
    const std::string procedure =
        back == 0 && writes.empty() ? part("value", *move.path) : kept(move.event, *move.path);
    return format("{}(event 'returns {} {} #f)", writes, number,
                  result_of(call_of(procedure, move)));
  }

  // What follows an event, whose value is that of the expression.
  std::string answer(const std::vector<Event>& events, std::size_t event, std::string value,
                     const char* at_end) {
    while (event < play_.moves.size()) {
      const Move& move = play_.moves[event];
      if (!move.path)
        return value == "all" ? expression(move.value)
                              : format("(begin {} {})", value, expression(move.value));
      value = call_of(part(std::move(value), *move.path), move);
      const auto returns = [&, number = event + 1](const Event& other) {
        return other.form == Event::Form::Returns && other.from == number;
      };
      event = static_cast<std::size_t>(std::ranges::find_if(events, returns) - events.begin());
    }
    return format(at_end, value);
  }

  [[nodiscard]] std::string result_of(const std::string& call) const {
    return results_are_ == Results::Single
               ? call
               : format(
                     "(call-with-values (lambda () {}) (lambda all (if (= (length all) 1) (car "
                     "all) (cons 'values all))))",
                     call);
  }

  std::string call_of(std::string procedure, const Move& move) {
    for (const Term& value : items_of(move.value)) procedure += " " + expression(value);
    return "(" + procedure + ")";
  }

  const Play& play_;
  Results results_are_;
  std::map<std::string, Term> procedures_;
  std::set<std::size_t> objects_;  ///< Those that are supplied,
  std::set<std::size_t> filled_;   ///< and those whose contents have been written,
  std::string pending_;            ///< or are to be, before the next move.
  std::size_t turn_ = 0;
  bool needs_state_ = false;
  bool inlines_ = false;  ///< Whether an object is made where it is mentioned.
  std::map<std::size_t, std::string> keeping_;  ///< What is put aside at each event,
  std::size_t kept_ = 0;                        ///< in so many variables.
  std::string results_;  ///< The definitions of what the pure functions give.
  std::size_t result_count_ = 0;
};

}  // namespace

void define_play(Program& program, const Play& play, Results results) {
  program.read(std::make_shared<const Source>("<context>", ContextWriter(play, results).text(),
                                              Source::Spelling::AsWritten));
}

std::optional<std::string> stateless_context(const Counterexample& found) {
  ContextWriter writer(found.play);
  if (writer.needs_state()) return std::nullopt;
  return write_term(link(read_program(writer.without_state(found.shared))), {92});
}

Term as_procedure(const Term& term, const Play& play, Program& program) {
  std::map<Name, Term> locals;
  Abstraction parts;
  for (const auto& entry : play.names)
    parts.parameters.push_back(locals[entry.first] = program.binders.fresh_variable(entry.first));
  // An assigned free name is a box already, which the outside supplies.
  const std::set<Name> boxes = assigned_names(term);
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
  // The outside stops at once when it has seen enough, and runs no winder on the way.
  Abstraction playing = abstraction_of(program.forms.back().term);
  playing.body = with_child(playing.body, 0, primitive("%capture"));
  program.forms.back().term = procedure(playing);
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
  if (parts.size() < 3) return {};
  Event event{Event::Form::Calls, 0, parts[1]->name, parts[2], outcome.output};
  if (is_constant(parts[1], Type::Integer))
    event = {Event::Form::Returns, parts[1]->number, {}, parts[2], outcome.output};
  if (parts.size() > 3) std::tie(event.held, event.sharing) = std::tie(parts[3], parts[4]);
  return event;
}

}  // namespace mutilde::symbolic
