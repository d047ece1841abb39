// `denote`
#include <algorithm>

#include "base/text.hpp"
#include "commands/render/comparison.hpp"
#include "commands/render/pictures.hpp"
#include "semantics/models/truncated.hpp"

namespace mutilde::cli {
namespace {

constexpr std::uint64_t kMostEnvironments = 100'000;

Element read_element(const std::string& option, const std::string& text, const Domain& domain) {
  const Budget reading(current_limits().with_fuel(Limits().fuel));
  return parse_element(Source("--" + option, text), domain);
}

// The names that are set keep their elements, and the others range over the rank below.
class Environments {
 public:
  Environments(const Options& options, const FreeNames& free, const Domain& tower, Rank rank) {
    gather(options, "set", free.variables, current.variables, tower.variables(), rank);
    gather(options, "set-co", free.covariables, current.covariables, tower, rank);
  }

  void select(std::uint64_t number) {
    for (auto name = ranging_.rbegin(); name != ranging_.rend(); number /= name++->second->size()) {
      *name->first =
          name->second->element(static_cast<Lattice::Index>(number % name->second->size()));
    }
  }

  Environment current;
  std::uint64_t count = 1;

 private:
  void gather(const Options& options, const std::string& option, const std::vector<Name>& free,
              std::map<Name, Element>& elements, const Domain& domain, Rank rank) {
    for (const std::string& assignment : options.all(option)) {
      const std::size_t equals = assignment.rfind('=');
      if (equals == std::string::npos || equals == 0)
        throw InputError(format("--{} takes NAME=ELEMENT, not '{}'", option, assignment));
      Name name(split(assignment.substr(0, equals), '\0')[0]);
      if (!std::ranges::binary_search(free, name)) {
        const Source spelling("--" + option, name.text());
        if (const Tokens tokens(spelling, Dialect::Lam);
            tokens.limit == 1 && tokens.at(Symbol::Name))
          name = tokens.peek().name;
      }
      Element element = read_element(option, assignment.substr(equals + 1), domain);
      if (std::ranges::binary_search(free, name))
        elements[name] = std::move(element);
      else
        Reporter::note(
            format("--{} has no effect on '{}', which is not a free {}variable of the term", option,
                   name.text(), option == "set" ? "" : "co"));
    }
    for (const Name name : free) {
      if (elements.contains(name)) continue;
      ranging_.emplace_back(&elements[name], &listed(domain, previous(rank)));
      count *= ranging_.back().second->size();
      if (count > kMostEnvironments) {
        throw LimitReached(Limit::Size, format("the free names have more than {} environments; fix "
                                               "some with --set or --set-co, or lower --rank",
                                               grouped(kMostEnvironments)));
      }
    }
  }

  std::vector<std::pair<Element*, const Lattice*>> ranging_;
};

struct Answer {
  Bounds<Element> bounds{};
  bool exact = true;
  std::optional<std::array<std::uint64_t, 2>> answering{};
  std::optional<std::string> picture{};
};

class Denoter {
 public:
  Denoter(const Request& request, const Reporter& out)
      : options_(request.options),
        out_(out),
        term_(request.terms[0].meaningful()),
        tower_(options_.tower(options_.model())),
        rank_(options_.rank(default_rank(tower_.model))),
        route_(options_.choice<Route>("via").value_or(Route::Direct)),
        truncated_(options_.flag("truncated")) {
    options_.exclude("value", "at");
    options_.exclude("value", "truncated");
    if (truncated_ && route_ == Route::Cps)
      throw InputError(
          "--truncated projects the subterms of the source, so it cannot go --via cps");
    if (options_.flag("value") && !tower_.by_value())
      throw InputError("--value needs --model cbv: by name there is no domain W");
    const bool is_command = term_->is(Kind::Command);
    if (options_.has("at"))
      point_ = read_element("at", options_.text("at"), tower_);
    else if (is_command)
      point_ = Element();
    carrier_ = point_ ? Carrier::R : Carrier::C;
    if (options_.flag("value")) carrier_ = Carrier::W;
    if (carrier_ != Carrier::C && wants_picture(options_, "hasse"))
      throw InputError(
          "a diagram shades a whole table, so it needs a term, without --at or --value");
    if (carrier_ == Carrier::C || (carrier_ == Carrier::W && Lattice::of(tower_, rank_) != nullptr))
      points_.emplace(tower_, rank_);
  }

  Exit run() {
    const Limits limits = current_limits();
    const Budget preparing(limits.with_fuel(std::max(limits.fuel, Limits().fuel)));
    const Program program(term_, tower_.model, route_);
    Environments environments(options_, program.free, tower_, rank_);
    if (environments.count > 1 && wants_picture(options_, "hasse"))
      throw InputError("a diagram shows one table; fix the free names with --set and --set-co");
    Exit exit = Exit::Done;
    for (std::uint64_t number = 0; number < environments.count; ++number) {
      environments.select(number);
      const Budget share(limits.with_fuel(
          std::max(limits.fuel / environments.count, std::min<Fuel>(limits.fuel, 1'000'000))));
      const Answer answer = evaluate(program, environments.current);
      out_.result([&] { return as_json(answer, environments.current); },
                  [&] { return as_text(answer, environments.current, number == 0); });
      if (!answer.exact) exit = Exit::Undecided;
      if (answer.bounds.limit && answer.bounds.limit->limit != Limit::Fuel) break;
    }
    return exit;
  }

 private:
  Answer evaluate(const Program& program, const Environment& environment) {
    Answer answer;
    if (carrier_ == Carrier::W) answer.bounds = value_of(term_, tower_, rank_, environment, route_);
    if (carrier_ == Carrier::R && point_) {
      if (truncated_)
        answer.bounds.lower = answer.bounds.upper =
            respond_truncated(term_, tower_, rank_, environment, *point_);
      else
        answer.bounds = respond(program, tower_, environment, *point_);
      answer.answering = {answer.bounds.lower.least() ? 0U : 1U,
                          answer.bounds.upper.least() ? 0U : 1U};
    }
    answer.exact = answer.bounds.exact();
    if (!points_) return answer;
    const auto truncate = [&] {
      const Table table = tabulate_truncated(term_, *points_, environment);
      return Bounds<Table>{table, table};
    };
    const Bounds<Table> tables =
        truncated_ ? truncate()
                   : tabulate(program, *points_, environment,
                              {.jobs = points_->words() > 1000 ? options_.jobs() : 1});
    answer.answering = {tables.lower.answering(), tables.upper.answering()};
    if (carrier_ == Carrier::W) return answer;
    const Budget to_finish(limits_for_report());
    answer.exact = tables.exact();
    answer.bounds = {{}, {}, tables.limit, tables.divergence};
    if (!options_.flag("summary")) {
      answer.bounds.lower = tables.lower.element();
      answer.bounds.upper = answer.exact ? answer.bounds.lower : tables.upper.element();
    }
    if (wants_picture(options_, "hasse"))
      answer.picture = deliver(hasse_diagram(tower_, rank_, &tables, out_), options_);
    return answer;
  }

  [[nodiscard]] Json as_json(const Answer& answer, const Environment& environment) const {
    const Domain domain = tower_.with(carrier_);
    Json json = Json::object({{"model", name_of(tower_.model)},
                              {"rank", number(rank_)},
                              {"responses", tower_.responses.name()},
                              {"exact", answer.exact},
                              {"truncated", truncated_}});
    if (answer.answering)
      json.add("points", points_ ? points_->count() : 1)
          .add("answering", (*answer.answering)[0])
          .add("answering_upper", (*answer.answering)[1]);
    if (!options_.flag("summary"))
      json.add("lower", to_json(answer.bounds.lower, domain))
          .add("upper", to_json(answer.bounds.upper, domain));
    if (term_->has(HasFree)) json.add("environment", to_json(environment, tower_));
    if (!answer.bounds.divergence.empty()) json.add("divergence", answer.bounds.divergence);
    if (answer.bounds.limit) json.add("limit", answer.bounds.limit->what());
    if (answer.picture) json.add("dot", *answer.picture);
    return json;
  }

  [[nodiscard]] std::string steps_of(const Element& function) const {
    const Domain domain = tower_.with(carrier_);
    if (function.least()) return out_.sign("  bot", "  ⊥");
    return out_.lines(function.steps().size(), [&](std::size_t at) {
      const Step& step = function.steps()[at];
      return format("  {} {} {}", out_.show(step.argument, domain.arguments()),
                    out_.sign("->", "↦"), out_.show(step.result, domain.results()));
    });
  }

  [[nodiscard]] std::string as_text(const Answer& answer, const Environment& environment,
                                    bool first) const {
    if (answer.picture) return *answer.picture;
    const Bounds<Element>& bounds = answer.bounds;
    std::vector<std::string> given;
    for (const auto& [name, element] : environment.variables)
      given.push_back(as_written(name) + " = " + out_.show(element, tower_.variables()));
    for (const auto& [name, element] : environment.covariables)
      given.push_back(as_written(name) + " = " + out_.show(element, tower_));
    const std::string setting = given.empty() ? "" : "with " + joined(given, ", ") + ": ";
    const std::string limit = bounds.limit ? format("\n{}", bounds.limit->what()) : "";
    if (carrier_ == Carrier::R) {
      const Domain responses = tower_.with(Carrier::R);
      if (answer.exact) return setting + out_.show(bounds.lower, responses);
      return format("{}between {} and {}{}", setting, out_.show(bounds.lower, responses),
                    out_.show(bounds.upper, responses), limit);
    }
    const char* quality = truncated_ ? "truncated" : "exact";
    std::string text = format("{}{}{} in {} over {}", first ? "" : "\n", setting,
                              out_.verdict(answer.exact ? quality : "bounded",
                                           answer.exact ? Exit::Done : Exit::Undecided),
                              name_of(tower_.model), tower_.responses.name());
    if (carrier_ == Carrier::W) text += ": an element of " + tower_.with(Carrier::W).name(rank_);
    if (carrier_ == Carrier::C && answer.answering && points_) {
      const auto [lower, upper] = *answer.answering;
      text += format(": answers at {} of the {} of {}",
                     lower == upper ? grouped(lower) : grouped(lower) + " to " + grouped(upper),
                     counted(points_->count(), "point"), tower_.name(rank_));
    }
    if (!options_.flag("summary"))
      text += answer.exact ? "\n" + steps_of(bounds.lower)
                           : "\nat least\n" + steps_of(bounds.lower) + "\nat most\n" +
                                 steps_of(bounds.upper);
    return text +
           (bounds.divergence.empty()
                ? ""
                : format("\n  (this counts a part of the term as {}, since {})",
                         out_.sign("bot", "⊥"), bounds.divergence)) +
           limit;
  }

  const Options& options_;
  const Reporter& out_;
  Term term_;
  Domain tower_;
  Rank rank_;
  Route route_;
  bool truncated_;
  Carrier carrier_ = Carrier::C;  ///< Where the result lies.
  std::optional<Element> point_;
  std::optional<Points> points_;
};

}  // namespace

Exit run_denote(const Request& request, Reporter& out) { return Denoter(request, out).run(); }

}  // namespace mutilde::cli
