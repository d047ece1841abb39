// The contractions that several papers share.
#pragma once

#include "calculi/calculus.hpp"

namespace mutilde {

/// V ::= x | λx. M | [α]M (Baba–Hirokawa–Fujita, section 4).
inline bool is_baba_value(const Term& term) { return term->is_value() || term->is(Kind::Command); }

Term beta(const Term& application);
Term beta_value(const Term& application);
/// λx. M x → M, for any M, or for a value.
Term eta(const Term& abstraction);
Term eta_value(const Term& abstraction);
/// μα. [α] M → M
Term eta_mu(const Term& binder);
Rule eta_mu_rule(std::string group);
/// ⟨μα. c | e⟩ → c[α ← e]
Term capture(const Term& command);

/// For E[μα. c], where `hole` leads to the μ: the body of μα. c[[α]w ← [α]E[w]].
Term absorb(const Term& context, const Path& hole);
/// E[μα. c] → μα. c[[α]w ← [α]E[w]], where E is one node with the μ as this child.
Term absorb_frame(const Term& frame, std::uint8_t hole);

}  // namespace mutilde
