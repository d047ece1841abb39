// A difference as a program that needs nothing else. It puts both terms in one context, counts
// their steps, and prints a line `left: …` and a line `right: …`.
#pragma once

#include "cps/emit.hpp"
#include "scheme/search/judgement.hpp"
#include "semantics/equality/compare.hpp"
#include "syntax/definitions.hpp"

namespace mutilde {

/// The comparison must have a witness. Parts that are among the definitions keep their names.
std::string runnable(const Both<Term>& terms, const Model& model, const Comparison& comparison,
                     Language language, const Definitions& definitions);
std::string runnable(const symbolic::Claim& claim, const symbolic::Counterexample& found,
                     Language language);

/// The text as lines of comment, in ASCII.
std::string commented(const std::string& text, Language language);

std::string_view scheme_harness_text();
std::string_view javascript_harness_text();

}  // namespace mutilde
