// Runs a program on variables. A call that may recur is not made, but becomes a function.
#include "scheme/logic/theory.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "syntax/traverse.hpp"

namespace mutilde::logic {
namespace {

using scheme::Action;
using scheme::Op;
using scheme::Primitive;
using scheme::Signature;
using scheme::Terms;
using scheme::Type;
using scheme::types;
using Need = Site::Need;

constexpr std::size_t kMostFunctions = 64;
constexpr std::size_t kDeepestCall = 400;

// In the terms that are run, a Free node is a term of the logic, a parameter in the call of a
// function, or a pure function of the outside.
enum class Leaf : std::uint8_t { Value, Parameter, Outside };
Term leaf(Leaf sort, std::size_t number) {
  return make(Kind::Free, {}, {}, {},
              static_cast<std::uint32_t>(3 * number) + static_cast<std::uint32_t>(sort));
}
bool is_leaf(const Term& term, Leaf sort) {
  return term->is(Kind::Free) && term->number % 3 == static_cast<std::uint32_t>(sort);
}

bool is_code(const Term& value) {
  return value->is(Kind::Procedure) || value->is(Kind::Fix) || value->is(Kind::Primitive) ||
         is_leaf(value, Leaf::Outside);
}

// Whether its sort has nothing but what fits it.
bool is_exact(const Signature& signature) {
  using enum Signature::Form;
  constexpr std::array kForms{Any, Int, Nat, Bool, Symbol, Char, Null, List, Pair};
  return std::ranges::count(kForms, signature.form) > 0 &&
         std::ranges::all_of(signature.parts, is_exact);
}

class Translation {
 public:
  Translation(Theory& theory, bool has_numbers) : theory_(theory), has_numbers_(has_numbers) {}

  void add(const Question& question) {
    Function claim;
    sites_ = &claim.sites;
    const std::array procedures{evaluate(question.terms[0]), evaluate(question.terms[1])};
    const std::vector<Name> names = parameters_of(procedures[0]);
    const Signature& arrow = question.signature;
    if (!arrow.is_arrow() && !(arrow.is(Signature::Form::Any) && has_fixed_count(procedures[0]) &&
                               has_fixed_count(procedures[1])))
      throw Beyond{"the number of the inputs is not fixed"};
    Terms inputs;
    for (std::size_t at = 0; at < (arrow.is_arrow() ? arrow.parts.size() - 1 : names.size());
         ++at) {
      const Signature& own = arrow.is_arrow() ? arrow.parts[at] : arrow;
      const Name name = at < names.size() ? names[at] : Name("x");
      inputs.push_back(own.is_pure ? outside_function(own, name, at)
                                   : wrapped(t_.variable(claim.names.size())));
      if (own.is_pure) continue;
      claim.names.push_back(name);
      claim.parameters.push_back(theory_.sorts.of(own));
    }
    const Expr left = as_expr(apply(procedures[0], inputs));
    claim.sides = {left, as_expr(apply(procedures[1], inputs))};
    theory_.claims.push_back(std::move(claim));
    for (std::size_t at = 0; at < theory_.functions.size(); ++at) {
      if (theory_.functions[at].body == nullptr && !theory_.functions[at].is_outside)
        define(theory_.functions[at]);
    }
  }

 private:
  static Term code_of(const Term& procedure) {
    if (procedure->is(Kind::Fix)) return scheme::unfolded(procedure);
    if (!procedure->is(Kind::Primitive)) return procedure->is(Kind::Procedure) ? procedure : Term();
    const Term defined = scheme::as_defined(procedure);
    return defined && !scheme::primitive_of(defined).is_opaque ? scheme::definition_of(defined)
                                                               : Term();
  }
  static bool has_fixed_count(const Term& procedure) {
    return code_of(procedure) &&
           scheme::abstraction_of(code_of(procedure)).convention == scheme::Convention::Fixed;
  }
  static std::vector<Name> parameters_of(const Term& procedure) {
    std::vector<Name> names;
    if (const Term code = code_of(procedure)) {
      for (const Term& parameter : scheme::abstraction_of(code).parameters)
        names.push_back(parameter->name);
    }
    return names;
  }

  // Two questions share it if they have it in the same place, with the same signature.
  Term outside_function(const Signature& arrow, Name name, std::size_t position) {
    if (!std::ranges::all_of(std::span(arrow.parts).first(arrow.parts.size() - 1), is_exact))
      throw Beyond{"a pure function takes more than plain data"};
    Function made{
        .names = {name},
        .result = theory_.sorts.of(arrow.parts.back()),
        .call = scheme::list(Terms{scheme::symbol(arrow.text()), leaf(Leaf::Outside, position)}),
        .is_outside = true};
    for (std::size_t at = 0; at + 1 < arrow.parts.size(); ++at)
      made.parameters.push_back(theory_.sorts.of(arrow.parts[at]));
    return leaf(Leaf::Outside, number_of(std::move(made)));
  }

  std::size_t number_of(Function function) {
    const auto known = std::ranges::find(theory_.functions, function.call, &Function::call);
    if (known != theory_.functions.end())
      return static_cast<std::size_t>(known - theory_.functions.begin());
    if (theory_.functions.size() == kMostFunctions)
      throw Beyond{"a recursion makes ever new procedures"};
    theory_.functions.push_back(std::move(function));
    return theory_.functions.size() - 1;
  }

  void define(Function& function) {
    sites_ = &function.sites;
    const Term call = replace_free(function.call, [&](const mutilde::Node& name) {
      return name.number % 3 == static_cast<std::uint32_t>(Leaf::Parameter)
                 ? wrapped(t_.variable(name.number / 3))
                 : Term();
    });
    function.body = as_expr(enter(call->function(), scheme::items_of(call->operands())));
  }

  Term wrapped(Expr value) {
    const auto [entry, is_new] = numbers_.try_emplace(value, values_.size());
    if (is_new) values_.push_back(value);
    return leaf(Leaf::Value, entry->second);
  }

  void require(Need need, Exprs terms) { sites_->push_back({need, std::move(terms), path_}); }
  // What the logic lacks is no fault where a run cannot come.
  Expr unreachable() {
    require(Need::Truth, {t_.no});
    return t_.null;
  }

  Expr as_expr(const Term& value) {
    if (stack_low()) return deeper([&] { return as_expr(value); });
    if (is_leaf(value, Leaf::Value)) return values_[value->number / 3];
    if (value->is(Kind::Cons)) {
      const Expr car = as_expr(value->car());
      return t_.cons(car, as_expr(value->cdr()));
    }
    const bool is_plain =
        value->is(Kind::Constant) &&
        is_among(scheme::type_of(*value), scheme::kPlainTypes & ~types(Type::Unspecified));
    return is_plain ? t_.datum(value) : unreachable();
  }

  Term evaluate(const Term& term) {
    if (stack_low()) return deeper([&] { return evaluate(term); });
    spend(10);
    if (scheme::is_value(*term)) return term;
    if (term->is(Kind::Let)) return evaluate(instantiate(term->body(), evaluate(term->value())));
    if (term->is(Kind::Letrec)) return evaluate(scheme::unfolded(term));
    if (term->is(Kind::If)) return choose(term);
    if (!term->is(Kind::Call)) return wrapped(unreachable());
    const Term function = evaluate(term->function());
    Terms operands = scheme::items_of(term->operands());
    for (Term& operand : operands) operand = evaluate(operand);
    return apply(function, operands);
  }

  Term choose(const Term& choice) {
    const Term test = evaluate(choice->test());
    const Expr condition = is_code(test) ? t_.yes : t_.choice(as_expr(test), t_.yes, t_.no);
    if (condition->is_value) return evaluate(choice->second->child(condition == t_.yes ? 0 : 1));
    path_.push_back(condition);
    const Expr consequent = as_expr(evaluate(choice->consequent()));
    path_.back() = t_.denial(condition);
    const Expr alternative = as_expr(evaluate(choice->alternative()));
    path_.pop_back();
    return wrapped(t_.choice(condition, consequent, alternative));
  }

  Term apply(const Term& function, const Terms& operands) {
    if (is_leaf(function, Leaf::Outside)) {
      if (operands.size() != theory_.functions[function->number / 3].parameters.size())
        return wrapped(unreachable());
      return called(function->number / 3, as_exprs(operands));
    }
    if (!function->is(Kind::Primitive))
      return function->is(Kind::Fix) ? call_of_function(function, operands)
                                     : enter(function, operands);
    const Primitive& row = scheme::primitive_of(function);
    if (!row.takes(operands.size())) return wrapped(unreachable());
    for (std::size_t at = 0; at < operands.size(); ++at) {
      if (row.wants(at) != scheme::kAllTypes)
        require(Need::Truth, {has_type(as_expr(operands[at]), row.wants(at))});
    }
    if (row.is(Action::IsEqual) || !code_of(function))
      return wrapped(primitive_call(row, as_exprs(operands)));
    return scheme::is_recursive(scheme::as_defined(function)) ? call_of_function(function, operands)
                                                              : enter(function, operands);
  }

  Term enter(const Term& procedure, const Terms& operands) {
    const Term code = code_of(procedure);
    const Term body = code ? scheme::applied(code, operands) : Term();
    if (++depth_ > kDeepestCall) throw Beyond{"calls are nested too deeply"};
    Term result = body ? evaluate(body) : wrapped(unreachable());
    --depth_;
    return result;
  }

  Exprs as_exprs(const Terms& values) {
    Exprs all;
    for (const Term& value : values) all.push_back(as_expr(value));
    return all;
  }

  Term called(std::size_t function, Exprs operands) {
    const Expr call = t_.call(function, std::move(operands));
    require(Need::Call, {call});
    return wrapped(call);
  }

  // Each operand that is a datum is a parameter, and so is each datum that a procedure has
  // captured.
  Term call_of_function(const Term& procedure, Terms operands) {
    Function made;
    Exprs passed;
    const std::vector<Name> names = parameters_of(procedure);
    const auto parameter_for = [&](Expr value, Name name) {
      passed.push_back(value);
      made.names.push_back(name);
      return leaf(Leaf::Parameter, passed.size() - 1);
    };
    for (std::size_t at = 0; at < operands.size(); ++at) {
      if (!is_code(operands[at]))
        operands[at] =
            parameter_for(as_expr(operands[at]), at < names.size() ? names[at] : Name("x"));
    }
    std::map<std::uint32_t, Term> captured;
    made.call = replace_free(scheme::call(procedure, operands), [&](const mutilde::Node& name) {
      if (!name.is(Kind::Free) || name.number % 3 != static_cast<std::uint32_t>(Leaf::Value))
        return Term();
      Term& parameter = captured[name.number];
      if (!parameter) parameter = parameter_for(values_[name.number / 3], Name("n"));
      return parameter;
    });
    made.parameters.resize(passed.size());
    return called(number_of(std::move(made)), passed);
  }

  // Of the types that the logic lacks, nothing is known but that a value which is not opaque has
  // none.
  Expr has_type(Expr value, scheme::Types tested) {
    if (tested == types(Type::False)) return t_.denial(value);
    if (!has_numbers_) tested &= ~types(Type::Inexact);
    Kinds kinds = 0;
    for (const auto& [own, kind] : {std::pair{types(Type::Integer), kInteger},
                                    {scheme::kBooleans, kBoolean},
                                    {types(Type::Null), kNull},
                                    {types(Type::Symbol), kSymbol},
                                    {types(Type::Character), kCharacter},
                                    {types(Type::Pair), kPair}}) {
      if ((tested & own) != own) continue;
      kinds |= kind;
      tested &= ~own;
    }
    if (tested != 0 || (has_numbers_ && kinds == kInteger))
      require(Need::Truth, {t_.denial(t_.is(kOpaque, value))});
    return t_.is(kinds, value);
  }

  Expr primitive_call(const Primitive& row, const Exprs& all) {
    if (row.is(Action::Test)) return has_type(all[0], row.tested);
    if (row.is(Action::IsEqual) || row.is(Action::Identify)) {
      require(row.is(Action::IsEqual) ? Need::Transparent : Need::Plain, all);
      return t_.equal(all[0], all[1]);
    }
    if (row.op == Op::Cons) return t_.cons(all[0], all[1]);
    if (row.op == Op::Car || row.op == Op::Cdr)
      return row.op == Op::Car ? t_.car(all[0]) : t_.cdr(all[0]);
    if (row.op == Op::Quotient || row.op == Op::Remainder || row.op == Op::Modulo)
      return division(row.op, all[0], all[1]);
    if (is_comparison(row.op)) return comparison(row.op, all);
    if (row.op != Op::Add && row.op != Op::Subtract && row.op != Op::Multiply) return unreachable();
    const bool has_start = row.op == Op::Subtract && all.size() > 1;
    Expr result = has_start ? all[0] : t_.numeral(row.op == Op::Multiply ? 1 : 0);
    for (const Expr next : std::span(all).subspan(has_start ? 1 : 0))
      result = row.op == Op::Multiply ? t_.times(result, next)
                                      : t_.plus(result, next, row.op == Op::Add ? 1 : -1);
    return result;
  }

  Expr division(Op op, Expr dividend, Expr divisor) {
    require(Need::Truth, {t_.denial(t_.zero(divisor))});
    const Expr down = t_.floor(dividend, divisor);
    const Expr up = t_.minus(t_.numeral(0), t_.floor(t_.minus(t_.numeral(0), dividend), divisor));
    const Expr quotient =
        t_.choice(t_.negative(divisor), t_.choice(t_.negative(dividend), down, up),
                  t_.choice(t_.negative(dividend), up, down));
    return op == Op::Quotient
               ? quotient
               : t_.minus(dividend, t_.times(divisor, op == Op::Modulo ? down : quotient));
  }

  Expr comparison(Op op, const Exprs& all) {
    Expr holds = t_.yes;
    for (std::size_t at = all.size() - 1; at > 0; --at) {
      const bool is_swapped = op == Op::Greater || op == Op::AtMost;
      const Expr difference =
          is_swapped ? t_.minus(all[at], all[at - 1]) : t_.minus(all[at - 1], all[at]);
      const Expr test = op == Op::Same ? t_.zero(difference) : t_.negative(difference);
      holds = t_.both(op == Op::AtMost || op == Op::AtLeast ? t_.denial(test) : test, holds);
    }
    return holds;
  }

  Theory& theory_;
  Table& t_ = theory_.table;
  bool has_numbers_;
  std::vector<Site>* sites_ = nullptr;
  Exprs path_;
  Exprs values_;
  std::unordered_map<Expr, std::size_t> numbers_;
  std::size_t depth_ = 0;
};

}  // namespace

Theory::Theory(const std::vector<Question>& questions) {
  const auto has_numbers = [](const Question& one) {
    return one.signature.has(Signature::Form::Number);
  };
  Translation translation(*this, std::ranges::any_of(questions, has_numbers));
  for (const Question& question : questions) {
    if (question.terms[0]->has(HasFree) || question.terms[1]->has(HasFree))
      throw Beyond{"a name is not defined"};
    translation.add(question);
  }
  prove_total(*this);
}

std::optional<std::size_t> parameter_in(const Term& part) {
  return is_leaf(part, Leaf::Parameter) ? std::optional(part->number / 3) : std::nullopt;
}

std::optional<std::size_t> outside_function_in(const Term& part) {
  return is_leaf(part, Leaf::Outside) ? std::optional(part->number / 3) : std::nullopt;
}

}  // namespace mutilde::logic
