#include "scheme/plays/play.hpp"

#include "base/text.hpp"
#include "scheme/syntax/layout.hpp"
#include "syntax/traverse.hpp"

namespace mutilde::symbolic {
namespace {

using namespace scheme;

std::string shown(const Term& value) {
  constexpr std::size_t kLongest = 400;
  const std::string text = write_datum(value, Audience::Reader, kLongest);
  return text.size() > kLongest ? utf8(characters(text).substr(0, kLongest / 2)) + " ..." : text;
}

std::string shown_input(const Term& value) {
  return shown(replace(value, [](const Term& part, std::uint32_t /*depth*/) -> Term {
    if (!part->is(Kind::Vector)) return {};
    return part->first->is(Kind::Cons) ? constant(Type::Other, part->first->car()->name.text())
                                       : unspecified();
  }));
}

std::string listed(const Term& values, std::string (*show)(const Term&)) {
  const std::vector<std::string> texts = texts_of(items_of(values), show);
  return texts.empty() ? "no arguments" : joined(texts, ", ");
}

std::string part_at(const std::string& path, bool is_call) {
  const std::size_t first = path.find('a');
  if (is_call && first + 1 == path.size()) return format("its {} argument", ordinal(first + 1));
  const char* whole = is_call ? "its arguments" : "the result";
  return path.empty() ? whole
                      : format("the c{}r of {}", std::string(path.rbegin(), path.rend()), whole);
}

}  // namespace

Term outside_procedure(const std::string& name, std::optional<std::size_t> count) {
  return make(Kind::Vector,
              count ? list(Terms{symbol(name), integer(static_cast<std::int64_t>(*count))})
                    : list(Terms{symbol(name)}));
}

Term as_expression(const Term& value) {
  return replace(value, [](const Term& part, std::uint32_t /*depth*/) -> Term {
    if (!part->is(Kind::Vector)) return {};
    return part->first->is(Kind::Cons) ? free_variable(part->first->car()->name) : unspecified();
  });
}

std::map<std::string, std::optional<std::size_t>> procedures_in(const Play& play) {
  std::map<std::string, std::optional<std::size_t>> found;
  const auto visit = [&](const Term& part) {
    const Terms items = part->is(Kind::Vector) ? items_of(part->first) : Terms();
    if (!items.empty())
      found[items[0]->name.text()] =
          items.size() > 1 ? std::optional<std::size_t>(items[1]->number) : std::nullopt;
    return items.empty();
  };
  for (const auto& entry : play.names) for_each_node(entry.second, visit);
  for (const Move& move : play.moves) for_each_node(move.value, visit);
  return found;
}

std::optional<Terms> Counterexample::inputs() const {
  if (!play.names.empty() || play.moves.size() > 1) return std::nullopt;
  if (play.moves.empty()) return Terms();
  const Move& move = play.moves[0];
  return move.path == "" && as_expression(move.value) == move.value
             ? std::optional(items_of(move.value))
             : std::nullopt;
}

std::string Counterexample::outcome(std::size_t side) const {
  const Event& event = events[side];
  const std::string printing =
      event.output == events[1 - side].output
          ? ""
          : format("prints {} and ", shown(constant(Type::String, event.output)));
  if (event.form == Event::Form::Calls)
    return format("{}calls {} on {}", printing, event.callee.text(), listed(event.value, shown));
  if (event.form != Event::Form::Returns)
    return printing + (event.form == Event::Form::Wrong ? "goes wrong" : "diverges");
  const Event& other = events[1 - side];
  const bool elsewhere = other.form == Event::Form::Returns && other.from != event.from;
  const std::string source =
      event.from == 0 ? " as its own result" : format(" as the result of move {}", event.from);
  return format("{}gives {}{}", printing, shown(event.value), elsewhere ? source : "");
}

std::string Counterexample::explanation() const {
  std::vector<std::string> steps;
  for (const auto& [name, value] : play.names) {
    if (!value->is(Kind::Vector) || shown_input(value) != name.text())
      steps.push_back(format("with {} = {}", name.text(), shown_input(value)));
  }
  for (std::size_t at = 0; at < play.moves.size(); ++at) {
    const Move& move = play.moves[at];
    const Event& event = shared[move.event];
    const bool is_call = event.form == Event::Form::Calls;
    const std::string call =
        is_call ? write_datum(cons(constant(Type::Other, event.callee.text()), event.value),
                              Audience::Reader, 200)
                : "";
    if (!move.path)
      steps.push_back(format("when {} returns {}", call, shown_input(move.value)));
    else if (at == move.event && !is_call && move.path->empty())
      steps.push_back((at == 0 ? "on " : "then on ") + listed(move.value, shown_input));
    else
      steps.push_back(
          format("when {}{}{} on {}", is_call ? call + " calls " : "", part_at(*move.path, is_call),
                 is_call ? "" : format("{} is called", move.event == at ? "" : " from before"),
                 listed(move.value, shown_input)));
  }
  return format("{}{}the left {} and the right {}", joined(steps, ", "), steps.empty() ? "" : ", ",
                outcome(0), outcome(1));
}

}  // namespace mutilde::symbolic
