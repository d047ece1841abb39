#include "checks/law.hpp"

namespace mutilde {
namespace {

// A metavariable becomes a fresh variable that is handed all that it may use: each term N as
// λ_. N, and each context e as λn. μ_. ⟨n | e⟩. Any instance is then that variable bound to some
// λ, up to steps that every model validates.
class Generic {
 public:
  Generic(const Law& law, const Model& model) : model_(model), fresh_({law.left, law.right}) {}

  Term of(const Term& pattern) {
    return replace(pattern, [&](const Term& part, std::uint32_t /*depth*/) -> Term {
      if (!part->has(HasMeta)) return part;
      return part->is(Kind::Meta) ? stand_in(*part) : Term();
    });
  }

  Term fresh(Kind sort, const std::string& purpose, const std::string& stem) {
    Term& name = names_[purpose];
    return name = name ? name : make(sort, {}, {}, fresh_.take(stem));
  }

  std::string gap;

 private:
  Term call(const Node& metavariable, const std::vector<Term>& arguments) {
    std::string stem = metavariable.name.text();
    stem[0] = static_cast<char>(stem[0] - 'A' + 'a');
    Term function = fresh(Kind::Free, metavariable.name.text(), stem);
    for (const Term& argument : arguments) {
      if (letter_of(metavariable) == 'F')
        function = app(std::move(function), argument);
      else if (argument->sort() == Sort::Term)
        function = app(std::move(function), lambda(Name("_"), shift(argument, 1)));
      else
        function = app(std::move(function),
                       lambda(Name("n"), mu(Name("_"), command(variable(1), shift(argument, 2)))));
    }
    return arguments.empty() && letter_of(metavariable) != 'V'
               ? app(std::move(function), fresh(Kind::Free, "", "d"))
               : function;
  }

  Term sent(const Node& metavariable, const std::vector<Term>& arguments) {
    return named(fresh(Kind::FreeCo, "to " + metavariable.name.text(), "b"),
                 call(metavariable, arguments));
  }

  Term stand_in(const Node& metavariable) {
    const char letter = letter_of(metavariable);
    std::vector<Term> arguments = arguments_of(metavariable);
    for (Term& argument : arguments) {
      argument = of(argument);
      if (const char* why =
              model_.gap_in_law != nullptr ? model_.gap_in_law(letter, *argument) : nullptr)
        gap = why;
    }
    if (letter == 'V' && !arguments.empty())
      return lambda(Name("y"), app(shift(call(metavariable, arguments), 1), variable(0)));
    if (letter == 'E') return fresh(Kind::FreeCo, metavariable.name.text(), "e");
    if (letter == 'C') return sent(metavariable, arguments);
    if (letter != 'K') return call(metavariable, arguments);
    for (Term& argument : arguments) argument = shift(argument, 1);
    arguments.insert(arguments.begin(), variable(0));
    return mu_tilde(Name("x"), sent(metavariable, arguments));
  }

  const Model& model_;
  FreshNames fresh_;
  std::map<std::string, Term> names_;
};

}  // namespace

GenericInstance generic_instance(const Law& law, const Model& model) {
  Generic generic(law, model);
  Both<Term> instance{generic.of(law.left), generic.of(law.right)};
  for (Term& side : instance) {
    if (side->sort() == Sort::Context) side = command(generic.fresh(Kind::Free, " ", "z"), side);
  }
  return {instance, law.left != law.right ? generic.gap : ""};
}

LawVerdict decide_law(const Law& law, const Model& model, Shrinking shrinking) {
  const auto [sides, gap] = generic_instance(law, model);
  Comparison comparison = compare(sides[0], sides[1], model, Relation::Equal, shrinking);
  if (comparison.verdict == Verdict::Holds && !gap.empty()) comparison = {.obstacle = gap};
  return {sides, std::move(comparison)};
}

}  // namespace mutilde
