#include "scheme/plays/replay.hpp"

#include "scheme/plays/completion.hpp"
#include "scheme/plays/context.hpp"
#include "scheme/plays/expectations.hpp"
#include "scheme/search/prover.hpp"
#include "scheme/search/regimes.hpp"
#include "syntax/traverse.hpp"

namespace mutilde::symbolic {
namespace {

using namespace scheme;

Term as_datum(const Term& value) {
  return replace(value, [](const Term& part, std::uint32_t /*depth*/) -> Term {
    if (part->is(Kind::Cons) || part->is(Kind::Sealed)) return {};
    return part->is(Kind::Constant) || part->is(Kind::Vector) ? part : constant(Type::Procedure);
  });
}

bool has_part(const Event& event, bool (*holds)(const Term&)) {
  bool found = false;
  for (const Term& datum : {event.value, event.held}) {
    if (datum)
      for_each_node(datum, [&](const Term& part) { return !(found = found || holds(part)); });
  }
  return found;
}
bool is_labelled(const Term& part) { return part->is(Kind::Sealed) && part->second; }

Play first_moves(const Play& play, std::size_t count) {
  Play start = play;
  start.moves.resize(count);
  return start;
}

Watch watch_for(const Claim& claim) {
  if (claim.outside.aliasing) return Watch::Everything;
  return has_objects(claim) || claim.contents().traits.writes != 0 ||
                 claim.signature->has(Signature::Form::Vector)
             ? Watch::Vectors
             : Watch::Nothing;
}

}  // namespace

Player::Player(Arena& arena, std::size_t side, const Play& play, Fuel effort)
    : scout_(arena.scout),
      term_(arena.claim().terms[side]),
      play_(play),
      effort_(effort),
      has_effects_(play.watch != Watch::Nothing ||
                   !arena.claim().contents().assigned[side].empty()) {
  const Term outside = scout_.rules.unknowns.continuation(Signature::any());
  callers_[outside] = 0;
  run({outside, replace_free(term_, [&](const Node& name) {
         return name.is(Kind::Free) ? own_value(play_.names.at(name.name)) : Term();
       })});
}

Term Player::own_value(const Term& value) {
  Unknowns& unknowns = scout_.rules.unknowns;
  return replace(value, [&](const Term& part, std::uint32_t /*depth*/) -> Term {
    const Mark mark = mark_of(part);
    if (mark == Mark::None) return {};
    has_effects_ = has_effects_ || (mark != Mark::Procedure && mark != Mark::Unspecified);
    if (mark != Mark::Procedure) return unspecified();
    const Terms items = items_of(part->first);
    Term& procedure = procedures_[items[0]->name];
    if (procedure) return procedure;
    const Signature& own =
        items.size() > 1
            ? unknowns.kept({Signature::Form::Arrow, std::vector<Signature>(items[1]->number + 1)})
            : Signature::any();
    return procedure = unknowns.supplied(own, {kAllTypes}, items[0]->name, types(Type::Procedure));
  });
}

void Player::go_on() {
  const Move& move = play_.moves[events.size() - 1];
  const Term value = own_value(move.value);
  const Way way = move.path ? *read_path(*move.path) : Way();
  has_effects_ = has_effects_ || !move.writes.empty() ||
                 !std::ranges::all_of(way.fields, &Way::Field::is_of_pair);
  if (has_effects_) return run({});
  const Halt& halt = halts_[move.event];
  if (!move.path) return run(halt.state.with(value));
  const Term outside = scout_.rules.unknowns.continuation(Signature::any());
  callers_[outside] = events.size();
  Term procedure = halt.value;
  for (const Way::Field& field : way.fields) procedure = procedure->child(field.index == 0 ? 0 : 1);
  run({outside, call(procedure, items_of(value))});
}

void Player::run(State state) {
  using Form = Halt::Form;
  Knowledge none;
  Inquiry inquiry(scout_.rules.unknowns, none);
  Halt halt;
  const Allowance allowance(effort_);
  for (std::size_t calls = 16; !has_effects_; calls += calls / 2) {
    halt = advance(std::move(state), inquiry, calls, true);
    if (!halt.is(Form::Recurs) || allowance.spent()) break;
    state = halt.state;
  }
  has_effects_ = has_effects_ || halt.is(Form::Undecided) ||
                 (halt.is(Form::Calls) && halt.callee->is(Kind::Primitive));
  Event event;
  if (has_effects_ || halt.is(Form::Recurs)) {
    event = run_in_context(term_, first_moves(play_, events.size()), effort_);
    has_effects_ = has_effects_ || event.form != Event::Form::Unknown;
    if (!has_effects_ && is_endless(scout_, halt.state, none, std::max<Fuel>(effort_, 50'000)))
      event.form = Event::Form::Diverges;
  } else if (halt.is(Form::Returns)) {
    event = {Event::Form::Returns, callers_.at(halt.state.base), {}, as_datum(halt.value)};
  } else if (halt.is(Form::Calls)) {
    event = {Event::Form::Calls, 0, halt.callee->name, as_datum(halt.value)};
  } else {
    event.form = halt.is(Form::Wrong) ? Event::Form::Wrong : Event::Form::Diverges;
  }
  events.push_back(std::move(event));
  halts_.push_back(std::move(halt));
}

// Two circular data may be the same tree.
bool refute(const Claim& claim, const Event& left, const Event& right) {
  return left.form != Event::Form::Unknown && right.form != Event::Form::Unknown && left != right &&
         !(has_part(left, is_labelled) && has_part(right, is_labelled)) &&
         !(claim.below && left.form == Event::Form::Diverges);
}

Arena::Arena(const Claim& claim, smt::Session& session, Acceptance accepts)
    : scout(claim.as_usual(), {}, session),
      watch(watch_for(claim)),
      claim_(claim),
      accepts_(std::move(accepts)) {}

std::optional<Counterexample> Arena::replay(const Play& play, Fuel effort) {
  const std::map<Name, Term>& names = scout.rules.free_names;
  if (play.names.size() != names.size() ||
      (play.watch == Watch::Everything && !claim().outside.aliasing))
    return std::nullopt;
  std::vector<Event> shared;
  Expectations expectations(claim(), play, shared);
  for (const auto& [name, value] : play.names) {
    if (!names.contains(name) || !expectations.admit(value, Signature::any())) return std::nullopt;
  }
  std::array players{Player(*this, 0, play, effort), Player(*this, 1, play, effort)};
  while (true) {
    const std::array last{players[0].events.back(), players[1].events.back()};
    if (refute(claim(), last[0], last[1])) {
      Counterexample found{first_moves(play, shared.size()), last, shared};
      if ((accepts_ && !accepts_(found)) ||
          (claim().outside.no_jumps && !shows_without_jumps(*this, found, effort)))
        return std::nullopt;
      return found;
    }
    if (shared.size() == play.moves.size() || last[0] != last[1] || !last[0].value)
      return std::nullopt;
    shared.push_back(last[0]);
    if (!expectations.admit(play.moves[shared.size() - 1])) return std::nullopt;
    for (Player& player : players) player.go_on();
  }
}

}  // namespace mutilde::symbolic
