#include "scheme/denotation/typing.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "scheme/denotation/runner.hpp"
#include "scheme/syntax/reader.hpp"
#include "syntax/traverse.hpp"

namespace mutilde::symbolic {
namespace {

using namespace scheme;
using intersection::Id;
using Shape = intersection::Form;
using Form = Halt::Form;

class Grapher {
 public:
  Grapher(const Terms& constants, intersection::Table& table)
      : constants_(constants), table_(table) {}

  std::optional<Id> computation(const Observation& seen, std::size_t rank) {
    if (seen.form == Observation::Form::Wrong) return table_.atom("wrong");
    if (seen.form == Observation::Form::Undecided) obstacle = seen.why;
    if (seen.form != Observation::Form::Returns) return std::nullopt;
    std::span<const Observation::Procedure> procedures = seen.procedures;
    return value(seen.value, procedures, rank);
  }

  std::string obstacle;

 private:
  // It takes the procedures of the datum from the front of the span.
  Id value(const Term& datum, std::span<const Observation::Procedure>& procedures,
           std::size_t rank) {
    if (stack_low()) return deeper([&] { return value(datum, procedures, rank); });
    const Type type = type_of(*datum);
    if (type == Type::Pair) {
      const Id car = value(datum->car(), procedures, rank);
      return table_.make({Shape::Product, {car, value(datum->cdr(), procedures, rank)}});
    }
    if (type == Type::Procedure && rank > 0)
      return arrows(std::exchange(procedures, procedures.subspan(1)).front(), rank - 1);
    if (type >= Type::Procedure) return table_.omega();
    return table_.atom((type == Type::Symbol || type == Type::Null ? "'" : "") +
                       written(atom_of(*datum)));
  }

  // For each number of arguments that it takes; or, if that is any, up to two more than the least.
  Id arrows(const Observation::Procedure& procedure, std::size_t rank) {
    std::vector<Id> points;
    for (std::size_t count = procedure.least;
         count <= std::min(procedure.most, procedure.least + 2); ++count) {
      for (std::vector<std::size_t> choice(count); true;) {
        Terms operands;
        std::vector<Id> from;
        std::span<const Observation::Procedure> none;
        for (const std::size_t which : choice)
          from.push_back(value(operands.emplace_back(constants_[which]), none, 0));
        if (const std::optional<Id> result = computation(procedure.call(operands), rank))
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
// only as their arrows say. A continuation accepts the members of a union. What is asked about an
// unknown must come out well either way.
class Checker {
 public:
  enum class Truth : std::uint8_t { No, Unknown, Yes };

  Checker(const Term& term, const intersection::Read& type) : runner(term), type_(type) {}

  // `wrong` says whether going wrong counts as an answer.
  Truth computation(const Term& term, Id type, bool wrong) {
    if (part(type).form == Shape::Bottom) return Truth::Yes;
    const State state = runner.state_of(term);
    types_[state.base] = type;
    return answers(state, wrong || std::ranges::any_of(members(type, Shape::Union), [&](Id member) {
                            return part(member).name == "wrong";
                          }));
  }

  Runner runner;
  std::string obstacle;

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
    Term unknown = runner.scout.rules.unknowns.supplied(
        Signature::any(), {kAllTypes}, {},
        form == Shape::Omega ? kAllTypes : types(Type::Procedure));
    types_[unknown] = id;
    return unknown;
  }

  Truth fits(const Term& term, Id id, bool wrong) {
    if (stack_low()) return deeper([&] { return fits(term, id, wrong); });
    const auto& [form, parts, name] = part(id);
    Inquiry inquiry = runner.inquiry();
    Truth all = Truth::Yes;
    if (form == Shape::Omega) return all;
    if (form == Shape::Product && !inquiry.has_type(term, types(Type::Pair))) return Truth::No;
    const Term value = inquiry.value(term);
    if (form == Shape::Product || form == Shape::Intersection) {
      for (unsigned at = 0; at < parts.size() && all != Truth::No; ++at)
        all = std::min(all,
                       fits(form == Shape::Product ? value->child(at) : value, parts[at], wrong));
      return all;
    }
    if (form != Shape::Arrow) {
      const Term wanted = constant_of(id);
      const bool is_it =
          is_constant(wanted, Type::String) ? value == wanted : inquiry.are_same(value, wanted);
      return is_it ? Truth::Yes : Truth::No;
    }
    Terms operands;
    for (const Id parameter : members(parts[0], Shape::Tuple))
      operands.push_back(least_value(parameter));
    return inquiry.has_type(value, types(Type::Procedure))
               ? computation(call(value, operands), parts[1], wrong)
               : Truth::No;
  }

  // Without a solver, a case that fails counts only if values are found that lead to it.
  Truth either_way(const State& state, const Question& question, bool wrong) {
    const Knowledge before = runner.knowledge;
    Truth all = Truth::Yes;
    ++splits_;
    for (const bool yes : {true, false}) {
      runner.inquiry().answer(question, yes);
      Branch branch{{.knowledge = runner.knowledge}};
      const Truth own = all == Truth::No ? all : answers(state, wrong);
      all = std::min(all,
                     own == Truth::No && !runner.scout.meet(branch)
                         ? undecided("a condition on the integers that w stands for is left open")
                         : own);
      runner.knowledge.learnt = before.learnt;
      runner.knowledge.facts = before.facts;
    }
    return all;
  }

  Truth undecided(std::string why) {
    obstacle = std::move(why);
    return Truth::Unknown;
  }

  // Which choice is right may depend on a question that was only asked inside one of them.
  Truth answers(const State& state, bool wrong) {
    if (stack_low()) return deeper([&] { return answers(state, wrong); });
    const Halt halt = runner.run(state);
    if (halt.is(Form::Undecided)) return undecided(halt.why);
    if (halt.is(Form::Asks) && splits_ > kMostSplits) return undecided("there are too many cases");
    if (halt.is(Form::Asks)) return either_way(halt.state, halt.question, wrong);
    const std::size_t splits = splits_;
    try {
      const Truth truth = answers_at(halt, wrong);
      return truth == Truth::No && splits_ > splits && choices_at(halt).size() > 1
                 ? undecided("which part of the type applies depends on a value of w")
                 : truth;
    } catch (const Question& question) {
      return either_way(halt.state, question, wrong);
    }
  }

  [[nodiscard]] std::vector<Id> choices_at(const Halt& halt) const {
    if (halt.is(Form::Returns)) return outcomes(types_.at(halt.state.base));
    return halt.is(Form::Calls) && types_.contains(halt.callee)
               ? members(types_.at(halt.callee), Shape::Intersection)
               : std::vector<Id>();
  }

  Truth answers_at(const Halt& halt, bool wrong) {
    if (halt.is(Form::Wrong) && wrong) return Truth::Yes;
    Truth any = Truth::No;
    for (const Id member : halt.is(Form::Returns) ? choices_at(halt) : std::vector<Id>())
      any = any == Truth::Yes ? any : std::max(any, fits(halt.value, member, wrong));
    for (const Id arrow : halt.is(Form::Calls) ? choices_at(halt) : std::vector<Id>()) {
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
                  : std::min(all, answers(halt.state.with(least_value(member)), wrong));
      if ((any = std::max(any, all)) == Truth::Yes) break;
    }
    return any;
  }

  const intersection::Read& type_;
  std::unordered_map<Term, Id> types_;
  static constexpr std::size_t kMostSplits = 2000;
  std::size_t splits_ = 0;
};

}  // namespace

Graph graph_of(const Observation& program, const std::vector<Term>& constants, std::size_t rank,
               intersection::Table& table) {
  Grapher grapher(constants, table);
  const std::optional<Id> type = grapher.computation(program, rank);
  return {type ? *type : table.make({Shape::Bottom}), grapher.obstacle};
}

std::optional<bool> has_type(const Term& term, const intersection::Read& type,
                             std::string& obstacle) {
  Checker checker(term, type);
  const Checker::Truth truth = checker.computation(checker.runner.program, type.root, false);
  obstacle = checker.obstacle;
  return truth == Checker::Truth::Unknown ? std::nullopt
                                          : std::optional(truth == Checker::Truth::Yes);
}

}  // namespace mutilde::symbolic
