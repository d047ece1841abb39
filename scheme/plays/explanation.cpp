// A counterexample in words.
#include <algorithm>

#include "base/text.hpp"
#include "scheme/plays/play.hpp"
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

std::string listed(const std::vector<std::string>& texts) {
  return texts.empty() ? "no arguments" : joined(texts, ", ");
}

Term words(const std::string& text) { return constant(Type::Other, text); }

std::string part_called(const std::string& path, bool is_call) {
  const std::size_t first = path.find_first_not_of('d');
  if (is_call && first != std::string::npos && path.substr(first) == "a")
    return format("its {} argument", ordinal(first + 1));
  const Way way = read_path(path).value_or(Way());
  std::string whole = is_call ? "its arguments" : "the result";
  if (way.object) whole = format("#{}#", *way.object);
  for (auto field = way.fields.begin(); field != way.fields.end();) {
    std::string letters;
    for (; field != way.fields.end() && field->is_of_pair; ++field)
      letters.insert(0, field->index == 0 ? "a" : "d");
    whole = letters.empty() ? format("field {} of {}", field++->index, whole)
                            : format("the c{}r of {}", letters, whole);
  }
  return whole;
}

// An object that is mentioned again has a datum label.
class Narrator {
 public:
  explicit Narrator(const Counterexample& found) : found_(found), play_(found.play) {
    for (const Term& value : play_.values()) count_objects(value);
    for (const Move& move : play_.moves) {
      if (const auto way = read_path(move.path.value_or("")); way && way->object)
        ++mentions_[*way->object];
    }
  }

  std::vector<std::string> steps() {
    std::vector<std::string> all;
    for (const auto& [name, value] : play_.names) {
      const std::string text = input(value);
      if (mark_of(value) != Mark::Procedure || text != name.text())
        all.push_back(format("with {} = {}", name.text(), text));
    }
    for (std::size_t at = 0; at < play_.moves.size(); ++at) {
      for (const auto& [target, index, value] : play_.moves[at].writes) {
        const std::string holder = input(target);
        all.push_back(format("with field {} of {} set to {}", index, holder, input(value)));
      }
      all.push_back(step(at));
    }
    return all;
  }

 private:
  void count_objects(const Term& value) {
    if (stack_low()) return deeper([&] { count_objects(value); });
    for_each_mark(value, [&](const Term& mark) {
      const std::optional<std::size_t> number = object_in(mark);
      if (!number || mentions_[*number]++ > 0) return;
      for (const Term& field : fields_of(play_.objects[*number])) count_objects(field);
    });
  }

  std::string step(std::size_t at) {
    const Move& move = play_.moves[at];
    const Event& event = found_.shared[move.event];
    const bool is_call =
        event.form == Event::Form::Calls && !move.path.value_or("").starts_with('@');
    const std::string call =
        is_call ? write_datum(cons(words(event.callee.text()), event.value), Audience::Reader, 200)
                : "";
    if (!move.path) return format("when {} returns {}", call, input(move.value));
    const std::string operands =
        listed(texts_of(items_of(move.value), [&](const Term& value) { return input(value); }));
    if (at == move.event && !is_call && move.path->empty())
      return (at == 0 ? "on " : "then on ") + operands;
    return format(
        "when {}{}{} on {}", is_call ? call + " calls " : "", part_called(*move.path, is_call),
        is_call ? "" : format("{} is called", move.event == at ? "" : " from before"), operands);
  }

  std::string input(const Term& value) { return shown(datum(value)); }

  Term datum(const Term& value) {
    return replace(value, [&](const Term& part, std::uint32_t /*depth*/) -> Term {
      const Terms items = part->is(Kind::Vector) ? items_of(part->first) : Terms();
      switch (mark_of(part)) {
        case Mark::None: break;
        case Mark::Unspecified:
        case Mark::Invalid: return unspecified();
        case Mark::Procedure: return words(items[0]->name.text());
        case Mark::Pure: return words(table(items));
        case Mark::Object: return object(items[0]->number);
        case Mark::HandedBack:
          return words(
              format("<{} in event {}>",
                     part_called(items[0]->name.text(),
                                 found_.shared[items[1]->number].form == Event::Form::Calls),
                     items[1]->number));
      }
      return {};
    });
  }

  std::string table(const Terms& items) {
    std::string text = "{";
    for (const Term& row : std::span(items).subspan(3))
      text +=
          format("{} -> {}, ", listed(texts_of(items_of(row->car()), shown)), input(row->cdr()));
    return format("{}{} -> {}}}", text, items.size() > 3 ? "others" : "anything", input(items[2]));
  }

  Term object(std::size_t number) {
    if (!written_.insert(number).second) return words(format("#{}#", number));
    const Term& own = play_.objects[number];
    const Term contents = own->is(Kind::Cons) ? datum(own) : with_child(own, 0, datum(own->first));
    return mentions_[number] > 1 ? make(Kind::Sealed, contents, words(format("#{}=", number)))
                                 : contents;
  }

  const Counterexample& found_;
  const Play& play_;
  std::map<std::size_t, std::size_t> mentions_;
  std::set<std::size_t> written_;
};

// What sets the event apart from another with the same value.
std::string aftermath(const Event& event, const Event& other) {
  if (!event.held || !other.held || event.value != other.value) return "";
  const bool is_in_contents = event.held != other.held;
  const Terms own = items_of(is_in_contents ? event.held : event.sharing);
  const auto first =
      std::ranges::mismatch(own, items_of(is_in_contents ? other.held : other.sharing)).in1;
  if (first == own.end()) return "";
  if (is_in_contents) return format(" and leaves {}", shown(*first));
  const auto twin = std::find(own.begin(), first, *first);
  const auto place = [&](auto at) {
    return ordinal(static_cast<std::size_t>(at - own.begin()) + 1);
  };
  return format(" where the {} object in sight is {}", place(first),
                twin == first ? "a new one" : format("the {} again", place(twin)));
}

}  // namespace

std::string Counterexample::outcome(std::size_t side) const {
  const Event& event = events[side];
  const Event& other = events[1 - side];
  const std::string printing =
      event.output == other.output
          ? ""
          : format("prints {} and ", shown(constant(Type::String, event.output)));
  if (event.form == Event::Form::Calls)
    return format("{}calls {} on {}{}", printing, event.callee.text(),
                  listed(texts_of(items_of(event.value), shown)), aftermath(event, other));
  if (event.form != Event::Form::Returns)
    return printing + (event.form == Event::Form::Wrong ? "goes wrong" : "diverges");
  const bool elsewhere = other.form == Event::Form::Returns && other.from != event.from;
  const std::string source =
      event.from == 0 ? " as its own result" : format(" as the result of move {}", event.from);
  return format("{}gives {}{}{}", printing, shown(event.value), elsewhere ? source : "",
                aftermath(event, other));
}

std::string Counterexample::explanation() const {
  const std::vector<std::string> steps = Narrator(*this).steps();
  return format("{}{}the left {}{} and the right {}", joined(steps, ", "),
                steps.empty() ? "" : ", ", outcome(0),
                aftermath(events[0], events[1]).empty() ? "" : ",", outcome(1));
}

}  // namespace mutilde::symbolic
