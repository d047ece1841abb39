#include "calculi/patterns.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "syntax/printer.hpp"

namespace mutilde {
namespace {

bool admits(char letter, const Node& term) {
  switch (letter) {
    case 'C': return term.is(Kind::Command);
    case 'E': return term.covalue;
    case 'K': return term.sort() == Sort::Context;
    case 'V': return term.is_value();
    case 'T': return term.sort() == Sort::Term && !term.is_value();
    default: return term.sort() == Sort::Term;
  }
}

// Takes a term from under `depth` binders of the pattern. Fails if it uses one that is not a
// parameter.
Term abstract(const Term& term, std::uint32_t depth, const std::vector<Term>& parameters) {
  const auto arity = static_cast<std::uint32_t>(parameters.size());
  bool allowed = true;
  Term body = replace_loose(term, [&](const Term& name, std::uint32_t index, std::uint32_t inner) {
    if (index >= depth) return bound(name->kind, name->number - depth + arity);
    const auto found = std::ranges::find(parameters, bound(name->kind, index));
    allowed = allowed && found != parameters.end();
    return allowed
               ? bound(name->kind, inner + static_cast<std::uint32_t>(parameters.end() - found) - 1)
               : name;
  });
  return allowed ? body : Term();
}

// Matching keeps a list of the ways found so far, since ?F may split a term in several.
class Matcher {
 public:
  using Ways = std::vector<Bindings>;

  static Ways match(const Term& pattern, const Term& term, std::uint32_t depth, Ways ways,
                    bool at_root = false) {
    if (stack_low())
      return deeper([&] { return match(pattern, term, depth, std::move(ways), at_root); });
    spend(4);
    if (ways.empty() || !pattern) return ways;
    if (!pattern->has(HasMeta)) return pattern == term ? ways : Ways();
    if (pattern->is(Kind::Meta)) {
      if (!admits(letter_of(*pattern), *term)) return {};
      if (letter_of(*pattern) == 'F') return split(pattern, term, depth, ways, at_root);
      return assign(pattern->name, abstract(term, depth, arguments_of(*pattern)), std::move(ways));
    }
    if (pattern->kind != term->kind) return {};
    ways = match(pattern->first, term->first, depth + (pattern->binds(0) ? 1 : 0), std::move(ways));
    return match(pattern->second, term->second, depth + (pattern->binds(1) ? 1 : 0),
                 std::move(ways));
  }

 private:
  static Ways assign(Name name, const Term& body, Ways ways) {
    if (!body) return {};
    std::erase_if(ways,
                  [&](Bindings& way) { return way.try_emplace(name, body).first->second != body; });
    return ways;
  }

  // F ::= [] | F N | V F | let x = F in N. As a whole left side, ?F is not empty, or a rule such as
  // ?F[abort ?M] => abort ?M would apply for ever.
  static Ways split(const Term& pattern, const Term& term, std::uint32_t depth, const Ways& ways,
                    bool at_root) {
    Ways all;
    Path hole;
    const auto attempt = [&] {
      Ways inner = match(pattern->first->first, subterm(term, hole), depth, ways);
      if (inner.empty()) return;
      const Term frames = replace_at(shift(term, 1), hole, variable(0));
      std::ranges::move(
          assign(pattern->name, abstract(frames, depth + 1, {variable(0)}), std::move(inner)),
          std::back_inserter(all));
    };
    if (!at_root) attempt();
    for (const Node* part = term.get(); part->is(Kind::Apply) || part->is(Kind::Let);
         part = part->child(hole.back()).get()) {
      spend(hole.size());
      hole.push_back(0);
      attempt();
      if (part->is(Kind::Let) || !part->first->is_value()) continue;
      hole.back() = 1;
      attempt();
    }
    return all;
  }
};

Term instance_under(const Term& pattern, const Bindings& bindings, std::uint32_t binders) {
  const auto visit = [&](const Term& part, std::uint32_t depth) -> Term {
    if (!part->has(HasMeta)) return part;
    if (!part->is(Kind::Meta)) return {};
    std::vector<Term> arguments = arguments_of(*part);
    for (Term& argument : arguments) argument = instance_under(argument, bindings, depth);
    const auto arity = static_cast<std::uint32_t>(arguments.size());
    return replace_loose(bindings.at(part->name),
                         [&](const Term& name, std::uint32_t index, std::uint32_t inner) {
                           return index < arity ? shift(arguments[arity - 1 - index], inner)
                                                : bound(name->kind, name->number - arity + depth);
                         });
  };
  return replace(pattern, visit, binders);
}

std::string signature(const Node& metavariable) {
  std::size_t contexts = 0;
  const std::vector<Term> arguments = arguments_of(metavariable);
  for (const Term& argument : arguments) contexts += argument->sort() == Sort::Context ? 1U : 0U;
  return counted(arguments.size() - contexts, "term") + " and " + counted(contexts, "context");
}

enum class Role : std::uint8_t { Law, Pattern, Replacement };

void validate(const Parsed& side, Role role, std::map<Name, std::string>& signatures,
              const Source& source) {
  if (const auto offence = find_offence(side.term, kMeaningfulTerms + HasMeta))
    source.fail(side.offset_of(offence->path), offence->cause);
  for_each_node(side.term, [&](const Term& part) {
    if (!part->is(Kind::Meta)) return part->has(HasMeta);
    const auto fail = [&](const std::string& cause) {
      const auto written = std::ranges::find(side.offsets, part.get(),
                                             &std::pair<const Node*, std::uint32_t>::first);
      source.fail(written == side.offsets.end() ? side.begin : written->second,
                  format("?{} {}", part->name.text(), cause));
    };
    const std::vector<Term> arguments = arguments_of(*part);
    const char letter = letter_of(*part);
    if (letter == 'F' && (arguments.size() != 1 || arguments[0]->sort() != Sort::Term))
      fail("takes one term, for its hole");
    if (letter == 'E' && !arguments.empty())
      fail("takes no arguments; a context that uses bound names is a ?K");
    if (role == Role::Replacement && !signatures.contains(part->name))
      fail("does not occur on the left");
    const std::string& first = signatures.try_emplace(part->name, signature(*part)).first->second;
    if (first != signature(*part))
      fail(format("has {} here, but {} elsewhere", signature(*part), first));
    const auto is_parameter = [&](const Term& argument) {
      return argument->is_index() && std::ranges::count(arguments, argument) == 1;
    };
    if (role == Role::Pattern && letter != 'F' && !std::ranges::all_of(arguments, is_parameter)) {
      fail("can only list different bound names on the left of a rule");
    }
    return true;
  });
}

// What a pattern is built of. The arguments of metavariables are substituted, and so are not
// counted.
unsigned forms_of(const Term& pattern) {
  unsigned forms = 0;
  for_each_node(pattern, [&](const Term& part) {
    if (part->is(Kind::Apply)) forms |= HasApply;
    if (part->is(Kind::Let)) forms |= HasLet;
    if (part->is(Kind::Mu) || part->sort() == Sort::Command) forms |= HasControl;
    if (part->is(Kind::Stack)) forms |= HasStack | HasLazyStack | HasOpenStack;
    if (part->is(Kind::MuTilde)) forms |= HasMuTilde;
    if (part->is(Kind::Meta) && letter_of(*part) == 'F') forms |= HasApply;
    return !part->is(Kind::Meta) || letter_of(*part) == 'F';
  });
  return forms;
}

}  // namespace

std::vector<Term> arguments_of(const Node& metavariable) {
  std::vector<Term> arguments;
  for (const Node* list = metavariable.first.get(); list != nullptr; list = list->second.get())
    arguments.push_back(list->first);
  return arguments;
}

Law parse_law(Tokens& tokens, const Definitions& definitions, Symbol sign) {
  const bool rule = sign == Symbol::Rewrites;
  const Parsed left = parse_pattern(tokens, definitions);
  if (rule || !tokens.accept(Symbol::Same))
    tokens.expect(
        sign, rule ? "'=>' and the right side of the rule" : "'=' and the right side of the law");
  const Parsed right = parse_pattern(tokens, definitions);
  std::map<Name, std::string> signatures;
  validate(left, rule ? Role::Pattern : Role::Law, signatures, tokens.source);
  validate(right, rule ? Role::Replacement : Role::Law, signatures, tokens.source);
  if (left.term->sort() != right.term->sort())
    tokens.source.fail(right.begin, "both sides must be terms, or both commands, or both contexts");
  Law law{left.term, right.term, left.warnings};
  if (law.warnings.empty()) law.warnings = right.warnings;
  return law;
}

Law parse_law(const std::string& left, const std::string& right) {
  const Budget reading(current_limits().with_fuel(kEndlessFuel));
  std::map<Name, std::string> signatures;
  const auto side = [&](const std::string& text) {
    const Source source("<law>", text);
    Tokens tokens(source, Dialect::Term);
    const Parsed parsed = parse_pattern(tokens, {});
    tokens.expect(Symbol::End, "the end of this side of the law");
    validate(parsed, Role::Law, signatures, source);
    return parsed.term;
  };
  Law law{side(left), side(right)};
  if (law.left->sort() != law.right->sort())
    throw InputError("the two sides of a law are of different sorts");
  return law;
}

Law parse_law(const std::string& text) {
  const Budget reading(current_limits().with_fuel(kEndlessFuel));
  const Source source("<law>", text);
  Tokens tokens(source, Dialect::Term);
  Law law = parse_law(tokens, {});
  tokens.expect(Symbol::End, "the end of the law");
  return law;
}

std::vector<Bindings> match(const Term& pattern, const Term& term) {
  if (!pattern->is(Kind::Meta) && pattern->kind != term->kind) return {};
  return Matcher::match(pattern, term, 0, {Bindings()}, true);
}

Term instance(const Term& pattern, const Bindings& bindings) {
  return instance_under(pattern, bindings, 0);
}

Term resugar(const Term& term, Grammar grammar) {
  const unsigned lacking =
      grammar.allows(HasApply) ? (HasStack | HasMuTilde) & grammar.excluded() : 0U;
  return replace(term, [&](const Term& part, std::uint32_t /*depth*/) -> Term {
    if (!part->has(lacking)) return part;
    if (!part->is(Kind::Command) || !part->context()->first || !part->context()->has(lacking))
      return {};
    Term m = resugar(part->term(), grammar);
    Term e = part->context();
    for (; e->is(Kind::Stack); e = e->rest())
      m = app(std::move(m), resugar(e->argument(), grammar));
    if (!e->is(Kind::MuTilde)) return named(e, std::move(m));
    const Term body = resugar(e->body(), grammar);
    if (occurs(body->second, 0)) return command(std::move(m), rebuild(e, body, {}));
    return named(shift(body->second, -1), grammar.allows(HasLet)
                                              ? let(e->name, m, body->first)
                                              : app(lambda(e->name, body->first), m));
  });
}

Calculus declare_calculus(const std::string& name, const Calculus* base,
                          const std::vector<std::pair<std::string, Law>>& rules) {
  unsigned forms = 0;
  for (const auto& [rule, law] : rules) forms |= forms_of(law.left) | forms_of(law.right);
  Calculus calculus{name, "declared", Passing::ByName, kMeaningfulTerms, {}};
  if (base != nullptr) {
    // A fragment stays one: T and Q have stacks already, and are not opened up by a rule about
    // them.
    if (base->grammar.allows(HasStack)) forms &= ~unsigned{HasLazyStack | HasOpenStack};
    calculus = {name, "declared, on top of " + base->name, base->passing, base->grammar + forms,
                base->rules};
    calculus.swept = base->generated() + forms;
  } else {
    calculus.swept = Grammar{forms} + ((forms & (HasStack | HasMuTilde)) == 0
                                           ? unsigned{HasApply}
                                           : HasControl | HasStack | HasLazyStack | HasOpenStack);
  }
  for (const auto& [rule, law] : rules) {
    calculus.rules.emplace_back(
        rule, print(law.left) + " = " + print(law.right),
        [law = law, grammar = calculus.generated()](const Term& term, std::vector<Term>& results) {
          for (const Bindings& way : match(law.left, term)) {
            const Term result = instance(law.right, way);
            results.push_back(term->has(HasStack | HasMuTilde) ? result : resugar(result, grammar));
          }
        });
  }
  return calculus;
}

}  // namespace mutilde
