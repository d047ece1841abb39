#include "scheme/plays/sampling.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "syntax/traverse.hpp"

namespace mutilde::symbolic {
namespace {

using namespace scheme;
using Wanted = Signature::Form;

void find_procedures(const Term& datum, const std::string& path, std::vector<std::string>& paths) {
  if (is_constant(datum, Type::Procedure)) paths.push_back(path);
  for (unsigned part = 0; datum->is(Kind::Cons) && path.size() < 12 && part < 2; ++part)
    find_procedures(datum->child(part), path + "ad"[part], paths);
}

// The simplest first.
Terms simpler_than(const Term& value, std::size_t depth = 0) {
  Terms found;
  if (is_constant(value, Type::Integer)) {
    const Integer number = atom_of(*value).number;
    for (const Integer& other :
         {Integer(0), Integer(1), 0 - number, number / 2, number < 0 ? number + 1 : number - 1}) {
      if (other * other < number * number || (other > 0 && other + number == 0))
        found.push_back(integer(other));
    }
    return found;
  }
  found.push_back(integer(0));
  if (!value->is(Kind::Cons) || depth > 50) return found;
  found.push_back(value->cdr());
  for (const unsigned part : {0U, 1U}) {
    for (const Term& other : simpler_than(value->child(part), depth + 1))
      found.push_back(with_child(value, part, other));
  }
  return found;
}

}  // namespace

Sampler::Sampler(Rules& rules) : rules_(rules), constants_{integer(0)}, counts_{1} {
  for (const Term& term : rules.claim.terms) {
    for_each_node(term, [&](const Term& part) {
      if (part->is(Kind::Constant) && type_of(*part) <= Type::String &&
          type_of(*part) != Type::Unspecified)
        constants_.push_back(part);
      if (part->is(Kind::Procedure)) counts_.push_back(abstraction_of(part).parameters.size());
      return true;
    });
  }
}

Term Sampler::draw_any(std::size_t depth) {
  static const Signature integers{Wanted::Int};
  static const std::array others{Signature{Wanted::Bool}, Signature{Wanted::Symbol},
                                 Signature{Wanted::List, {integers}},
                                 Signature{Wanted::List, {Signature::any()}},
                                 Signature{Wanted::Pair, {Signature::any(), Signature::any()}}};
  const std::size_t choice = random_.below(10);
  if (choice < 5 || depth > 2) return draw(integers, depth);
  if (choice == 5) return outside_procedure(format("f{}", ++procedures_), std::nullopt);
  return choice == 6 ? random_.pick(constants_) : draw(random_.pick(others), depth + 1);
}

Term Sampler::draw(const Signature& signature, std::size_t depth) {
  const Term& own = random_.pick(constants_);
  const bool takes_own = random_.percent(25);
  const auto reach =
      static_cast<std::int64_t>(2 + random_.below(std::min<std::size_t>(2 + tries_ / 8, 12)));
  switch (signature.form) {
    case Wanted::Any: return draw_any(depth);
    case Wanted::Int:
    case Wanted::Nat: {
      Integer number = static_cast<std::int64_t>(
                           random_.below(static_cast<std::size_t>(reach + reach / 2 + 1))) -
                       reach / 2;
      if (takes_own && is_constant(own, Type::Integer)) number = atom_of(*own).number + number % 2;
      return integer(number < 0 && signature.form == Wanted::Nat ? 0 - number : number);
    }
    case Wanted::Bool: return boolean(random_.percent(50));
    case Wanted::Symbol:
      return is_constant(own, Type::Symbol) ? own : symbol(takes_own ? "a" : "b");
    case Wanted::List: {
      Terms items(random_.below(
          static_cast<std::size_t>(std::min<std::int64_t>(reach + 1, depth > 1 ? 3 : 7))));
      for (Term& item : items) item = draw(signature.parts[0], depth + 1);
      return list(items);
    }
    case Wanted::Pair: {
      Term car = draw(signature.parts[0], depth + 1);
      return cons(std::move(car), draw(signature.parts[1], depth + 1));
    }
    case Wanted::Arrow: break;
  }
  return outside_procedure(format("f{}", ++procedures_), signature.parts.size() - 1);
}

std::optional<Move> Sampler::draw_move(const std::vector<Event>& events,
                                       const Expectations& expectations) {
  std::vector<Move> choices;
  for (std::size_t at = random_.percent(25) || events.back().form == Event::Form::Returns
                            ? 0
                            : events.size() - 1;
       at < events.size(); ++at) {
    std::vector<std::string> paths;
    find_procedures(events[at].value, "", paths);
    if (!paths.empty() && at + 1 == events.size() && random_.percent(70)) choices.clear();
    for (const std::string& path : paths) choices.push_back({at, path, {}});
  }
  if (events.back().form == Event::Form::Calls)
    choices.resize(2 * choices.size() + 1, {events.size() - 1, std::nullopt, {}});
  if (choices.empty()) return std::nullopt;
  Move move = random_.pick(choices);
  const Signature& wanted = expectations.of(move, events[move.event]);
  if (!move.path) return {{move.event, {}, draw(wanted, 0)}};
  Terms values(wanted.is_arrow() ? wanted.parts.size() - 1 : random_.pick(counts_));
  for (std::size_t at = 0; at < values.size(); ++at)
    values[at] = draw(wanted.is_arrow() ? wanted.parts[at] : Signature::any(), 0);
  move.value = list(values);
  return move;
}

std::optional<Counterexample> Sampler::try_one(Fuel effort) {
  Play play;
  Expectations expectations(*rules_.claim.signature);
  procedures_ = 0;
  for (const auto& entry : rules_.free_names) {
    play.names[entry.first] =
        random_.percent(50) ? outside_procedure(entry.first.text(), std::nullopt) : draw_any(0);
    expectations.admit(play.names[entry.first], Signature::any());
  }
  std::array players{Player(rules_, 0, play, effort), Player(rules_, 1, play, effort)};
  const std::vector<Event>& events = players[0].events;
  for (std::size_t moves = 2 + random_.below(2 + std::min<std::size_t>(tries_ / 4, 12));; --moves) {
    if (refute(rules_.claim, events.back(), players[1].events.back()))
      return replay(rules_, play, effort);
    if (moves == 0 || events.back() != players[1].events.back() || !events.back().value)
      return std::nullopt;
    const std::optional<Move> move = draw_move(events, expectations);
    if (!move || !expectations.admit(*move, events[move->event])) return std::nullopt;
    play.moves.push_back(*move);
    for (Player& player : players) player.make(*move);
  }
}

std::optional<Counterexample> Sampler::search(Fuel effort) {
  for (const Allowance allowance(effort); !allowance.spent(); ++tries_, spend(500)) {
    if (std::optional<Counterexample> found = try_one(effort / 32)) return found;
  }
  return std::nullopt;
}

Counterexample shrunk(Rules& rules, Counterexample found, Fuel effort) {
  const Allowance allowance(4 * effort);
  const auto adopt = [&](const Play& play) {
    std::optional<Counterexample> other =
        allowance.spent() ? std::nullopt : replay(rules, play, effort);
    if (other) found = std::move(*other);
    return other.has_value();
  };
  const auto improve = [&] {
    Play play = found.play;
    const auto vary = [&](Term& value) {
      const Term before = value;
      if (std::ranges::any_of(simpler_than(before),
                              [&](const Term& other) { return value = other, adopt(play); }))
        return true;
      value = before;
      return false;
    };
    for (std::size_t at = 0; at + 1 < play.moves.size(); ++at) {
      Play shorter = play;
      shorter.moves.erase(shorter.moves.begin() + static_cast<std::ptrdiff_t>(at));
      for (Move& move : shorter.moves) move.event -= move.event > at ? 1 : 0;
      if (adopt(shorter)) return true;
    }
    return std::ranges::any_of(play.moves, [&](Move& move) { return vary(move.value); }) ||
           std::ranges::any_of(play.names, [&](auto& entry) { return vary(entry.second); });
  };
  while (improve()) {
  }
  return found;
}

}  // namespace mutilde::symbolic
