#include "scheme/plays/sampling.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "scheme/syntax/number.hpp"
#include "syntax/traverse.hpp"

namespace mutilde::symbolic {
namespace {

using namespace scheme;
using Wanted = Signature::Form;

void find_procedures(const Term& datum, const std::string& path, std::vector<std::string>& paths) {
  if (is_constant(datum, Type::Procedure)) paths.push_back(path);
  if ((!datum->is(Kind::Cons) && !datum->is(Kind::Vector)) || path.size() >= 12) return;
  const Terms fields = fields_of(datum);
  for (std::size_t at = 0; at < fields.size() && at < 8; ++at)
    find_procedures(fields[at],
                    datum->is(Kind::Cons) ? path + "ad"[at] : format("{}[{}]", path, at), paths);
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
  if (is_constant(value, Type::String)) {
    const std::u32string text = atom_of(*value).text;
    for (std::size_t at = 0; at < text.size() && at < 50; ++at)
      found.push_back(constant({Type::String, 0, std::u32string(text).erase(at, 1)}));
  }
  if (!value->is(Kind::Cons) || depth > 50) return found;
  found.push_back(value->cdr());
  for (const unsigned part : {0U, 1U}) {
    for (const Term& other : simpler_than(value->child(part), depth + 1))
      found.push_back(with_child(value, part, other));
  }
  return found;
}

Terms simpler_objects(const Term& object) {
  const bool is_pair = object->is(Kind::Cons);
  Terms found;
  for (const Term& other : simpler_than(is_pair ? object : object->first)) {
    if (is_pair ? other->is(Kind::Cons) : tail_of(other) == null())
      found.push_back(is_pair ? other : make(Kind::Vector, other));
  }
  return found;
}

// The plays with a move, a write or the watch left out.
std::vector<Play> shorter_than(const Play& play) {
  std::vector<Play> found;
  if (play.watch != Watch::Nothing) found.emplace_back(play).watch = Watch::Nothing;
  for (std::size_t at = 0; at < play.moves.size(); ++at) {
    for (std::ptrdiff_t write = 0; write < std::ssize(play.moves[at].writes); ++write) {
      std::vector<Write>& writes = found.emplace_back(play).moves[at].writes;
      writes.erase(writes.begin() + write);
    }
    if (at + 1 == play.moves.size()) break;
    std::vector<Move>& moves = found.emplace_back(play).moves;
    moves.erase(moves.begin() + static_cast<std::ptrdiff_t>(at));
    for (Move& move : moves) move.event -= move.event > at ? 1 : 0;
  }
  return found;
}

}  // namespace

Sampler::Sampler(Arena& arena) : arena_(arena), constants_{integer(0)}, counts_{1} {
  const Signature integers{Wanted::Int};
  kinds_ = {{Wanted::Bool},
            {Wanted::Symbol},
            {Wanted::List, {integers}},
            {Wanted::List, {{}}},
            {Wanted::Pair, {{}, {}}}};
  for (const Term& term : arena.claim().terms) {
    for_each_node(term, [&](const Term& part) {
      if (part->is(Kind::Constant) && type_of(*part) <= Type::String &&
          type_of(*part) != Type::Unspecified)
        constants_.push_back(part);
      if (part->is(Kind::Procedure)) counts_.push_back(abstraction_of(part).parameters.size());
      return true;
    });
  }
  const bool has_text = arena.claim().contents().uses([](const Primitive& row) {
    return row.wants(0) == types(Type::String) || row.wants(0) == types(Type::Character);
  });
  if (arena.claim().outside.has_numbers) kinds_.push_back({Wanted::Number});
  if (has_text) kinds_.insert(kinds_.end(), {{Wanted::String}, {Wanted::String}, {Wanted::Char}});
  if (arena.watch != Watch::Nothing) kinds_.resize(kinds_.size() + 2, {Wanted::Vector, {integers}});
}

Term Sampler::draw_any(std::size_t depth) {
  const std::size_t choice = random_.below(10);
  if (choice < 5 || depth > 2) return draw({Wanted::Int}, depth);
  if (choice == 5) return outside_procedure(format("f{}", ++procedures_), std::nullopt);
  return choice == 6 ? random_.pick(constants_) : draw(random_.pick(kinds_), depth + 1);
}

// Rounding shows on numbers that no flonum is, and at the ends of their range.
Term Sampler::draw_number() {
  static const std::vector<std::string> texts = split(
      "0.5 1/2 1.0 0.1 0.2 0.3 -1.5 1/3 -2/3 2.0 0.0 -0.0 1e16 -1e16 1e308 1e-320 +inf.0 +nan.0",
      ' ');
  return random_.percent(30) ? draw({Wanted::Int}, 0) : constant(*read_number(random_.pick(texts)));
}

Term Sampler::draw_text(Type type) {
  constexpr std::u32string_view kLetters = U"abcAZ09 -";
  const Term& own = random_.pick(constants_);
  if (is_constant(own, type) && random_.percent(50)) return own;
  std::u32string text(
      type == Type::String ? random_.below(2 + std::min<std::size_t>(tries_ / 4, 6)) : 1, 'a');
  const std::size_t letters = random_.percent(60) ? 2 : kLetters.size();
  for (char32_t& letter : text) letter = kLetters[random_.below(letters)];
  return constant({type, 0, text});
}

// The deeper it is, the likelier an alternative without parts.
Term Sampler::draw_choice(const Signature& signature, std::size_t depth) {
  const std::vector<Signature> choices = signature.alternatives();
  const Signature* choice = &random_.pick(choices);
  for (std::size_t tries = depth; tries > 1 && !choice->parts.empty(); --tries)
    choice = &random_.pick(choices);
  return depth > 40 ? integer(0) : draw(*choice, depth);
}

Term Sampler::draw_procedure(const Signature& arrow, std::size_t depth) {
  const std::string name = format("f{}", ++procedures_);
  const std::size_t count = arrow.parts.size() - 1;
  if (!arrow.is_pure) return outside_procedure(name, count);
  Terms rows(random_.below(5));
  for (Term& row : rows) {
    Terms operands(count);
    for (std::size_t at = 0; at < count; ++at) operands[at] = draw(arrow.parts[at], 3);
    row = cons(list(operands), draw(arrow.parts.back(), depth + 1));
  }
  return pure_function(name, count, draw(arrow.parts.back(), depth + 1), rows);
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
    case Wanted::Number: return draw_number();
    case Wanted::Bool: return boolean(random_.percent(50));
    case Wanted::Symbol:
      return is_constant(own, Type::Symbol) ? own : symbol(takes_own ? "a" : "b");
    case Wanted::Char: return draw_text(Type::Character);
    case Wanted::String: return draw_text(Type::String);
    case Wanted::Null: return null();
    case Wanted::List:
    case Wanted::Vector: {
      if (signature.is(Wanted::Vector) && takes_own && !play_.objects.empty())
        return outside_object(random_.below(play_.objects.size()));
      Terms items(random_.below(
          static_cast<std::size_t>(std::min<std::int64_t>(reach + 1, depth > 1 ? 3 : 7))));
      for (Term& item : items) item = draw(signature.parts[0], depth + 1);
      if (signature.is(Wanted::List)) return list(items);
      play_.objects.push_back(make(Kind::Vector, list(items)));
      return outside_object(play_.objects.size() - 1);
    }
    case Wanted::Pair: {
      Term car = draw(signature.parts[0], depth + 1);
      return cons(std::move(car), draw(signature.parts[1], depth + 1));
    }
    case Wanted::Rec:
    case Wanted::Self:
    case Wanted::Union: return draw_choice(signature, depth);
    case Wanted::Arrow: break;
  }
  return draw_procedure(signature, depth);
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
    if (events[at].form == Event::Form::Calls && at + 1 < events.size() &&
        arena_.watch != Watch::Nothing && !arena_.claim().outside.no_jumps)
      choices.push_back({at, std::nullopt, {}});
  }
  if (events.back().form == Event::Form::Calls)
    choices.resize(2 * choices.size() + 1, {events.size() - 1, std::nullopt, {}});
  if (choices.empty()) return std::nullopt;
  Move move = random_.pick(choices);
  const Signature wanted = expectations.of(move);
  if (!move.path) return {{move.event, {}, draw(wanted, 0)}};
  Terms values(wanted.is_arrow() ? wanted.parts.size() - 1 : random_.pick(counts_));
  for (std::size_t at = 0; at < values.size(); ++at)
    values[at] = draw(wanted.is_arrow() ? wanted.parts[at] : Signature::any(), 0);
  move.value = list(values);
  return move;
}

std::optional<Counterexample> Sampler::try_one(Fuel effort) {
  play_ = {.watch = tries_ % 2 == 1 ? arena_.watch : Watch::Nothing};
  std::vector<Event> shared;
  Expectations expectations(arena_.claim(), play_, shared);
  procedures_ = 0;
  for (const auto& entry : arena_.scout.rules.free_names) {
    const Term value =
        random_.percent(50) ? outside_procedure(entry.first.text(), std::nullopt) : draw_any(0);
    if (!expectations.admit(play_.names[entry.first] = value, Signature::any()))
      return std::nullopt;
  }
  std::array players{Player(arena_, 0, play_, effort), Player(arena_, 1, play_, effort)};
  for (std::size_t moves = 2 + random_.below(2 + std::min<std::size_t>(tries_ / 4, 12));; --moves) {
    const Event& last = shared.emplace_back(players[0].events.back());
    if (refute(arena_.claim(), last, players[1].events.back())) return arena_.replay(play_, effort);
    if (moves == 0 || last != players[1].events.back() || !last.value) return std::nullopt;
    const std::optional<Move> move = draw_move(shared, expectations);
    if (!move || !expectations.admit(*move)) return std::nullopt;
    play_.moves.push_back(*move);
    for (Player& player : players) player.go_on();
  }
}

std::optional<Counterexample> Sampler::search(Fuel effort) {
  for (const Allowance allowance(effort); !allowance.spent(); ++tries_, spend(500)) {
    if (std::optional<Counterexample> found = try_one(effort / 32)) return found;
  }
  return std::nullopt;
}

Counterexample shrunk(Arena& arena, Counterexample found, Fuel effort) {
  const Allowance allowance(4 * effort);
  const auto adopt = [&](const Play& play) {
    std::optional<Counterexample> other =
        allowance.spent() ? std::nullopt : arena.replay(play, effort);
    if (other) found = std::move(*other);
    return other.has_value();
  };
  const auto improve = [&] {
    Play play = found.play;
    const auto vary = [&](Term& value, const Terms& others) {
      const Term before = value;
      if (std::ranges::any_of(others,
                              [&](const Term& other) { return value = other, adopt(play); }))
        return true;
      value = before;
      return false;
    };
    const auto simplify = [&](Term& value) { return vary(value, simpler_than(value)); };
    return std::ranges::any_of(shorter_than(play), adopt) ||
           std::ranges::any_of(play.moves, simplify, &Move::value) ||
           std::ranges::any_of(play.names, [&](auto& entry) { return simplify(entry.second); }) ||
           std::ranges::any_of(play.objects,
                               [&](Term& object) { return vary(object, simpler_objects(object)); });
  };
  while (improve()) {
  }
  return found;
}

}  // namespace mutilde::symbolic
