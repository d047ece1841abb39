// Types for people, and the results that are types.
#include "commands/render/render.hpp"
#include "domains/element_type.hpp"

namespace mutilde::commands {
namespace {

using intersection::Id;
constexpr std::size_t kWidth = 100;
constexpr std::size_t kMostTypeLines = 5;

intersection::Signs signs_for(Alphabet alphabet) {
  if (alphabet == Alphabet::Latex) return intersection::Signs::Latex;
  return alphabet == Alphabet::Ascii ? intersection::Signs::Ascii : intersection::Signs::Unicode;
}

// Breaks at the last space that is least deep in parentheses, within the second half of a line.
void wrap(std::u32string_view text, std::size_t indent, std::vector<std::string>& lines) {
  for (std::size_t margin = 0; !text.empty(); margin = indent) {
    std::size_t cut = text.size();
    for (std::size_t at = 0, depth = kWidth, least = SIZE_MAX;
         text.size() + margin > kWidth && at + margin <= kWidth; ++at) {
      depth = depth + (text[at] == '(' ? 2 : 0) - (text[at] == ')' ? 2 : 0);
      const bool joins =
          at > 0 && (text[at - 1] == ',' ||
                     std::u32string_view(U"∩&").find(text[at + 1 < text.size() ? at + 1 : at]) !=
                         std::u32string_view::npos);
      if (text[at] == ' ' && 3 * (at + margin) > 2 * kWidth && depth - (joins ? 1 : 0) <= least)
        std::tie(cut, least) = std::pair(at, depth - (joins ? 1 : 0));
    }
    lines.push_back(std::string(margin, ' ') + utf8(text.substr(0, cut)));
    text.remove_prefix(std::min(cut + 1, text.size()));
  }
}

std::string step_name(std::size_t step, const View& view) {
  if (view.alphabet == Alphabet::Latex) return format("F^{{{}}}\\bot", step);
  std::string power = step < 2 ? "" : std::to_string(step);
  if (view.alphabet == Alphabet::Ascii)
    return step == 0 ? "bot" : format("F{}{} bot", step < 2 ? "" : "^", power);
  std::u32string raised;
  for (const char digit : power) raised += U"⁰¹²³⁴⁵⁶⁷⁸⁹"[digit - '0'];
  return step == 0 ? "⊥" : format("F{}⊥", utf8(raised));
}

}  // namespace

std::string View::show_type(const intersection::Table& table, Id type) const {
  const intersection::Written written = write(table, {type}, signs_for(alphabet), true);
  const char* where = alphabet == Alphabet::Latex ? "\\ \\mathrm{where}\\ " : " where ";
  const std::string text =
      written.types[0] +
      (written.definitions.empty() ? "" : where + joined(written.definitions, ", "));
  return alphabet == Alphabet::Latex ? text : shortened(text);
}

std::string View::show_type(const Element& element, const Domain& domain) const {
  intersection::Table table;
  return show_type(table, type_of(element, domain, table));
}

std::string View::lay_out_type(const Element& element, const Domain& domain,
                               const std::string& start) const {
  intersection::Table table;
  return lay_out_types(start + kHole, table, {type_of(element, domain, table)});
}

std::string View::lay_out_types(const std::string& text, const intersection::Table& table,
                                const std::vector<Id>& types) const {
  const intersection::Written written = write(table, types, signs_for(alphabet), true);
  std::string whole;
  auto type = written.types.begin();
  for (const char character : text)
    whole +=
        character == kHole && type != written.types.end() ? *type++ : std::string(1, character);
  std::vector<std::string> parts;
  if (alphabet == Alphabet::Latex) {
    parts.push_back(displayed(whole));
    for (const std::string& definition : written.definitions)
      parts.push_back(displayed((parts.size() == 1 ? "\\mathrm{where}\\ " : "") + definition));
    return joined(parts, "\n");
  }
  const std::size_t indent = std::min(text.find_first_not_of(' '), text.size());
  wrap(characters(whole), indent + 2, parts);
  if (!written.definitions.empty())
    wrap(characters(std::string(indent + 2, ' ') + "where " + joined(written.definitions, ", ")),
         indent + 4, parts);
  if (!full && parts.size() > kMostTypeLines) {
    parts.resize(kMostTypeLines);
    parts.back() += sign(" ...", " …") + see_all();
  }
  return joined(parts, "\n");
}

std::string View::remark(const std::string& text) const {
  return alphabet == Alphabet::Latex ? "% " + joined(split(message(text), '\n'), " ")
                                     : message(text);
}

Json type_in_json(const Element& element, const Domain& domain) {
  intersection::Table table;
  return write(table, type_of(element, domain, table));
}

std::string assumptions_in(const Environment& environment, const Domain& tower, const View& view) {
  std::vector<std::string> given;
  for (const auto& [name, element] : environment.variables)
    given.push_back(view.show(free_variable(name)) + " : " +
                    view.show_type(element, tower.variables()));
  for (const auto& [name, element] : environment.covariables)
    given.push_back(view.show(free_variable(name)) + " : " +
                    view.show_type(element, tower.with(Carrier::K)));
  return joined(given, ", ");
}

Json to_json(const Ascribed& result, const View& view) {
  Json json = Json::object(
      {{"holds", result.exit == Exit::Undecided ? Json() : Json(result.exit == Exit::Done)},
       {"model", result.model.name},
       {"type", write(*result.table, result.type)}});
  if (result.lacking) json.add("lacking", write(*result.table, *result.lacking));
  if (result.environment != nullptr &&
      !assumptions_in(*result.environment, result.tower, view).empty())
    json.add("environment", to_json(*result.environment, result.tower));
  if (result.explanation) json.add("derivation", to_json(*result.explanation, view));
  return result.exit == Exit::Undecided ? json.add("limit", view.message(result.obstacle)) : json;
}

std::string to_text(const Ascribed& result, const View& view) {
  const std::string given =
      result.environment != nullptr ? assumptions_in(*result.environment, result.tower, view) : "";
  const char* claim = std::array{"it has the type", "it does not have the type", "",
                                 "it may have the type"}[static_cast<std::size_t>(result.exit)];
  const std::string verdict =
      format("{}{} in {}: {}", given.empty() ? "" : "with " + given + ": ",
             view.verdict(word_for(result.exit), result.exit), result.model.name, claim);
  const Id type = result.lacking.value_or(result.type);
  std::string text =
      view.alphabet == Alphabet::Latex
          ? view.remark(verdict) + "\n" + view.lay_out_types({View::kHole}, *result.table, {type})
          : verdict + " " + view.show_type(*result.table, type);
  if (result.exit == Exit::Undecided) text += "\n" + view.remark(result.obstacle);
  return result.explanation ? text + "\n" + to_text(*result.explanation, view) : text;
}

Json to_json(const Chained& result, const View& view) {
  Json json = Json::object({{"model", result.model.name},
                            {"rank", number(result.rank)},
                            {"exact", result.exit == Exit::Done},
                            {"type", write(*result.table, result.limit)}});
  if (result.model.has_data())
    json.add("constants", result.constants);
  else
    json.add("responses", result.tower.responses.name());
  Json chain = Json::array();
  for (std::size_t step = 0; step < result.types.size(); ++step) {
    Json entry = Json::object({{"type", write(*result.table, result.types[step])}});
    chain.add(
        result.elements.empty()
            ? entry
            : entry.add("element", to_json(result.elements[step], result.tower.with(Carrier::C))));
  }
  if (!result.types.empty()) json.add("approximants", chain).add("settles", result.settles);
  return result.obstacle.empty() ? json : json.add("limit", view.message(result.obstacle));
}

std::string to_text(const Chained& result, const View& view) {
  const bool latex = view.alphabet == Alphabet::Latex;
  const auto row = [&](const std::string& name, Id type) {
    const std::size_t column =
        display_width(step_name(std::max<std::size_t>(result.types.size(), 10) - 1, view)) + 2;
    const std::string start =
        latex
            ? name + (name.empty() ? "" : " : ")
            : "  " + name +
                  std::string(name.empty()
                                  ? 0
                                  : std::max(column, display_width(name) + 1) - display_width(name),
                              ' ');
    return "\n" + view.lay_out_types(start + View::kHole, *result.table, {type});
  };
  if (result.only_type && result.types.empty())
    return view.lay_out_types({View::kHole}, *result.table, {result.limit});
  const std::string setting =
      result.model.has_data()
          ? "on the constants " + result.constants
          : format("over {}, at rank {}", result.tower.responses.name(), number(result.rank));
  std::string text = view.remark(format(
      "{} in {} {}", view.verdict(result.exit == Exit::Done ? "exact" : "at least", result.exit),
      result.model.name, setting));
  for (std::size_t step = 0; step < result.types.size(); ++step)
    text += row(step_name(step, view), result.types[step]);
  if (result.settles)
    text += "\n" + view.remark(format("the chain settles at {}{}", step_name(*result.settles, view),
                                      *result.settles < result.types.size() ? "" : ", which is"));
  else if (!result.types.empty())
    text += "\n" + view.remark("the chain was not seen to settle; its limit is at least");
  if (!result.settles || *result.settles >= result.types.size()) text += row("", result.limit);
  return result.obstacle.empty()
             ? text
             : text + "\n" + view.remark("points are left out: " + result.obstacle);
}

Json to_json(const Principal& result, const View& view) {
  const auto& [table, type, variables, covariables, depth, is_cut, obstacle] = result.type;
  std::vector<Id> all;
  if (type) all.push_back(*type);
  for (const auto* names : {&variables, &covariables}) {
    for (const auto& entry : *names) all.push_back(entry.second);
  }
  const std::vector<std::string> texts =
      write(*table, all, intersection::Signs::Ascii, false).types;
  auto text = texts.begin();
  Json json = Json::object({{"type", type ? Json(*text++) : Json()}});
  const auto next = [&](Id /*type*/) { return *text++; };
  json.add("variables", Json::by_name(variables, next));
  json.add("covariables", Json::by_name(covariables, next));
  json.add("model", result.model.name)
      .add("complete", !is_cut && obstacle.empty())
      .add("depth", depth);
  return obstacle.empty() ? json : json.add("limit", view.message(obstacle));
}

std::string to_text(const Principal& result, const View& view) {
  const PrincipalType& found = result.type;
  std::vector<Id> all;
  const auto listed = [&](const std::vector<std::pair<Name, Id>>& names) {
    std::vector<std::string> items;
    for (const auto& [name, type] : names) {
      items.push_back(view.show(free_variable(name)) + " : " + View::kHole);
      all.push_back(type);
    }
    return joined(items, ", ");
  };
  std::string text = listed(found.variables);
  if (!found.variables.empty() || !found.covariables.empty() || !found.type)
    text += format("{}{} ", text.empty() ? "" : " ", spelled(view.alphabet, "|-", "⊢", "\\vdash"));
  if (found.type) text += View::kHole;
  if (found.type) all.push_back(*found.type);
  if (!found.covariables.empty())
    text += (found.type ? spelled(view.alphabet, " ; ", " ; ", " \\mathrel{;} ") : "") +
            listed(found.covariables);
  text = view.lay_out_types(text, *found.table, all);
  if (found.is_cut)
    text +=
        "\n" + view.remark(format(
                   "-- the tree goes on; this is the type of its first {} ({@depth} takes more)",
                   counted(found.depth, "level")));
  return found.obstacle.empty() ? text : text + "\n" + view.remark("-- " + found.obstacle);
}

Json to_json(const Embedded& result, const View& /*view*/) {
  Json json = Json::object({{"sort", result.domain.name(result.rank).substr(0, 1)},
                            {"model", result.model.name},
                            {"rank", number(result.rank)},
                            {"responses", result.domain.responses.name()}});
  for (const auto& [key, from, to] : {std::tuple{"embedding", &result.lower, &result.upper},
                                      {"projection", &result.upper, &result.lower}}) {
    Json images = Json::array();
    for (Lattice::Index index = 0; index < from->size(); ++index)
      images.add(to->project(from->element(index)));
    json.add(key, images);
  }
  return json;
}

std::string to_text(const Embedded& result, const View& view) {
  const std::string lower = result.domain.name(result.rank);
  const std::string upper = result.domain.name(Rank{number(result.rank) + 1});
  const auto rows = [&](const Lattice& from, const Lattice& to) {
    return view.lines(from.size(), [&](std::size_t index) {
      const Element& element = from.element(static_cast<Lattice::Index>(index));
      const Element& image = to.element(to.project(element));
      return format("{:>5} {} {:<5}{}{}", index, view.sign("->", "↦"), to.project(element),
                    view.show_type(element, result.domain),
                    image == element ? "" : "  is cut to  " + view.show_type(image, result.domain));
    });
  };
  return format("{} in {} over {}\n{}\n{}\n{}",
                view.bold(format("the embedding of {} in {}", lower, upper)), result.model.name,
                result.domain.responses.name(), rows(result.lower, result.upper),
                view.bold(format("the projection of {} onto {}", upper, lower)),
                rows(result.upper, result.lower));
}

}  // namespace mutilde::commands
