#include "scheme/cps/foreign.hpp"

#include <algorithm>
#include <set>

#include "base/text.hpp"
#include "scheme/search/judgement.hpp"
#include "scheme/syntax/link.hpp"
#include "syntax/traverse.hpp"

namespace mutilde {
namespace {

using scheme::Terms;

// How people mark the version in CPS of a name.
constexpr std::array kMarkings{"{}/k", "{}-cps", "{}&",    "{}-k",   "{}/cps", "{}_k", "{}_cps",
                               "{}k",  "{}*",    "cps-{}", "cps/{}", "k-{}",   "{}"};

class ForeignCheck {
 public:
  ForeignCheck(const scheme::Program& source, scheme::Program target, bool first, Solver* solver)
      : source_(source),
        ours_(to_cps(source, scheme::Manner{false, first})),
        theirs_(std::move(target)),
        first_(first),
        solver_(solver) {
    for (const scheme::Primitive& row : scheme::primitives()) {
      for (const char* marking : kMarkings) {
        const Name name(format(marking, row.name));
        if (!theirs_.defined.contains(name) && !source.defined.contains(name) &&
            !scheme::primitive(name.text()) &&
            (is_first_order(row) || row.op == scheme::Op::CallCC))
          primitives_.emplace(name, row.name);
      }
    }
    for (scheme::Form& form : theirs_.forms) form.term = with_primitives(form.term);
  }

  std::vector<Attestation> run() {
    std::vector<Attestation> checks;
    for (const scheme::Form& form : source_.forms) {
      if (form.name && form.term->is(Kind::Procedure)) checks.push_back(check(form));
    }
    if (!has_continuations_ && !checks.empty())
      checks.push_back(
          {Verdict::Fails, "no definition takes a continuation more than its source does"});
    const auto is_expression = [](const scheme::Form& form) { return !form.name; };
    if (std::ranges::any_of(source_.forms, is_expression) &&
        std::ranges::any_of(theirs_.forms, is_expression))
      checks.push_back(run_both(source_, theirs_));
    return checks;
  }

 private:
  static constexpr Fuel kEffort = 8'000'000;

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
      if (scheme::primitive_of(direct).op != scheme::Op::CallCC)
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

  // The procedure of that name, given a continuation that takes just one value; or the identity.
  [[nodiscard]] Term entered(scheme::Program program, Name name, std::size_t count,
                             bool is_direct) const {
    Terms parameters(count);
    for (Term& parameter : parameters) parameter = program.binders.fresh_variable(Name("x"));
    const Term k = program.binders.fresh_variable(Name("k"));
    const Term v = program.binders.fresh_variable(Name("v"));
    const Term last = scheme::procedure({{v}, is_direct ? v : scheme::call(k, {v})});
    const Term body = scheme::call(free_variable(name), with_continuation(parameters, last));
    return link(program.asking(
        scheme::procedure({is_direct ? parameters : with_continuation(parameters, k), body})));
  }

  // A caller that is not itself in CPS can tell right translations apart: k from (lambda (v) (k
  // v)).
  [[nodiscard]] bool keeps_the_convention(const symbolic::Counterexample& found,
                                          bool is_entered) const {
    const bool captures =
        uses(source_, [](const scheme::Primitive& row) { return row.op == scheme::Op::CallCC; });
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
      const Term k = values.empty()
                         ? Term()
                         : symbolic::as_expression(first_ ? values.front() : values.back());
      const bool is_ours = is_entered && move.event == 0;
      if (resumes || !k || !(is_ours || k->is(Kind::Free)) ||
          (captures && move.event > 0 && values.size() != 2))
        return false;
      continuations.insert(k->name);
    }
    return found.play.names.empty();
  }

  // One that takes a continuation comes before one that is left in direct style.
  [[nodiscard]] std::pair<Name, bool> counterpart(const scheme::Form& form) const {
    const std::size_t count = scheme::abstraction_of(form.term).parameters.size();
    for (const char* marking : kMarkings) {
      const Name name(format(marking, form.name.text()));
      const auto found = std::ranges::find(theirs_.forms, name, &scheme::Form::name);
      if (found == theirs_.forms.end() || (name != form.name && source_.defined.contains(name)))
        continue;
      if (!found->term->is(Kind::Procedure) ||
          scheme::abstraction_of(found->term).parameters.size() != count)
        return {name, true};
    }
    return {theirs_.defined.contains(form.name) ? form.name : Name(), false};
  }

  Attestation check(const scheme::Form& form) {
    const std::string& own = form.name.text();
    const auto [name, in_cps] = counterpart(form);
    if (!name)
      return {Verdict::Open, format("{0} has no counterpart, such as {0}, {0}/k or {0}-cps", own)};
    has_continuations_ = has_continuations_ || in_cps;
    const scheme::Abstraction parts = scheme::abstraction_of(form.term);
    const std::size_t count = parts.parameters.size();
    const bool is_entered = in_cps && parts.convention == scheme::Convention::Fixed;
    const Term original = link(source_.asking(free_variable(form.name)));
    symbolic::Claim claim{{in_cps ? link(ours_.asking(free_variable(form.name))) : original,
                           link(theirs_.asking(free_variable(name)))}};
    const std::vector<Name> known = free_names({original}).variables;
    for (const Name other : free_names({claim.terms[1]}).variables) {
      if (std::ranges::count(known, other) == 0)
        return {Verdict::Open,
                format("{} uses {}, which is not defined", name.text(), other.text())};
    }
    if (is_entered)
      claim.terms = {entered(ours_, form.name, count, false), entered(theirs_, name, count, false)};
    bool differs = false;
    claim.accepts = [&, in_cps = in_cps](const symbolic::Counterexample& found) {
      differs = true;
      return in_cps ? keeps_the_convention(found, is_entered) : found.inputs().has_value();
    };
    const symbolic::Judgement judgement = judge(claim, solver_, kEffort);
    if (judgement.proof)
      return {Verdict::Holds, format(in_cps ? "{} is {} in CPS, with the continuation {}"
                                            : "{} is {}, left in direct style",
                                     name.text(), own, first_ ? "first" : "last")};
    const auto wrong = [&, name = name](const symbolic::Counterexample& found) {
      return Attestation{Verdict::Fails,
                         format("{} (the right) does not translate {} (the left): {}", name.text(),
                                own, found.explanation())};
    };
    if (is_entered) {
      const auto found = judge(symbolic::Claim{{original, entered(theirs_, name, count, true)}},
                               solver_, kEffort / 4)
                             .counterexample;
      if (found && found->inputs()) return wrong(*found);
    }
    if (judgement.counterexample) return wrong(*judgement.counterexample);
    return {Verdict::Open,
            format("{} against {}: {}", name.text(), own,
                   differs ? "only a caller that does not keep to CPS was found to tell them apart"
                           : judgement.reason())};
  }

  const scheme::Program& source_;
  scheme::Program ours_;
  scheme::Program theirs_;
  bool first_;
  Solver* solver_;
  std::unordered_map<Name, std::string> primitives_;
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
std::vector<Attestation> verify_against(const scheme::Program& source,
                                        const scheme::Program& target, Solver* solver) {
  const auto fails = [](const std::vector<Attestation>& checks) {
    return std::ranges::count(checks, Verdict::Fails, &Attestation::verdict) > 0;
  };
  const bool first = continuations_at(target, true) > continuations_at(target, false);
  std::vector<Attestation> likely = ForeignCheck(source, target, first, solver).run();
  const auto proved = [](const std::vector<Attestation>& checks) {
    return static_cast<std::size_t>(
        std::ranges::count(checks, Verdict::Holds, &Attestation::verdict));
  };
  if (proved(likely) == likely.size()) return likely;
  std::vector<Attestation> other = ForeignCheck(source, target, !first, solver).run();
  return !fails(other) && (fails(likely) || proved(other) > proved(likely)) ? other : likely;
}

}  // namespace mutilde
