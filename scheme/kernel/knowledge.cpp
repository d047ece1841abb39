#include "scheme/kernel/knowledge.hpp"

#include <algorithm>

#include "syntax/traverse.hpp"

namespace mutilde::symbolic {

using namespace scheme;

Term negated(const Term& condition) {
  return is_denial(condition) ? condition->operands()->first : call_primitive("not", {condition});
}

Term Inquiry::value(Term term) const {
  while (term->is(Kind::Free) && knowledge.learnt[term->number])
    term = knowledge.learnt[term->number];
  return term;
}

Term Inquiry::resolved(const Term& term) const {
  std::unordered_map<const Node*, Term> done;
  return resolved(term, done);
}

// A large part that is shared is resolved once.
Term Inquiry::resolved(const Term& term, std::unordered_map<const Node*, Term>& done) const {
  if (stack_low()) return deeper([&] { return resolved(term, done); });
  if (!term || !term->has(HasFree)) return term;
  spend(1);
  if (term->is(Kind::Free))
    return knowledge.learnt[term->number] ? resolved(knowledge.learnt[term->number], done) : term;
  const bool is_large = term->size > 64;
  if (is_large && done.contains(term.get())) return done[term.get()];
  const bool calls_own = term->is(Kind::Call) && unknowns.is_own(term->function()) &&
                         unknowns[term->function()].definition;
  Term first = resolved(calls_own ? unknowns[term->function()].definition : term->first, done);
  Term result = rebuild(term, std::move(first), resolved(term->second, done));
  if (is_large) done[term.get()] = result;
  return result;
}

bool Inquiry::has_type(const Term& term, Types wanted) const {
  const Term known = value(term);
  const Types possible = unknowns.types_of(known);
  if ((possible & wanted) != 0 && (possible & ~wanted) != 0) throw Question{known, wanted};
  return (possible & wanted) != 0;
}

std::optional<Type> Inquiry::common_type(const Term& left, const Term& right) const {
  const Types common = unknowns.types_of(value(left)) & unknowns.types_of(value(right));
  if (common == 0) return std::nullopt;
  const Type type = first_of(common);
  return has_type(left, types(type)) && has_type(right, types(type)) ? std::optional(type)
                                                                     : std::nullopt;
}

std::optional<bool> Inquiry::evident(const Term& condition) {
  if (is_denial(condition)) {
    const std::optional<bool> opposite = evident(negated(condition));
    return opposite ? std::optional(!*opposite) : std::nullopt;
  }
  const Term& left = condition->operands()->first;
  const Term& right = condition->operands()->second->first;
  const bool is_order = op_of(condition) == Op::Less;
  if (left == right) return !is_order;
  if (left->is(Kind::Constant) && right->is(Kind::Constant))
    return is_order && atom_of(*left).number < atom_of(*right).number;
  if (is_order && right == integer(0) && unknowns.is_natural(left)) return false;
  const Term truth = value(unknowns.calculated(condition));
  return truth->is(Kind::Constant) ? std::optional(truth == boolean(true)) : std::nullopt;
}

bool Inquiry::holds(const Term& condition) {
  if (const std::optional<bool> known = evident(condition)) return *known;
  throw Question{unknowns.calculated(is_denial(condition) ? negated(condition) : condition),
                 types(Type::True)};
}

bool Inquiry::are_same(const Term& left, const Term& right) {
  if (value(left) == value(right)) return true;
  const std::optional<Type> type = common_type(left, right);
  if (!type) return false;
  const Term one = value(left);
  const Term other = value(right);
  if (!is_among(*type, kPlainTypes) &&
      unknowns[one->number < other->number ? other : one].origin == Unknown::Origin::New)
    return false;
  return holds(call_primitive(*type == Type::Integer ? "=" : "eqv?", {one, other}));
}

void Inquiry::answer(const Question& question, bool yes) {
  const Unknown old = unknowns[question.about];
  if (old.definition) {
    const bool is_true = yes == is_among(Type::True, question.types);
    return assume(is_true ? old.definition : negated(old.definition));
  }
  const Types left = old.types & (yes ? question.types : ~question.types);
  knowledge.learnt.set(question.about->number,
                       unknowns.supplied(*old.signature, old.supply, question.about->name, left));
}

// An unknown that is equal to a constant becomes it, and of two names for one object the later
// becomes the earlier.
void Inquiry::assume(const Term& condition) {
  knowledge.facts = prepended(condition, knowledge.facts);
  ++knowledge.fact_count;
  const bool is_true = !is_denial(condition);
  knowledge.learnt.set(unknowns.calculated(is_true ? condition : negated(condition))->number,
                       boolean(is_true));
  if (!is_true || op_of(condition) == Op::Less) return;
  Term elder = value(condition->operands()->first);
  Term younger = value(condition->operands()->second->first);
  if (elder->is(Kind::Free) && (younger->is(Kind::Constant) || younger->number < elder->number))
    std::swap(elder, younger);
  if (younger->is(Kind::Free) && younger != elder &&
      (elder->is(Kind::Constant) || (unknowns.types_of(elder) & kPlainTypes) == 0))
    knowledge.learnt.set(younger->number, elder);
}

bool Inquiry::unknown_fits(const Term& unknown, const Signature& signature, Terms& conditions) {
  if (*unknowns[unknown].signature == signature) return true;
  const std::vector<Signature> choices = signature.alternatives();
  for (Types left = unknowns[unknown].types; left != 0; left &= left - 1) {
    const Type type = first_of(left);
    const std::vector<Signature> own = unknowns[unknown].signature->alternatives();
    const auto is_covered = [&](const Signature& choice) {
      return !is_among(type, choice.types()) || std::ranges::count(choices, choice) > 0;
    };
    if (std::ranges::all_of(own, is_covered)) continue;
    const Signature wanted = signature.restricted(type);
    if (!is_among(type, signature.types() & (kPlainTypes | types(Type::String, Type::Inexact))))
      return false;
    if (!wanted.is(Signature::Form::Nat)) continue;
    if (!unknowns.is_integer(unknown)) return false;
    conditions.push_back(negated(call_primitive("<", {unknown, integer(0)})));
  }
  return true;
}

bool Inquiry::fits(const Term& term, const Signature& signature, Terms& conditions) {
  if (stack_low()) return deeper([&] { return fits(term, signature, conditions); });
  if (signature.is(Signature::Form::Any)) return true;
  const Term known = value(term);
  if (known->is(Kind::Free)) return unknown_fits(known, signature, conditions);
  const std::size_t before = conditions.size();
  return std::ranges::any_of(signature.alternatives(), [&](const Signature& choice) {
    conditions.resize(before);
    spend(10);
    if (!is_among(type_of(*known), choice.types())) return false;
    if (choice.is(Signature::Form::Pair))
      return fits(known->car(), choice.parts[0], conditions) &&
             fits(known->cdr(), choice.parts[1], conditions);
    return choice.is(Signature::Form::Nat) ? atom_of(*known).number >= 0 : choice.parts.empty();
  });
}

bool Inquiry::is_self_related(const Term& term) const {
  const Setting& setting = unknowns.setting;
  const Term whole = resolved(term);
  bool related = !setting.is_sensitive(setting.traits) || !setting.is_sensitive(traits_in(whole));
  for_each_node(whole, [&](const Term& part) {
    spend(1);
    const bool is_object = is_value(*part) && !part->is_variable() &&
                           !is_among(type_of(*part), types(Type::Procedure, Type::Inexact));
    return related = related && !unknowns.is_own(part) &&
                     !(is_object && setting.is_exact(type_of(*part)));
  });
  return related;
}

}  // namespace mutilde::symbolic
