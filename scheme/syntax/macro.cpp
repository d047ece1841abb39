#include "scheme/syntax/macro.hpp"

#include <algorithm>
#include <map>

#include "base/text.hpp"
#include "syntax/traverse.hpp"

namespace mutilde::scheme {
namespace {

/// No text in UTF-8 has this byte.
constexpr char kAliasMark = '\xff';

bool is_written(const Term& datum, std::string_view word) {
  return is_constant(datum, Type::Symbol) && without_aliases(datum->name).text() == word;
}

Syntax inside(const Syntax& vector) { return {vector.datum->first, vector.offset}; }

Syntax after(Syntax list, std::size_t count) {
  for (; count > 0; --count) list = list.cdr();
  return list;
}

}  // namespace

std::optional<Alias> Alias::in(Name name) {
  const std::string& text = name.text();
  if (!text.starts_with(kAliasMark)) return std::nullopt;
  return Alias{Name(text.substr(text.find(':') + 1)),
               static_cast<std::size_t>(std::strtoull(&text[1], nullptr, 10))};
}

Name Alias::name(std::size_t expansion) const {
  return Name(kAliasMark + std::to_string(scope) + '.' + std::to_string(expansion) + ':' +
              original.text());
}

Name without_aliases(Name name) {
  while (const std::optional<Alias> alias = Alias::in(name)) name = alias->original;
  return name;
}

// One rule, tried on one use.
class Macro::Expansion {
 public:
  /// What a pattern variable stands for: a form, or under an ellipsis one of these for each turn.
  struct Match {
    Syntax form{};
    std::vector<Match> turns{};
  };
  using Matches = std::unordered_map<Name, Match>;

  Expansion(const Macro& macro, const Rule& rule, std::uint32_t offset, std::size_t number,
            const Agree& agree)
      : macro_(macro), rule_(rule), offset_(offset), number_(number), agree_(agree) {}

  bool match(const Syntax& pattern, const Syntax& form, Matches& matches) const {
    if (stack_low()) return deeper([&] { return match(pattern, form, matches); });
    spend(1);
    if (macro_.is_literal(pattern.datum))
      return form.is_symbol() &&
             agree_(Alias{pattern.datum->name, macro_.scope_}.name(0), form.datum->name);
    if (macro_.is_variable(pattern.datum)) matches[pattern.datum->name] = {form};
    if (pattern.is_symbol()) return true;
    if (pattern.datum->is(Kind::Vector))
      return form.datum->is(Kind::Vector) && match(inside(pattern), inside(form), matches);
    if (!pattern.is_pair()) return pattern.datum == form.datum;
    if (pattern.cdr().is_pair() && macro_.is_ellipsis(pattern.cdr().car().datum))
      return match_turns(pattern.car(), after(pattern, 2), form, matches);
    return form.is_pair() && match(pattern.car(), form.car(), matches) &&
           match(pattern.cdr(), form.cdr(), matches);
  }

  Syntax filled(const Matches& matches) {
    for (const auto& [name, match] : matches) current_[name] = &match;
    return fill(rule_.result, false);
  }

 private:
  // The ellipsis takes all the items that the rest of the pattern leaves.
  bool match_turns(const Syntax& repeated, const Syntax& rest, const Syntax& form,
                   Matches& matches) const {
    const std::vector<Syntax> items = form.items();
    const std::size_t later = rest.items().size();
    if (items.size() < later) return false;
    for (const Name name : variables_in(repeated)) matches[name] = {};
    for (const Syntax& item : std::span(items).first(items.size() - later)) {
      Matches turn;
      if (!match(repeated, item, turn)) return false;
      for (auto& [name, own] : turn) matches[name].turns.push_back(std::move(own));
    }
    return match(rest, after(form, items.size() - later), matches);
  }

  [[nodiscard]] std::vector<Name> variables_in(const Syntax& part) const {
    std::vector<Name> names;
    for_each_node(part.datum, [&](const Term& datum) {
      if (is_constant(datum, Type::Symbol) && rule_.depths.contains(datum->name) &&
          std::ranges::count(names, datum->name) == 0)
        names.push_back(datum->name);
      return true;
    });
    return names;
  }

  Syntax fill(const Syntax& part, bool is_escaped) {
    if (stack_low()) return deeper([&] { return fill(part, is_escaped); });
    if (part.is_symbol()) {
      const Name name = part.datum->name;
      if (left_[name] > 0) throw BadSyntax{offset_, "a variable lacks an ellipsis"};
      if (current_.contains(name)) return current_[name]->form;
      return {symbol(Alias{name, macro_.scope_}.name(number_).text()), offset_};
    }
    if (part.datum->is(Kind::Vector))
      return {make(Kind::Vector, fill_list(inside(part), is_escaped).datum), offset_};
    if (!part.is_pair()) return {part.datum, offset_};
    if (!is_escaped && macro_.is_ellipsis(part.car().datum)) return fill(part.cdr().car(), true);
    return fill_list(part, is_escaped);
  }

  Syntax fill_list(Syntax rest, bool is_escaped) {
    std::vector<Syntax> items;
    while (rest.is_pair()) {
      const Syntax item = rest.car();
      rest = rest.cdr();
      repeat(item, is_escaped ? 0 : skip_ellipses(rest), is_escaped, items);
    }
    Syntax whole = fill(rest, is_escaped);
    for (auto item = items.rbegin(); item != items.rend(); ++item)
      whole = {make(Kind::Cons, item->datum, whole.datum, {}, item->offset), offset_};
    return whole;
  }

  // Whether each variable needs one more ellipsis than those inside the part, and so many more.
  void find_moving(const Syntax& part, std::size_t ellipses, bool is_escaped,
                   std::map<Name, bool>& moves) {
    if (stack_low()) return deeper([&] { find_moving(part, ellipses, is_escaped, moves); });
    if (part.is_symbol()) {
      const bool needs = left_[part.datum->name] > ellipses;
      if (moves.try_emplace(part.datum->name, needs).first->second != needs)
        throw BadSyntax{offset_,
                        format("'{}' stands under too many ellipses, on which Schemes disagree",
                               without_aliases(part.datum->name).text())};
    }
    if (!part.is_pair() && !part.datum->is(Kind::Vector)) return;
    if (!is_escaped && part.is_pair() && macro_.is_ellipsis(part.car().datum))
      return find_moving(part.cdr().car(), ellipses, true, moves);
    Syntax rest = part.is_pair() ? part : inside(part);
    while (rest.is_pair()) {
      const Syntax item = rest.car();
      rest = rest.cdr();
      find_moving(item, ellipses + (is_escaped ? 0 : skip_ellipses(rest)), is_escaped, moves);
    }
    find_moving(rest, ellipses, is_escaped, moves);
  }

  std::size_t skip_ellipses(Syntax& rest) const {
    std::size_t count = 0;
    for (; rest.is_pair() && macro_.is_ellipsis(rest.car().datum); rest = rest.cdr()) ++count;
    return count;
  }

  // A variable goes through its forms under the innermost ellipses, and stays put under the others.
  void repeat(const Syntax& item, std::size_t ellipses, bool is_escaped,
              std::vector<Syntax>& items) {
    if (stack_low()) return deeper([&] { repeat(item, ellipses, is_escaped, items); });
    if (ellipses == 0) return items.push_back(fill(item, is_escaped));
    std::map<Name, bool> moves;
    find_moving(item, ellipses - 1, is_escaped, moves);
    std::vector<std::pair<Name, const Match*>> moving;
    for (const auto& [name, needs] : moves) {
      if (!needs) continue;
      moving.emplace_back(name, current_[name]);
      --left_[name];
    }
    if (moving.empty()) throw BadSyntax{offset_, "an ellipsis has nothing to repeat"};
    const std::size_t turns = moving[0].second->turns.size();
    for (const auto& [name, match] : moving) {
      if (match->turns.size() != turns)
        throw BadSyntax{
            offset_, format("'{}' and '{}' stand under one ellipsis, but have different lengths",
                            without_aliases(moving[0].first).text(), without_aliases(name).text())};
    }
    for (std::size_t turn = 0; turn < turns; ++turn) {
      for (const auto& [name, match] : moving) current_[name] = &match->turns[turn];
      repeat(item, ellipses - 1, is_escaped, items);
    }
    for (const auto& [name, match] : moving) {
      current_[name] = match;
      ++left_[name];
    }
  }

  const Macro& macro_;
  const Rule& rule_;
  std::uint32_t offset_;
  std::size_t number_;
  const Agree& agree_;
  std::unordered_map<Name, const Match*> current_;
  Depths left_ = rule_.depths;  ///< How many ellipses each still needs.
};

bool Macro::is_literal(const Term& datum) const { return std::ranges::count(literals_, datum) > 0; }

bool Macro::is_ellipsis(const Term& datum) const {
  return !is_literal(datum) && std::ranges::count(ellipses_, datum) > 0;
}

bool Macro::is_variable(const Term& datum) const {
  return is_constant(datum, Type::Symbol) && !is_literal(datum) && !is_written(datum, "_");
}

Macro::Macro(const std::vector<Syntax>& parts, std::size_t scope,
             const std::function<bool(Name)>& is_bound)
    : scope_(scope) {
  const std::size_t first = parts.size() > 1 && parts[1].is_symbol() ? 2 : 1;
  if (first == 2) ellipses_ = {parts[1].datum};
  for (const Syntax& form : first == 2 ? std::vector<Syntax>() : parts) {
    for_each_node(form.datum, [&](const Term& part) {
      if (is_written(part, "...") && !is_ellipsis(part) && !is_bound(part->name))
        ellipses_.push_back(part);
      return true;
    });
  }
  if (parts.size() > first) literals_ = items_of(parts[first].datum);
  if (parts.size() <= first || tail_of(parts[first].datum) != null() ||
      !std::ranges::all_of(parts[first].items(), &Syntax::is_symbol))
    throw BadSyntax{parts[0].offset,
                    "expected (syntax-rules (LITERAL ...) (PATTERN TEMPLATE) ...)"};
  for (const Syntax& form : std::span(parts).subspan(first + 1)) {
    const std::vector<Syntax> sides = form.items();
    if (sides.size() != 2 || tail_of(form.datum) != null() || !sides[0].is_pair())
      throw BadSyntax{form.offset, "expected a rule, ((_ PATTERN ...) TEMPLATE)"};
    Rule& rule = rules_.emplace_back(Rule{sides[0].cdr(), sides[1]});
    check_pattern(rule.pattern, 0, rule.depths);
    check_template(rule.result, 0, rule.depths, false);
  }
}

void Macro::check_pattern(const Syntax& pattern, std::size_t depth, Depths& depths) const {
  if (stack_low()) return deeper([&] { check_pattern(pattern, depth, depths); });
  if (is_ellipsis(pattern.datum))
    throw BadSyntax{pattern.offset, "an ellipsis must follow a pattern, and only once in a list"};
  if (is_variable(pattern.datum) && !depths.emplace(pattern.datum->name, depth).second)
    throw BadSyntax{pattern.offset, format("'{}' stands twice in the pattern",
                                           without_aliases(pattern.datum->name).text())};
  if (pattern.datum->is(Kind::Vector)) return check_pattern(inside(pattern), depth, depths);
  if (!pattern.is_pair()) return;
  Syntax rest = pattern;
  for (bool has_ellipsis = false; rest.is_pair();) {
    const bool repeats =
        !has_ellipsis && rest.cdr().is_pair() && is_ellipsis(rest.cdr().car().datum);
    check_pattern(rest.car(), depth + (repeats ? 1 : 0), depths);
    rest = after(rest, repeats ? 2 : 1);
    has_ellipsis = has_ellipsis || repeats;
  }
  check_pattern(rest, depth, depths);
}

std::size_t Macro::check_template(const Syntax& part, std::size_t depth, const Depths& depths,
                                  bool is_escaped) const {
  if (stack_low()) return deeper([&] { return check_template(part, depth, depths, is_escaped); });
  const auto is_dots = [&](const Syntax& one) { return !is_escaped && is_ellipsis(one.datum); };
  if (is_dots(part)) throw BadSyntax{part.offset, "an ellipsis must follow a template"};
  if (part.is_symbol() && depths.contains(part.datum->name)) {
    if (depths.at(part.datum->name) > depth)
      throw BadSyntax{part.offset, format("'{}' needs as many ellipses here as in the pattern",
                                          without_aliases(part.datum->name).text())};
    return depths.at(part.datum->name);
  }
  const bool is_vector = part.datum->is(Kind::Vector);
  if (!is_vector && !part.is_pair()) return 0;
  if (!is_vector && is_dots(part.car()) && part.items().size() == 2)
    return check_template(part.cdr().car(), depth, depths, true);
  std::size_t most = 0;
  Syntax rest = is_vector ? inside(part) : part;
  while (rest.is_pair()) {
    const Syntax item = rest.car();
    std::size_t ellipses = 0;
    for (rest = rest.cdr(); rest.is_pair() && is_dots(rest.car()); rest = rest.cdr()) ++ellipses;
    const std::size_t needed = check_template(item, depth + ellipses, depths, is_escaped);
    if (needed < ellipses)
      throw BadSyntax{item.offset, "nothing here can be repeated by the ellipsis after it"};
    most = std::max(most, needed - ellipses);
  }
  return std::max(most, check_template(rest, depth, depths, is_escaped));
}

Syntax Macro::expand(const Syntax& use, std::size_t expansion, const Agree& agree) const {
  for (const Rule& rule : rules_) {
    Expansion attempt(*this, rule, use.offset, expansion, agree);
    Expansion::Matches matches;
    if (attempt.match(rule.pattern, use.cdr(), matches)) return attempt.filled(matches);
  }
  throw BadSyntax{use.offset, "no rule fits this use"};
}

}  // namespace mutilde::scheme
