// Proofs and paths. `verify` reads their JSON again, so that is a file format.
#include <algorithm>

#include "commands/render/render.hpp"

namespace mutilde::commands {
namespace {

Json with_pair(Json json, const Pair& pair, TermWriter& terms) {
  if (!pair[0]) return json;
  json.add("left", terms.text_of(pair[0]));
  return json.add("right", terms.text_of(pair[1]));
}

Json to_json(const kernel::Derivation& derivation, TermWriter& terms) {
  Json list = Json::array();
  for (const auto& [rule, side, count, path, pair] : derivation) {
    Json json = Json::object({{"rule", kernel::kRuleNames[static_cast<std::size_t>(rule)]}});
    std::string turns;
    for (const std::uint8_t position : path) turns += position == 0 ? '0' : '1';
    if (side != 0) json.add("side", side);
    if (count != 0) json.add("count", count);
    if (!path.empty()) json.add("path", turns);
    list.add(with_pair(json, pair, terms));
  }
  return list;
}

Json to_json(const Divergences& divergence, TermWriter& terms) {
  Json json = Json::object();
  for (const std::size_t side : {0U, 1U}) {
    if (const auto& proof = divergence[side]) {
      Json loop = Json::object({{"reason", in_words(*proof)},
                                {"pattern", terms.text_of(proof->pattern)},
                                {"period", proof->period},
                                {"lead", proof->warm_up + proof->lead}});
      if (proof->depth) loop.add("depth", *proof->depth);
      if (!proof->derivation.empty()) loop.add("inferences", to_json(proof->derivation, terms));
      json.add(side == 0 ? "left_diverges" : "right_diverges", loop);
    }
  }
  return json;
}

Json claim_json(const Claim& claim, TermWriter& terms) {
  Json json = with_pair(Json::object(), claim.pair, terms);
  json.add("ground", Claim::kGrounds[static_cast<std::size_t>(claim.ground)]);
  if (claim.ground == Claim::Ground::Joinable) json.add("steps", Json::array(claim.steps));
  return json.extend(to_json(claim.divergence, terms));
}

}  // namespace

Json to_json(const Difference& difference, TermWriter& terms) {
  Json path = Json::array();
  for (auto turn = difference.path.begin(); turn != difference.path.end();) {
    const auto end =
        std::find_if(turn, difference.path.end(), [&](Choice choice) { return choice != *turn; });
    path.add(Json::array().add(*turn).add(end - turn));
    turn = end;
  }
  return Json::object({{"path", path}}).extend(to_json(difference.divergence, terms));
}

Json proofs_json(const std::vector<Proof>& proofs, TermWriter& terms) {
  return Json::array(proofs, [&](const Proof& proof) { return proof_json(proof, terms); });
}

Json proof_json(const Proof& proof, TermWriter& terms) {
  Json json =
      with_pair(Json::object({{"method", Proof::kMethods[static_cast<std::size_t>(proof.method)]}}),
                proof.about, terms);
  if (proof.method == Proof::Method::NormalForms) json.add("heads", proof.heads);
  if (proof.method == Proof::Method::Bisimulation)
    json.add("relation", Json::array(proof.relation,
                                     [&](const Claim& claim) { return claim_json(claim, terms); }));
  if (proof.method >= Proof::Method::Congruence) json.add("parts", proofs_json(proof.parts, terms));
  if (proof.method == Proof::Method::Induction)
    json.add("inferences", to_json(proof.derivation, terms));
  if (proof.is_order) json.add("below", true);
  return json;
}

// The pairs of a bisimulation, each with what relates it.
std::string pairs_in(const Proof& proof, const View& view) {
  constexpr std::array kGrounds{"they run to the same command", "they diverge",
                                "the right is the greatest",
                                "the same head, with parts that are alike or related"};
  const bool latex = view.alphabet == Alphabet::Latex;
  const auto line = [&](const Pair& pair, const std::string& why) {
    const std::string both =
        format("{} {} {}", view.show(pair[0]), spelled(view.alphabet, " ~ ", " ~ ", "\\sim"),
               view.show(pair[1]));
    return latex ? view.remark(why) + "\n" + displayed(both) : format("  {}\n      {}", both, why);
  };
  std::string text = view.lines(proof.relation.size(), [&](std::size_t at) {
    return line(proof.relation[at].pair,
                kGrounds[static_cast<std::size_t>(proof.relation[at].ground)]);
  });
  const auto add = [&](const std::string& more) { text += (text.empty() ? "" : "\n") + more; };
  for (const Proof& part : proof.parts) {
    if (proof.method == Proof::Method::Induction)
      add(line(part.about, "a lemma"));
    else
      add(part.relation.empty() ? line(part.about, "their trees are finite, and agree")
                                : pairs_in(part, view));
  }
  for (const kernel::Inference& inference : proof.derivation) {
    if (inference.pair[0])
      add(line(inference.pair,
               "a hypothesis, for all values of its free names; used again after a step"));
  }
  return text;
}

}  // namespace mutilde::commands
