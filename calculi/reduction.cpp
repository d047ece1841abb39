#include "calculi/reduction.hpp"

#include <algorithm>

#include "calculi/common_rules.hpp"

namespace mutilde {

Stepper::Stepper(const Calculus& calculus) {
  for (const Rule& rule : calculus.rules) {
    for (std::size_t kind = 0; kind < kKinds; ++kind) {
      if (rule.may_apply(static_cast<Kind>(kind))) rules_[kind].push_back(&rule);
    }
  }
}

std::vector<Reduct> reducts(const Term& term, const Calculus& calculus) {
  std::vector<Reduct> found;
  Stepper(calculus).for_each_step(
      term, [&](const Rule& rule, const Path& path, const Term& contractum) {
        found.push_back({&rule, path, replace_at(term, path, contractum)});
      });
  return found;
}

Reducer::Reducer(Term term, const Calculus& calculus, Strategy strategy)
    : calculus_(calculus),
      strategy_(strategy == Strategy::Standard && calculus.passing != Passing::ByValue
                    ? Strategy::Normal
                    : strategy),
      focus_(std::move(term)) {
  if (std::ranges::any_of(calculus.rules,
                          [](const Rule& rule) { return rule.reach == Rule::Reach::Far; }))
    reach_ = SIZE_MAX;
}

bool Reducer::try_root(const Term& term) {
  spend(2);
  const bool by_value = strategy_ == Strategy::Value || strategy_ == Strategy::Standard;
  // By value a call waits for its argument, unless the calculus turns it into a let or a jump.
  const bool waits = by_value && calculus_.passing != Passing::ByValue && term->is(Kind::Apply) &&
                     term->function()->is(Kind::Lambda) && !is_baba_value(term->argument());
  results_.clear();
  for (const Rule& rule : calculus_.rules) {
    if (waits || !rule.may_apply(term->kind) || (operational_only_ && rule.group != "operational"))
      continue;
    rule.contract(term, results_);
    if (results_.empty()) continue;
    found_ = &rule;
    return true;
  }
  return false;
}

bool Reducer::enters(const Node& node, unsigned position) const {
  if (!node.child(position)) return false;
  if (strategy_ == Strategy::Normal || strategy_ == Strategy::Applicative ||
      (node.kind >= Kind::Closure && node.kind <= Kind::Compose))
    return true;
  if (node.is(Kind::Call) || node.is(Kind::Argument))
    return position == 0 || node.first->is_value_with_data();
  if (node.kind >= Kind::Constant) return node.is(Kind::If) && position == 0;
  if (node.is(Kind::Lambda)) return strategy_ == Strategy::Head;
  if (position == 0) return true;
  if (node.is(Kind::Command))
    return node.context()->has(HasExplicit) && !node.context()->is(Kind::Stack);
  return (strategy_ == Strategy::Value || strategy_ == Strategy::Standard) &&
         node.is(Kind::Apply) && node.function()->is_value();
}

bool Reducer::descend(unsigned from) {
  for (unsigned position = from; position < 2; ++position) {
    if (!enters(*focus_, position)) continue;
    Term child = focus_->child(position);
    frames_.push_back(
        {std::exchange(focus_, std::move(child)), static_cast<std::uint8_t>(position)});
    return true;
  }
  return false;
}

void Reducer::ascend() {
  focus_ = with_child(frames_.back().parent, frames_.back().position, focus_);
  frames_.pop_back();
}

// A step may have made a redex of a node above it. Those within reach are tried, outermost first.
bool Reducer::retry_above() {
  std::size_t top = frames_.size();
  for (std::size_t reach = reach_; top > 0 && reach > 0;) {
    if (!frames_[--top].parent->is(Kind::Argument))
      --reach;  // The operands of a call are one level.
  }
  for (std::size_t level = frames_.size(); level-- > top;) {
    Frame& frame = frames_[level];
    frame.parent = with_child(frame.parent, frame.position,
                              level + 1 == frames_.size() ? focus_ : frames_[level + 1].parent);
  }
  for (std::size_t level = top; level < frames_.size(); ++level) {
    if (!try_root(frames_[level].parent)) continue;
    focus_ = frames_[level].parent;
    frames_.resize(level);
    return true;
  }
  return false;
}

bool Reducer::find_innermost() {
  for (unsigned next = 0;; ascend()) {
    while (descend(next)) next = 0;
    if (try_root(focus_)) return true;
    if (frames_.empty()) return false;
    next = frames_.back().position + 1U;
  }
}

// Searches from the focus on, without leaving the subterm at `floor`.
bool Reducer::find_outermost(std::size_t floor) {
  while (!try_root(focus_)) {
    for (unsigned next = 0; !descend(next); ascend()) {
      if (frames_.size() == floor) return false;
      next = frames_.back().position + 1U;
    }
  }
  return true;
}

// Head steps come first, and among them the operational ones (Herbelin–Zimmermann, footnote 4).
bool Reducer::find_standard() {
  if (stack_low()) return deeper([&] { return find_standard(); });
  for (const bool operational : {true, false}) {
    operational_only_ = operational;
    if (find_outermost(frames_.size())) return true;
  }
  for (std::uint8_t position = 0; position < 2 && focus_->child(position); ++position) {
    Term child = focus_->child(position);
    frames_.push_back({std::exchange(focus_, std::move(child)), position});
    if (find_standard()) return true;
    ascend();
  }
  return false;
}

const Rule* Reducer::find() {
  if (found_ != nullptr || finished_) return found_;
  if (strategy_ == Strategy::Standard) {
    while (!frames_.empty()) ascend();
    finished_ = !find_standard();
  } else {
    finished_ = strategy_ == Strategy::Applicative ? !find_innermost()
                                                   : !retry_above() && !find_outermost(0);
    // A μ of `scheme` goes once its covariable is unused, which is looked for again only at the
    // end.
    if (finished_ && focus_->has(HasData)) finished_ = !find_outermost(0);
  }
  return found_;
}

void Reducer::step() {
  focus_ = std::move(results_.front());
  found_ = nullptr;
}

Term Reducer::term() const {
  Term whole = focus_;
  for (auto frame = frames_.rbegin(); frame != frames_.rend(); ++frame)
    whole = with_child(frame->parent, frame->position, std::move(whole));
  return whole;
}

Path Reducer::path() const {
  Path positions;
  for (const Frame& frame : frames_) positions.push_back(frame.position);
  return positions;
}

std::optional<Term> reduce_fully(const Term& term, const Calculus& calculus, Strategy strategy,
                                 std::uint64_t steps) {
  Reducer reducer(term, calculus, strategy);
  for (; reducer.find() != nullptr; --steps) {
    if (steps == 0) return std::nullopt;
    reducer.step();
  }
  return reducer.term();
}

}  // namespace mutilde
