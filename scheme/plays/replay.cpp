#include "scheme/plays/replay.hpp"

#include "scheme/plays/context.hpp"
#include "scheme/search/prover.hpp"
#include "syntax/traverse.hpp"

namespace mutilde::symbolic {
namespace {

using namespace scheme;

Term as_datum(const Term& value) {
  return replace(value, [](const Term& part, std::uint32_t /*depth*/) -> Term {
    if (part->is(Kind::Cons)) return {};
    return part->is(Kind::Constant) || part->is(Kind::Vector) ? part : constant(Type::Procedure);
  });
}

// Two literals may be the same inexact number.
bool is_comparable(const Event& event) {
  bool exact = true;
  if (event.value)
    for_each_node(event.value, [&](const Term& part) {
      return exact = exact && !is_constant(part, Type::Inexact);
    });
  return exact && event.form != Event::Form::Unknown;
}

}  // namespace

Player::Player(Rules& rules, std::size_t side, Play start, Fuel effort)
    : rules_(rules),
      term_(rules.claim.terms[side]),
      play_{std::move(start.names)},
      effort_(effort) {
  const Term outside = rules.unknowns.continuation(Signature::any());
  callers_[outside] = 0;
  run(named(outside, replace_free(term_, [&](const Node& name) {
              return name.is(Kind::Free) ? own_value(play_.names.at(name.name)) : Term();
            })));
}

Term Player::own_value(const Term& value) {
  return replace(value, [&](const Term& part, std::uint32_t /*depth*/) -> Term {
    if (!part->is(Kind::Vector)) return {};
    const Terms items = items_of(part->first);
    if (items.empty()) return unspecified();
    Term& procedure = procedures_[items[0]->name];
    if (procedure) return procedure;
    const Signature& own =
        items.size() > 1 ? rules_.unknowns.taking(items[1]->number) : Signature::any();
    return procedure = rules_.unknowns.of_types(own, types(Type::Procedure), items[0]->name);
  });
}

void Player::make(const Move& move) {
  play_.moves.push_back(move);
  if (has_effects_) return run({});
  const Halt& halt = halts_[move.event];
  if (!move.path) return run(halt.state_with(own_value(move.value)));
  const Term outside = rules_.unknowns.continuation(Signature::any());
  callers_[outside] = play_.moves.size();
  run(named(outside, call(part_at(halt.value, *move.path), items_of(own_value(move.value)))));
}

void Player::run(Term state) {
  using Form = Halt::Form;
  Halt halt;
  const Allowance allowance(effort_);
  for (std::size_t calls = 16; !has_effects_; calls += calls / 2) {
    halt = advance(state, rules_.unknowns, {}, calls, true);
    if (!halt.is(Form::Recurs) || allowance.spent()) break;
    state = halt.state();
  }
  has_effects_ = has_effects_ || halt.is(Form::Undecided) ||
                 (halt.is(Form::Calls) && halt.callee->is(Kind::Primitive));
  Event& event = events.emplace_back();
  if (has_effects_ || halt.is(Form::Recurs)) {
    event = run_in_context(term_, play_, effort_);
    has_effects_ = has_effects_ || event.form != Event::Form::Unknown;
    const Goal goal = has_effects_ ? Goal() : rules_.divergence_of(halt.state());
    if (!has_effects_ && find_derivation(rules_, goal, std::max<Fuel>(effort_, 50'000)))
      event.form = Event::Form::Diverges;
  } else if (halt.is(Form::Returns)) {
    event = {Event::Form::Returns, callers_.at(halt.base), {}, as_datum(halt.value)};
  } else if (halt.is(Form::Calls)) {
    event = {Event::Form::Calls, 0, halt.callee->name, as_datum(halt.value)};
  } else {
    event.form = halt.is(Form::Wrong) ? Event::Form::Wrong : Event::Form::Diverges;
  }
  halts_.push_back(std::move(halt));
}

Term part_at(Term datum, const std::string& path) {
  for (const char part : path)
    datum = datum && datum->is(Kind::Cons) ? datum->child(part == 'a' ? 0 : 1) : Term();
  return datum;
}

bool refute(const Claim& claim, const Event& left, const Event& right) {
  return is_comparable(left) && is_comparable(right) && left != right &&
         !(claim.below && left.form == Event::Form::Diverges);
}

const Signature& Expectations::of(const Move& move, const Event& event) const {
  using Form = Signature::Form;
  const Signature* own =
      event.form == Event::Form::Calls ? procedures_.at(event.callee) : returns_[event.from];
  if (!move.path) return own->is_arrow() ? own->parts.back() : Signature::any();
  std::string_view path = *move.path;
  if (event.form == Event::Form::Calls) {
    const std::size_t position = path.find('a');
    own = own->is_arrow() ? &own->parts[position] : &Signature::any();
    path.remove_prefix(position + 1);
  }
  for (const char part : path) {
    if (own->form == Form::Pair)
      own = &own->parts[part == 'a' ? 0 : 1];
    else if (own->form != Form::List)
      own = &Signature::any();
    else if (part == 'a')
      own = own->parts.data();
  }
  return own->is_arrow() ? *own : Signature::any();
}

bool Expectations::admit(const Move& move, const Event& event) {
  const Term target = move.path ? part_at(event.value, *move.path) : Term();
  if (move.path ? !target || !is_constant(target, Type::Procedure) ||
                      !is_constant(tail_of(move.value), Type::Null)
                : event.form != Event::Form::Calls)
    return false;
  const Signature& wanted = of(move, event);
  returns_.push_back(move.path && wanted.is_arrow() ? &wanted.parts.back() : &Signature::any());
  if (!move.path || !wanted.is_arrow()) return admit(move.value, wanted);
  const Terms values = items_of(move.value);
  bool fits = values.size() + 1 == wanted.parts.size();
  for (std::size_t at = 0; fits && at < values.size(); ++at)
    fits = admit(values[at], wanted.parts[at]);
  return fits;
}

bool Expectations::admit(const Term& value, const Signature& signature) {
  if (stack_low()) return deeper([&] { return admit(value, signature); });
  using Form = Signature::Form;
  const Form form = signature.form;
  if (value->is(Kind::Cons)) {
    return (form == Form::Any || form == Form::List || form == Form::Pair) &&
           admit(value->car(), form == Form::Any ? signature : signature.parts[0]) &&
           admit(value->cdr(), form == Form::Pair ? signature.parts[1] : signature);
  }
  if (const Terms items = value->is(Kind::Vector) ? items_of(value->first) : Terms();
      !items.empty()) {
    const bool has_count = items.size() == 2 && !items[1]->name && items[1]->is(Kind::Constant) &&
                           items[1]->number < 1000;
    const bool counts_fit = form == Form::Arrow
                                ? has_count && items[1]->number + 1 == signature.parts.size()
                                : form == Form::Any && items.size() == 1;
    return counts_fit && is_constant(items[0], Type::Symbol) &&
           *procedures_.emplace(items[0]->name, &signature).first->second == signature;
  }
  const Type type = type_of(*value);
  if (form == Form::Int || form == Form::Nat)
    return type == Type::Integer && (form == Form::Int || atom_of(*value).number >= 0);
  return (form == Form::Any && type <= Type::Vector) ||
         (form == Form::List && type == Type::Null) ||
         (form == Form::Symbol && type == Type::Symbol) ||
         (form == Form::Bool && (types(type) & kBooleans) != 0);
}

std::optional<Counterexample> replay(Rules& rules, const Play& play, Fuel effort) {
  Expectations expectations(*rules.claim.signature);
  if (play.names.size() != rules.free_names.size()) return std::nullopt;
  for (const auto& [name, value] : play.names) {
    if (!rules.free_names.contains(name) || !expectations.admit(value, Signature::any()))
      return std::nullopt;
  }
  std::array players{Player(rules, 0, play, effort), Player(rules, 1, play, effort)};
  for (std::size_t made = 0;; ++made) {
    const std::vector<Event>& events = players[0].events;
    const std::array last{events.back(), players[1].events.back()};
    if (refute(rules.claim, last[0], last[1])) {
      Counterexample found{
          {play.names,
           {play.moves.begin(), play.moves.begin() + static_cast<std::ptrdiff_t>(made)}},
          last,
          {events.begin(), events.end() - 1}};
      if (rules.claim.accepts && !rules.claim.accepts(found)) return std::nullopt;
      return found;
    }
    if (made == play.moves.size() || last[0] != last[1] || !last[0].value) return std::nullopt;
    const Move& move = play.moves[made];
    if (move.event > made || !expectations.admit(move, events[move.event])) return std::nullopt;
    for (Player& player : players) player.make(move);
  }
}

}  // namespace mutilde::symbolic
