// libFuzzer's entry. MUTILDE_FUZZ_TARGET chooses the parser: term, script, binary, element or
// scheme. Each may refuse its input, and what it accepts must print to something that parses back
// to the same. With verify, the input is a verdict, and one that is accepted must not be refuted.
#include <cstdlib>

#include "api/embedded.hpp"
#include "commands/scheme_in_scripts.hpp"
#include "commands/statement.hpp"
#include "commands/stored.hpp"
#include "domains/element_type.hpp"
#include "scheme/cps/javascript.hpp"
#include "scheme/machine/run.hpp"
#include "scheme/search/judgement.hpp"
#include "scheme/syntax/writer.hpp"
#include "semantics/models/registry.hpp"
#include "syntax/binary.hpp"
#include "tests/support/verdicts.hpp"

namespace {
using namespace mutilde;

void round_trip(const Term& term) {
  for (const Alphabet alphabet : {Alphabet::Ascii, Alphabet::Unicode}) {
    try {
      if (parse_whole(Source("", print(term, {alphabet})), {}).term != term) std::abort();
    } catch (const InputError&) {
      std::abort();
    }
  }
}

void terms(const Source& source) {
  try {
    for (const Parsed& parsed : parse_lam_file(source, {})) round_trip(parsed.term);
  } catch (const InputError&) {
    const Names names = source.text().size() % 2 == 0 ? Names::Words : Names::Letters;
    round_trip(parse_whole(source, prelude(), names).term);
  }
}

void script(const std::shared_ptr<const Source>& source) {
  EmbeddedHost host;
  commands::Workspace workspace(host, {});
  Tokens tokens(*source, Dialect::Script, Names::Words,
                scheme_in(*source, false, commands::Manner::Interactive));
  while (!tokens.at(Symbol::End)) {
    const commands::Statement statement =
        commands::parse_statement(tokens, source, workspace, commands::Manner::Interactive);
    if (const auto* definition = std::get_if<commands::Definition>(&statement.content)) {
      for (const auto& [name, input] : definition->names)
        workspace.define({source, name.begin}, name.name, input.term());
    }
    if (const auto* declared = std::get_if<commands::Declaration>(&statement.content))
      workspace.declare({source, statement.begin}, declared->calculus);
  }
}

void element(const Source& source, std::size_t choice) {
  const bool by_value = choice % 2 == 1;
  const Domain domain{by_value ? Passing::ByValue : Passing::ByName,
                      choice / 2 % 2 == 0 ? Responses::chain(3) : Responses::powerset(3),
                      static_cast<Carrier>(choice / 4 % (by_value ? 4 : 3))};
  const Element read = choice / 16 % 2 == 0 ? parse_element(source, domain)
                                            : element_of(intersection::read(source), domain);
  intersection::Table table;
  const intersection::Id type = type_of(read, domain, table);
  if (element_of(intersection::read(Source("", write(table, type))), domain) != read) std::abort();
  for (const ElementForm form : {ElementForm::Json, ElementForm::Unicode, ElementForm::Ascii}) {
    if (parse_element(Source("", print(read, domain, form)), domain) != read) std::abort();
  }
}

// A program is also run, and translated in both ways.
void program(const std::shared_ptr<const Source>& source) {
  scheme::Program read;
  read.read(source);
  try {
    scheme::read_program(write_program(read));
    scheme::read_program(
        write_program(with_hidden_definitions(to_cps(read, {})), scheme::Imports::Always));
  } catch (const InputError&) {
    std::abort();
  }
  emit_javascript(read, CpsStyle::Fischer);
  runtime::run(read, runtime::Collection::Always);
}

// Open unless it is a plain claim that the search decides.
Verdict decided(const commands::Stored& json, bool below) {
  const Model& model = find_model(json["model"].get<std::string>());
  if (!json["left"].is_string() || !json["right"].is_string() || json.contains("notation"))
    return Verdict::Open;
  if (!model.has_data())
    return compare(commands::term_in(json["left"]), commands::term_in(json["right"]), model,
                   below ? Relation::Below : Relation::Equal, Shrinking::Off, 20'000)
        .verdict;
  const auto side = [&](const char* name) {
    return link(scheme::read_program(json[name].get<std::string>()));
  };
  const commands::Stored text = json.value("signature", commands::Stored());
  const scheme::Signature signature =
      scheme::read_signature(Source("", text.is_null() ? "any" : text.get<std::string>()));
  const auto assumes = json.value("assumes", symbolic::Outside().assumptions());
  const symbolic::Outside outside{std::ranges::count(assumes, "values") == 0,
                                  std::ranges::count(assumes, "no-jumps") > 0};
  const symbolic::Judgement judgement =
      symbolic::judge({{side("left"), side("right")}, below, &signature, outside}, nullptr, 50'000);
  if (judgement.proof) return Verdict::Holds;
  return judgement.counterexample ? Verdict::Fails : Verdict::Open;
}

void verdict(const std::string& text) {
  const commands::Stored json = commands::Stored::parse(text, nullptr, false);
  if (verify_text(text, 300'000) != "holds" || !json.is_object()) return;
  const std::string word = json["verdict"];
  if (word == "valid" || word == "refuted") return;
  const bool holds = word == "equal" || word == "below";
  if (decided(json, word.ends_with("below")) == (holds ? Verdict::Fails : Verdict::Holds))
    std::abort();
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer fixes the name.
extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
  static const char* const chosen = std::getenv("MUTILDE_FUZZ_TARGET");
  const std::string_view target = chosen != nullptr ? chosen : "term";
  try {
    const Budget budget(Limits{.fuel = 300'000, .memory = 200U << 20U});
    const auto source = std::make_shared<const Source>("", std::string_view(bytes, size));
    if (target == "term") terms(*source);
    if (target == "script") script(source);
    if (target == "scheme") program(source);
    if (target == "verify") verdict({bytes, size});
    if (target == "binary") {
      const std::string bits = unpack_binary("", {bytes, size});
      if (print_binary(parse_binary(Source("", bits))[0].term) != bits) std::abort();
    }
    if (target == "element") element(*source, size);
  } catch (const InputError&) {
    return 0;
  } catch (const LimitReached&) {
    return 0;
  }
  return 0;
}
