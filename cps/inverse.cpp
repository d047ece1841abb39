#include "cps/inverse.hpp"

#include <unordered_map>

#include "syntax/named.hpp"
#include "syntax/traverse.hpp"

namespace mutilde {
namespace {

//     computation    P ::= x | λk. A | λ⟨x, k⟩. A
//     continuation   K ::= k | ⟨P, K⟩
//     answer         A ::= P K | (λx. A) P
class Inverse {
 public:
  explicit Inverse(const Translation& translation) {
    for (const auto& [source, target] : translation.covariables) free_.emplace(target, source);
  }

  Term computation(const Term& p) {
    if (stack_low()) return deeper([&] { return computation(p); });
    if (p->is(Kind::Unpair)) return rebuild(p->first, computation(p->first->first), {});
    if (!p->is(Kind::Lambda)) return p->is_variable() && !is_continuation(*p) ? p : misfit();
    uses_[p->number] = 0;
    const Term body = answer(p->body());
    // μk. ⟨M | N :: k⟩ is what M N stands for.
    const auto [applied, rest] = fold_stack(*body);
    const bool returns =
        rest->is(Kind::LocalCo) && rest->number == p->number && uses_[p->number] == 1;
    return returns ? applied : bind(Kind::Mu, local_of(p), body);
  }

  Term answer(const Term& a) {
    if (stack_low()) return deeper([&] { return answer(a); });
    if (a->is(Kind::Apply) && is_continuation(*a->argument()))
      return command(computation(a->function()), continuation(a->argument()));
    if (!a->is(Kind::Apply) || !a->function()->is(Kind::Lambda))
      return command(misfit(), free_covariable(top_level()));
    return command(computation(a->argument()),
                   mu_tilde(local_of(a->function()), answer(a->function()->body())));
  }

  bool fits = true;

 private:
  [[nodiscard]] bool is_continuation(const Node& k) const {
    return k.is(Kind::Pair) || (k.is(Kind::Local) && uses_.contains(k.number)) ||
           (k.is(Kind::Free) && free_.contains(k.name));
  }

  Term continuation(const Term& k) {
    if (stack_low()) return deeper([&] { return continuation(k); });
    if (!is_continuation(*k)) return misfit();
    if (k->is(Kind::Pair)) return push(computation(k->first), continuation(k->second));
    if (k->is(Kind::Free)) return free_covariable(free_.at(k->name));
    ++uses_[k->number];
    return make(Kind::LocalCo, {}, {}, k->name, k->number);
  }

  Term misfit() {
    fits = false;
    return free_variable(top_level());
  }

  std::unordered_map<Name, Name> free_;
  std::unordered_map<std::uint32_t, std::uint32_t> uses_;  ///< Of each bound continuation.
};

}  // namespace

Term from_cps(const Translation& translation, Sort sort) {
  Binders binders;
  const Term program = binders.open(translation.program);
  Inverse inverse(translation);
  const Term source =
      sort == Sort::Command ? inverse.answer(program) : inverse.computation(program);
  return inverse.fits ? binders.close(source) : Term();
}

}  // namespace mutilde
