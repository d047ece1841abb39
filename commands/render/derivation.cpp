// Typing derivations, with each conclusion above its premises, and the questions that fail.
#include "commands/render/render.hpp"
#include "domains/element_type.hpp"

namespace mutilde::commands {
namespace {

using typing::Derivation;

const char* rule_for(const Term& subject) {
  if (subject->is_variable()) return "var";
  if (subject->is(Kind::Lambda) || subject->is(Kind::Apply))
    return subject->is(Kind::Lambda) ? "abs" : "app";
  if (subject->is(Kind::Command)) return "jump";
  return subject->is(Kind::Let) ? "let" : "mu";
}

// The binders inside it get indices again, and the names from outside become free.
Term displayed_part(const Term& part, std::vector<std::uint32_t>& scope) {
  if (stack_low()) return deeper([&] { return displayed_part(part, scope); });
  if (part->is(Kind::Local) || part->is(Kind::LocalCo)) {
    const auto binder = std::find(scope.rbegin(), scope.rend(), part->number);
    if (binder == scope.rend())
      return part->is(Kind::Local) ? free_variable(part->name) : free_covariable(part->name);
    return bound(part->is(Kind::Local) ? Kind::Variable : Kind::Covariable,
                 static_cast<std::uint32_t>(binder - scope.rbegin()));
  }
  std::array<Term, 2> children;
  for (unsigned side = 0; side < 2 && part->child(side); ++side) {
    if (part->binds(side)) scope.push_back(part->number);
    children[side] = displayed_part(part->child(side), scope);
    if (part->binds(side)) scope.pop_back();
  }
  return make(part->kind, children[0], children[1], part->name, 0, part->notation);
}

Term displayed_part(const Term& part) {
  std::vector<std::uint32_t> scope;
  return displayed_part(part, scope);
}

struct Line {
  Term subject;
  Element type;
  Domain domain;
};

Line conclusion_of(const Derivation& derivation, const typing::Judgement& judgement) {
  const Element response = derivation.tower.responses.prime(judgement.prime);
  if (judgement.subject->is(Kind::Command))
    return {displayed_part(judgement.subject), response, derivation.tower.with(Carrier::R)};
  return {displayed_part(judgement.subject), Element::step(judgement.continuation, response),
          derivation.tower.with(Carrier::C)};
}

Line assumption_of(const Derivation& derivation, const Term& binder, const Element& type) {
  return {free_variable(binder->name), type,
          binder->is(Kind::Mu) ? derivation.tower.with(Carrier::K) : derivation.tower.variables()};
}

Json derivation_json(const Derivation& derivation, const typing::Judgement& judgement,
                     const Term& binder) {
  if (stack_low()) return deeper([&] { return derivation_json(derivation, judgement, binder); });
  const Line line = conclusion_of(derivation, judgement);
  Json json = Json::object({{"rule", rule_for(judgement.subject)},
                            {"term", print(line.subject)},
                            {"type", type_in_json(line.type, line.domain)}});
  if (judgement.assumption)
    json.add("assuming",
             Json::object({{binder->name.text(),
                            type_in_json(*judgement.assumption,
                                         assumption_of(derivation, binder, {}).domain)}}));
  Json premises = Json::array();
  for (const std::size_t premise : judgement.premises)
    premises.add(derivation_json(derivation, derivation.judgements[premise], judgement.subject));
  return json.add("premises", premises);
}

class Page {
 public:
  Page(const Derivation& derivation, const View& view)
      : derivation_(derivation), view_(view), latex_(view.alphabet == Alphabet::Latex) {}

  // A premise that repeats the one before it is left out.
  void write(const typing::Judgement& judgement, const Term& binder, std::size_t depth) {
    constexpr std::size_t kPage = 40;
    if (stack_low()) return deeper([&] { write(judgement, binder, depth); });
    if (!view_.full && rows.size() >= kPage) {
      is_cut = true;
      return;
    }
    std::string line = text_of(conclusion_of(derivation_, judgement));
    if (judgement.assumption)
      line = format("{} {} {}", text_of(assumption_of(derivation_, binder, *judgement.assumption)),
                    spelled(view_.alphabet, "|-", "⊢", "\\vdash"), line);
    rows.push_back({rule_for(judgement.subject),
                    latex_ ? format("\\hspace*{{{}em}}{}", std::min<std::size_t>(depth, 20), line)
                           : std::string(2 * std::min<std::size_t>(depth, 30), ' ') + line});
    const typing::Judgement* last = nullptr;
    for (const std::size_t number : judgement.premises) {
      const typing::Judgement& premise = derivation_.judgements[number];
      const auto key = [](const typing::Judgement& of) {
        return std::tie(of.subject, of.continuation, of.prime, of.assumption);
      };
      if (last == nullptr || key(*last) != key(premise))
        write(premise, judgement.subject, depth + 1);
      last = &premise;
    }
  }

  std::vector<std::vector<std::string>> rows;
  bool is_cut = false;

 private:
  [[nodiscard]] std::string text_of(const Line& line) const {
    return view_.show_briefly(line.subject) + " : " + view_.show_type(line.type, line.domain);
  }

  const Derivation& derivation_;
  const View& view_;
  bool latex_;
};

std::vector<std::string> failures_in(const Derivation& derivation, const View& view) {
  const Domain& tower = derivation.tower;
  std::vector<std::string> lines;
  for (std::size_t at = 0; at < derivation.failures.size(); ++at) {
    const auto& [subject, type, head, is_endless] = derivation.failures[at];
    const bool is_last = at + 1 == derivation.failures.size();
    const bool returns = !subject && !head && tower.by_value();
    const std::string shown =
        is_endless ? ""
                   : view.show_type(type, returns ? tower.with(Carrier::K) : tower.variables());
    if (is_endless)
      lines.emplace_back("and from there the run goes on without an answer");
    else if (subject)
      lines.push_back(
          format("that needs {} : {}", view.show_briefly(displayed_part(subject)), shown));
    else if (returns)
      lines.push_back(format("it returns to a continuation that accepts {}{}", shown,
                             is_last ? ", and the value is none of that" : ""));
    else
      lines.push_back(
          format("it comes to {}, which has only the type {}{}",
                 head ? view.show(displayed_part(head)) : "an argument", shown,
                 is_last && !type.least() ? ", and is not given what that asks for" : ""));
  }
  return lines;
}

}  // namespace

Json to_json(const Explanation& explanation, const View& view) {
  Json all = Json::array();
  for (const Derivation& derivation : explanation.derivations) {
    if (derivation.judgements.empty())
      return Json::object(
          {{"rule", "fails"}, {"question", joined(failures_in(derivation, view), "; ")}});
    if (explanation.derivations.size() == 1)
      return derivation_json(derivation, derivation.judgements.back(), {});
    all.add(derivation_json(derivation, derivation.judgements.back(), {}));
  }
  return explanation.obstacle.empty()
             ? Json::object({{"rule", explanation.derivations.empty() ? "omega" : "intersection"},
                             {"premises", all}})
             : Json();
}

std::string to_text(const Explanation& explanation, const View& view) {
  std::string text = explanation.derivations.empty()
                         ? view.remark(explanation.obstacle.empty() ? "  every term has this type"
                                                                    : explanation.obstacle)
                         : "";
  for (const Derivation& derivation : explanation.derivations) {
    if (derivation.judgements.empty()) {
      const std::vector<std::string> lines = failures_in(derivation, view);
      return view.lines(lines.size(),
                        [&](std::size_t at) { return view.remark("  " + lines[at]); });
    }
    Page page(derivation, view);
    page.write(derivation.judgements.back(), {}, 0);
    if (view.alphabet != Alphabet::Latex) text += aligned(page.rows);
    for (const auto& row : view.alphabet == Alphabet::Latex ? page.rows : decltype(page.rows)())
      text += format("\\noindent\\makebox[3em][l]{{{}}}${}$\\par\n", row[0], row[1]);
    if (page.is_cut)
      return text + view.remark(format("  {} ({@full} shows all)", view.sign("...", "…")));
  }
  return text;
}

}  // namespace mutilde::commands
