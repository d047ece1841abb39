#include "scheme/kernel/arithmetic.hpp"

#include <algorithm>

#include "base/stack.hpp"
#include "base/text.hpp"

namespace mutilde::symbolic {
namespace {

using namespace scheme;

constexpr std::int64_t kFirstCode = 1000;
constexpr Fuel kQuestionCost = 20'000;  // And as much again for each half a millisecond.

std::string numeral(const Integer& number) {
  return number < 0 ? format("(- {})", (0 - number).text()) : number.text();
}

// Scheme's quotient rounds towards zero, and its modulo has the sign of the divisor. SMT-LIB's mod
// is never negative.
std::string operation(Op op, const std::string& a, const std::string& b) {
  if (op == Op::Quotient)
    return format("(ite (>= {0} 0) (div {0} {1}) (- (div (- {0}) {1})))", a, b);
  if (op == Op::Remainder)
    return format("(ite (>= {0} 0) (mod {0} {1}) (- (mod (- {0}) {1})))", a, b);
  if (op == Op::Modulo) return format("(ite (> {1} 0) (mod {0} {1}) (- (mod (- {0}) {1})))", a, b);
  return format("({} {} {})",
                op <= Op::Multiply ? "+-*"[static_cast<int>(op) - static_cast<int>(Op::Add)]
                                   : "=<"[op == Op::Less ? 1 : 0],
                a, b);
}

}  // namespace

// Names are made up by order of appearance, so none of the user's reaches the solver, and the same
// question always has the same text.
class Arithmetic::Script {
 public:
  Script(Arithmetic& arithmetic, const Term& facts) : arithmetic_(arithmetic) {
    const Terms conditions = items_of(facts);
    for (auto condition = conditions.rbegin(); condition != conditions.rend(); ++condition) {
      const std::string claim = formula(*condition);
      text += format("(assert {})", claim);
    }
  }

  std::string text;
  std::vector<std::pair<std::uint32_t, std::string>> inputs;

 private:
  std::string formula(const Term& call) {
    const Terms parts = items_of(call->operands());
    if (op_of(call) == Op::Test) return format("(not {})", formula(parts[0]));
    const std::string left = name(parts[0]);
    return operation(op_of(call), left, name(parts[1]));
  }

  std::string name(const Term& leaf) {
    if (stack_low()) return deeper([&] { return name(leaf); });
    spend(10);
    if (leaf->is(Kind::Constant))
      return is_constant(leaf, Type::Integer) ? numeral(atom_of(*leaf).number)
                                              : numeral(arithmetic_.code_of(leaf));
    if (const auto known = names_.find(leaf->number); known != names_.end()) return known->second;
    const Unknown& unknown = arithmetic_.unknowns_[leaf];
    const std::string definition = unknown.definition ? formula(unknown.definition) : "";
    std::string own = format("x{}", names_.size());
    text += unknown.definition ? format("(define-fun {} () Int {})", own, definition)
                               : format("(declare-const {} Int)", own);
    if (unknown.signature->form == Signature::Form::Nat) text += format("(assert (>= {} 0))", own);
    if (!unknown.definition) inputs.emplace_back(leaf->number, own);
    return names_[leaf->number] = own;
  }

  Arithmetic& arithmetic_;
  std::unordered_map<std::uint32_t, std::string> names_;
};

// The codes must not depend on what else has been asked, or a proof would read differently later.
Integer Arithmetic::code_of(const Term& constant) {
  if (std::ranges::count(coded_, constant) == 0) coded_.push_back(constant);
  Integer code = kFirstCode;
  for (const char byte : constant->name.text())
    code = code * 256 + static_cast<unsigned char>(byte);
  return code;
}

const Arithmetic::Answer& Arithmetic::ask(const Term& facts) {
  const Script script(*this, facts);
  const auto [entry, fresh] = answers_.try_emplace(script.text);
  Answer& answer = entry->second;
  if (fresh && solver_ != nullptr && failures_ < 2) {
    const auto start = std::chrono::steady_clock::now();
    std::string values;
    for (const auto& input : script.inputs)
      values += format("(eval {} :completion true)", input.second);
    const std::optional<std::string> reply =
        solver_->ask(format("(set-option :timeout {})(push){}(check-sat){}(pop)", patience_.count(),
                            script.text, values),
                     2 * patience_ + std::chrono::seconds(1));
    const std::vector<std::string> lines = split(reply.value_or(""), '\n');
    answer.impossible = lines[0] == "unsat";
    if (lines[0] == "sat") answer.example.emplace();
    for (std::uint32_t at = 0; answer.example && at < script.inputs.size() && at + 1 < lines.size();
         ++at) {
      std::string digits = lines[at + 1];
      std::erase_if(digits, [](char character) {
        return character == '(' || character == ')' || character == ' ';
      });
      (*answer.example)[at] = Integer::read(digits).value_or(0);
    }
    if (!answer.impossible && !answer.example) {
      trouble = lines[0] == "unknown" ? "Z3 could not decide a condition"
                                      : "Z3 failed, or did not answer in time";
      failures_ += lines[0] == "unknown" ? 0U : 1U;
    }
    spend(kQuestionCost * (1 + static_cast<Fuel>((std::chrono::steady_clock::now() - start) /
                                                 std::chrono::microseconds(500))));
  }
  if (solver_ == nullptr || solver_->is_missing())
    trouble = "arithmetic conditions need Z3 (install the package z3)";
  if (answer.impossible && record != nullptr && std::ranges::count(*record, script.text) == 0)
    record->push_back(script.text);
  return answer;
}

bool Arithmetic::is_impossible(const Term& facts) { return facts && ask(facts).impossible; }

bool Arithmetic::entails(const Term& facts, const Term& condition, const Assignment& example) {
  if (const std::optional<bool> known = evident(condition, facts)) return *known;
  const Term denial = with_fact(facts, negated(condition));
  return !meets(denial, example) && is_impossible(denial);
}

Integer Arithmetic::evaluate(const Term& leaf, const Assignment& example,
                             std::unordered_map<std::uint32_t, Integer>& done) {
  if (stack_low()) return deeper([&] { return evaluate(leaf, example, done); });
  spend(4);
  if (leaf->is(Kind::Constant))
    return is_constant(leaf, Type::Integer) ? atom_of(*leaf).number : code_of(leaf);
  const Term& definition = unknowns_[leaf].definition;
  if (!definition) {
    Integer value = example.contains(leaf->number) ? example.at(leaf->number) : 0;
    if (value < 0 && unknowns_[leaf].signature->form == Signature::Form::Nat) throw Wrong{};
    return value;
  }
  if (const auto known = done.find(leaf->number); known != done.end()) return known->second;
  const std::array operands{
      Atom::of(evaluate(definition->operands()->first, example, done)),
      Atom::of(evaluate(definition->operands()->second->first, example, done))};
  if (operands[0].number.words() + operands[1].number.words() > 64) throw Wrong{};
  return done[leaf->number] = primitive_of(definition->function()).delta(operands)->number;
}

bool Arithmetic::meets(const Term& facts, const Assignment& example) try {
  std::unordered_map<std::uint32_t, Integer> done;
  for (const Node* link = facts.get(); link != nullptr; link = link->second.get()) {
    const bool denied = op_of(link->first) == Op::Test;
    const Term& condition = denied ? link->first->operands()->first : link->first;
    const auto order = evaluate(condition->operands()->first, example, done) <=>
                       evaluate(condition->operands()->second->first, example, done);
    if ((op_of(condition) == Op::Less ? std::is_lt(order) : std::is_eq(order)) == denied)
      return false;
  }
  return true;
} catch (const Wrong&) {
  return false;
}

// Changes one input of the latest condition, to a small value or one near a side of that condition.
bool Arithmetic::adjust(const Term& facts, Assignment& example) {
  const Term& latest =
      op_of(facts->first) == Op::Test ? facts->first->operands()->first : facts->first;
  std::vector<Integer> centres{0};
  for (const Term& side : items_of(latest->operands())) {
    const Term value = unknowns_.is_integer(side) ? value_of(side, example) : side;
    if (value->is(Kind::Constant))
      centres.push_back(is_constant(value, Type::Integer) ? atom_of(*value).number
                                                          : code_of(value));
  }
  for (const auto& [input, name] : Script(*this, with_fact({}, latest)).inputs) {
    const Integer before = example[input];
    centres.push_back(before);
    for (const Integer& centre : centres) {
      for (const std::int64_t offset : {0, 1, -1, 2, -2}) {
        example[input] = centre + offset;
        if (meets(facts, example)) return true;
      }
    }
    centres.pop_back();
    example[input] = before;
  }
  return false;
}

bool Arithmetic::meet(const Term& facts, Assignment& example) {
  if (meets(facts, example) || adjust(facts, example)) return true;
  const Answer& answer = ask(facts);
  if (!answer.example) return false;
  const Script script(*this, facts);
  for (const auto& [position, value] : *answer.example)
    example[script.inputs[position].first] = value;
  return true;
}

Term Arithmetic::value_of(const Term& unknown, const Assignment& example) {
  Integer value;
  try {
    std::unordered_map<std::uint32_t, Integer> done;
    value = evaluate(unknown, example, done);
  } catch (const Wrong&) {
    value = 0;
  }
  const auto type = static_cast<Type>(std::countr_zero(unknowns_.types_of(unknown)));
  if (type == Type::Integer) return integer(value);
  for (const Term& constant : Terms(coded_)) {
    if (type_of(*constant) == type && code_of(constant) == value) return constant;
  }
  const auto letter = static_cast<char32_t>('a' + *((value % 26 + 26) % 26).small());
  Term fresh = constant({type, 0, {letter}});
  while (type == Type::Symbol && std::ranges::count(coded_, fresh) > 0)
    fresh = symbol(fresh->name.text() + "*");
  return fresh;
}

}  // namespace mutilde::symbolic
