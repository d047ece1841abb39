#include "commands/stored_programs.hpp"

#include "scheme/syntax/core_text.hpp"
#include "scheme/syntax/link.hpp"
#include "scheme/syntax/reader.hpp"
#include "semantics/kernel/kernel.hpp"
#include "syntax/traverse.hpp"

namespace mutilde::commands {
namespace {

using scheme::CoreReader;
using Texts = std::vector<std::string>;

Term datum_in(const Stored& text) {
  const std::vector<scheme::Syntax> data =
      scheme::read_data(Source("<value>", text.get<std::string>(), Source::Spelling::AsWritten));
  if (data.size() != 1) throw InputError("a value of its witness is not one datum");
  return data[0].stripped();
}

scheme::Signature signature_in(const Stored& json) {
  const Stored text = json.value("signature", Stored());
  return scheme::read_signature(
      Source("<signature>", text.is_null() ? "any" : text.get<std::string>()));
}

// Only evaluation makes the other forms, and a run of a program cannot start from them.
bool could_be_linked(const Term& term) {
  bool could = true;
  for_each_node(term, [&](const Term& part) {
    const bool is_packed =
        part->is(Kind::Procedure) &&
        static_cast<scheme::Convention>(part->number) == scheme::Convention::Packed;
    const auto is_datum = [](const Term& inner) {
      return inner->is(Kind::Constant) || inner->is(Kind::Cons) || inner->is(Kind::Vector);
    };
    const bool is_built =
        part->is(Kind::Cons) &&
        !(is_datum(part->car()) && is_datum(part->cdr()) && part->car() != scheme::unspecified() &&
          part->cdr() != scheme::unspecified());
    return could = could && !is_packed && !is_built && !part->is(Kind::Sealed) &&
                   (!part->is(Kind::FreeCo) || scheme::is_error_covariable(*part));
  });
  return could;
}

Term side_in(const Stored& json, const char* side) {
  if (json.value("notation", "") == "core") {
    Term term = CoreReader(json.value("parts", Texts())).term(text_in(json, side));
    if (!could_be_linked(term))
      throw InputError(format("its {} has a form that only a lemma may have", side));
    return term;
  }
  const scheme::Program program = scheme::read_program(
      text_in(json, side),
      json.value("notation", "") == "courses" ? scheme::Dialect() : scheme::Dialect::standard());
  if (!program.has_value()) throw InputError(format("its {} has no value", side));
  return link(program);
}

// Each assumption that the proof needs must be listed, and there is no other.
symbolic::Outside outside_in(const Stored& json, const scheme::Signature& signature) {
  if (!json.contains("assumes")) return {};
  const Texts names = json["assumes"];
  const symbolic::Outside outside{std::ranges::count(names, "values") == 0,
                                  std::ranges::count(names, "no-jumps") > 0,
                                  signature.has(scheme::Signature::Form::Number)};
  if (!std::ranges::is_permutation(names, outside.assumptions()))
    throw kernel::Rejection("its assumptions are not those of any outside");
  return outside;
}

scheme::Types types_in(const Stored& json, const char* name) {
  scheme::Types all = 0;
  for (const std::string& type : json.value(name, Texts()))
    all |= 1U << choose("type", type, {scheme::kTypeNames.begin(), scheme::kTypeNames.end()});
  return all;
}

symbolic::Lemma lemma_in(const Stored& json, const CoreReader& reader) {
  using symbolic::Lemma;
  Lemma lemma{.measure = choice_in<Lemma::Measure>(json, "measure", Lemma::kMeasures),
              .side = static_cast<std::size_t>(count_in(json.value("side", Stored(0U))))};
  for (const Stored& variable : field(json, "variables"))
    lemma.variables.push_back({Name(text_in(variable, "name")), signature_in(variable),
                               variable.value("continuation", false)});
  for (const std::string& fact : json.value("facts", Texts()))
    lemma.facts.push_back(reader.term(fact));
  for (const std::size_t side : {0U, 1U}) {
    const Stored& text = field(json, side == 0 ? "left" : "right");
    if (!text.is_null()) lemma.sides[side] = reader.command(text.get<std::string>());
  }
  if (json.contains("measured")) lemma.measured = reader.term(text_in(json, "measured"));
  if (json.contains("centre")) lemma.centre = reader.term(text_in(json, "centre"));
  return lemma;
}

symbolic::Certificate certificate_in(const Stored& json) {
  symbolic::Certificate certificate{
      {types_in(json, "stored"), types_in(json, "exact"), json.value("acyclic", false)}};
  for (const std::string& inference : json.value("inferences", Texts()))
    certificate.inferences.push_back(symbolic::Inference::read(inference));
  const CoreReader reader(json.value("parts", Texts()));
  for (const Stored& lemma : json.value("lemmas", Stored::array()))
    certificate.lemmas.push_back(lemma_in(lemma, reader));
  return certificate;
}

logic::Induction induction_in(const Stored& json) {
  logic::Induction proof;
  const CoreReader reader(json.value("parts", Texts()));
  for (const Stored& helper : json.value("helpers", Stored::array()))
    proof.helpers.push_back(
        {{reader.term(text_in(helper, "left")), reader.term(text_in(helper, "right"))},
         signature_in(helper)});
  for (const Stored& lemma : field(json, "lemmas")) {
    logic::StoredLemma& own = proof.lemmas.emplace_back();
    for (const Stored& variable : field(lemma, "variables"))
      own.variables.emplace_back(text_in(variable, "name"), text_in(variable, "signature"));
    own.sides = {text_in(lemma, "left"), text_in(lemma, "right")};
    own.measure = field(lemma, "measure").is_null() ? "" : text_in(lemma, "measure");
    own.steps = lemma.value("steps", Texts());
  }
  return proof;
}

symbolic::Play play_in(const Stored& witness) {
  symbolic::Play play;
  for (const auto& entry : field(witness, "variables").items())
    play.names[Name(entry.key())] = datum_in(entry.value());
  for (const Stored& move : field(witness, "moves")) {
    const bool calls = move.contains("call");
    play.moves.push_back({static_cast<std::size_t>(count_in(field(move, "event"))),
                          calls ? std::optional(move["call"].get<std::string>()) : std::nullopt,
                          datum_in(field(move, calls ? "arguments" : "return"))});
    for (const Stored& write : move.value("writes", Stored::array()))
      play.moves.back().writes.push_back({datum_in(field(write, "object")),
                                          static_cast<std::size_t>(count_in(field(write, "field"))),
                                          datum_in(field(write, "value"))});
  }
  for (const Stored& object : witness.value("objects", Stored::array()))
    play.objects.push_back(datum_in(object));
  if (witness.contains("watches"))
    play.watch = choice_in<symbolic::Watch>(witness, "watches", symbolic::kWatches);
  return play;
}

void reject_if(const std::optional<std::string>& fault) {
  if (fault) throw kernel::Rejection(*fault);
}

const char* check_witness(const symbolic::Claim& claim, const Stored& witness, Solver* solver) {
  const symbolic::Play play = play_in(witness);
  const Stored inputs = witness.value("inputs", Stored());
  scheme::Terms arguments;
  for (const Stored& input : inputs) arguments.push_back(datum_in(input));
  if (!inputs.is_null() && symbolic::Counterexample{play, {}}.inputs() != arguments)
    throw kernel::Rejection("the inputs are not those of the moves");
  reject_if(fault_in(claim, play, {text_in(witness, "left"), text_in(witness, "right")}, solver));
  return "the play was run again, with the same outcomes";
}

// A proof of format 2 names its lemmas only by how they were guessed.
const char* prove_afresh(const symbolic::Claim& claim, Solver* solver) {
  const symbolic::Judgement judgement = judge(claim, solver, current_limits().fuel / 4);
  if (!judgement.proof && !judgement.counterexample && (solver == nullptr || solver->is_missing()))
    throw LimitReached(Limit::Time, judgement.reason());
  if (!judgement.proof)
    throw kernel::Rejection("its proof is of format 2, and none was found afresh: " +
                            judgement.reason());
  return "its proof is of format 2, so the claim was proved afresh, and that proof was checked";
}

}  // namespace

const char* check_programs(const Stored& json, std::uint64_t format, bool below, bool holds,
                           Solver* solver) {
  using symbolic::Proof;
  const scheme::Signature signature = signature_in(json);
  const symbolic::Claim claim{{side_in(json, "left"), side_in(json, "right")},
                              below,
                              &signature,
                              outside_in(json, signature)};
  if (!holds) return check_witness(claim, field(json, "witness"), solver);
  const Stored& stored = field(json, "proof");
  const auto method = choice_in<Proof::Method>(stored, "method", Proof::kMethods);
  if (format < 3 && method != Proof::Method::Identical) return prove_afresh(claim, solver);
  reject_if(
      fault_in(claim,
               method == Proof::Method::Total
                   ? Proof{.method = method, .induction = induction_in(stored)}
                   : Proof{method, certificate_in(stored), stored.value("conditions", Texts())},
               solver));
  return "each step of the proof was made again";
}

}  // namespace mutilde::commands
