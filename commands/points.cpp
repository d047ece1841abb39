#include "commands/points.hpp"

#include "commands/output.hpp"
#include "domains/element_type.hpp"

namespace mutilde::commands {
namespace {

constexpr std::uint64_t kMostEnvironments = 100'000;

Element projection(const Term& term, const Model& model, const Domain& domain, Rank rank) {
  const Domain tower = domain.with(Carrier::K);
  if (term->has(HasFree) || term->sort() != Sort::Term || !kMeaningfulTerms.holds(term))
    throw InputError(format("'{}' is no closed term, so it stands for no element", brief(term)));
  Bounds<Element> bounds;
  if (tower.by_value()) {
    bounds = value_of(term, model, tower, rank, {}, Route::Direct);
  } else {
    const Points points(tower, rank);
    const Bounds<Table> tables = tabulate(Program(term, model), points);
    bounds = {tables.lower.element(), tables.upper.element()};
  }
  if (!bounds.exact())
    throw LimitReached(Limit::Fuel,
                       format("the table of '{}' could not be found exactly", brief(term)));
  return bounds.lower;
}

// As a continuation, a term is the first argument, or by value the least value that is accepted.
Element from_term(const Request& request, const Source& source, const Domain& domain, Rank rank) {
  const Model& model = request.options.model();
  Tokens tokens(source, Dialect::Term, request.options.names());
  Term term = parse_pattern(tokens, request.workspace.definitions).term;
  tokens.expect(Symbol::End, "the end of the term");
  if (domain.carrier != Carrier::K) return projection(term, model, domain, rank);
  if (domain.by_value())
    return Element::step(projection(term, model, domain, rank), domain.responses.top());
  std::vector<Element> items;
  for (; term->is(Kind::Stack); term = Term(term->rest()))
    items.push_back(projection(term->argument(), model, domain, rank));
  if (!term->is(Kind::FreeCo)) items.push_back(projection(term, model, domain, rank));
  return Element::list(std::move(items));
}

}  // namespace

// If all three readings fail, the complaint is that of the likeliest.
Element read_point(const Request& request, const std::string& option, const std::string& text,
                   const Domain& domain, Rank rank) {
  const Budget reading(current_limits().with_fuel(std::max(current_limits().fuel, Limits().fuel)));
  const Source source(option_named(option), text);
  const std::array<std::function<Element()>, 3> readings{
      [&] { return parse_element(source, domain); },
      [&] { return element_of(intersection::read(source), domain); },
      [&] { return from_term(request, source, domain, rank); }};
  std::vector<InputError> complaints;
  for (const auto& attempt : readings) {
    try {
      return attempt();
    } catch (const InputError& error) {
      complaints.push_back(error);
    }
  }
  const std::u32string& typed = source.text();
  const std::size_t first = typed.find_first_not_of(' ');
  if (first == std::u32string::npos || typed[first] == '[' || typed[first] == '{')
    throw complaints[0];
  const bool has_operator = typed.find_first_of(U"→&∩|∪*×") != std::u32string::npos ||
                            typed.find(U"->") != std::u32string::npos;
  throw complaints[has_operator && typed.find_first_of(U"\\λ") == std::u32string::npos ? 1 : 2];
}

Environments::Environments(const Request& request, const FreeNames& free, const Domain& tower,
                           Rank rank) {
  gather(request, "set", free.variables, current.variables, tower.variables(), rank);
  gather(request, "set-co", free.covariables, current.covariables, tower, rank);
}

void Environments::select(std::uint64_t number) {
  for (auto name = ranging_.rbegin(); name != ranging_.rend(); number /= name++->second->size()) {
    *name->first =
        name->second->element(static_cast<Lattice::Index>(number % name->second->size()));
  }
}

void Environments::gather(const Request& request, const std::string& option,
                          const std::vector<Name>& free, std::map<Name, Element>& elements,
                          const Domain& domain, Rank rank) {
  for (const std::string& assignment : request.options.all(option)) {
    const std::size_t equals = assignment.starts_with('`')
                                   ? assignment.find('=', assignment.find('`', 1))
                                   : assignment.rfind('=', assignment.find("where"));
    if (equals == std::string::npos || equals == 0)
      throw InputError(format("{} takes NAME=ELEMENT, not '{}'", option_named(option), assignment));
    Name name(split(assignment.substr(0, equals), '\0')[0]);
    if (!std::ranges::binary_search(free, name)) {
      const Source spelling(option_named(option), name.text());
      if (const Tokens tokens(spelling, Dialect::Lam); tokens.limit == 1 && tokens.at(Symbol::Name))
        name = tokens.peek().name;
    }
    Element element = read_point(request, option, assignment.substr(equals + 1), domain, rank);
    if (std::ranges::binary_search(free, name))
      elements[name] = std::move(element);
    else
      note(request.host(),
           format("{} has no effect on '{}', which is not a free {}variable of the term",
                  option_named(option), name.text(), option == "set" ? "" : "co"));
  }
  for (const Name name : free) {
    if (elements.contains(name)) continue;
    ranging_.emplace_back(&elements[name], &listed(domain, previous(rank)));
    count *= ranging_.back().second->size();
    if (count > kMostEnvironments) {
      throw LimitReached(Limit::Size, format("the free names have more than {} environments; fix "
                                             "some with {@set} or {@set-co}, or lower {@rank}",
                                             grouped(kMostEnvironments)));
    }
  }
}

}  // namespace mutilde::commands
