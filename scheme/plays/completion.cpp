#include "scheme/plays/completion.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "scheme/plays/expectations.hpp"

namespace mutilde::symbolic {
namespace {

using namespace scheme;

constexpr std::size_t kMostReturns = 40;
constexpr std::size_t kDeepestValue = 8;

// The least value that fits, or the next.
Term plain_value(const Signature& signature, bool is_least, Play& play, std::size_t depth = 0) {
  using Shape = Signature::Form;
  const std::vector<Signature> choices = signature.alternatives();
  const Signature& choice = *std::ranges::min_element(
      choices, {}, [](const Signature& one) { return one.text().size(); });
  if (choice.is(Shape::Bool)) return boolean(!is_least);
  if (choice.is(Shape::Null)) return null();
  if (choice.is(Shape::Symbol) || choice.is(Shape::Char) || choice.is(Shape::String))
    return constant(first_of(choice.types()), is_least ? "a" : "b");
  if (choice.is(Shape::Pair) && depth < kDeepestValue)
    return cons(plain_value(choice.parts[0], is_least, play, depth + 1),
                plain_value(choice.parts[1], is_least, play, depth + 1));
  if (choice.is(Shape::Vector)) {
    play.objects.push_back(make(Kind::Vector, null()));
    return outside_object(play.objects.size() - 1);
  }
  return choice.is_arrow()
             ? outside_procedure(format("last-{}", play.moves.size()), choice.parts.size() - 1)
             : integer(is_least ? 0 : 1);
}

// Returns or Wrong, if it ends.
Event::Form ending_of(Arena& arena, const Counterexample& found, std::size_t side, bool is_least,
                      Fuel effort) {
  Play play = found.play;
  Player player(arena, side, play, effort);
  Expectations expectations(arena.claim(), play, player.events);
  for (const auto& entry : play.names) expectations.admit(entry.second, Signature::any());
  for (std::size_t made = 0; made < found.play.moves.size() + kMostReturns; ++made) {
    if (!player.events.back().value) return player.events.back().form;
    if (made == play.moves.size()) {
      const std::optional<std::size_t> call = expectations.waiting_call();
      if (!call) return Event::Form::Returns;
      Move move{*call, std::nullopt, {}};
      move.value = plain_value(expectations.of(move), is_least, play);
      play.moves.push_back(move);
    }
    if (!expectations.admit(play.moves[made])) break;
    player.go_on();
  }
  return Event::Form::Unknown;
}

}  // namespace

bool shows_without_jumps(Arena& arena, const Counterexample& found, Fuel effort) {
  using Form = Event::Form;
  if (found.events[0].output != found.events[1].output) return true;
  for (std::size_t side = 0; side < (arena.claim().below ? 1 : 2); ++side) {
    for (const bool is_least : {true, false}) {
      const Form ending = ending_of(arena, found, side, is_least, effort);
      if (ending == Form::Returns ||
          (ending == Form::Wrong && found.events[1 - side].form != Form::Wrong))
        return true;
    }
  }
  return false;
}

}  // namespace mutilde::symbolic
