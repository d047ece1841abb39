#include "scheme/plays/play.hpp"

#include <algorithm>
#include <charconv>

#include "syntax/traverse.hpp"

namespace mutilde::symbolic {
namespace {

using namespace scheme;

Term marked(const Terms& items) { return make(Kind::Vector, list(items)); }
Term count_of(std::size_t number) { return integer(static_cast<std::int64_t>(number)); }
bool is_count(const Term& datum, std::size_t beyond) {
  return datum->is(Kind::Constant) && !datum->name && datum->number < beyond;
}

std::optional<std::size_t> take_number(std::string_view& text) {
  std::size_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  text.remove_prefix(static_cast<std::size_t>(end - text.data()));
  return error == std::errc() ? std::optional(number) : std::nullopt;
}

}  // namespace

Mark mark_of(const Term& value) {
  if (!value->is(Kind::Vector)) return Mark::None;
  const Terms items = items_of(value->first);
  if (items.empty()) return Mark::Unspecified;
  if (items.size() == 1 && is_count(items[0], INT32_MAX)) return Mark::Object;
  if (items.size() == 2 && is_constant(items[0], Type::String) && is_count(items[1], INT32_MAX))
    return Mark::HandedBack;
  if (!is_constant(items[0], Type::Symbol) || (items.size() > 1 && !is_count(items[1], 1000)))
    return Mark::Invalid;
  if (items.size() <= 2) return Mark::Procedure;
  return std::all_of(items.begin() + 3, items.end(),
                     [](const Term& row) { return row->is(Kind::Cons); })
             ? Mark::Pure
             : Mark::Invalid;
}

Term unspecified_mark() { return marked({}); }

Term outside_procedure(const std::string& name, std::optional<std::size_t> count) {
  return count ? marked({symbol(name), count_of(*count)}) : marked({symbol(name)});
}

Term pure_function(const std::string& name, std::size_t count, Term otherwise, const Terms& rows) {
  return make(Kind::Vector,
              list(Terms{symbol(name), count_of(count), std::move(otherwise)}, list(rows)));
}

Term outside_object(std::size_t number) { return marked({count_of(number)}); }

Term handed_back(std::size_t event, const std::string& path) {
  return marked({constant(Type::String, path), count_of(event)});
}

std::optional<std::size_t> object_in(const Term& value) {
  if (mark_of(value) != Mark::Object) return std::nullopt;
  return value->first->car()->number;
}

Terms fields_of(const Term& object) {
  return object->is(Kind::Cons) ? Terms{object->car(), object->cdr()} : items_of(object->first);
}

void for_each_mark(const Term& value, const std::function<void(const Term&)>& visit) {
  for_each_node(value, [&](const Term& part) {
    if (!part->is(Kind::Vector)) return true;
    visit(part);
    return mark_of(part) == Mark::Pure;
  });
}

std::optional<Way> read_path(std::string_view path) {
  Way way;
  if (path.starts_with('@')) {
    path.remove_prefix(1);
    if (!(way.object = take_number(path))) return std::nullopt;
  }
  while (!path.empty()) {
    const char first = path[0];
    path.remove_prefix(1);
    if (first == 'a' || first == 'd') {
      way.fields.push_back({true, first == 'a' ? 0U : 1U});
      continue;
    }
    const std::optional<std::size_t> index = take_number(path);
    if (first != '[' || !index || !path.starts_with(']')) return std::nullopt;
    path.remove_prefix(1);
    way.fields.push_back({false, *index});
  }
  return way;
}

Terms Play::values() const {
  Terms all;
  for (const auto& entry : names) all.push_back(entry.second);
  for (const Move& move : moves) {
    for (const Write& write : move.writes) all.insert(all.end(), {write.target, write.value});
    all.push_back(move.value);
  }
  return all;
}

Term Play::as_data(const Term& value) const {
  std::set<std::size_t> met;
  bool is_plain = true;
  const std::function<Term(const Term&, std::uint32_t)> visit = [&](const Term& part,
                                                                    std::uint32_t /*depth*/) {
    if (!part->is(Kind::Vector)) return Term();
    const std::optional<std::size_t> number = object_in(part);
    is_plain = is_plain && number && *number < objects.size() && met.insert(*number).second;
    if (!is_plain) return part;
    const Term& object = objects[*number];
    return object->is(Kind::Cons) ? replace(object, visit)
                                  : with_child(object, 0, replace(object->first, visit));
  };
  const Term data = replace(value, visit);
  return is_plain ? data : Term();
}

std::optional<Terms> Counterexample::inputs() const {
  if (!play.names.empty() || play.moves.size() > 1) return std::nullopt;
  if (play.moves.empty()) return Terms();
  const Move& move = play.moves[0];
  const Term data = move.path == "" && move.writes.empty() ? play.as_data(move.value) : Term();
  return data ? std::optional(items_of(data)) : std::nullopt;
}

}  // namespace mutilde::symbolic
