#include "semantics/induction/growth.hpp"

#include <deque>

#include <span>
#include "semantics/induction/generaliser.hpp"
#include "semantics/induction/prover.hpp"

namespace mutilde {
namespace {

class Growth {
 public:
  Growth(const Evaluator& evaluator, const Allowance& allowance)
      : evaluator_(evaluator),
        allowance_(allowance),
        rules_(evaluator.passing.value(), false, {}) {}

  /// A state, and the head and the choice that lead on from it.
  struct Turn {
    Term state;
    Term head{};
    Choice choice = 0;
  };
  using Way = std::vector<Turn>;

  std::optional<Turn> find(const Term& code) {
    constexpr std::size_t kDeepest = 12;
    std::deque<Way> ways{{{at_call(rules_.rewriter.on_unknown({code, code})[0])}}};
    for (; !ways.empty() && !allowance_.spent(); ways.pop_front()) {
      Way way = ways.front();
      for (std::size_t from = 0; from + 1 < way.size(); ++from) {
        if (recurs(std::span(way).subspan(from))) return way[from];
      }
      way.back().head = head_of(way.back().state);
      for (Choice choice = 0; way.back().head && way.size() < kDeepest; ++choice) {
        const Term next = part_of(way.back().head, way.back().choice = choice);
        if (!next) break;
        ways.emplace_back(way).push_back({next});
      }
    }
    return std::nullopt;
  }

 private:
  Term at_call(Term state) {
    run_to_call(rules_.rewriter, state, 64);
    return rules_.rewriter.expanded(state);
  }

  Term head_of(Term state) {
    for (std::size_t steps = 0; rules_.rewriter.step(state); ++steps) {
      if (steps > 1000 || allowance_.spent()) return {};
    }
    return state;
  }

  Term part_of(const Term& head, Choice choice) {
    const bool by_value = rules_.rewriter.by_value;
    Term rest = head->context();
    Term part = by_value && choice == 0 && !rest->is(Kind::Stack) ? head->term() : Term();
    for (Choice skipped = 0; skipped <= choice && rest->is(Kind::Stack);
         ++skipped, rest = rest->rest()) {
      if (by_value && choice > kContinuationPart) return {};
      if (skipped == choice) part = rest->argument();
      if (by_value && choice == kContinuationPart) part = rest->rest();
      if (by_value) break;
    }
    return part ? at_call(rules_.rewriter.probed({part, part})[0]) : Term();
  }

  // The generalisation of the two ends goes the same way to an instance of itself, and calls
  // nothing that has grown into a function of the term's own.
  bool recurs(std::span<const Turn> way) {
    Generaliser generaliser(evaluator_, allowance_);
    const Term pattern = generaliser.generalise(way.front().state, way.back().state);
    const auto has_grown = [](const Generaliser::Variable& variable) {
      return static_cast<bool>(variable.late->first);
    };
    if (!pattern || !pattern->term()->first || !generaliser.only_grows() ||
        std::ranges::none_of(generaliser.variables, has_grown))
      return false;
    Term state = pattern;
    for (const Turn& turn : way.first(way.size() - 1)) {
      const Term head = head_of(state);
      const auto is_own = [&](const Generaliser::Variable& variable) {
        const Term called = variable.late->sort() == Sort::Term
                                ? kernel::spread(command(variable.late, head->context()))->term()
                                : variable.late;
        return (variable.name == head->term() ||
                (rules_.rewriter.by_value && variable.name == head->context())) &&
               called->first;
      };
      if (!head || std::ranges::any_of(generaliser.variables, is_own) ||
          !(state = part_of(head, turn.choice)))
        return false;
    }
    kernel::Substitution images;
    return rules_.match(pattern, state, images);
  }

  const Evaluator& evaluator_;
  const Allowance& allowance_;
  kernel::Rules rules_;
};

}  // namespace

std::optional<std::string> place_of_growth(const Term& code, const Evaluator& evaluator,
                                           const Heads& heads, const Allowance& allowance) {
  const auto turn = Growth(evaluator, allowance).find(code);
  if (!turn) return std::nullopt;
  const bool returns =
      evaluator.passing == Passing::ByValue && !turn->head->context()->is(Kind::Stack);
  const Name name = (returns ? turn->head->context() : turn->head->term())->name;
  const char* nameless = returns ? "a continuation" : "a function from outside";
  return heads.place(returns ? Halt::Return : Halt::Call, turn->choice) + " " +
         (name ? name.text() : nameless);
}

}  // namespace mutilde
