// Verdicts, with their witnesses.
#include <algorithm>

#include "commands/render/render.hpp"

namespace mutilde::commands {
namespace {

// The operand of a command that reads as this term, with the options that it needs.
std::string operand_for(const Term& term, const FreeNames& free, const Input* input) {
  constexpr std::size_t kLongest = 120'000;  // An argument of a process cannot be much longer.
  if (input != nullptr && !input->operand.empty()) return input->operand;
  if (input != nullptr && input->parsed->end - input->parsed->begin < kLongest / 4) {
    const std::string typed = input->source->slice(input->parsed->begin, input->parsed->end);

    try {
      const std::string line = joined(split(typed, '\n'), " ");
      if (read_term(line) == input->term()) return shell_word(line);
    } catch (const InputError&) {  // NOLINT(bugprone-empty-catch): it is printed afresh.
    }
  }
  if (std::ranges::any_of(free.variables, [](Name name) { return prelude().contains(name); }))
    return shell_word(print(term, {.longest = kLongest})) + " --no-prelude";
  const Abbreviations names(prelude(), term, term, Abbreviations::Extent::All);
  return shell_word(print(term, {.longest = kLongest, .abbreviations = &names}));
}

std::string replay_command(const Witness& witness, const Model& model, const Term& term,
                           const Input* input, const std::string& extra) {
  const FreeNames free = free_names({term});
  const auto text = [&](const Element& element, const Domain& domain) {
    return print(element, domain, ElementForm::Ascii);
  };
  std::string line = "mutilde denote " + operand_for(term, free, input);
  if (&model != &Options().model()) line += " --model " + model.name;
  if (witness.tower.responses != Responses())
    line += " --responses " + witness.tower.responses.name();
  if (!term->is(Kind::Command))
    line += " --at " + shell_word(text(witness.continuation, witness.tower));
  const auto assign = [&](const char* option, const std::vector<Name>& list,
                          const std::map<Name, Element>& elements, const Domain& domain) {
    for (const Name name : list)
      line += option +
              shell_word(as_written(name) + "=" +
                         text(elements.contains(name) ? elements.at(name) : Element(), domain));
  };
  assign(" --set ", free.variables, witness.environment.variables, witness.tower.variables());
  assign(" --set-co ", free.covariables, witness.environment.covariables, witness.tower);
  return line + extra;
}

// With the side that has it.
std::tuple<Element, Domain, std::size_t> separating_type(const Witness& witness, bool of_commands) {
  const Responses& responses = witness.tower.responses;
  const std::vector<Prime> more = responses.greatest_in(witness.left, witness.right);
  const Element response =
      responses.join_of(more.empty() ? responses.greatest_in(witness.right, witness.left) : more);
  return {of_commands ? response : Element::step(witness.continuation, response),
          witness.tower.with(of_commands ? Carrier::R : Carrier::C), more.empty() ? 1 : 0};
}

std::string in_latex(const Compared& result, const View& view) {
  const bool is_order = result.question == Compared::Question::Below;
  const std::array signs{is_order ? "\\sqsubseteq" : "=", is_order ? "\\not\\sqsubseteq" : "\\neq",
                         "", is_order ? "\\stackrel{?}{\\sqsubseteq}" : "\\stackrel{?}{=}"};
  const Both<Term> sides =
      result.law != nullptr ? Both<Term>{result.law->left, result.law->right} : result.terms;
  const auto show = [&](const Term& term) { return view.with_names_in(term).show(term); };
  std::string text =
      view.remark(format("{} in {}: {}", word_for(result.exit, result.question), result.model.name,
                         result.comparison.reason())) +
      "\n" +
      displayed(format("{} {} {}", show(sides[0]), signs[static_cast<std::size_t>(result.exit)],
                       show(sides[1])));
  if (const auto& witness = result.comparison.witness) {
    const auto [type, domain, has_it] =
        separating_type(*witness, result.terms[0]->is(Kind::Command));
    for (const std::size_t side : {has_it, 1 - has_it})
      text += "\n" +
              view.lay_out_type(
                  type, domain,
                  format("{} {} {} : ", assumptions_in(witness->environment, witness->tower, view),
                         side == has_it ? "\\vdash" : "\\not\\vdash", show(result.terms[side])));
  }
  return view.explains && result.exit == Exit::Done
             ? text + "\n" + pairs_in(result.comparison.proof, view)
             : text;
}

}  // namespace

Json to_json(const Environment& environment, const Domain& tower) {
  const auto in = [](Domain domain) {
    return [=](const Element& element) { return to_json(element, domain); };
  };
  return Json::object({{"variables", Json::by_name(environment.variables, in(tower.variables()))},
                       {"covariables", Json::by_name(environment.covariables, in(tower))}});
}

Json to_json(const std::optional<Witness>& witness) {
  if (!witness) return {};
  const Domain responses = witness->tower.with(Carrier::R);
  return Json::object({{"responses", responses.responses.name()},
                       {"continuation", to_json(witness->continuation, witness->tower)}})
      .extend(to_json(witness->environment, witness->tower))
      .extend(Json::object({{"left", to_json(witness->left, responses)},
                            {"right", to_json(witness->right, responses)},
                            {"exact", witness->exact},
                            {"explanation", witness->explanation}}));
}

std::string describe(const Witness& witness, const Model& model, const Both<Term>& terms,
                     const View& view, const std::vector<Input>& typed, const std::string& extra) {
  const auto replay = [&](std::size_t side) {
    return replay_command(witness, model, terms[side], side < typed.size() ? &typed[side] : nullptr,
                          extra);
  };
  const Domain& tower = witness.tower;
  std::vector<std::vector<std::string>> rows{{"responses", tower.responses.name()}};
  // A type takes far longer to make than an element takes to print, and a long one helps nobody.
  const auto show = [&](const Element& element, const Domain& domain) {
    return element.weight() <= 2000 ? view.show_type(element, domain) : view.show(element, domain);
  };
  for (const auto& [name, element] : witness.environment.variables)
    rows.push_back({"variable " + as_written(name), show(element, tower.variables())});
  for (const auto& [name, element] : witness.environment.covariables)
    rows.push_back({"covariable " + as_written(name), show(element, tower)});
  const auto [type, domain, has_it] = separating_type(witness, terms[0]->is(Kind::Command));
  rows.push_back({"type", format("{}, which the {} has and the {} has not", show(type, domain),
                                 has_it == 0 ? "left" : "right", has_it == 0 ? "right" : "left")});
  const char* bound = witness.exact ? "" : "at least ";
  rows.push_back({"answers", format("{}{} on the left, {}{} on the right", bound,
                                    view.show(witness.left, tower.with(Carrier::R)), bound,
                                    view.show(witness.right, tower.with(Carrier::R)))});
  return aligned(rows) + "  " + replay(0) + "\n  " + replay(1) + "\n";
}

Json to_json(const Reached& result, const View& view) {
  return Json::object(
      {{"assertion", word_for(result.exit)},
       {"holds", result.exit == Exit::Undecided ? Json() : Json(result.exit == Exit::Done)},
       {"reason", view.message(result.reason)}});
}

std::string to_text(const Reached& result, const View& view) {
  return view.verdict(word_for(result.exit), result.exit) + ": " + view.message(result.reason);
}

Json to_json(const Compared& result, const View& view) {
  const Comparison& comparison = result.comparison;
  if (result.question == Compared::Question::Assertion)
    return to_json(Reached{result.exit, comparison.reason()}, view)
        .add("witness", to_json(comparison.witness));
  TermWriter terms;
  Json json = Json::object();
  if (result.rule != nullptr) json.add("rule", result.rule->name).add("law", result.rule->law);
  json.add("verdict", word_for(result.exit, result.question))
      .add("model", result.model.name)
      .add("reason", view.message(comparison.reason()))
      .add("witness", with_context(to_json(comparison.witness), result.demonstration))
      .add("proof",
           comparison.verdict == Verdict::Holds ? proof_json(comparison.proof, terms) : Json());
  if (comparison.verdict == Verdict::Open) json.add("depth", comparison.depth);
  if (result.law != nullptr) {
    Json instance =
        Json::object({{"left", print(result.terms[0])}, {"right", print(result.terms[1])}});
    if (!result.shapes.empty())
      instance.add("shapes", Json::by_name(result.shapes, std::identity()));
    json.add("instance", instance);
    if (result.exit == Exit::Done && !result.cases.empty())
      json.add("cases", proofs_json(result.cases, terms));
  }
  const auto is_huge = [](const Term& term) { return term->size > 5'000'000; };
  const auto whole = [&](const Term& term) { return is_huge(term) ? Json() : Json(print(term)); };
  json.add("left", whole(result.law != nullptr ? result.law->left : result.terms[0]))
      .add("right", whole(result.law != nullptr ? result.law->right : result.terms[1]));
  if (result.law == nullptr && std::ranges::any_of(result.terms, is_huge))
    json.add("terms",
             Json::array(result.terms, [&](const Term& term) { return terms.text_of(term); }));
  if (comparison.witness) json.add("difference", to_json(comparison.difference, terms));
  if (!terms.shared.empty()) json.add("shared", Json::array(terms.shared));
  return with_program(json, result.demonstration).add("format", kVerdictFormat);
}

Json to_json(const Verified& result, const View& /*view*/) {
  return Json::object({{"holds", result.exit == Exit::Done},
                       {"verdict", result.verdict},
                       {"model", result.model.name},
                       {"reason", result.reason}});
}

std::string to_text(const Verified& result, const View& view) {
  return format("{}: {} in {}: {}",
                view.verdict(result.exit == Exit::Done ? "verified" : "rejected", result.exit),
                result.verdict, result.model.name, result.reason);
}

std::string to_text(const Compared& result, const View& view) {
  const auto& [exit, question, model, terms, comparison, typed, law, rule, demonstration, shapes,
               cases] = result;
  if (demonstration.program) return *demonstration.program;
  if (view.alphabet == Alphabet::Latex) return in_latex(result, view);
  std::string text = format("{} in {}: ", view.verdict(word_for(exit, question), exit), model.name);
  if (rule != nullptr)
    text +=
        format("{}: {} = {}", view.bold(rule->name), view.show(law->left), view.show(law->right));
  if (law != nullptr && exit == Exit::Done && !view.explains)
    return rule != nullptr
               ? text
               : text +
                     format("it holds of the generic instance{}, and so of all",
                            cases.empty() ? "" : " and in " + counted(cases.size(), "more case"));
  text += (rule != nullptr ? "\n  " : "") + view.message(comparison.reason()) + "\n";
  if (law != nullptr)
    text += format("  instance      {}  {}  {}\n", view.show(terms[0]),
                   comparison.witness ? view.sign("!=", "≠") : "=", view.show(terms[1]));
  if (view.explains && comparison.verdict == Verdict::Holds)
    return text + pairs_in(comparison.proof, view);
  return exit == Exit::Refuted && comparison.witness
             ? text +
                   (demonstration.separation
                        ? ""
                        : describe(*comparison.witness, model, terms, view, typed)) +
                   context_in(demonstration, view)
             : text;
}

}  // namespace mutilde::commands
