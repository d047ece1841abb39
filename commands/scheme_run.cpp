// `normalize`, `tree` and `cps` in a model with data
#include "commands/output.hpp"
#include "commands/request.hpp"
#include "commands/scheme_warnings.hpp"
#include "commands/term_files.hpp"
#include "scheme/cps/foreign.hpp"
#include "scheme/cps/javascript.hpp"
#include "scheme/definition/calculus.hpp"
#include "scheme/definition/equations.hpp"
#include "scheme/denotation/tree.hpp"
#include "scheme/machine/run.hpp"
#include "scheme/search/judgement.hpp"
#include "scheme/syntax/writer.hpp"
#include "semantics/normalise/endless.hpp"

namespace mutilde::commands {
namespace {

using namespace scheme;
using Ending = scheme::Outcome::Ending;

bool has_effects(const scheme::Program& program) {
  const Traits traits = traits_in(program);
  return traits.talks || traits.writes != 0;
}

std::optional<std::string> why_endless(const scheme::Program& program, Fuel effort) {
  const auto recurs = [&] { return symbolic::is_endless(link(program), effort); };
  if (!program.has_value() || !within_fuel(8 * effort, recurs)) return std::nullopt;
  return "the program has no value: a call leads to itself for ever";
}

// The evaluator keeps no code, so a result with a procedure or a free name is found again by
// reduction.
std::optional<std::pair<std::string, std::uint64_t>> as_code(const Input& input,
                                                             const scheme::Program& program) {
  if (has_effects(program)) return std::nullopt;
  Nicknames names;
  const Term result =
      simplified_program(with_definitions_inlined(input.linked(), program, names), 1'000'000);
  if (!result) return std::nullopt;
  names.erase(result);
  return {{write_term(result, {}, names), result->size}};
}

// Shows whole lines while the program runs: the first few at once, and then a page at a time.
class Transcript {
 public:
  Transcript(const Request& request, const Sink& sink)
      : sink_(sink), keeps_(request.options.flag("json") || request.host().both_forms) {}

  void add(const std::string& more) {
    meter.check_memory(text.size() + more.size());
    text += more;
    is_empty = false;
    if (more.find('\n') != std::string::npos && (shown_ < 256 || text.size() - printed > 8192))
      show();
  }
  void show(bool also_a_prompt = false) {
    const std::size_t end = also_a_prompt ? text.size() : text.rfind('\n') + 1;
    if (end <= printed) return;
    ++shown_;
    is_in_line = text[end - 1] != '\n';
    sink_(Printed{text.substr(printed, end - printed)});
    if (keeps_)
      printed = end;
    else
      text.erase(0, end);
  }

  std::string text;
  std::size_t printed = 0;
  bool is_empty = true;
  bool is_in_line = false;

 private:
  const Sink& sink_;
  bool keeps_;
  std::size_t shown_ = 0;
};

// What a program has printed is shown before it waits for input.
class Surroundings final : public scheme::World {
 public:
  Surroundings(Host& host, Transcript& transcript) : host_(host), transcript_(transcript) {}

  std::string input() override {
    transcript_.show(true);
    return host_.read_input().value_or("");
  }
  void complain(const std::string& text) override {
    transcript_.show();
    host_.write(Host::Stream::Messages, text);
  }
  double seconds() override {
    return std::chrono::duration<double>(std::chrono::system_clock::now().time_since_epoch())
        .count();
  }

 private:
  Host& host_;
  Transcript& transcript_;
};

// What was printed before a limit is kept.
scheme::Outcome outcome_of(const scheme::Program& program, const Request& request,
                           Transcript& transcript) try {
  Surroundings world(request.host(), transcript);
  const auto run = [&] {
    return request.options.text("via") == "equations"
               ? run_by_equations(program, &world)
               : runtime::run(
                     program, runtime::Collection::WhenNeeded,
                     [&](const std::string& text) { transcript.add(text); }, &world);
  };
  return unless_endless(run, [&](Fuel effort) {
    transcript.show();
    return why_endless(program, effort);
  });
} catch (const LimitReached& limit) {
  if (transcript.is_empty) throw;
  return {.ending = Ending::Host, .why = limit.what()};
}

void refuse_pure_options(const Options& options) {
  if (options.has("decode"))
    throw InputError(format("{@decode} is for Church's encodings; Scheme has numbers of its own"));
}

// The program writes the value of its last expression, unless that is unspecified.
scheme::Program printing_its_value(scheme::Program program) {
  const Term value = program.binders.fresh_variable(Name("result"));
  const Term writing = sequence(call_primitive("write", {value}), call_primitive("newline", {}));
  Term& last = program.forms.back().term;
  last =
      let_local(value, last,
                conditional(call_primitive("eq?", {value, unspecified()}), unspecified(), writing));
  return program;
}

void warn_of_what_javascript_lacks(Host& host, const scheme::Program& program) {
  std::set<std::string> lacking;
  for (const Form& form : program.forms) {
    for_each_node(form.term, [&](const Term& part) {
      if (part->is(Kind::Primitive) && primitive_of(part).is(Action::Host) &&
          primitive_of(part).ask == nullptr)
        lacking.insert(primitive_of(part).name);
      return true;
    });
  }
  if (!lacking.empty())
    note(host,
         "the JavaScript stops with an error if it comes to these, which need a full Scheme: " +
             joined({lacking.begin(), lacking.end()}, ", "));
}

Converted judged_against(const Request& request, const scheme::Program& source) {
  request.options.exclude("against", "emit style");
  scheme::Program target;
  target.read(open_source(request.host(), request.options.text("against"), true));
  Converted result{.language = Language::Scheme};
  Validation validation = verify_against(source, target, request.host().solver());
  result.procedures = validation.procedures;
  result.attest(std::move(validation.checks));
  if (result.checks->empty())
    throw InputError("the program defines no procedure, so there is nothing to compare");
  for (const Attestation& check : *result.checks)
    result.exit = worst(result.exit, exit_for(check.verdict));
  return result;
}

}  // namespace

void run_program(const Request& request, const Sink& sink) {
  refuse_pure_options(request.options);
  const Input& input = request.terms[0];
  const scheme::Program program = with_values_shown(input.as_program());
  Transcript transcript(request, sink);
  const scheme::Outcome outcome = outcome_of(program, request, transcript);
  Evaluated result{outcome.ending == Ending::Wrong ? Exit::Refuted : Exit::Undecided,
                   std::move(transcript.text) + outcome.output};
  result.printed = transcript.printed;
  result.is_in_line = transcript.is_in_line;
  if (outcome.ending == Ending::Value) {
    const Budget writing(limits_for_report());
    result.exit = Exit::Done;
    result.value = write_datum(outcome.value);
    result.size = outcome.value->size;
    result.is_shown = !is_constant(outcome.value, scheme::Type::Unspecified) ||
                      (transcript.is_empty && result.output.empty() && !input.operand.empty());
    result.is_shown = result.is_shown && (!input.is_file || !program.modules[0].has_language);
  }
  if (outcome.ending == Ending::Value ? runtime::has_procedure(outcome.value)
                                      : outcome.ending == Ending::FreeName && program.has_value()) {
    const Fuel effort = std::min<Fuel>(current_limits().fuel, 100'000'000);
    if (const auto code = within_fuel(effort, [&] { return as_code(input, program); }))
      std::tie(result.exit, result.value, result.size) =
          std::tuple(Exit::Done, code->first, code->second);
  }
  if (request.options.flag("summary"))
    result.value = "the value has " + counted(result.size, "node");
  if (result.exit == Exit::Done && outcome.ending == Ending::FreeName)
    note(request.host(), outcome.why + ", and so stays as it is");
  if (outcome.ending == Ending::FreeName) {
    std::vector<Warning> warnings = undefined_names_in(program, request.workspace.program, "");
    std::erase_if(warnings, [](const Warning& plain) { return plain.cause.ends_with("defined"); });
    warn(request.host(), warnings);
  }
  result.why = outcome.why;
  result.place = program.place(outcome.place);
  sink(std::move(result));
}

void run_program_tree(const Request& request, const Sink& sink) {
  if (request.options.flag("latex")) throw InputError(format("{@latex} does not typeset Scheme"));
  const Term term = request.terms[0].linked();
  sink(Grown{
      symbolic::tree_of(term, request.options.signature(), request.options.count("depth", 12))});
}

// A file stays a program. An expression becomes a procedure of its continuation, or is run and
// written.
void run_program_cps(const Request& request, const Sink& sink) {
  const Options& options = request.options;
  refuse_pure_options(options);
  const Input& input = request.terms[0];
  const CpsStyle style = options.choice<CpsStyle>("style").value_or(CpsStyle::OnePass);
  const std::optional<Language> language = options.choice<Language>("emit");
  if (options.has("against")) return sink(judged_against(request, input.as_program()));
  scheme::Program program = with_values_shown(input.as_program());
  if (program.has_value() && !input.is_file) {
    Term& last = program.forms.back().term;
    if (language)
      program = printing_its_value(program);
    else
      last = procedure({{}, last});
  }
  Converted result{.language = language.value_or(Language::Scheme)};
  if (language == Language::JavaScript) {
    warn_of_what_javascript_lacks(request.host(), program);
    result.code = emit_javascript(program, style);
  } else {
    result.code = write_program(with_hidden_definitions(to_cps(program, scheme::Manner::of(style))),
                                language ? Imports::Always : Imports::IfNeeded) +
                  "\n";
  }
  if (options.flag("verify")) {
    Validation validation =
        verify_cps(with_values_shown(input.as_program()), style, request.host().solver());
    result.procedures = validation.procedures;
    result.attest(std::move(validation.checks));
  }
  sink(std::move(result));
}

}  // namespace mutilde::commands
