#include "commands/stored_terms.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "syntax/grammar.hpp"
#include "syntax/parser.hpp"
#include "syntax/printer.hpp"

namespace mutilde::commands {
namespace {

/// A term that is huge as a tree is still small as the graph that the search held. One of ordinary
/// size is written out, for the sake of people who read it.
constexpr std::uint32_t kLargestWrittenOut = 20'000;
constexpr std::uint32_t kSmallestShared = 64;

bool is_spelt_like_our_own(std::string_view name) {
  name = name.substr(0, name.find_last_not_of('\'') + 1);
  const std::string_view stem = name.substr(0, name.find_last_not_of("0123456789") + 1);
  return name == "top" || name == "stop" || (stem == "part" && stem != name);
}

Term renamed(const Node& name, std::string_view spelling) {
  return make(name.kind, {}, {}, Name(spelling));
}

Term name_of_part(const Term& part, std::size_t number) {
  return make(part->sort() == Sort::Term ? Kind::Free : Kind::FreeCo, {}, {},
              Name(format("part{}", number)));
}

}  // namespace

std::string TermWriter::text_of(const Term& term) {
  return printed(term, term->size > kLargestWrittenOut);
}

std::string TermWriter::printed(const Term& term, bool is_large) {
  if (stack_low()) return deeper([&] { return printed(term, is_large); });
  const Term spelt = replace(term, [&](const Term& part, std::uint32_t /*depth*/) -> Term {
    if (part->is(Kind::Free) || part->is(Kind::FreeCo))
      return is_spelt_like_our_own(part->name.text()) ? renamed(*part, part->name.text() + "'")
                                                      : part;
    const bool is_shared = is_large && part.get() != term.get() && part->references > 1 &&
                           part->size >= kSmallestShared && part->loose == 0 &&
                           part->sort() != Sort::Command;
    if (!is_shared) return {};
    if (!names_.contains(part.get())) {
      std::string text = printed(part, true);
      shared.push_back(std::move(text));
      names_[part.get()] = name_of_part(part, shared.size());
    }
    return names_[part.get()];
  });
  static const Definitions none;
  const Abbreviations only_numerals(none, variable(0), variable(0), Abbreviations::Extent::Used);
  return print(spelt, {.abbreviations = is_large ? &only_numerals : nullptr});
}

TermReader::TermReader(const FreeNames& of_statement) {
  if (std::ranges::count(of_statement.variables, Name("top")) == 0)
    meanings_[free_variable(Name("top"))] = free_variable(top_name());
  if (std::ranges::count(of_statement.covariables, Name("stop")) == 0)
    meanings_[free_covariable(Name("stop"))] = free_covariable(stop_name());
}

TermReader::TermReader(const std::vector<std::string>& shared) : TermReader(FreeNames()) {
  drops_primes_ = true;
  for (std::size_t number = 1; const std::string& text : shared) {
    const Source source("<term>", text);
    Tokens tokens(source, Dialect::Term);
    const Term part = resolved(parse_pattern(tokens, {}).term);
    tokens.expect(Symbol::End, "the end of the term");
    if (part->sort() == Sort::Command) throw InputError("a shared part is a command");
    meanings_[name_of_part(part, number++)] = part;
  }
}

Term TermReader::read(const std::string& text) const {
  return require_meaning(resolved(parse_whole(Source("<term>", text), {}).term));
}

Term TermReader::resolved(const Term& term) const {
  return replace_free(term, [&](const Node& name) -> Term {
    if (const auto known = meanings_.find(Term(&name)); known != meanings_.end())
      return known->second;
    const std::string_view text = name.name.text();
    return drops_primes_ && text.ends_with('\'') && is_spelt_like_our_own(text)
               ? renamed(name, text.substr(0, text.size() - 1))
               : Term();
  });
}

Term require_meaning(Term term) {
  if (!kMeaningfulTerms.holds(term) || term->loose != 0 || term->sort() == Sort::Context)
    throw InputError(format("'{}' has no meaning", brief(term)));
  return term;
}

}  // namespace mutilde::commands
