#include "commands/workspace.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "calculi/explicit_terms.hpp"
#include "calculi/translations.hpp"
#include "commands/output.hpp"
#include "commands/scheme_warnings.hpp"
#include "commands/term_files.hpp"
#include "scheme/syntax/link.hpp"

namespace mutilde::commands {
namespace {

[[noreturn]] void fail_twice(const std::string& what, const Workspace::Origin& first,
                             const Workspace::Origin& second) {
  const Place place = first.source->place(first.offset);
  second.source->fail(second.offset,
                      format("{} is defined twice; the first definition is at {}:{}:{}: {}", what,
                             place.file, place.line, place.column, place.excerpt));
}

std::string advice_on_commands(const Term& term) {
  if (!term->has(HasStrayCommand)) return "";
  const Term part = subterm(term, path_to(term, HasStrayCommand));
  if (part->is(Kind::Let) && part->body()->is(Kind::Command))
    return "; a let is a term, so write [a] let x = M in N, or <M | mu~ x. [a] N>";
  return part->is(Kind::Mu) ? "; write mu a. [a] M, which is catch a M"
                            : "; a jump within a term is written throw a M";
}

}  // namespace

void Input::require(Grammar grammar, const std::string& complaint,
                    const std::string& advice) const {
  if (const auto offence = find_offence(term(), grammar))
    source->fail(parsed->offset_of(offence->path), complaint + ": " + offence->cause + advice);
}

scheme::Program Input::as_program() const {
  if (program) return *program;
  const Term read = meaningful();
  if (read->is(Kind::Command) || !free_names({read}).covariables.empty())
    source->fail(parsed->begin, "with data, a program is a term and has no free covariable");
  return scheme::program_of(translate(read, kLambdaMuTerms + HasLet));
}

Term Input::linked() const {
  const Budget reading(current_limits().with_fuel(kEndlessFuel));
  const scheme::Program whole = as_program();
  if (!whole.has_value())
    throw InputError(format(
        "{} does not end in an expression, so it has no value; {@load} it, and name a definition",
        source->name()));
  return scheme::link(whole);
}

Term Input::meaningful() const {
  if (program) source->fail(parsed->begin, "this command takes no Scheme");
  const Budget reading(current_limits().with_fuel(std::max(current_limits().fuel, Limits().fuel)));
  if (!term()->has(HasExplicit))
    require(kMeaningfulTerms, "this term has no meaning in the models", advice_on_commands(term()));
  Term read = as_lambda_mu(term());
  if (const auto offence = find_offence(read, kMeaningfulTerms))
    source->fail(parsed->begin, "this term has no meaning in the models: " + offence->cause);
  return read;
}

Workspace::Workspace(Host& front, Options initial)
    : host(&front), settings(std::move(initial)), names_in_files(settings.names()) {
  if (!settings.flag("no-prelude")) definitions = prelude();
  program.files = files_of(front);
}

Limits Workspace::limits(const Options& options) const {
  Limits limits = options.limits(clock);
  limits.cancelled = host->interruption;
  return limits;
}

void Workspace::define(const Origin& origin, Name name, const Term& term, Again again) {
  const auto [first, fresh] = origins.try_emplace(name, origin);
  if (!fresh && again == Again::Refuse) fail_twice("'" + name.text() + "'", first->second, origin);
  first->second = origin;
  definitions.define(name, term);
}

void Workspace::declare(const Origin& origin, Calculus calculus, Again again) {
  const std::string name = calculus.name;
  if (std::ranges::count(built_in_calculi(), name, &Calculus::name) > 0)
    origin.source->fail(origin.offset, name + " is a built-in calculus; choose another name");
  const auto [first, fresh] = calculus_origins.try_emplace(name, origin);
  if (!fresh && again == Again::Refuse) fail_twice("the calculus " + name, first->second, origin);
  first->second = origin;
  if (calculi.insert_or_assign(name, std::move(calculus)).second) calculus_order.push_back(name);
}

void Workspace::add_scheme(const std::shared_ptr<const Source>& source, std::size_t begin,
                           std::size_t end) {
  const std::size_t first = program.forms.size();
  program.read(source, begin, end);
  warn(*host, rebindings_in(program, first));
  scheme_texts.push_back({{source, begin}, end});
}

Input Workspace::scheme_input(const std::shared_ptr<const Source>& source, std::size_t begin,
                              std::size_t end) const {
  scheme::Program whole = program;
  whole.end_loading();
  whole.read(source, begin, end);
  Parsed parsed{scheme::unspecified(), begin, end};
  parsed.warnings = rebindings_in(whole, whole.loaded);
  return {source,
          std::make_shared<const Parsed>(std::move(parsed)),
          {},
          std::make_shared<const scheme::Program>(whole.pruned())};
}

std::vector<const Calculus*> Workspace::all_calculi() const {
  std::vector<const Calculus*> all;
  for (const Calculus& calculus : built_in_calculi()) all.push_back(&calculus);
  for (const std::string& name : calculus_order) all.push_back(&calculi.at(name));
  return all;
}

void Workspace::forget_file(const std::string& name) {
  const auto from_file = [&](const auto& entry) { return entry.second.source->name() == name; };
  std::erase_if(calculus_origins, from_file);
  std::erase_if(calculus_order, [&](const std::string& calculus) {
    return !calculus_origins.contains(calculus) && calculi.erase(calculus) > 0;
  });
  std::erase_if(origins, from_file);
  std::erase_if(early_uses, from_file);
  program = {};
  program.files = files_of(*host);
  for (const auto& [origin, end] : std::exchange(scheme_texts, {})) {
    if (origin.source->name() != name) add_scheme(origin.source, origin.offset, end);
  }
}

}  // namespace mutilde::commands
