#include "commands/request.hpp"

#include "calculi/translations.hpp"
#include "commands/output.hpp"
#include "scheme/syntax/link.hpp"
#include "syntax/de_bruijn.hpp"

namespace mutilde::commands {
namespace {

Calculus with_chosen_rules(const Calculus& calculus, const Options& options) {
  const std::string names = joined(options.all("rules"), ",");
  return calculus.with_rules(names.empty() ? std::vector<std::string>() : split(names, ','),
                             options.flag("eta"));
}

}  // namespace

Calculus Request::named_calculus() const {
  return with_chosen_rules(find_calculus(options.text("calculus"), workspace.calculi), options);
}

std::pair<Calculus, Term> Request::in_calculus(std::size_t operand) const {
  const Budget reading(current_limits().with_fuel(Limits().fuel));
  const Input& input = terms[operand];
  if (options.has("calculus") ? named_calculus().grammar.allows(HasData)
                              : options.model().has_data()) {
    const scheme::Program program = input.as_program();
    if (is_among(scheme::Type::Pair, traits_in(program).writes))
      throw InputError(
          "the calculus has pairs as values, and so cannot step a program that changes them");
    scheme::Nicknames names;
    return {with_chosen_rules(find_calculus("scheme"), options),
            with_definitions_inlined(input.linked(), program, names)};
  }
  if (input.program) throw InputError("Scheme is reduced in the calculus scheme");
  const Calculus calculus =
      options.has("calculus")
          ? named_calculus()
          : with_chosen_rules(default_calculus(input.term(), options.model().passing), options);
  Term term = calculus.read(input.term());
  if (!calculus.grammar.holds(term) && !options.has("calculus")) {
    term = translate(input.meaningful(), calculus.grammar);
    note(host(), format("no calculus holds the term, so it is translated into {}: {}",
                        calculus.name, brief(term)));
  } else if (!calculus.grammar.holds(term)) {
    const bool translatable = calculus.grammar.allows(HasControl) && !term->has(HasStrayCommand);
    input.require(calculus.grammar + (calculus.grammar.allows(HasApply) ? unsigned{HasLet} : 0U),
                  "this term is not in " + calculus.name,
                  translatable ? format("; `translate {@to} {}` brings it in", calculus.name) : "");
  }
  // A term in braces may have been put inside another, so its sorts are checked as a whole.
  return {calculus, term->has(HasExplicit) ? with_sorts(term) : term};
}

}  // namespace mutilde::commands
