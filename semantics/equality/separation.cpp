#include "semantics/equality/separation.hpp"

#include <unordered_map>

#include "base/random.hpp"
#include "base/text.hpp"
#include "semantics/equality/retrace.hpp"
#include "syntax/named.hpp"
#include "syntax/parser.hpp"
#include "syntax/traverse.hpp"

namespace mutilde {
namespace {

constexpr Both<const char*> kTruths{"true", "false"};

Term truth(std::size_t side) { return prelude().at(Name(kTruths[side])); }
Term junk() { return prelude().at(Name("I")); }

Term abstracted(std::size_t count, Term body) {
  for (std::size_t made = 0; made < count; ++made) body = lambda(Name("x"), std::move(body));
  return body;
}

Term applying(const std::vector<Term>& arguments) {
  Term body = variable(0);
  for (const Term& argument : arguments) body = app(std::move(body), argument);
  return lambda(Name("t"), std::move(body));
}

// The heads on the way to the difference of two closed terms, and the contexts that lead there.
class Way {
 public:
  Way(const Both<Term>& code, const Model& model, const Difference& difference)
      : machine_(model.evaluator().create()), by_value_(model.tower().by_value()) {
    Probe given{{}, new_unknown()};
    const Both<Head> ends =
        retrace(*machine_, model.heads(),
                {machine_->start(code[0], given.continuation),
                 machine_->start(code[1], given.continuation)},
                difference, [&](const Both<Head>& heads, Choice choice, const Probe& probe) {
                  stages_.push_back({std::exchange(given, probe), heads, choice});
                });
    stages_.push_back({given, ends});
  }

  // Böhm's method. A variable that is always asked for the same argument becomes the selector of
  // that. Any other head packs its arguments into a tuple, from which the context then selects.
  Term by_permutators() {
    std::size_t last = 0;
    while (last + 1 < stages_.size() && count_at(last, 0) == count_at(last, 1)) ++last;
    for (std::size_t depth = 0; depth <= last; ++depth) {
      for (std::size_t side = 0; side < (depth == last ? 2 : 1); ++side) {
        if (!stages_[depth].heads[side].reached()) continue;
        const Role role{count_at(depth, side), depth == last ? side : stages_[depth].choice,
                        depth == last};
        Role& known = role_at(depth, side, role);
        known.packs = known.packs || known.is_last != role.is_last || known.count != role.count ||
                      known.choice != role.choice;
        known.count = std::max(known.count, role.count);
      }
    }
    const std::vector<Term> ending = last_arguments(last);
    std::vector<Term> arguments;
    for (std::size_t depth = 0; depth <= last; ++depth) {
      for (const Cell* unknown : components(stages_[depth].given.continuation))
        arguments.push_back(roles_.contains(unknown) ? playing(roles_[unknown], ending.size())
                                                     : junk());
      if (depth == last || !role_at(depth, 0).packs) continue;
      const std::size_t count = role_at(depth, 0).count;
      arguments.resize(arguments.size() + count - count_at(depth, 0), junk());
      arguments.push_back(playing({count, stages_[depth].choice}, 0));
    }
    arguments.insert(arguments.end(), ending.begin(), ending.end());
    return applying(arguments);
  }

  // Each head does what the path wants of it at its first use, and the last ones jump out.
  Term by_jumps() {
    constexpr std::size_t kLongest = 200;
    if (stages_.size() > kLongest) return {};
    const Term subject = binders_.fresh_variable(Name("t"));
    return binders_.close(lambda(subject, mu(out_, sent(subject, stages_[0].given.continuation))));
  }

 private:
  struct Stage {
    Probe given;  ///< What the two sides ran on.
    Both<Head> heads;
    Choice choice = 0;
  };
  struct Role {
    std::size_t count = 0;   ///< Of its arguments.
    std::size_t choice = 0;  ///< Among them; or the side, if it is a last head.
    bool is_last = false;
    bool packs = false;
  };

  static std::vector<const Cell*> components(const Ref& stack) {
    std::vector<const Cell*> items;
    for (const Cell* rest = stack.get(); rest->second; rest = rest->second.get())
      items.push_back(rest->first.get());
    spend(items.size());
    return items;
  }
  [[nodiscard]] std::size_t count_at(std::size_t depth, std::size_t side) const {
    return components(stages_[depth].heads[side].state.stack).size();
  }
  Role& role_at(std::size_t depth, std::size_t side) { return role_at(depth, side, Role()); }
  Role& role_at(std::size_t depth, std::size_t side, const Role& if_new) {
    return roles_.try_emplace(stages_[depth].heads[side].atom().get(), if_new).first->second;
  }

  static Term playing(const Role& role, std::size_t following) {
    const auto count = static_cast<std::uint32_t>(role.count);
    if (!role.packs)
      return role.is_last
                 ? abstracted(count + following, truth(role.choice))
                 : abstracted(count, variable(count - 1 - static_cast<std::uint32_t>(role.choice)));
    Term body = variable(0);
    for (std::uint32_t index = count; index > 0; --index)
      body = app(std::move(body), variable(index));
    return abstracted(count, lambda(Name("z"), std::move(body)));
  }

  // Two tuples that lack different numbers of items hand themselves to different arguments.
  std::vector<Term> last_arguments(std::size_t last) {
    Both<std::optional<std::size_t>> lacking;
    std::size_t length = 0;
    for (const std::size_t side : {0U, 1U}) {
      if (!stages_[last].heads[side].reached() || !role_at(last, side).packs) continue;
      Role& role = role_at(last, side);
      if (lacking[0] == role.count - count_at(last, side)) ++role.count;
      lacking[side] = role.count - count_at(last, side);
      length = std::max(length, *lacking[side] + 1);
    }
    std::vector<Term> arguments(length, junk());
    for (const std::size_t side : {0U, 1U}) {
      if (lacking[side])
        arguments[*lacking[side]] =
            abstracted(role_at(last, side).count + length - 1 - *lacking[side], truth(side));
    }
    return arguments;
  }

  // The depth and the side.
  [[nodiscard]] std::optional<Both<std::size_t>> first_use(const Cell* unknown) const {
    for (std::size_t depth = 0; depth < stages_.size(); ++depth) {
      for (const std::size_t side : {0U, 1U}) {
        const Head& head = stages_[depth].heads[side];
        if (head.reached() && head.atom().get() == unknown) return {{depth, side}};
      }
    }
    return std::nullopt;
  }

  Term ending(const Term& order) { return mu(binders_.fresh_covariable(Name("_")), order); }

  // By value: the command that a head runs, given its value and, if it is a function, its caller.
  Term reply(Both<std::size_t> use, const Term& value, const Term& caller) {
    if (use[0] + 1 == stages_.size()) return named(out_, binders_.open(truth(use[1])));
    const Probe& probe = stages_[use[0] + 1].given;
    const Term argument = standing_for(probe.value.get());
    return probe.continuation ? sent(app(value, argument), probe.continuation)
                              : named(caller, argument);
  }

  Term standing_for(const Cell* unknown) {
    const auto use = first_use(unknown);
    if (!use) return binders_.open(junk());
    const std::size_t depth = (*use)[0];
    if (!by_value_ && depth + 1 == stages_.size()) return ending(reply(*use, {}, {}));
    std::vector<Term> parameters(by_value_ ? 1 : stages_[depth].choice + 1);
    for (Term& parameter : parameters) parameter = binders_.fresh_variable(Name("x"));
    const Term caller = binders_.fresh_covariable(Name("k"));
    Term body = by_value_ ? mu(caller, reply(*use, parameters[0], caller))
                          : ending(sent(parameters.back(), stages_[depth + 1].given.continuation));
    for (; !parameters.empty(); parameters.pop_back()) body = lambda(parameters.back(), body);
    return body;
  }

  Term sent(Term subject, const Ref& continuation) {
    if (!by_value_) {
      for (const Cell* unknown : components(continuation))
        subject = app(subject, standing_for(unknown));
    } else if (const auto use = first_use(continuation.get())) {
      const Term value = binders_.fresh_variable(Name("v"));
      subject = bind(Kind::Let, value, subject, ending(reply(*use, value, {})));
    }
    return named(out_, subject);
  }

  std::unique_ptr<Machine> machine_;
  bool by_value_;
  std::vector<Stage> stages_;
  std::unordered_map<const Cell*, Role> roles_;
  Binders binders_;
  Term out_ = binders_.fresh_covariable(Name("out"));
};

class Separator {
 public:
  Separator(Both<Term> terms, const Model& model, Relation relation)
      : terms_(std::move(terms)), model_(model), relation_(relation) {}

  std::optional<Separation> find() {
    const Fuel before = fuel_used();
    const Comparison comparison = compare(terms_[0], terms_[1], model_, relation_, Shrinking::Off);
    if (!comparison.witness) return std::nullopt;
    const Fuel work = fuel_used() - before;
    const Both<Term> code{model_.prepare(terms_[0]), model_.prepare(terms_[1])};
    Way way(code, model_, comparison.difference);
    std::optional<Separation> found;
    if (!model_.tower().by_value()) found = run(way.by_permutators(), 1'000'000 + 64 * work);
    if (!found) found = guess(kPlainGuesses, 300, 2000 + 2 * work);
    if (!found) found = run(way.by_jumps(), 100'000 + 16 * work);
    return found ? found : guess(kGuesses.size(), 3000, 2000 + 2 * work);
  }

 private:
  static constexpr std::size_t kPlainGuesses = 9;
  static constexpr std::array kGuesses{"true",
                                       "false",
                                       "I",
                                       "\\x. true",
                                       "\\x. false",
                                       "\\x. Omega",
                                       "\\x z. z x",
                                       "\\x y z. z x y",
                                       "\\x. x I",
                                       "\\x. mu a. [out] true",
                                       "\\x. mu a. [out] false",
                                       "\\x y. mu a. [out] true",
                                       "\\x. mu a. [out] x",
                                       "\\x. mu a. [a] \\y. mu b. [a] y",
                                       "\\x. x (\\y. mu a. [out] false)"};

  std::optional<Separation> guess(std::size_t kinds, std::size_t tries, Fuel effort) {
    Random random(kinds);
    const Allowance allowance(std::min<Fuel>(current_limits().fuel / 8, 64 * (effort + 1'000'000)));
    for (std::size_t turn = 0; turn < tries && !allowance.spent(); ++turn) {
      std::string body = "t";
      for (std::size_t count = turn == 0 ? 0 : 1 + random.below(1 + 6 * turn / tries); count > 0;
           --count)
        body += format(" ({})", kGuesses[random.below(kinds)]);
      const bool jumps = body.find("out") != std::string::npos;
      if (auto found = run(read_term((jumps ? "\\t. mu out. [out] " : "\\t. ") + body), effort))
        return found;
    }
    return std::nullopt;
  }

  // Null if it is another value, and `Omega` if it is not yet known.
  [[nodiscard]] const char* outcome_of(const Term& term, Fuel effort) const {
    const Term code = model_.prepare(term);
    for (const std::size_t side : {0U, 1U}) {
      const Term wanted = model_.prepare(truth(side));
      const auto machine = model_.evaluator().create();
      const Ref continuation = new_unknown();
      const Verdict verdict =
          Conversion(*machine, model_.heads(), Relation::Equal,
                     {machine->start(code, continuation), machine->start(wanted, continuation)})
              .advance(effort);
      if (verdict != Verdict::Fails) return verdict == Verdict::Holds ? kTruths[side] : kBottom;
    }
    return nullptr;
  }

  [[nodiscard]] std::optional<Separation> run(const Term& context, Fuel effort) const {
    if (!context) return std::nullopt;
    Separation result{context, {}, {}};
    for (const std::size_t side : {0U, 1U}) {
      result.outcomes[side] = outcome_of(app(context, terms_[side]), effort);
      if (result.outcomes[side] == nullptr) return std::nullopt;
    }
    if (result.outcomes[0] == result.outcomes[1] ||
        (relation_ == Relation::Below && result.outcomes[0] == kBottom))
      return std::nullopt;
    for (const std::size_t side : {0U, 1U}) {
      if (result.outcomes[side] == kBottom &&
          compare(app(context, terms_[side]), prelude().at(Name(kBottom)), model_, Relation::Equal,
                  Shrinking::Off, 16 * effort)
                  .verdict != Verdict::Holds)
        return std::nullopt;
    }
    return result;
  }

  static constexpr const char* kBottom = "Omega";
  Both<Term> terms_;
  const Model& model_;
  Relation relation_;
};

}  // namespace

std::optional<Separation> separate(const Both<Term>& terms, const Model& model, Relation relation) {
  const FreeNames free = free_names({terms[0], terms[1]});
  if (!free.covariables.empty() || terms[0]->is(Kind::Command)) return std::nullopt;
  Both<Term> closed = terms;
  for (Term& term : closed) {
    for (auto name = free.variables.rbegin(); name != free.variables.rend(); ++name) {
      term = lambda(*name, replace(term, [&](const Term& part, std::uint32_t depth) -> Term {
        if (!part->has(HasFree)) return part;
        return part->is(Kind::Free) && part->name == *name ? variable(depth) : Term();
      }));
    }
  }
  std::optional<Separation> found = Separator(closed, model, relation).find();
  if (found) found->closed_over = free.variables;
  return found;
}

}  // namespace mutilde
