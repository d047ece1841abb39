#include "scheme/denotation/typing.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "scheme/search/prover.hpp"
#include "scheme/syntax/reader.hpp"
#include "syntax/traverse.hpp"

namespace mutilde::symbolic {
namespace {

using namespace scheme;
using intersection::Id;
using Shape = intersection::Form;
using Form = Halt::Form;

// Runs states on known values.
class Runner {
 public:
  explicit Runner(const Term& term) : rules({{term, term}}, nullptr, {}) {
    if (!rules.free_names.empty())
      throw InputError(format("the program must be closed, but {} is not defined",
                              rules.free_names.begin()->first.text()));
  }

  // A run that is neither ended nor proved endless is Undecided.
  Halt run(Term state) {
    for (std::size_t calls = 64;; calls *= 4) {
      Halt halt = advance(state, rules.unknowns, {}, calls, true);
      if (halt.is(Form::Calls) && halt.callee->is(Kind::Primitive))
        halt = {.form = Form::Undecided, .why = primitive_of(halt.callee).name + " is an effect"};
      if (halt.is(Form::Recurs) && calls > 100'000)
        halt = {.form = Form::Undecided, .why = "a run did not end"};
      if (halt.is(Form::Undecided)) obstacle = halt.why;
      if (!halt.is(Form::Recurs)) return halt;
      state = halt.state();
      if (calls == 256 && find_derivation(rules, rules.divergence_of(state), 500'000)) return {};
    }
  }

  Rules rules;
  std::string obstacle;
};

class Grapher {
 public:
  Grapher(const Term& term, const Terms& constants, intersection::Table& table)
      : runner(term), constants_(constants), table_(table) {}

  std::optional<Id> computation(const Term& term, std::size_t rank) {
    const Term own = runner.rules.unknowns.continuation(Signature::any());
    const Halt halt = runner.run(named(own, term));
    if (halt.is(Form::Wrong)) return table_.atom("wrong");
    if (halt.is(Form::Returns) && halt.base != own)
      runner.obstacle = "a procedure returns to an earlier continuation";
    return halt.is(Form::Returns) && halt.base == own ? std::optional(value(halt.value, rank))
                                                      : std::nullopt;
  }

  Runner runner;

 private:
  Id value(const Term& term, std::size_t rank) {
    if (stack_low()) return deeper([&] { return value(term, rank); });
    const Type type = type_of(*term);
    if (type == Type::Pair)
      return table_.make({Shape::Product, {value(term->car(), rank), value(term->cdr(), rank)}});
    if (type == Type::Procedure && rank > 0) return arrows(term, rank - 1);
    if (type >= Type::Procedure) return table_.omega();
    return table_.atom((type == Type::Symbol || type == Type::Null ? "'" : "") +
                       written(atom_of(*term)));
  }

  // For each number of arguments that it takes; or, if that is any, up to two more than the least.
  Id arrows(const Term& procedure, std::size_t rank) {
    const Abstraction parts =
        procedure->is(Kind::Primitive)
            ? Abstraction()
            : abstraction_of(procedure->is(Kind::Fix) ? unfolded(procedure) : procedure);
    std::size_t least = parts.parameters.size() - (parts.convention == Convention::Rest ? 1 : 0);
    std::size_t most = parts.convention == Convention::Rest ? least + 2 : least;
    if (procedure->is(Kind::Primitive))
      most = std::min(primitive_of(procedure).most, (least = primitive_of(procedure).least) + 2);
    std::vector<Id> points;
    for (std::size_t count = least; count <= most; ++count) {
      for (std::vector<std::size_t> choice(count); true;) {
        Terms operands;
        std::vector<Id> from;
        for (const std::size_t which : choice)
          from.push_back(value(operands.emplace_back(constants_[which]), 0));
        if (const std::optional<Id> result = computation(call(procedure, operands), rank))
          points.push_back(
              table_.arrow(count == 1 ? from[0] : table_.make({Shape::Tuple, from}), *result));
        auto digit = choice.rbegin();
        for (; digit != choice.rend() && ++*digit == constants_.size(); ++digit) *digit = 0;
        if (digit == choice.rend()) break;
      }
    }
    return table_.all(Shape::Intersection, points, table_.omega());
  }

  const Terms& constants_;
  intersection::Table& table_;
};

// The outside supplies the least value of each type: ω and a procedure are unknowns, which answer
// only as their arrows say. A continuation accepts the members of a union.
class Checker {
 public:
  enum class Truth : std::uint8_t { No, Unknown, Yes };

  Checker(const Term& term, const intersection::Read& type) : runner(term), type_(type) {}

  // `wrong` says whether going wrong counts as an answer.
  Truth computation(const Term& term, Id type, bool wrong) {
    if (part(type).form == Shape::Bottom) return Truth::Yes;
    const Term own = runner.rules.unknowns.continuation(Signature::any());
    types_[own] = type;
    return answers(named(own, term),
                   wrong || std::ranges::any_of(members(type, Shape::Union), [&](Id member) {
                     return part(member).name == "wrong";
                   }));
  }

  Runner runner;

 private:
  [[nodiscard]] const intersection::Part& part(Id id) const { return type_.table[id]; }
  [[nodiscard]] std::vector<Id> members(Id id, Shape form) const {
    return part(id).form == form ? part(id).parts : std::vector{id};
  }
  [[nodiscard]] std::vector<Id> outcomes(Id id) const {
    std::vector<Id> values = members(id, Shape::Union);
    std::erase_if(values, [&](Id member) {
      return part(member).name == "wrong" || part(member).name == "o";
    });
    return values;
  }

  Term constant_of(Id id) {
    const std::string& text = part(id).name;
    if (text == "#<unspecified>") return unspecified();
    const bool is_quoted = text.starts_with('\'');
    std::vector<Syntax> data;
    try {
      data = read_data(Source("", text.substr(is_quoted ? 1 : 0), Source::Spelling::AsWritten));
    } catch (const InputError&) {
      data.clear();
    }
    if (data.size() != 1 || !data[0].datum->is(Kind::Constant) ||
        (data[0].is_symbol() && !is_quoted) || type_of(*data[0].datum) > Type::String)
      type_.fail(
          id,
          "expected the type of a value: a constant such as 1, #t or 'a, a product, w, or arrows");
    return data[0].datum;
  }

  Term least_value(Id id) {
    if (stack_low()) return deeper([&] { return least_value(id); });
    const Shape form = part(id).form;
    if (form == Shape::Product)
      return cons(least_value(part(id).parts[0]), least_value(part(id).parts[1]));
    if (form != Shape::Omega && form != Shape::Arrow && form != Shape::Intersection)
      return constant_of(id);
    for (const Id member : members(id, Shape::Intersection)) {
      if (form == Shape::Intersection && part(member).form != Shape::Arrow)
        type_.fail(member, "here an intersection has only arrows, since a value is of one kind");
    }
    Term unknown = runner.rules.unknowns.of_types(
        Signature::any(), form == Shape::Omega ? kAllTypes : types(Type::Procedure), {});
    types_[unknown] = id;
    return unknown;
  }

  Truth fits(const Term& value, Id id, bool wrong) {
    if (stack_low()) return deeper([&] { return fits(value, id, wrong); });
    const auto& [form, parts, name] = part(id);
    Truth all = Truth::Yes;
    if (form == Shape::Omega) return all;
    if (form == Shape::Product && !value->is(Kind::Cons)) return Truth::No;
    if (form == Shape::Product || form == Shape::Intersection) {
      for (unsigned at = 0; at < parts.size() && all != Truth::No; ++at)
        all = std::min(all,
                       fits(form == Shape::Product ? value->child(at) : value, parts[at], wrong));
      return all;
    }
    if (form != Shape::Arrow) return value == constant_of(id) ? Truth::Yes : Truth::No;
    Terms operands;
    for (const Id parameter : members(parts[0], Shape::Tuple))
      operands.push_back(least_value(parameter));
    if (part(parts[1]).form == Shape::Bottom) return Truth::Yes;
    return runner.rules.unknowns.types_of(value) == types(Type::Procedure)
               ? computation(call(value, operands), parts[1], wrong)
               : Truth::No;
  }

  Truth answers(const Term& state, bool wrong) {
    if (stack_low()) return deeper([&] { return answers(state, wrong); });
    const Halt halt = runner.run(state);
    if (halt.is(Form::Undecided)) return Truth::Unknown;
    if (halt.is(Form::Wrong) && wrong) return Truth::Yes;
    Truth any = Truth::No;
    for (const Id member :
         halt.is(Form::Returns) ? outcomes(types_.at(halt.base)) : std::vector<Id>())
      any = any == Truth::Yes ? any : std::max(any, fits(halt.value, member, wrong));
    for (const Id arrow : halt.is(Form::Calls)
                              ? members(types_.at(halt.callee), Shape::Intersection)
                              : std::vector<Id>()) {
      const std::vector<Id> parameters = members(part(arrow).parts[0], Shape::Tuple);
      const Id result = part(arrow).parts[1];
      const Terms operands = items_of(halt.value);
      const bool may_go_wrong = std::ranges::any_of(
          members(result, Shape::Union), [&](Id member) { return part(member).name == "wrong"; });
      Truth all = parameters.size() == operands.size() && part(result).form != Shape::Bottom &&
                          (wrong || !may_go_wrong)
                      ? Truth::Yes
                      : Truth::No;
      for (std::size_t at = 0; all != Truth::No && at < operands.size(); ++at)
        all = std::min(all, fits(operands[at], parameters[at], wrong));
      for (const Id member : outcomes(result))
        all = all == Truth::No
                  ? all
                  : std::min(all, answers(halt.state_with(least_value(member)), wrong));
      if ((any = std::max(any, all)) == Truth::Yes) break;
    }
    return any;
  }

  const intersection::Read& type_;
  std::unordered_map<Term, Id> types_;
};

}  // namespace

Graph graph_of(const Term& term, const std::vector<Term>& constants, std::size_t rank,
               intersection::Table& table) {
  Grapher grapher(term, constants, table);
  const std::optional<Id> type = grapher.computation(term, rank);
  return {type ? *type : table.make({Shape::Bottom}), grapher.runner.obstacle};
}

std::optional<bool> has_type(const Term& term, const intersection::Read& type,
                             std::string& obstacle) {
  Checker checker(term, type);
  const Checker::Truth truth = checker.computation(term, type.root, false);
  obstacle = checker.runner.obstacle;
  return truth == Checker::Truth::Unknown ? std::nullopt
                                          : std::optional(truth == Checker::Truth::Yes);
}

}  // namespace mutilde::symbolic
