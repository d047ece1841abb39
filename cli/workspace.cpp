#include "cli/workspace.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "calculi/explicit_terms.hpp"

namespace mutilde::cli {
namespace {

[[noreturn]] void fail_twice(const std::string& what, const Workspace::Origin& first,
                             const Source& source, std::size_t offset) {
  const Place place = first.source->place(first.offset);
  source.fail(offset, format("{} is defined twice; the first definition is at {}:{}:{}: {}", what,
                             place.file, place.line, place.column, place.excerpt));
}

}  // namespace

void Input::require(Grammar grammar, const std::string& complaint,
                    const std::string& advice) const {
  if (const auto offence = find_offence(term(), grammar))
    source->fail(parsed->offset_of(offence->path), complaint + ": " + offence->cause + advice);
}

Term Input::meaningful() const {
  const Budget reading(current_limits().with_fuel(std::max(current_limits().fuel, Limits().fuel)));
  if (!term()->has(HasExplicit))
    require(kMeaningfulTerms, "this term has no meaning in the models");
  Term read = as_lambda_mu(term());
  if (const auto offence = find_offence(read, kMeaningfulTerms))
    source->fail(parsed->begin, "this term has no meaning in the models: " + offence->cause);
  return read;
}

Workspace::Workspace(Options initial) : settings(std::move(initial)) {
  if (!settings.flag("no-prelude")) definitions = prelude();
}

void Workspace::define(const std::shared_ptr<const Source>& source, const Token& name, Term term) {
  const auto [first, fresh] = origins.try_emplace(name.name, Origin{source, name.begin});
  if (!fresh) fail_twice("'" + name.name.text() + "'", first->second, *source, name.begin);
  definitions[name.name] = std::move(term);
}

void Workspace::declare(const std::shared_ptr<const Source>& source, std::size_t offset,
                        Calculus calculus) {
  if (std::ranges::count(built_in_calculi(), calculus.name, &Calculus::name) > 0)
    source->fail(offset, calculus.name + " is a built-in calculus; choose another name");
  const auto [first, fresh] = calculus_origins.try_emplace(calculus.name, Origin{source, offset});
  if (!fresh) fail_twice("the calculus " + calculus.name, first->second, *source, offset);
  calculi.push_back(std::move(calculus));
}

void Workspace::forget_file(const std::string& name) {
  const auto from_file = [&](const auto& entry) { return entry.second.source->name() == name; };
  std::erase_if(calculi, [&](const Calculus& calculus) {
    return from_file(*calculus_origins.find(calculus.name));
  });
  std::erase_if(calculus_origins, from_file);
  std::erase_if(origins, from_file);
}

}  // namespace mutilde::cli
