#include "checks/law.hpp"
#include "base/random.hpp"
#include "base/text.hpp"

namespace mutilde {
namespace {

// A metavariable becomes a fresh variable that is handed all that it may use: each term N as
// λ_. N, and each context e as λn. μ_. ⟨n | e⟩. Any instance is then that variable bound to some
// λ, up to steps that every model validates.
class Generic {
 public:
  Generic(const Law& law, const Shapes& shapes) : shapes_(shapes), fresh_({law.left, law.right}) {}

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

  /// Each use of a metavariable, with what its arguments became.
  std::vector<std::pair<const Node*, std::vector<Term>>> uses;

 private:
  [[nodiscard]] std::uint64_t shape_of(const Node& metavariable) const {
    const auto found = shapes_.find(metavariable.name);
    return found == shapes_.end() ? 0 : found->second;
  }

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
      if (argument->sort() == Sort::Context && shape_of(metavariable) == 1) {
        const Term pushing = command(variable(2), push(variable(1), shift(argument, 3)));
        function =
            app(std::move(function), lambda(Name("m"), lambda(Name("n"), mu(Name("_"), pushing))));
      }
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
    for (Term& argument : arguments) argument = of(argument);
    uses.emplace_back(&metavariable, arguments);
    if (const std::uint64_t shape = shape_of(metavariable); shape >= 2) {
      if (letter != 'V' ||
          (shape > 2 && (shape - 3 >= arguments.size() ||
                         arguments[static_cast<std::size_t>(shape - 3)]->sort() != Sort::Term)))
        throw InputError(format("?{} cannot have the shape {}", metavariable.name.text(), shape));
      return shape == 2 ? call(metavariable, {}) : arguments[static_cast<std::size_t>(shape - 3)];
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

  const Shapes& shapes_;
  FreshNames fresh_;
  std::map<std::string, Term> names_;
};

}  // namespace

Both<Term> instance_of(const Law& law, const Shapes& shapes) {
  Generic generic(law, shapes);
  Both<Term> instance{generic.of(law.left), generic.of(law.right)};
  for (Term& side : instance) {
    if (side->sort() == Sort::Context) side = command(generic.fresh(Kind::Free, " ", "z"), side);
  }
  return instance;
}

// One case can make an argument of another metavariable a non-value, so if any needs cases, all get
// them.
Cases cases_of(const Law& law, const Model& model) {
  const Shapes none;
  Generic generic(law, none);
  generic.of(law.left);
  generic.of(law.right);
  bool needs_cases = false;
  std::map<Name, std::vector<std::uint64_t>> choices;
  for (const auto& [metavariable, arguments] : generic.uses) {
    const char letter = letter_of(*metavariable);
    std::vector<std::uint64_t> shapes{
        !arguments.empty() && arguments.back()->sort() == Sort::Context ? 1U : 0U};
    if (letter == 'V' && !arguments.empty()) shapes.push_back(2);
    for (std::size_t at = 0; at < arguments.size(); ++at) {
      needs_cases = needs_cases ||
                    (model.needs_cases != nullptr && model.needs_cases(letter, *arguments[at]));
      if (letter == 'V' && arguments[at]->sort() == Sort::Term) shapes.push_back(3 + at);
    }
    choices[metavariable->name] = shapes;
  }
  if (!needs_cases || law.left == law.right) return {};
  std::size_t count = 1;
  for (const auto& entry : choices) count = std::min(count * entry.second.size(), Cases::kMost + 1);
  Cases cases{{}, count <= Cases::kMost};
  Random random(0);
  for (std::size_t number = 0; number < std::min(count, Cases::kMost); ++number) {
    Shapes shapes;
    std::size_t digits = number;
    for (const auto& [name, own] : choices) {
      const std::uint64_t shape = cases.is_complete ? own[digits % own.size()] : random.pick(own);
      if (shape != 0) shapes[name] = shape;
      digits /= own.size();
    }
    if (!shapes.empty()) cases.shapes.push_back(std::move(shapes));
  }
  return cases;
}

LawVerdict decide_law(const Law& law, const Model& model, Shrinking shrinking) {
  const auto decide = [&](const Shapes& shapes) {
    const Both<Term> sides = instance_of(law, shapes);
    return LawVerdict{sides, compare(sides[0], sides[1], model, Relation::Equal, shrinking),
                      shapes};
  };
  LawVerdict verdict = decide({});
  if (verdict.comparison.witness) return verdict;
  const Cases cases = cases_of(law, model);
  for (const Shapes& shapes : cases.shapes) {
    LawVerdict one = decide(shapes);
    if (one.comparison.witness) return one;
    if (one.comparison.verdict == Verdict::Open && verdict.comparison.verdict == Verdict::Holds)
      verdict = one;
    verdict.cases.push_back(std::move(one.comparison.proof));
  }
  if (!cases.is_complete && verdict.comparison.verdict == Verdict::Holds)
    verdict.comparison = {.obstacle =
                              format("it has too many cases, of which {} were drawn and hold",
                                     grouped(Cases::kMost))};
  return verdict;
}

}  // namespace mutilde
