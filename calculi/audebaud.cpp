// λμenv: Audebaud, Table 4. Indices count from 0 here, and from 1 in the paper and in the notation.
#include "calculi/tables.hpp"

namespace mutilde {
namespace {

using enum Kind;
using In = const Term&;

Term under(In m, In s) { return make(Closure, m, s); }
Term compose(In s, In t) { return make(Compose, s, t); }
Term lift(In s) { return make(Lift, s); }
Term cons(In m, In s) { return make(Map, m, s); }
Term pass(In m, In s) { return make(Pass, m, s); }
Term up() { return make(Shift); }
Term id() { return make(Identity); }

bool is_first(In n) { return n->is_index() && n->number == 0; }
bool is_later(In n) { return n->is_index() && n->number > 0; }
Term next(In n) { return bound(n->kind, n->number + 1); }
Term before(In n) { return bound(n->kind, n->number - 1); }
bool starts(In s, Kind first) { return s->is(Compose) && s->first->is(first); }

/// A rule on a node with the two children a and b.
struct Row {
  const char* name;
  Kind root;
  Term (*step)(In a, In b);
};

// clang-format off
const std::vector<Row>& reductions() {
  static const std::vector<Row> rows{
  {"Beta",       Apply,   [](In m, In n) { return m->is(Lambda) ? under(m->first, cons(n, id())) : Term(); }},
  {"Mu",         Apply,   [](In m, In n) { return m->is(Mu) ? mu(m->name, under(m->first, pass(under(n, up()), id()))) : Term(); }},
  {"Rho",        Command, [](In m, In l) { return m->is(Mu) ? under(m->first, cons(l, id())) : Term(); }},
  };
  return rows;
}

const std::vector<Row>& substitutions() {
  static const std::vector<Row> rows{
  {"SeqApp",     Command, [](In m, In l) { return l->is(Stack) ? named(l->second, app(m, l->first)) : Term(); }},
  {"LamTerm",    Closure, [](In m, In s) { return m->is(Lambda) ? lambda(m->name, under(m->first, lift(s))) : Term(); }},
  {"MuTerm",     Closure, [](In m, In s) { return m->is(Mu) ? mu(m->name, under(m->first, lift(s))) : Term(); }},
  {"AppTerm",    Closure, [](In m, In s) { return m->is(Apply) ? app(under(m->first, s), under(m->second, s)) : Term(); }},
  {"NamTerm",    Closure, [](In m, In s) { return m->is(Command) ? named(under(m->second, s), under(m->first, s)) : Term(); }},
  {"SeqTerm",    Closure, [](In m, In s) { return m->is(Stack) ? push(under(m->first, s), under(m->second, s)) : Term(); }},
  {"Closure",    Closure, [](In m, In t) { return m->is(Closure) ? under(m->first, compose(m->second, t)) : Term(); }},
  {"IdEnv",      Closure, [](In m, In s) { return s->is(Identity) ? m : Term(); }},
  // Not in the paper, whose free variables are indices: here they are names, which nothing moves.
  {"FreeName",   Closure, [](In m, In)   { return m->is(Free) || m->is(FreeCo) ? m : Term(); }},
  {"RefShift1",  Closure, [](In n, In s) { return n->is_index() && s->is(Shift) ? next(n) : Term(); }},
  {"RefShift2",  Closure, [](In n, In s) { return n->is_index() && starts(s, Shift) ? under(next(n), s->second) : Term(); }},
  {"FRefLift1",  Closure, [](In n, In s) { return is_first(n) && s->is(Lift) ? n : Term(); }},
  {"FRefLift2",  Closure, [](In n, In s) { return is_first(n) && starts(s, Lift) ? under(n, s->second) : Term(); }},
  {"RRefLift1",  Closure, [](In n, In s) { return is_later(n) && s->is(Lift) ? under(before(n), compose(s->first, up())) : Term(); }},
  {"RRefLift2",  Closure, [](In n, In s) { return is_later(n) && starts(s, Lift) ? under(before(n), compose(s->first->first, compose(up(), s->second))) : Term(); }},
  {"FRefMap",    Closure, [](In n, In s) { return is_first(n) && s->is(Map) ? s->first : Term(); }},
  {"RRefMap",    Closure, [](In n, In s) { return is_later(n) && s->is(Map) ? under(before(n), s->second) : Term(); }},
  {"FRefArg",    Closure, [](In n, In s) { return is_first(n) && s->is(Pass) ? push(s->first, under(n, s->second)) : Term(); }},
  {"RRefArg",    Closure, [](In n, In s) { return is_later(n) && s->is(Pass) ? under(n, s->second) : Term(); }},
  {"LiftId",     Lift,    [](In s, In)   { return s->is(Identity) ? s : Term(); }},
  {"ArgMap",     Pass,    [](In m, In s) { return s->is(Map) ? cons(push(m, s->first), s->second) : Term(); }},
  {"MapEnv",     Compose, [](In s, In t) { return s->is(Map) ? cons(under(s->first, t), compose(s->second, t)) : Term(); }},
  {"ArgEnv",     Compose, [](In s, In t) { return s->is(Pass) ? pass(under(s->first, t), compose(s->second, t)) : Term(); }},
  {"LiftLift1",  Compose, [](In s, In t) { return s->is(Lift) && t->is(Lift) ? lift(compose(s->first, t->first)) : Term(); }},
  {"LiftLift2",  Compose, [](In s, In t) { return s->is(Lift) && starts(t, Lift) ? compose(lift(compose(s->first, t->first->first)), t->second) : Term(); }},
  // The paper prints M⟨N · t⟩ · (s ∘ t), and M for N in the next rule.
  {"LiftMap",    Compose, [](In s, In t) { return s->is(Lift) && t->is(Map) ? cons(t->first, compose(s->first, t->second)) : Term(); }},
  {"LiftArg",    Compose, [](In s, In t) { return s->is(Lift) && t->is(Pass) ? pass(t->first, compose(s, t->second)) : Term(); }},
  {"ShiftMap",   Compose, [](In s, In t) { return s->is(Shift) && t->is(Map) ? t->second : Term(); }},
  {"ShiftArg",   Compose, [](In s, In t) { return s->is(Shift) && t->is(Pass) ? compose(s, t->second) : Term(); }},
  {"ShiftLift1", Compose, [](In s, In t) { return s->is(Shift) && t->is(Lift) ? compose(t->first, s) : Term(); }},
  {"ShiftLift2", Compose, [](In s, In t) { return s->is(Shift) && starts(t, Lift) ? compose(t->first->first, compose(s, t->second)) : Term(); }},
  {"IdL",        Compose, [](In s, In t) { return s->is(Identity) ? t : Term(); }},
  {"IdR",        Compose, [](In s, In t) { return t->is(Identity) ? s : Term(); }},
  {"AssEnv",     Compose, [](In s, In u) { return s->is(Compose) ? compose(s->first, compose(s->second, u)) : Term(); }},
  };
  return rows;
}
// clang-format on

void add(std::vector<Rule>& rules, const char* group, const std::vector<Row>& rows) {
  for (const Row& row : rows) {
    Rule& rule =
        rules.emplace_back(row.name, "", [step = row.step](In term, std::vector<Term>& results) {
          if (Term result = step(term->first, term->second)) results.push_back(std::move(result));
        });
    rule.group = group;
    rule.root = row.root;
    rule.reach = Rule::Reach::Near;
  }
}

}  // namespace

std::vector<Calculus> audebaud_calculi() {
  std::vector<Rule> rules;
  add(rules, "operational", reductions());
  add(rules, "subst", substitutions());
  const Grammar grammar = kLambdaMuTerms + (HasStack | HasLazyStack | HasOpenStack | HasExplicit);
  return {{"lambda-mu-env", "Audebaud, Table 4", Passing::ByName, grammar, rules, Parallel::None,
           kLambdaMuTerms}};
}

}  // namespace mutilde
