#include "calculi/explicit_terms.hpp"

#include <boost/multiprecision/cpp_int.hpp>
#include <deque>

#include "base/blocks.hpp"
#include "base/error.hpp"
#include "base/stack.hpp"

namespace mutilde {
namespace {

// An environment says what each index stands for, and a substitution turns one into another.
class Reading {
 public:
  Term read(const Term& term) { return read({term.get()}, 0); }

 private:
  struct Entry;
  /// `code` in an environment; or, without code, the binder of the result at this level.
  struct Meaning {
    const Node* code = nullptr;
    const Entry* environment = nullptr;
    std::uint32_t level = 0;
  };
  /// Under M / s, index 1 is the sequence of `meaning` and then `sequence_rest`.
  struct Entry {
    Meaning meaning;
    const Entry* outer;
    const Entry* sequence_rest = nullptr;
  };

  const Entry* add(Entry entry) {
    spend(4);
    return &entries_.emplace_back(entry);
  }

  const Entry* substitute(const Node& s, const Entry* environment) {
    if (stack_low()) return deeper([&] { return substitute(s, environment); });
    switch (s.kind) {
      case Kind::Shift: return environment->outer;
      case Kind::Lift:
        return add({environment->meaning, substitute(*s.first, environment->outer),
                    environment->sequence_rest});
      case Kind::Map:
        return add({{s.first.get(), environment}, substitute(*s.second, environment)});
      case Kind::Pass: {
        const Entry* rest = substitute(*s.second, environment);
        return add({{s.first.get(), environment}, rest->outer, rest});
      }
      case Kind::Compose: return substitute(*s.first, substitute(*s.second, environment));
      case Kind::Identity: return environment;
      case MUTILDE_NO_SUBSTITUTIONS: break;
    }
    unexpected(s.kind);
  }

  Term read_entry(const Entry& entry, Kind sort, std::uint32_t depth) {
    if (stack_low()) return deeper([&] { return read_entry(entry, sort, depth); });
    if (entry.meaning.code == nullptr) return bound(sort, depth - 1 - entry.meaning.level);
    Term first = read(entry.meaning, depth);
    return entry.sequence_rest == nullptr
               ? first
               : push(std::move(first), read_entry(*entry.sequence_rest, sort, depth));
  }

  Term read(Meaning meaning, std::uint32_t depth) {
    if (stack_low()) return deeper([&] { return read(meaning, depth); });
    const Node& node = *meaning.code;
    const Entry* environment = meaning.environment;
    if (node.is_index()) {
      spend(node.number + 1);
      for (std::uint32_t index = 0; index < node.number; ++index) environment = environment->outer;
      return read_entry(*environment, node.kind, depth);
    }
    if (!node.first) return Term(&node);
    if (node.is(Kind::Closure))
      return read({node.first.get(), substitute(*node.second, environment)}, depth);
    if (node.is_binder())
      return rebuild(Term(&node),
                     read({node.first.get(), add({{.level = depth}, environment})}, depth + 1), {});
    Term first = read({node.first.get(), environment}, depth);
    Term second = read({node.second.get(), environment}, depth);
    if (!node.is(Kind::Command)) return rebuild(Term(&node), std::move(first), std::move(second));
    for (; second->is(Kind::Stack); second = second->rest())
      first = app(std::move(first), second->argument());
    return named(std::move(second), std::move(first));
  }

  std::deque<Entry, Metered<Entry>> entries_;
};

using Integer = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>,
                                              boost::multiprecision::et_off>;

// The paper prints f(⇑(s)) = s for f(s), and f(M M) for f(M N). A free name weighs as index 1.
std::pair<Integer, Integer> weigh(const Term& term) {
  if (stack_low()) return deeper([&] { return weigh(term); });
  if (!term) return {0, 0};
  if (!term->first) return {Integer(2) << term->number, 1};
  const auto [f1, g1] = weigh(term->first);
  const auto [f2, g2] = weigh(term->second);
  if (msb(f1) + msb(g1) > 100'000)
    throw LimitReached(Limit::Size, "the measure has more than 100,000 bits");
  switch (term->kind) {
    case Kind::Lambda:
    case Kind::Mu: return {f1 + 2, 2 * g1};
    case Kind::Command: return {f2 + f1 + 4, 2 * g2 + g1};
    case Kind::Closure:
    case Kind::Compose: return {f1 * f2, g1 * (g2 + 1)};
    case Kind::Lift: return {f1, 4 * g1};
    case Kind::Pass: return {f1 + f2 + 4, g1 + 2 * g2};
    case Kind::Apply:
    case Kind::Stack:
    case Kind::Map:
    case MUTILDE_ENV_LEAVES:
    case MUTILDE_OUTSIDE_ENV: break;
  }
  return {f1 + f2, g1 + g2 + 1};
}

}  // namespace

Term as_lambda_mu(const Term& term) { return term->has(HasExplicit) ? Reading().read(term) : term; }

Measure termination_measure(const Term& term) {
  const auto [f, g] = weigh(term);
  return {f.str(), g.str()};
}

}  // namespace mutilde
