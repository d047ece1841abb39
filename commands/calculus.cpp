// `translate`, `type` and `rules`
#include "calculi/translations.hpp"
#include "commands/output.hpp"
#include "commands/request.hpp"
#include "syntax/binary.hpp"

namespace mutilde::commands {
namespace {

Translated to_binary(const Request& request) {
  const Options& options = request.options;
  options.exclude("blc", "to by de-bruijn latex");
  const std::string path = options.text("output");
  if (!path.empty() && suffix_of(path) != ".blc" && suffix_of(path) != ".blc8")
    throw InputError(
        format("the name of this output ends in .blc or .blc8, which '{}' does not", path));
  const std::string bits = print_binary(translate(request.terms[0].meaningful(), kLambdaTerms));
  if (!path.empty())
    request.host().write_file(path, suffix_of(path) == ".blc8" ? pack_binary(bits) : bits);
  return {.bits = bits, .in_file = !path.empty()};
}

}  // namespace

void run_translate(const Request& request, const Sink& sink) {
  const Options& options = request.options;
  if (options.flag("blc")) return sink(to_binary(request));
  if (options.has("output")) throw InputError(format("{@output} goes with {@blc} here"));
  if (!options.has("to") && !options.has("by") && !options.flag("de-bruijn"))
    throw InputError(
        format("translate needs {@to} CALCULUS, {@by} TRANSLATION, {@de-bruijn} or {@blc}"));
  const Calculus* target =
      options.has("to") ? &find_calculus(options.text("to"), request.workspace.calculi) : nullptr;
  const Input& input = request.terms[0];
  Term term = target != nullptr && target->grammar.holds(input.term()) && !options.has("by")
                  ? input.term()
                  : input.meaningful();
  if (const auto way = options.choice<std::size_t>("by"))
    term = std::array{delta, phi, psi, with_callcc}[*way](term);
  const bool indices =
      options.flag("de-bruijn") || (target != nullptr && target->grammar.allows(HasExplicit));
  if (target != nullptr) term = translate(term, target->grammar);
  if (indices && term->has(HasLet | HasMuTilde)) term = translate(term, kLambdaMuTerms);
  sink(Translated{term, indices});
}

void run_type(const Request& request, const Sink& sink) {
  if (request.options.flag("intersection")) return run_principal_type(request, sink);
  const Term meaningful = request.terms[0].meaningful();
  const Term term =
      request.options.has("calculus") ? as_lambda_mu(request.in_calculus().second) : meaningful;
  const bool derive = request.options.flag("derivation");
  Typing typing = infer_type(term, derive ? Derivation::Keep : Derivation::Omit);
  sink(Typed{typing.error ? Exit::Refuted : Exit::Done, term, std::move(typing), derive});
}

void run_rules(const Request& request, const Sink& sink) {
  if (!request.options.has("calculus")) return sink(Listed{request.workspace.all_calculi()});
  const Calculus chosen = request.named_calculus();
  std::vector<std::string> others =
      find_calculus(chosen.name, request.workspace.calculi).rule_names();
  const std::vector<std::string> names = chosen.rule_names();
  const std::set<std::string> in_force(names.begin(), names.end());
  std::erase_if(others, [&](const std::string& name) { return in_force.contains(name); });
  sink(Listed{{&chosen}, others});
}

}  // namespace mutilde::commands
