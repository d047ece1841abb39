#include "syntax/grammar.hpp"

#include "syntax/printer.hpp"

namespace mutilde {

std::optional<Offence> find_offence(const Term& term, Grammar grammar) {
  if (grammar.holds(term)) return std::nullopt;
  const std::vector<std::pair<Feature, const char*>> causes{
      {HasExplicit, "has an explicit substitution"},
      {HasMeta, "is a metavariable"},
      {HasData, "is Scheme"},
      {HasStrayCommand,
       "has a command where a term belongs, or a mu that is not followed by a command"},
      {HasLet, "is a let"},
      {HasApply, "is an application"},
      {HasMuTilde, "is a mu~"},
      {HasStack, "is a stack of arguments"},
      {HasControl, "uses control"},
      {HasOpenStack, "is a stack that does not end in a covariable"},
      {HasLazyStack, "is a stack whose first argument is not a value"},
  };
  for (const auto& [feature, cause] : causes) {
    if (!term->has(feature & grammar.excluded())) continue;
    const Path path = path_to(term, feature);
    return Offence{path, "'" + brief(term->has(HasExplicit) ? term : opened_subterm(term, path)) +
                             "' " + cause};
  }
  return Offence{{}, "it has pairs"};
}

Term expand_lets(const Term& term) {
  return replace(term, [](const Term& part, std::uint32_t /*depth*/) -> Term {
    if (!part->has(HasLet)) return part;
    if (!part->is(Kind::Let)) return {};
    return app(lambda(part->name, expand_lets(part->body())), expand_lets(part->value()));
  });
}

}  // namespace mutilde
