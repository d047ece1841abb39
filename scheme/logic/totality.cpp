// Each function gets the least sorts that its calls need. On those, no site may fail, and recursion
// must end by Lee, Jones and Ben-Amram's principle of size change.
#include <algorithm>
#include <set>

#include "scheme/logic/context.hpp"

namespace mutilde::logic {
namespace {

using Need = Site::Need;

Context context_at(Theory& theory, const Function& function, const Site& site) {
  Context context(theory, function.parameters);
  for (const Expr condition : site.path) context.assume(condition);
  return context;
}

class Inference {
 public:
  Inference(Theory& theory, bool has_null) : theory_(theory), has_null_(has_null) {
    for (Function& function : theory.functions) {
      if (function.is_outside) continue;
      std::ranges::fill(function.parameters, theory.sorts.none);
      function.result = theory.sorts.none;
    }
  }

  // The last round changes nothing, so it has checked the sorts that it leaves.
  bool succeeds() {
    for (std::size_t round = 0; round < 100; ++round) {
      has_grown_ = has_failed_ = false;
      for (const Function& claim : theory_.claims) visit(claim);
      for (std::size_t at = 0; at < theory_.functions.size(); ++at) {
        Function& function = theory_.functions[at];
        if (!called.contains(at) || function.is_outside) continue;
        visit(function);
        include(function.result,
                Context(theory_, function.parameters).finest_sort_of(function.body));
      }
      if (!has_grown_) return !has_failed_;
    }
    return false;
  }

  std::set<std::size_t> called;

 private:
  void include(Sort& sort, Sort more) {
    if (theory_.sorts.is_subsort(more, sort)) return;
    sort = theory_.sorts.widened(theory_.sorts.join(sort, more), has_null_);
    has_grown_ = true;
  }

  void visit(const Function& function) {
    for (const Site& site : function.sites) {
      Context context = context_at(theory_, function, site);
      if (!context.is_absurd() && !holds(site, context)) has_failed_ = true;
    }
  }

  bool holds(const Site& site, Context& context) {
    const Expr term = site.terms[0];
    if (site.need == Need::Truth) return context.shows(term);
    if (site.need != Need::Call) {
      const Kinds forbidden = site.need == Need::Plain ? kOpaque | kPair : kOpaque;
      return std::ranges::any_of(site.terms, [&](Expr one) {
        return (kinds_within(context.sort_of(one)) & forbidden) == 0;
      });
    }
    Function& callee = theory_.functions[term->index];
    if (callee.is_outside) return context.fit(term->parts, callee.parameters);
    has_grown_ = called.insert(term->index).second || has_grown_;
    for (std::size_t at = 0; at < term->parts.size(); ++at)
      include(callee.parameters[at], context.finest_sort_of(term->parts[at]));
    return true;
  }

  Theory& theory_;
  bool has_null_;
  bool has_grown_ = false;
  bool has_failed_ = false;
};

/// How the measures of a callee compare with those of its caller. One falls only while it is
/// natural.
struct Change {
  enum Step : std::uint8_t { Unknown, NoRise, Fall };
  std::size_t from;
  std::size_t to;
  std::vector<std::vector<Step>> steps;

  auto operator<=>(const Change&) const = default;
  [[nodiscard]] Change then(const Change& next, std::size_t width) const {
    Change both{from, next.to, std::vector(steps.size(), std::vector(width, Unknown))};
    for (std::size_t first = 0; first < steps.size(); ++first) {
      for (std::size_t middle = 0; middle < next.steps.size(); ++middle) {
        for (std::size_t last = 0; last < width && steps[first][middle] != Unknown;
             ++last, spend(1)) {
          if (next.steps[middle][last] != Unknown)
            both.steps[first][last] =
                std::max({both.steps[first][last], steps[first][middle], next.steps[middle][last]});
        }
      }
    }
    return both;
  }
};

// Its parameters or their sizes, and what its tests compare with 0.
Exprs candidates_for(Theory& theory, const Function& function) {
  Table& t = theory.table;
  Context context(theory, function.parameters);
  Exprs measures;
  const auto add = [&](Expr measure) {
    if (measures.size() < 16 && std::ranges::count(measures, measure) == 0)
      measures.push_back(measure);
  };
  for (std::size_t at = 0; at < function.parameters.size(); ++at) {
    if ((function.parameters[at]->kinds & kPair) != 0)
      add(t.size(t.variable(at)));
    else if (function.parameters[at]->is_within(kInteger))
      add(t.variable(at));
  }
  for (const Expr test : parts_within({function.body})) {
    const auto is_call = [](Expr part) { return part->is(Form::Call); };
    if (!test->is(Form::Negative) || std::ranges::any_of(parts_within({test}), is_call) ||
        !context.is_safe(test))
      continue;
    add(test->parts[0]);
    add(t.minus(t.numeral(0), test->parts[0]));
  }
  return measures;
}

std::set<Change> changes_in(Theory& theory, const std::set<std::size_t>& called,
                            const std::vector<Exprs>& measures) {
  Table& t = theory.table;
  std::set<Change> changes;
  for (const std::size_t from : called) {
    Function& function = theory.functions[from];
    for (const Site& site : function.sites) {
      const Expr call = site.terms[0];
      if (site.need != Need::Call || !called.contains(call->index)) continue;
      Context context = context_at(theory, function, site);
      if (context.is_absurd()) continue;
      Change change{from, call->index, {}};
      for (const Expr before : measures[from]) {
        std::vector<Change::Step>& steps = change.steps.emplace_back();
        for (const Expr own : measures[change.to]) {
          const Expr after = t.instance(own, call->parts);
          const bool falls =
              context.shows(t.less(after, before)) && context.shows(t.denial(t.negative(before)));
          steps.push_back(context.shows(t.denial(t.less(before, after))) ? Change::NoRise
                                                                         : Change::Unknown);
          if (falls) steps.back() = Change::Fall;
          if (falls && std::ranges::count(function.measures, before) == 0)
            function.measures.push_back(before);
        }
      }
      changes.insert(std::move(change));
    }
  }
  return changes;
}

// An endless run would repeat some change that is its own square, in which no measure can then
// fall.
bool always_end(Theory& theory, const std::set<std::size_t>& called) {
  std::vector<Exprs> measures(theory.functions.size());
  for (const std::size_t at : called) measures[at] = candidates_for(theory, theory.functions[at]);
  const std::set<Change> calls = changes_in(theory, called, measures);
  std::set<Change> all = calls;
  for (std::vector<Change> pending(calls.begin(), calls.end()); !pending.empty();) {
    const Change change = std::move(pending.back());
    pending.pop_back();
    bool falls = false;
    for (std::size_t at = 0; change.from == change.to && at < change.steps.size(); ++at)
      falls = falls || change.steps[at][at] == Change::Fall;
    if (all.size() > 5000 ||
        (change.from == change.to && !falls && change.then(change, change.steps.size()) == change))
      return false;
    for (const Change& next : calls) {
      if (next.from != change.to) continue;
      if (const auto [longer, is_new] = all.insert(change.then(next, measures[next.to].size()));
          is_new)
        pending.push_back(*longer);
    }
  }
  return true;
}

}  // namespace

void prove_total(Theory& theory) {
  for (const bool has_null : {true, false}) {
    Inference inference(theory, has_null);
    if (!inference.succeeds()) continue;
    const auto returns = [&](std::size_t at) { return theory.functions[at].result->kinds != 0; };
    if (!std::ranges::all_of(inference.called, returns) || !always_end(theory, inference.called))
      throw Beyond{"a recursion is not seen to end"};
    for (const std::size_t at : inference.called) {
      Function& function = theory.functions[at];
      function.body = Context(theory, function.parameters).simplified(function.body);
    }
    return;
  }
  throw Beyond{"a side may go wrong, or have an effect"};
}

}  // namespace mutilde::logic
