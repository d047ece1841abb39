// `verify`: reads stored verdicts, and hands them to the kernel.
#include "checks/law.hpp"
#include "commands/request.hpp"
#include "commands/stored.hpp"
#include "commands/stored_programs.hpp"
#include "commands/stored_terms.hpp"
#include "semantics/kernel/kernel.hpp"

namespace mutilde::commands {
namespace {

std::uint64_t format_of(const Stored& json) {
  const std::uint64_t number = count_in(json.value("format", Stored(2U)));
  if (number > kVerdictFormat)
    throw InputError(format("it has format {}, which only a later version can read", number));
  return number;
}

TermReader reader_for(const Stored& json, const Pair& statement) {
  if (format_of(json) < 3) return TermReader(free_names({statement[0], statement[1]}));
  return TermReader(json.value("shared", std::vector<std::string>()));
}

Term code_in(const Stored& json, const char* name, const TermReader& terms) {
  return terms.read(text_in(json, name));
}

Term state_in(const Stored& json, const char* name, const TermReader& terms) {
  Term state = code_in(json, name, terms);
  if (!state->is(Kind::Command)) throw InputError(format("'{}' is no command", brief(state)));
  return state;
}

Pair pair_in(const Stored& json, const TermReader& terms) {
  return {state_in(json, "left", terms), state_in(json, "right", terms)};
}

kernel::Derivation derivation_in(const Stored& json, const TermReader& terms) {
  kernel::Derivation derivation;
  for (const Stored& one : json.value("inferences", Stored::array())) {
    kernel::Inference& inference = derivation.emplace_back();
    inference.rule = choice_in<kernel::Inference::Rule>(one, "rule", kernel::kRuleNames);
    inference.side = static_cast<std::size_t>(count_in(one.value("side", Stored(0U))));
    inference.count = static_cast<std::size_t>(count_in(one.value("count", Stored(0U))));
    for (const char turn : one.value("path", std::string()))
      inference.path.push_back(turn == '0' ? 0 : 1);
    if (inference.rule == kernel::Inference::Rule::Assume) inference.pair = pair_in(one, terms);
  }
  return derivation;
}

std::optional<Divergence> loop_in(const Stored& whole, const char* name, const TermReader& terms) {
  if (!whole.contains(name)) return std::nullopt;
  const Stored& json = whole[name];
  Term pattern = state_in(json, "pattern", terms);
  kernel::Derivation derivation = derivation_in(json, terms);
  return {{0,
           count_in(json.value("lead", Stored(0U))),
           std::move(pattern),
           count_in(field(json, "period")),
           {},
           json.contains("depth") ? std::optional(count_in(json["depth"])) : std::nullopt,
           std::move(derivation)}};
}

Divergences loops_in(const Stored& json, const TermReader& terms) {
  return {loop_in(json, "left_diverges", terms), loop_in(json, "right_diverges", terms)};
}

std::array<std::uint64_t, 2> counts_in(const Stored& json) {
  return {count_in(json.at(0)), count_in(json.at(1))};
}

Proof proof_in(const Stored& json, const TermReader& terms, std::size_t depth = 0) {
  if (depth > 100) throw InputError("its lemmas are nested more than 100 deep");
  using Method = Proof::Method;
  Proof proof{choice_in<Method>(json, "method", Proof::kMethods)};
  if (depth > 0) {
    proof.about = {code_in(json, "left", terms), code_in(json, "right", terms)};
    if (proof.about[0]->sort() != proof.about[1]->sort())
      throw InputError("a part of its proof is about neither two terms nor two commands");
  }
  proof.is_order = json.value("below", false);
  proof.derivation = derivation_in(json, terms);
  if (proof.method == Method::NormalForms) proof.heads = count_in(field(json, "heads"));
  if (proof.method >= Method::Congruence) {
    for (const Stored& part : field(json, "parts"))
      proof.parts.push_back(proof_in(part, terms, depth + 1));
  }
  if (proof.method != Method::Bisimulation) return proof;
  for (const Stored& claim : field(json, "relation")) {
    const auto ground = choice_in<Claim::Ground>(claim, "ground", Claim::kGrounds);
    proof.relation.push_back({pair_in(claim, terms), ground, {}, loops_in(claim, terms)});
    if (ground == Claim::Ground::Joinable)
      proof.relation.back().steps = counts_in(field(claim, "steps"));
  }
  return proof;
}

kernel::Refutation refutation_in(const Stored& json, const Model& model, const TermReader& terms) {
  const Witness witness = read_witness(field(json, "witness"), model);
  const Stored difference = json.value("difference", Stored::object());
  kernel::Refutation refutation{witness.tower,
                                witness.continuation,
                                witness.environment,
                                {witness.left, witness.right},
                                witness.exact,
                                {},
                                loops_in(difference, terms)};
  if (json.contains("difference")) refutation.path.emplace();
  for (const Stored& turns : difference.value("path", Stored::array()))
    refutation.path->push_back(counts_in(turns));
  return refutation;
}

Pair terms_in(const Stored& json) {
  if (!field(json, "left").is_null() && !field(json, "right").is_null())
    return {require_meaning(term_in(json["left"])), require_meaning(term_in(json["right"]))};
  if (format_of(json) < 3) throw InputError("its terms were too large to be stored");
  const TermReader terms = reader_for(json, {});
  const std::array<std::string, 2> texts = field(json, "terms");
  Pair pair{terms.read(texts[0]), terms.read(texts[1])};
  for (const std::size_t side : {0U, 1U}) {
    const Stored& stated = json[side == 0 ? "left" : "right"];
    if (!stated.is_null() && require_meaning(term_in(stated)) != pair[side])
      throw InputError("its terms are not its left and right");
  }
  const FreeNames free = free_names({pair[0], pair[1]});
  if (std::ranges::any_of(free.variables, &Name::reserved) ||
      std::ranges::any_of(free.covariables, &Name::reserved))
    throw InputError("its terms have a constant, which only a proof may have");
  return pair;
}

// The instance is made again, and if the law holds, each further case is checked.
Pair instance_in(const Stored& json, const Model& model, bool holds) {
  const Law law = parse_law(text_in(json, "left"), text_in(json, "right"));
  const Stored& stored = field(json, "instance");
  const Stored listed = holds ? Stored::object() : stored.value("shapes", Stored::object());
  Shapes shapes;
  for (const auto& entry : listed.items()) shapes[Name(entry.key())] = count_in(entry.value());
  Pair sides = instance_of(law, shapes);
  if (sides != Pair{term_in(field(stored, "left")), term_in(field(stored, "right"))})
    throw kernel::Rejection("the instance is not the generic one of the law");
  const Cases cases = holds ? cases_of(law, model) : Cases();
  const Stored proofs = json.value("cases", Stored::array());
  if (!cases.is_complete || proofs.size() < cases.shapes.size())
    throw kernel::Rejection(
        "the generic instance does not cover all the others, and a case has no proof");
  const TermReader terms = reader_for(json, sides);
  for (std::size_t at = 0; at < cases.shapes.size(); ++at)
    kernel::check_proof({model, false, instance_of(law, cases.shapes[at])},
                        proof_in(proofs.at(at), terms));
  return sides;
}

std::pair<Compared::Question, Exit> read_verdict(const std::string& word) {
  using enum Compared::Question;
  std::vector<std::string> words;
  for (const Exit exit : {Exit::Done, Exit::Refuted, Exit::Undecided}) {
    for (const Compared::Question question : {Equal, Below, Law}) {
      if (words.emplace_back(word_for(exit, question)) == word) return {question, exit};
    }
  }
  words.resize(words.size() - 2);  // "unknown" is there three times.
  throw InputError(unknown_choice("verdict", word, words));
}

Verified verified(const Stored& json, Solver* solver) {
  const std::string verdict = text_in(json, "verdict");
  const auto [question, exit] = read_verdict(verdict);
  static_cast<void>(format_of(json));
  const Model& model = find_model(text_in(json, "model"));
  const bool holds = exit == Exit::Done;
  Verified result{Exit::Done, verdict, model, "the kernel accepts the proof"};
  try {
    if (exit == Exit::Undecided) throw kernel::Rejection("there is no evidence");
    if (model.has_data()) {
      result.reason = check_programs(json, format_of(json), question == Compared::Question::Below,
                                     holds, solver);
      return result;
    }
    const kernel::Statement statement{
        model, question == Compared::Question::Below,
        question == Compared::Question::Law ? instance_in(json, model, holds) : terms_in(json)};
    if (statement.terms[0]->sort() != statement.terms[1]->sort())
      throw InputError("it compares a term with a command");
    const TermReader terms = reader_for(json, statement.terms);
    if (holds) {
      kernel::check_proof(statement, proof_in(field(json, "proof"), terms));
    } else {
      constexpr std::array kReasons{"the equations give the responses of the witness",
                                    "the equations reach the responses of the witness, and the "
                                    "kernel finds that the trees part",
                                    "the kernel finds that the trees part; the witness is too deep "
                                    "for the equations, and was not replayed"};
      result.reason = kReasons[static_cast<std::size_t>(
          check_refutation(statement, refutation_in(json, model, terms)))];
    }
  } catch (const kernel::Rejection& rejection) {
    result.exit = Exit::Refuted;
    result.reason = rejection.what();
  }
  return result;
}

}  // namespace

// The output of a script has other objects too.
void run_verify(const Request& request, const Sink& sink) {
  bool any = false;
  const Limits limits = current_limits();
  const Budget reading(limits.with_fuel(kEndlessFuel));
  read_objects(request.host(), request.words[0], "equal, below or law", [&](const Stored& json) {
    if (json.contains("statement") && !json.contains("verdict")) return;
    if (json.contains("verdict") && !json.contains("left"))
      throw InputError(
          "it does not say which terms it is about; add them as the fields 'left' and 'right', or "
          "compare them again");
    const Budget own(limits);
    sink(verified(json, request.host().solver()));
    any = true;
  });
  if (!any) throw InputError(request.words[0] + " has no verdict of equal, below or law");
}

}  // namespace mutilde::commands
