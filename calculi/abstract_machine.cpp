#include "calculi/abstract_machine.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "base/text.hpp"
#include "calculi/common_rules.hpp"
#include "calculi/translations.hpp"

namespace mutilde {

const Calculus& calculus_of(MachineKind kind) {
  if (kind > MachineKind::MuK)
    return pure_calculus(machine_names()[static_cast<std::size_t>(kind)]);
  return pure_calculus(kind == MachineKind::Krivine ? "lambda" : "lambda-mu");
}

AbstractMachine::AbstractMachine(MachineKind kind, Term term)
    : kind_(kind), root_(std::move(term)), top_(free_covariable(Name("`top"))) {
  term_ = close(root_.get(), nullptr);
  Closure* top = close(top_.get(), nullptr);
  if (has_stack())
    context_ = root_->is(Kind::Command) ? nullptr : top;
  else if (root_->is(Kind::Mu))
    enter_command(*root_->body(), bind(*root_, top, nullptr));
  else if (root_->is(Kind::Command))
    enter_command(*root_, nullptr);
}

AbstractMachine::Closure* AbstractMachine::close(const Node* code, const Environment* environment,
                                                 Closure* rest, bool binds) {
  spend(16);
  return &closures_.emplace_back(Closure{code, environment, rest, binds});
}

const AbstractMachine::Environment* AbstractMachine::bind(const Node& binder, Closure* value,
                                                          const Environment* outer) {
  return &environments_.emplace_back(Environment{binder.name, value, outer});
}

const AbstractMachine::Environment& AbstractMachine::find(const Environment* environment,
                                                          std::uint32_t index) {
  spend(index + 1);
  for (; index > 0; --index) environment = environment->outer;
  return *environment;
}

void AbstractMachine::enter_command(const Node& command, const Environment* environment) {
  term_ = close(command.term().get(), environment);
  context_ = close(command.context().get(), environment);
}

// Where Definitions 24 and 35 leave a choice, a covariable is looked up first.
int AbstractMachine::next_rule() const {
  const Node& v = *term_->code;
  if (has_stack()) {
    constexpr std::array kRules{Kind::Variable, Kind::Lambda, Kind::Apply, Kind::Mu, Kind::Command};
    if (v.is(Kind::Free) || (v.is(Kind::Lambda) && context_->rest == nullptr)) return 0;
    return static_cast<int>(std::ranges::find(kRules, v.kind) - kRules.begin()) + 1;
  }
  if (context_ == nullptr) return 0;
  const Node& e = *context_->code;
  const bool binds = context_->binds || e.is(Kind::MuTilde);
  if (e.is(Kind::Covariable)) return 2;
  if (v.is(Kind::Variable)) return 1;
  if (v.is(Kind::Lambda) && e.is(Kind::Stack)) return 3;
  if (v.is(Kind::Mu) && !(binds && kind_ == MachineKind::LmmtByName)) return 4;
  return binds ? 5 : 0;
}

int AbstractMachine::step() {
  const int rule = next_rule();
  if (rule == 1)
    term_ = find(term_->environment, term_->code->number).value;
  else if (rule != 0 && has_stack())
    step_with_stack(rule);
  else if (rule != 0)
    step_with_context(rule);
  return rule;
}

// Definitions 8 and 13. A free covariable is an empty stack of its own.
void AbstractMachine::step_with_stack(int rule) {
  const Node& m = *term_->code;
  const Environment* e = term_->environment;
  switch (rule) {
    case 2:
      e = bind(m, close(context_->code, context_->environment), e);
      context_ = context_->rest;
      break;
    case 3: context_ = close(m.second.get(), e, context_); break;
    case 4: e = bind(m, std::exchange(context_, nullptr), e); break;
    default:
      context_ =
          m.second->is_index() ? find(e, m.second->number).value : close(m.second.get(), nullptr);
  }
  term_ = close(m.first.get(), e);
}

// Definitions 24 and 35.
void AbstractMachine::step_with_context(int rule) {
  const Node& v = *term_->code;
  const Node& e = *context_->code;
  if (rule == 2) {
    context_ = find(context_->environment, e.number).value;
  } else if (rule == 3) {
    Closure* argument = close(e.argument().get(), context_->environment);
    Closure* rest = close(e.rest().get(), context_->environment);
    const bool at_once = kind_ == MachineKind::LambdaBarMu;
    context_ = at_once ? rest : close(&v, term_->environment, rest, true);
    term_ = at_once ? close(v.body().get(), bind(v, argument, term_->environment)) : argument;
  } else if (rule == 4) {
    enter_command(*v.body(), bind(v, context_, term_->environment));
  } else if (context_->binds) {
    term_ = close(e.body().get(), bind(e, term_, context_->environment));
    context_ = context_->rest;
  } else {
    enter_command(*e.body(), bind(e, term_, context_->environment));
  }
}

Term AbstractMachine::unload(const Node& code, const Environment* environment) {
  return replace_loose(Term(&code),
                       [&](const Term& /*name*/, std::uint32_t index, std::uint32_t /*depth*/) {
                         return unload(*find(environment, index).value);
                       });
}

Term AbstractMachine::unload(Closure& closure) {
  if (stack_low()) return deeper([&] { return unload(closure); });
  if (closure.unloaded) return closure.unloaded;
  Term result = unload(*closure.code, closure.environment);
  if (closure.binds)
    result = mu_tilde(result->name, command(result->body(), unload(*closure.rest)));
  else if (closure.rest != nullptr)
    result = push(std::move(result), unload(*closure.rest));
  return closure.unloaded = std::move(result);
}

Term AbstractMachine::unload() {
  Term state = context_ == nullptr ? unload(*term_) : command(unload(*term_), unload(*context_));
  if (!state->is(Kind::Command)) return state;
  if (!root_->is(Kind::Command)) {
    state = mu(root_->is(Kind::Mu) ? root_->name : Name("a"),
               replace_free(state, [&](const Node& name) {
                 return name.name == top_->name ? covariable(0) : Term();
               }));
  }
  if (!has_stack()) return state;
  // Stacks become applications again, and the outermost μ goes if nothing else jumps to it.
  state = translate(state, kLambdaMuTerms);
  const Term stripped = state->is(Kind::Mu) ? eta_mu(state) : Term();
  return stripped ? stripped : state;
}

Term AbstractMachine::with_top_named(const Term& term) const {
  const Term name =
      free_covariable(has_stack() || !root_->is(Kind::Mu) ? Name("`[]") : root_->name);
  return replace_free(term,
                      [&](const Node& free) { return free.name == top_->name ? name : Term(); });
}

std::string AbstractMachine::show(const Closure& closure, const Show& show_term,
                                  std::string_view maps_to) {
  std::map<std::uint32_t, std::string> bindings;
  const Term code = replace_loose(
      Term(closure.code), [&](const Term& name, std::uint32_t index, std::uint32_t /*depth*/) {
        const Environment& entry = find(closure.environment, index);
        bindings[index] = format("{} {} {}", entry.name.text(), maps_to,
                                 show_term(with_top_named(unload(*entry.value))));
        return make(name->is(Kind::Variable) ? Kind::Free : Kind::FreeCo, {}, {}, entry.name);
      });
  const auto items = texts_of(bindings, [](const auto& binding) { return binding.second; });
  const std::string text = show_term(with_top_named(code));
  return items.empty() ? text
                       : format(code->first ? "({}){{{}}}" : "{}{{{}}}", text, joined(items, ", "));
}

std::string AbstractMachine::show(const Show& show_term, std::string_view maps_to) {
  std::string text = show(*term_, show_term, maps_to);
  if (context_ == nullptr) return text;
  text += "  |  ";
  const Closure* rest = context_;
  for (std::size_t shown = 0; rest->rest != nullptr; rest = rest->rest) {
    if (++shown > 8) return text + "...";
    text += rest->binds
                ? format("bind {} then ", show(*rest, show_term, maps_to))
                : format(rest->code->loose == 0 && rest->code->first ? "({}) :: " : "{} :: ",
                         show(*rest, show_term, maps_to));
  }
  return text + show(*rest, show_term, maps_to);
}

}  // namespace mutilde
