// `denote`, `domain` and `tree`
#include "commands/output.hpp"
#include "commands/points.hpp"
#include "commands/request.hpp"
#include "commands/typing.hpp"
#include "semantics/models/truncated.hpp"

namespace mutilde::commands {
namespace {

// If none is asked for, the highest at or below the usual one whose table fits.
Rank rank_for(const Request& request, const Model& model, const Term& term) {
  const Options& options = request.options;
  const Domain tower = model.tower(options.responses());
  if (options.has("rank") || options.has("at") || options.has("has") || options.flag("value") ||
      term->is(Kind::Command))
    return options.rank(model.usual_rank);
  for (Rank rank = model.usual_rank;; rank = previous(rank)) {
    try {
      static_cast<void>(Points(tower, rank));
    } catch (const LimitReached& limit) {
      if (limit.limit != Limit::Size || number(rank) == 0) throw;
      continue;
    }
    if (rank != model.usual_rank)
      note(request.host(), format("rank {} has too many points over {}, so this is rank {}",
                                  number(model.usual_rank), tower.responses.name(), number(rank)));
    return rank;
  }
}

class Denoter {
 public:
  explicit Denoter(const Request& request) : request_(request) {
    options_.exclude("value", "at truncated");
    if (truncated_ && route_ == Route::Cps)
      throw InputError(
          format("{@truncated} projects the subterms of the source, so it cannot go {@via} cps"));
    if (options_.flag("value") && !tower_.by_value())
      throw InputError(format("{@value} needs {@model} cbv: by name there is no domain W"));
    if (options_.has("at")) point_ = read_point(request, "at", options_.text("at"), tower_, rank_);
    if (options_.has("at") || term_->is(Kind::Command)) carrier_ = Carrier::R;
    if (options_.flag("value")) carrier_ = Carrier::W;
    if (options_.flag("explain") && (carrier_ != Carrier::R || truncated_))
      throw InputError(
          format("{@explain} goes with {@at} or {@has}, and is not for a truncated denotation"));
    if (carrier_ != Carrier::C && options_.wants_picture())
      throw InputError(
          format("a diagram shades a whole table, so it needs a term, without {@at} or {@value}"));
    if (carrier_ == Carrier::C || (carrier_ == Carrier::W && Lattice::of(tower_, rank_) != nullptr))
      points_.emplace(tower_, rank_);
  }

  void run(const Sink& sink) {
    const Limits limits = current_limits();
    const Budget preparing(limits.with_fuel(std::max(limits.fuel, Limits().fuel)));
    const Program program(term_, model_, route_);
    Environments environments(request_, program.free, tower_, rank_);
    if (environments.count > 1 && options_.wants_picture())
      throw InputError(
          format("a diagram shows one table; fix the free names with {@set} and {@set-co}"));
    for (std::uint64_t number = 0; number < environments.count; ++number) {
      environments.select(number);
      const Budget share(limits.with_fuel(
          std::max(limits.fuel / environments.count, std::min<Fuel>(limits.fuel, 1'000'000))));
      Denoted result{model_,     tower_.with(carrier_),    rank_,      environments.current,
                     truncated_, options_.flag("summary"), number == 0};
      evaluate(program, result);
      result.subject = term_;
      result.only_type = options_.flag("types");
      if (options_.flag("explain"))
        result.explanation =
            explain(term_, model_, tower_, result.environment,
                    Element::step(point_, result.bounds.lower.least() ? tower_.responses.top()
                                                                      : result.bounds.lower),
                    !result.bounds.lower.least());
      const bool is_read = result.first && carrier_ != Carrier::R && !result.summary &&
                           !result.only_type && !options_.flag("json");
      result.is_blind = is_read && !result.bounds.limit && goes_beyond(term_, model_, rank_);
      sink(result);
      if (result.bounds.limit && result.bounds.limit->limit != Limit::Fuel) break;
    }
  }

 private:
  void evaluate(const Program& program, Denoted& result) {
    Bounds<Element>& bounds = result.bounds;
    const auto truncated = [&] { return Truncated(model_, tower_, rank_, result.environment); };
    if (carrier_ == Carrier::W)
      bounds = value_of(term_, model_, tower_, rank_, result.environment, route_);
    if (carrier_ == Carrier::R) {
      if (truncated_)
        bounds.lower = bounds.upper = truncated().respond(term_, point_);
      else
        bounds = respond(program, tower_, result.environment, point_);
      result.counts = {1, bounds.lower.least() ? 0U : 1U, bounds.upper.least() ? 0U : 1U};
    }
    if (!bounds.exact()) result.exit = Exit::Undecided;
    if (!points_) return;
    const auto exactly = [](const Table& table) { return Bounds<Table>{table, table}; };
    tables_.reset();
    const Bounds<Table>& tables = tables_.emplace(
        truncated_ ? exactly(truncated().tabulate(term_, *points_))
                   : tabulate(program, *points_, result.environment,
                              {.jobs = points_->words() > 1000 ? request_.jobs() : 1}));
    result.counts = {points_->count(), tables.lower.answering(), tables.upper.answering()};
    if (carrier_ == Carrier::W) return;
    const Budget to_finish(limits_for_report());
    result.tables = &tables;
    result.exit = tables.exact() ? Exit::Done : Exit::Undecided;
    bounds = {{}, {}, tables.limit, tables.divergence};
    if (result.summary) return;
    bounds.lower = tables.lower.element();
    bounds.upper = result.exit == Exit::Done ? bounds.lower : tables.upper.element();
  }

  const Request& request_;
  const Options& options_ = request_.options;
  Term term_ = request_.terms[0].meaningful();
  const Model& model_ = options_.model();
  Domain tower_ = model_.tower(options_.responses());
  Rank rank_ = rank_for(request_, model_, term_);
  Route route_ = options_.choice<Route>("via").value_or(Route::Direct);
  bool truncated_ = options_.flag("truncated");
  Carrier carrier_ = Carrier::C;  ///< Where the result lies.
  Element point_;
  std::optional<Points> points_;
  std::optional<Bounds<Table>> tables_;
};

}  // namespace

void run_denote(const Request& request, const Sink& sink) {
  const Options& options = request.options;
  if (options.has("constants"))
    throw InputError(format("{@constants} is for programs with data; add {@scheme}"));
  options.exclude("approximants", "at has value truncated explain");
  options.exclude("has", "at truncated summary hasse output");
  options.exclude("types", "summary");
  if (options.has("has")) return run_has(request, sink);
  if (options.has("approximants"))
    return run_approximants(
        request, rank_for(request, options.model(), request.terms[0].meaningful()), sink);
  Denoter(request).run(sink);
}

void run_domain(const Request& request, const Sink& sink) {
  const Options& options = request.options;
  const Model& model = options.model();
  const Domain domain =
      model.tower(options.responses())
          .with(static_cast<Carrier>(choose("sort", request.words[0], {"R", "K", "C", "W"})));
  if (domain.carrier == Carrier::W && !domain.by_value())
    throw InputError(format("W is the domain of values, which only {@model} cbv has"));
  const Rank rank = options.rank(model.usual_rank);
  const Lattice* elements =
      options.flag("list") || options.wants_picture() ? &listed(domain, rank) : nullptr;
  if (options.flag("embedding"))
    return sink(Embedded{model, domain, rank, listed(domain, rank),
                         listed(domain, Rank{number(rank) + 1})});
  const Size size = size_of(domain, rank);
  const bool small =
      size.exact() && read_number(size.at_least).value_or(UINT64_MAX) <= OrderSummary::kLargest;
  sink(Sized{size.exact() ? Exit::Done : Exit::Undecided, model, domain, rank, size,
             small ? std::optional(summarise_order(listed(domain, rank))) : std::nullopt,
             options.flag("list") ? elements : nullptr});
}

void run_tree(const Request& request, const Sink& sink) {
  const std::size_t depth = request.options.count("depth", 12);
  sink(Grown{tree_of(request.terms[0].meaningful(), request.options.model(), depth)});
}

}  // namespace mutilde::commands
