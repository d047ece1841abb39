// The typing rules, as a check of derivations. A judgement M : k ↦ p says that M answers p on k.
#include <algorithm>

#include "base/stack.hpp"
#include "base/text.hpp"
#include "semantics/typing/derivation.hpp"

namespace mutilde::typing {
namespace {

class Checker {
 public:
  Checker(const Derivation& derivation, const Environment& environment)
      : derivation_(derivation),
        responses_(derivation.tower.responses),
        environment_(environment) {}

  bool holds(const Judgement& judgement) {
    if (stack_low()) return deeper([&] { return holds(judgement); });
    const Term& subject = judgement.subject;
    for (const std::size_t number : judgement.premises) {
      const Judgement& premise = derivation_.judgements.at(number);
      const std::optional<Element> outer = bound_[subject->number];
      if (premise.assumption) bound_[subject->number] = premise.assumption;
      // The value of `let x = M in M` is the same node as its body, but has no assumption.
      const bool is_body = subject->is_binder() && premise.subject.get() == subject->body().get();
      if ((premise.assumption && !is_body) || !holds(premise)) return false;
      bound_[subject->number] = outer;
    }
    const bool follows = subject->is(Kind::Mu) || subject->is(Kind::Command)
                             ? by_control(judgement)
                             : by_passing(judgement);
    if (!follows)
      fault = format("no rule gives the type of {}",
                     subject->is_variable() ? subject->name.text() : "a part");
    return follows;
  }

  std::string fault = "a premise is about something else";

 private:
  [[nodiscard]] Element type(const Judgement& judgement) const {
    return Element::step(judgement.continuation, responses_.prime(judgement.prime));
  }

  // Those about one part of the subject.
  [[nodiscard]] std::vector<const Judgement*> about(const Judgement& judgement, const Term& part,
                                                    bool is_body = false) const {
    std::vector<const Judgement*> found;
    for (const std::size_t number : judgement.premises) {
      const Judgement& premise = derivation_.judgements[number];
      if (premise.subject == part && premise.assumption.has_value() == is_body)
        found.push_back(&premise);
    }
    return found;
  }

  // The intersection of all that is shown of the part.
  [[nodiscard]] Element shown(const Judgement& judgement, const Term& part) const {
    Element all;
    for (const Judgement* premise : about(judgement, part)) all = join(all, type(*premise));
    return all;
  }

  // What the body is shown to answer, where its name has this type.
  [[nodiscard]] Element shown_under(const Judgement& judgement, const Element& assumed) const {
    Element all;
    for (const Judgement* premise : about(judgement, judgement.subject->body(), true))
      all = below(*premise->assumption, assumed) ? join(all, type(*premise)) : all;
    return all;
  }

  Element assumed(const Term& name) {
    if (name->is(Kind::Local) || name->is(Kind::LocalCo))
      return bound_[name->number].value_or(Element());
    const auto& given = name->is(Kind::Free) ? environment_.variables : environment_.covariables;
    if (name->name == top_name()) return Element::step({}, responses_.top());
    return given.contains(name->name) ? given.at(name->name) : Element();
  }

  bool by_control(const Judgement& judgement) {
    const Term& subject = judgement.subject;
    if (subject->is(Kind::Mu))
      return reaches(shown_under(judgement, judgement.continuation)({}), judgement.prime);
    const Term& context = subject->context();
    if (context->is(Kind::Stack))
      return reaches(
          shown(judgement, command(app(subject->term(), context->argument()), context->rest()))({}),
          judgement.prime);
    if (context->name != stop_name())
      return reaches(shown(judgement, subject->term())(assumed(context)), judgement.prime);
    return std::ranges::any_of(shown(judgement, subject->term()).steps(), [&](const Step& step) {
      return reaches(step.result, judgement.prime);
    });
  }

  bool by_passing(const Judgement& judgement) {
    return derivation_.tower.by_value() ? by_value(judgement) : by_name(judgement);
  }

  bool by_name(const Judgement& judgement) {
    const Term& subject = judgement.subject;
    std::vector<Element> items = judgement.continuation.items();
    if (subject->is_variable()) return below(type(judgement), assumed(subject));
    if (subject->is(Kind::Let))
      return below(type(judgement), shown_under(judgement, shown(judgement, subject->value())));
    if (subject->is(Kind::Apply)) {
      items.insert(items.begin(), shown(judgement, subject->argument()));
      return reaches(shown(judgement, subject->function())(Element::list(items)), judgement.prime);
    }
    items.resize(std::max<std::size_t>(items.size(), 1));
    return reaches(
        shown_under(judgement, items[0])(Element::list({items.begin() + 1, items.end()})),
        judgement.prime);
  }

  // M answers on the continuation that sends each value to `answer(value)`.
  template <class Answer>
  bool answers(const Element& computation, Prime prime, Answer answer) {
    return std::ranges::any_of(computation.steps(), [&](const Step& step) {
      return reaches(step.result, prime) &&
             std::ranges::all_of(step.argument.steps(), [&](const Step& wanted) {
               return answer(wanted.argument, wanted.result);
             });
    });
  }

  bool by_value(const Judgement& judgement) {
    const Term& subject = judgement.subject;
    const Element& k = judgement.continuation;
    if (subject->is_variable()) return reaches(k(assumed(subject)), judgement.prime);
    if (subject->is(Kind::Lambda)) {
      const auto is_shown = [&](const Step& arrow) {
        return below(arrow.result, shown_under(judgement, arrow.argument));
      };
      return std::ranges::any_of(k.steps(), [&](const Step& step) {
        return reaches(step.result, judgement.prime) &&
               std::ranges::all_of(step.argument.steps(), is_shown);
      });
    }
    return answers(shown(judgement, subject->first), judgement.prime,
                   [&](const Element& value, const Element& wanted) {
                     if (subject->is(Kind::Let))
                       return below(wanted, shown_under(judgement, value)(k));
                     return std::ranges::all_of(responses_.greatest_in(wanted), [&](Prime prime) {
                       return answers(shown(judgement, subject->argument()), prime,
                                      [&](const Element& argument, const Element& response) {
                                        return below(response, value(argument)(k));
                                      });
                     });
                   });
  }

  const Derivation& derivation_;
  const Responses& responses_;
  const Environment& environment_;
  std::unordered_map<std::uint32_t, std::optional<Element>> bound_;
};

}  // namespace

std::optional<std::string> fault_in(const Derivation& derivation, const Environment& environment) {
  Checker checker(derivation, environment);
  return checker.holds(derivation.judgements.back()) ? std::nullopt : std::optional(checker.fault);
}

}  // namespace mutilde::typing
