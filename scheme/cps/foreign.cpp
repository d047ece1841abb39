#include "scheme/cps/foreign.hpp"

#include <algorithm>
#include <set>

#include "base/text.hpp"
#include "scheme/cps/mirror.hpp"
#include "scheme/cps/tail_calls.hpp"
#include "scheme/definition/equations.hpp"
#include "scheme/search/judgement.hpp"
#include "scheme/syntax/link.hpp"
#include "scheme/syntax/writer.hpp"
#include "syntax/traverse.hpp"

namespace mutilde {
namespace {

using scheme::Terms;

// How people mark the version in CPS of a name.
constexpr std::array kMarkings{"{}/k", "{}-cps", "{}&",    "{}-k",   "{}/cps", "{}_k", "{}_cps",
                               "{}k",  "{}*",    "cps-{}", "cps/{}", "k-{}",   "{}"};

bool has_several_values(const scheme::Program& program) {
  return uses(program,
              [](const scheme::Primitive& row) { return row.object == scheme::Type::Values; });
}

// The number of arguments that a definition takes, if it is a procedure and that is fixed.
std::optional<std::size_t> count_of(const scheme::Program& program, const scheme::Form& form) {
  if (form.term->is(Kind::Procedure)) {
    const scheme::Abstraction parts = scheme::abstraction_of(form.term);
    return parts.convention == scheme::Convention::Fixed ? std::optional(parts.parameters.size())
                                                         : std::nullopt;
  }
  const scheme::Observation seen = observe_by_equations(program.asking(free_variable(form.name)));
  return seen.value && is_constant(seen.value, scheme::Type::Procedure) &&
                 seen.procedures[0].least == seen.procedures[0].most
             ? std::optional(seen.procedures[0].least)
             : std::nullopt;
}

// Whether the definition can see something that another may change: a global that is assigned, or
// one that holds an object or a closure.
bool sees_state(const scheme::Program& program, Name name) {
  if (traits_in(program).writes == 0) return false;
  std::unordered_set<Name> changing;
  for (const scheme::Form& form : program.forms) {
    if (!scheme::is_value(*form.term)) changing.insert(form.name);
    for_each_node(form.term, [&](const Term& part) {
      if (is_call_to(part, scheme::Action::Assign) && part->operands()->first->is(Kind::Free))
        changing.insert(part->operands()->first->name);
      return true;
    });
  }
  return std::ranges::any_of(program.asking(free_variable(name)).defined,
                             [&](Name used) { return used && changing.contains(used); });
}

bool has_records(const scheme::Program& program) {
  return std::ranges::any_of(program.forms,
                             [](const scheme::Form& form) { return bool{form.record}; });
}

// Our translation as another would read it.
scheme::Program as_written(const scheme::Program& source, scheme::Manner manner) {
  return scheme::read_program(write_program(with_hidden_definitions(to_cps(source, manner))));
}

class ForeignCheck {
 public:
  ForeignCheck(const scheme::Program& source, scheme::Program target, bool first, Solver* solver)
      : source_(source),
        has_values_(has_several_values(source)),
        ours_(to_cps(source, scheme::Manner{false, first, has_values_, has_records(target)})),
        theirs_(std::move(target)),
        mirror_(source, {as_written(source, {false, first, false, has_records(theirs_)}), {}},
                theirs_),
        first_(first),
        solver_(solver) {
    for (const scheme::Primitive& row : scheme::primitives()) {
      for (const char* marking : kMarkings) {
        const Name name(format(marking, row.name));
        if (!theirs_.defined.contains(name) && !source.defined.contains(name) &&
            !scheme::primitive(name.text()) &&
            (is_first_order(row) || row.is(scheme::Action::Capture)))
          primitives_.emplace(name, row.name);
      }
    }
    for (scheme::Form& form : theirs_.forms) form.term = with_primitives(form.term);
  }

  Validation run() {
    std::vector<Attestation> checks;
    std::vector<Pairing> sharing;
    std::set<Name> proved;
    std::vector<std::pair<scheme::Form, std::vector<Pairing>>> all;
    for (const scheme::Form& form : procedures_of(source_))
      all.emplace_back(form, counterparts(form));
    for (const auto& [form, candidates] : all) {
      if (!candidates.empty() &&
          (sees_state(source_, form.name) || sees_state(theirs_, candidates[0].theirs))) {
        sharing.push_back(candidates[0]);
        continue;
      }
      if (checks.emplace_back(best_of(form, candidates)).verdict == Verdict::Holds)
        proved.insert(form.name);
    }
    if (!sharing.empty() && checks.emplace_back(check(sharing)).verdict == Verdict::Holds) {
      for (const Pairing& pairing : sharing) proved.insert(pairing.own);
    }
    if (!has_continuations_ && !checks.empty())
      checks.push_back(
          {Verdict::Fails, "no definition takes a continuation more than its source does"});
    const auto is_expression = [](const scheme::Form& form) { return !form.name; };
    const bool was_run = std::ranges::any_of(source_.forms, is_expression) &&
                         std::ranges::any_of(theirs_.forms, is_expression) &&
                         checks.emplace_back(run_both(source_, theirs_)).verdict == Verdict::Holds;
    return {std::move(checks), coverage_of(source_, proved, was_run)};
  }

 private:
  static constexpr Fuel kEffort = 8'000'000;

  /// A definition of the source, and one of the target that may translate it.
  struct Pairing {
    Name own;
    Name theirs;
    bool in_cps;
    std::optional<std::size_t> count;  ///< Of the arguments in the source.

    [[nodiscard]] bool is_entered() const { return in_cps && count; }
  };

  [[nodiscard]] Terms with_continuation(Terms operands, const Term& continuation) const {
    operands.insert(first_ ? operands.begin() : operands.end(), continuation);
    return operands;
  }

  // A primitive in CPS that the file does not define, as in (*& a b k), has its usual meaning.
  Term with_primitives(const Term& root) {
    return replace(root, [&](const Term& part, std::uint32_t /*depth*/) -> Term {
      if (!part->is(Kind::Call) || !part->function()->is(Kind::Free) ||
          !primitives_.contains(part->function()->name))
        return {};
      Terms values = scheme::items_of(part->operands());
      if (values.empty()) return {};
      for (Term& value : values) value = with_primitives(value);
      const Term k = fresh("k");
      const auto place = first_ ? values.begin() : values.end() - 1;
      const Term continuation = std::move(*place);
      values.erase(place);
      const Term direct = scheme::primitive(primitives_.at(part->function()->name), values.size());
      if (!scheme::primitive_of(direct).is(scheme::Action::Capture))
        return scheme::call(continuation, {scheme::call(direct, values)});
      if (values.size() != 1) return {};
      const Term v = fresh("v");
      const Term escape =
          scheme::procedure({with_continuation({v}, fresh("_")), scheme::call(k, {v})});
      return scheme::let_local(k, continuation,
                               scheme::call(values[0], with_continuation({escape}, k)));
    });
  }

  Term fresh(const char* name) { return theirs_.binders.fresh_variable(Name(name)); }

  // The procedure of that name, given a continuation that only passes on what it gets; or the
  // identity.
  [[nodiscard]] Term entered(Binders& binders, Name name, std::size_t count, bool is_direct) const {
    Terms parameters(count);
    for (Term& parameter : parameters) parameter = binders.fresh_variable(Name("x"));
    const Term k = binders.fresh_variable(Name("k"));
    const Term v = binders.fresh_variable(Name("v"));
    const Term passes =
        has_values_ ? scheme::procedure(
                          {{v}, scheme::call_primitive("apply", {k, v}), scheme::Convention::Rest})
                    : scheme::procedure({{v}, scheme::call(k, {v})});
    const Term identity = has_values_ ? scheme::primitive("values") : scheme::procedure({{v}, v});
    return scheme::procedure(
        {is_direct ? parameters : with_continuation(parameters, k),
         scheme::call(free_variable(name),
                      with_continuation(parameters, is_direct ? identity : passes))});
  }

  // What one side shows of the pairings: one procedure, or a list of those that share state.
  [[nodiscard]] Term side_of(scheme::Program program, std::span<const Pairing> pairings,
                             Name Pairing::* name) const {
    Terms parts;
    for (const Pairing& pairing : pairings)
      parts.push_back(pairing.is_entered()
                          ? entered(program.binders, pairing.*name, *pairing.count, false)
                          : free_variable(pairing.*name));
    return link(program.asking(parts.size() == 1 ? parts[0]
                                                 : scheme::call(scheme::primitive("list"), parts)));
  }

  // A translation may pack several values into a record of its own, as `cps` does.
  [[nodiscard]] bool is_packed(const symbolic::Counterexample& found) const {
    bool has_record = false;
    if (has_values_ && found.events[1].value)
      for_each_node(found.events[1].value, [&](const Term& part) {
        return !(has_record = has_record || is_constant(part, scheme::Type::Record));
      });
    return has_record;
  }

  // A caller that is not itself in CPS can tell right translations apart: k from (lambda (v) (k
  // v)).
  [[nodiscard]] bool keeps_the_convention(const symbolic::Counterexample& found,
                                          bool is_entered) const {
    const bool captures =
        uses(source_, [](const scheme::Primitive& row) { return row.is(scheme::Action::Capture); });
    if (is_packed(found)) return false;
    std::set<Name> continuations;
    for (const symbolic::Move& move : found.play.moves) {
      if (!move.path) continue;
      const Terms values = scheme::items_of(move.value);
      const symbolic::Event& event = found.shared[move.event];
      const std::size_t given =
          event.form == symbolic::Event::Form::Calls ? scheme::items_of(event.value).size() : 0;
      const bool resumes = given > 0 && !continuations.contains(event.callee) &&
                           *move.path == std::string(first_ ? 0 : given - 1, 'd') + 'a';
      if (resumes && values.size() == 1) continue;
      const Term k = values.empty() ? Term() : values[first_ ? 0 : values.size() - 1];
      const bool is_procedure = k && symbolic::mark_of(k) == symbolic::Mark::Procedure;
      const bool is_ours = is_entered && move.event == 0;
      if (resumes || !k || !(is_ours || is_procedure) ||
          (captures && move.event > 0 && values.size() != 2))
        return false;
      if (is_procedure) continuations.insert(k->first->car()->name);
    }
    return found.play.names.empty();
  }

  // Those that take one argument more come first, and one in direct style only if there is no
  // other.
  std::vector<Pairing> counterparts(const scheme::Form& form) {
    const std::optional<std::size_t> count = count_of(source_, form);
    std::vector<Pairing> fitting;
    std::vector<Pairing> others;
    for (const char* marking : kMarkings) {
      const Name name(format(marking, form.name.text()));
      const auto found = std::ranges::find(theirs_.forms.rbegin(), theirs_.forms.rend(), name,
                                           &scheme::Form::name);
      if (found == theirs_.forms.rend() || (name != form.name && source_.defined.contains(name)))
        continue;
      const std::optional<std::size_t> taken = count_of(theirs_, *found);
      if (count && taken == count && name == form.name) continue;
      (!count || !taken || *taken == *count + 1 ? fitting : others)
          .push_back({form.name, name, true, count});
    }
    if (fitting.empty() && theirs_.defined.contains(form.name) &&
        std::ranges::count(others, form.name, &Pairing::theirs) == 0)
      return {{form.name, form.name, false, count}};
    has_continuations_ = has_continuations_ || !fitting.empty() || !others.empty();
    for (const Pairing& pairing : fitting) serious_.insert(pairing.theirs);
    return fitting.empty() ? others : fitting;
  }

  // It is wrong only if each candidate is.
  Attestation best_of(const scheme::Form& form, const std::vector<Pairing>& candidates) {
    std::optional<Attestation> best;
    for (const Pairing& candidate : candidates) {
      Attestation made = check({&candidate, 1});
      if (made.verdict == Verdict::Holds) return made;
      if (!best || (best->verdict == Verdict::Fails && made.verdict == Verdict::Open))
        best = std::move(made);
    }
    return best.value_or(Attestation{
        Verdict::Open,
        format("{0} has no counterpart, such as {0}, {0}/k or {0}-cps", form.name.text())});
  }

  // Where the definition, or one that it uses, waits for a procedure that takes a continuation.
  [[nodiscard]] std::optional<std::string> where_it_waits(Name name) const {
    const auto is_serious = [&](const Term& call) {
      const Term& callee = call->function();
      const Terms values = scheme::items_of(call->operands());
      if (callee->is(Kind::Free) &&
          (serious_.contains(callee->name) || source_.defined.contains(callee->name)))
        return serious_.contains(callee->name);
      return callee->is_variable() && !values.empty() &&
             (first_ ? values.front() : values.back())->is(Kind::Procedure);
    };
    for (const scheme::Form& form : theirs_.asking(free_variable(name)).forms) {
      const bool is_direct = source_.defined.contains(form.name) && !serious_.contains(form.name);
      const Term call =
          form.name && !is_direct ? scheme::waiting_call(form.term, is_serious) : Term();
      if (const std::optional<Place> place = call ? theirs_.place(call->number) : std::nullopt)
        return format("the call of {} at {}:{}:{} is not in tail position",
                      call->function()->name.text(), place->file, place->line, place->column);
    }
    return std::nullopt;
  }

  static std::string listed(std::span<const Pairing> pairings, Name Pairing::* which) {
    const std::string names =
        joined(texts_of(pairings, [&](const Pairing& one) { return (one.*which).text(); }), ", ");
    return names + (which == &Pairing::theirs && pairings.size() > 1 ? " (which share state)" : "");
  }

  // For those that have been proved to mean what they should.
  [[nodiscard]] Attestation proof_of(std::span<const Pairing> pairings) const {
    const std::string own = listed(pairings, &Pairing::own);
    const std::string name = listed(pairings, &Pairing::theirs);
    if (std::ranges::none_of(pairings, &Pairing::in_cps))
      return {Verdict::Holds, format("{} is {}, left in direct style", name, own)};
    for (const Pairing& pairing : pairings) {
      if (const std::optional<std::string> where = where_it_waits(pairing.theirs))
        return {Verdict::Fails,
                format("{} is equal to {} in meaning, but is not in CPS: {}", name, own, *where)};
    }
    return {Verdict::Holds, format("{} is {} in CPS, with the continuation {}", name, own,
                                   first_ ? "first" : "last")};
  }

  Attestation check(std::span<const Pairing> pairings) {
    const std::string own = listed(pairings, &Pairing::own);
    const std::string name = listed(pairings, &Pairing::theirs);
    const auto mirrors = [&](const Pairing& one) { return mirror_.proves(one.own, one.theirs); };
    if (std::ranges::all_of(pairings, mirrors)) return proof_of(pairings);
    const scheme::Traits traits = traits_in(source_);
    if (traits.winds)
      return {Verdict::Open,
              format("{} does not mirror {}, and handlers and winders are not followed further",
                     name, own)};
    const bool in_cps = std::ranges::any_of(pairings, &Pairing::in_cps);
    if (in_cps && !std::ranges::all_of(pairings, &Pairing::in_cps))
      return {Verdict::Open, name + " are only partly in CPS, and cannot be judged together"};
    const symbolic::Claim claim{{side_of(in_cps ? ours_ : source_, pairings, &Pairing::own),
                                 side_of(theirs_, pairings, &Pairing::theirs)}};
    const std::vector<Name> known = free_names({claim.terms[0]}).variables;
    for (const Name other : free_names({claim.terms[1]}).variables) {
      if (std::ranges::count(known, other) == 0)
        return {Verdict::Open, format("{} uses {}, which is not defined", name, other.text())};
    }
    const bool is_entered = std::ranges::all_of(pairings, &Pairing::is_entered);
    bool differs = false;
    const auto accepts = [&](const symbolic::Counterexample& found) {
      differs = true;
      return in_cps ? keeps_the_convention(found, is_entered)
                    : found.inputs() || pairings.size() > 1;
    };
    const symbolic::Judgement judgement = judge(claim, solver_, kEffort, accepts);
    if (judgement.proof && traits.approximates)
      return {Verdict::Open,
              format("{} is {} where all numbers are exact integers, but the source has others",
                     name, own)};
    if (judgement.proof) return proof_of(pairings);
    std::optional<symbolic::Counterexample> found =
        is_entered && pairings.size() == 1 ? on_plain_inputs(pairings[0]) : std::nullopt;
    if (!found) found = judgement.counterexample;
    if (found)
      return {Verdict::Fails, format("{} (the right) does not translate {} (the left): {}", name,
                                     own, found->explanation())};
    return {Verdict::Open,
            format("{} against {}: {}", name, own,
                   differs ? "only a caller that does not keep to CPS was found to tell them apart"
                           : judgement.reason())};
  }

  // A difference from the source itself is the easiest to read.
  std::optional<symbolic::Counterexample> on_plain_inputs(const Pairing& pairing) {
    scheme::Program target = theirs_;
    const Term direct = entered(target.binders, pairing.theirs, *pairing.count, true);
    const symbolic::Claim claim{
        {link(source_.asking(free_variable(pairing.own))), link(target.asking(direct))}};
    std::optional<symbolic::Counterexample> found =
        judge(claim, solver_, kEffort / 4).counterexample;
    return found && found->inputs() && !is_packed(*found) ? found : std::nullopt;
  }

  const scheme::Program& source_;
  bool has_values_;
  scheme::Program ours_;
  scheme::Program theirs_;
  scheme::Mirror mirror_;
  bool first_;
  Solver* solver_;
  std::unordered_map<Name, std::string> primitives_;
  std::unordered_set<Name> serious_;  ///< The definitions of the target that take a continuation.
  bool has_continuations_ = false;
};

// How often a parameter in that place is called on one value, or a λ is passed there.
std::size_t continuations_at(const scheme::Program& program, bool first) {
  std::size_t count = 0;
  for (const scheme::Form& form : program.forms) {
    const Terms parameters =
        form.term->is(Kind::Procedure) ? scheme::abstraction_of(form.term).parameters : Terms();
    for_each_node(form.term, [&](const Term& part) {
      if (!part->is(Kind::Call)) return true;
      const Terms values = scheme::items_of(part->operands());
      if (values.size() == 1 && parameters.size() > 1 &&
          part->function() == (first ? parameters.front() : parameters.back()))
        ++count;
      if (values.size() > 1 && (first ? values.front() : values.back())->is(Kind::Procedure))
        ++count;
      return true;
    });
  }
  return count;
}

}  // namespace

// A translation is wrong only if it is so for both places. The likelier one gives the reasons.
Validation verify_against(const scheme::Program& source, const scheme::Program& target,
                          Solver* solver) {
  const auto count = [](const Validation& validation, Verdict verdict) {
    return std::ranges::count(validation.checks, verdict, &Attestation::verdict);
  };
  const bool first = continuations_at(target, true) > continuations_at(target, false);
  Validation likely = ForeignCheck(source, target, first, solver).run();
  if (count(likely, Verdict::Holds) == std::ssize(likely.checks)) return likely;
  Validation other = ForeignCheck(source, target, !first, solver).run();
  return count(other, Verdict::Fails) == 0 &&
                 (count(likely, Verdict::Fails) > 0 ||
                  count(other, Verdict::Holds) > count(likely, Verdict::Holds))
             ? other
             : likely;
}

}  // namespace mutilde
