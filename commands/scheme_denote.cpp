// `denote` in a model with data.
#include "commands/chain.hpp"
#include "domains/element_type.hpp"
#include "scheme/definition/equations.hpp"
#include "scheme/denotation/runner.hpp"
#include "scheme/denotation/typing.hpp"
#include "scheme/syntax/link.hpp"
#include "scheme/syntax/reader.hpp"

namespace mutilde::commands {
namespace {

std::vector<Term> constants_in(const std::string& text) {
  constexpr std::int64_t kMost = 10'000;
  std::vector<Term> constants;
  for (const std::string& item : split(text, ',')) {
    const std::size_t dots = item.find("..");
    const std::optional<Integer> first =
        dots == std::string::npos ? std::nullopt : Integer::read(item.substr(0, dots));
    const std::optional<Integer> last = first ? Integer::read(item.substr(dots + 2)) : std::nullopt;
    const std::vector<scheme::Syntax> data = scheme::read_data(
        Source(option_named("constants"), item.substr(item.starts_with('\'') ? 1 : 0)));
    const bool is_constant = dots == std::string::npos && data.size() == 1 &&
                             scheme::type_of(*data[0].datum) <= scheme::Type::Pair;
    if (!is_constant && (!last || *last < *first || *last - *first >= kMost))
      throw InputError(
          format("{@constants} takes constants and ranges of at most 10,000 integers, such as "
                 "0..3,#t,'a; not '{}'",
                 item));
    if (is_constant) constants.push_back(data[0].stripped());
    for (Integer number = first.value_or(0); last && number <= *last; number = number + 1)
      constants.push_back(scheme::integer(number));
  }
  return constants;
}

}  // namespace

void run_program_denote(const Request& request, const Sink& sink) {
  const Options& options = request.options;
  for (const char* option :
       {"at", "set", "set-co", "value", "truncated", "explain", "hasse", "output", "summary"}) {
    if (options.flag(option))
      throw InputError(format(
          "{} is for the pure models; with data there are {@constants}, {@has} and {@approximants}",
          option_named(option)));
  }
  options.exclude("has", "approximants");
  const Term term = request.terms[0].linked();
  if (options.has("has")) {
    const Source source(option_named("has"), options.text("has"), Source::Spelling::AsWritten);
    intersection::Read type = intersection::read(source);
    Ascribed result{Exit::Undecided, options.model()};
    if (const std::optional<bool> holds = symbolic::has_type(term, type, result.obstacle))
      result.exit = *holds ? Exit::Done : Exit::Refuted;
    *result.table = std::move(type.table);
    result.type = type.root;
    return sink(result);
  }
  Chained chain{Exit::Done,
                options.model(),
                options.rank(Rank{2}),
                {},
                options.text("constants", "0..3"),
                options.flag("types")};
  const std::vector<Term> constants = constants_in(chain.constants);
  const auto graph_of = [&](const Term& of) {
    const symbolic::Graph graph = symbolic::graph_of(
        options.text("via") == "equations" ? scheme::observe_by_equations(scheme::program_of(of))
                                           : symbolic::observe(of),
        constants, number(chain.rank), *chain.table);
    if (!graph.obstacle.empty())
      std::tie(chain.exit, chain.obstacle) = std::pair(Exit::Undecided, graph.obstacle);
    return graph.type;
  };
  chain.limit = graph_of(term);
  if (options.has("approximants")) {
    follow_chain(request, term, chain, [&](const Term& unfolded, bool /*is_shown*/) {
      const intersection::Id type = graph_of(unfolded);
      return std::pair(type, chain.exit == Exit::Done && type == chain.limit);
    });
  }
  sink(chain);
}

}  // namespace mutilde::commands
