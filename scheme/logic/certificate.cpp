#include "scheme/logic/certificate.hpp"

namespace mutilde::logic {

std::vector<Question> questions_of(const symbolic::Claim& claim, std::vector<Question> helpers) {
  if (claim.outside.aliasing)
    throw Beyond{"the outside may change pairs, and compare them by identity"};
  helpers.push_back({claim.terms, *claim.signature});
  return helpers;
}

std::optional<std::string> fault_in(const symbolic::Claim& claim, const Induction& proof) try {
  Theory theory(questions_of(claim, proof.helpers));
  std::vector<Lemma> lemmas;
  for (const StoredLemma& text : proof.lemmas) lemmas.push_back(lemma_in(theory, text));
  return fault_in(theory, lemmas);
} catch (const Beyond& beyond) {
  return beyond.why;
}

}  // namespace mutilde::logic
