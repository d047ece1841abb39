#include "commands/script.hpp"

#include <algorithm>
#include <filesystem>

#include "base/text.hpp"
#include "commands/scheme_in_scripts.hpp"
#include "commands/term_files.hpp"

namespace mutilde::commands {
namespace {

constexpr std::size_t kDeepestImport = 200;

std::vector<Input> terms_of(const Statement& statement) {
  if (const auto* use = std::get_if<Use>(&statement.content)) return use->request.terms;
  std::vector<Input> terms;
  if (const auto* definition = std::get_if<Definition>(&statement.content)) {
    for (const auto& [name, term] : definition->names) terms.push_back(term);
  }
  return terms;
}

// `..` after a link leads out of its target, so a path is tidied only if that keeps its file.
void turn_scheme_on(Options& options) {
  options.erase("model");
  options.erase("calculus");
  options.assume("scheme", "on");
}

std::string on_one_line(const std::string& text) {
  std::vector<std::string> lines = split(text, '\n');
  return joined(lines, " ");
}

}  // namespace

Exit ScriptRunner::run(const std::shared_ptr<const Source>& source, Manner manner) {
  return run_text(source, manner, false);
}

Exit ScriptRunner::run_file(const std::string& path) { return with_file(path, false); }

void ScriptRunner::load(const std::string& path) { with_file(path, true); }

Exit ScriptRunner::with_file(const std::string& path, bool definitions_only) {
  const std::string real = workspace_.host->identify(path);
  const auto open =
      std::ranges::find(importing_, real, &std::pair<std::string, std::string>::first);
  if (open != importing_.end()) {
    std::string chain;
    for (auto file = open; file != importing_.end(); ++file) chain += file->second + " imports ";
    throw InputError("the imports form a cycle: " + chain + path);
  }
  if (importing_.size() == kDeepestImport)
    throw InputError("imports are nested more than 200 deep");
  if (definitions_only && workspace_.imported.contains(real)) return Exit::Done;
  const bool may_be_scheme = workspace_.settings.reads_scheme() && suffix_of(path) != ".mu";
  std::shared_ptr<const Source> source = open_source(*workspace_.host, path, may_be_scheme);
  const bool is_scheme =
      is_scheme_file(path) || (may_be_scheme && !is_foreign(*source) && !has_statements(*source));
  if (may_be_scheme && !is_scheme)
    source =
        std::make_shared<const Source>(source->name(), source->slice(0, source->text().size()));
  importing_.emplace_back(real, path);
  const bool foreign = is_foreign(*source);
  if (foreign) define_stem(source, workspace_);
  Exit exit = Exit::Done;
  if (is_scheme)
    exit = with_scheme_file(source, definitions_only);
  else if (!foreign)
    exit = run_text(source, Manner::Script, definitions_only);
  importing_.pop_back();
  workspace_.imported.insert(real);
  return exit;
}

Exit ScriptRunner::with_scheme_file(const std::shared_ptr<const Source>& source,
                                    bool definitions_only) {
  Request request{workspace_, {}};
  if (!definitions_only) request.terms.push_back(workspace_.scheme_input(source));
  workspace_.add_scheme(source);
  if (definitions_only) return Exit::Done;
  turn_scheme_on(workspace_.settings);
  request.options.inherit(workspace_.settings, find_command("normalize")->options);
  Output out(workspace_, request.options);
  try {
    return perform(find_command("normalize"), request, out);
  } catch (const LimitReached&) {
    return out.report_failure();
  }
}

// A name means what it meant when it was read, so one that is defined later, or by the very
// definition that uses it, is still free or the prelude's.
void ScriptRunner::watch_order(const Statement& statement,
                               const std::shared_ptr<const Source>& source, Manner manner) {
  const auto* definition = std::get_if<Definition>(&statement.content);
  for (const Input& input : terms_of(statement)) {
    for (const Mention& mention : input.parsed->mentions) {
      const bool again = definition != nullptr && mention.name == definition->names[0].first.name &&
                         input.term()->is(Kind::Lambda);
      const bool counts = definition != nullptr || (manner == Manner::Script && !mention.defined &&
                                                    letters_of(mention.name).size() > 1);
      if (again || (counts && !workspace_.origins.contains(mention.name)))
        workspace_.early_uses.insert_or_assign(mention.name,
                                               Workspace::Origin{source, mention.offset});
    }
  }
  if (definition == nullptr) return;
  for (const auto& [name, input] : definition->names) {
    const auto use = workspace_.early_uses.extract(name.name);
    if (!use || use.mapped().source->name() != source->name()) continue;
    const auto& [text, offset] = use.mapped();
    std::string meant =
        workspace_.origins.contains(name.name) ? "the earlier one" : "the prelude's";
    if (!workspace_.definitions.contains(name.name)) meant = "a free variable";
    const bool itself = text == source && offset >= statement.begin;
    warn(
        *workspace_.host,
        {{format(itself ? "a definition is not recursive, so this '{0}' is {1}; write `rec {0} = …`"
                        : "'{0}' is defined only later, so here it is {1}; define it first, or "
                          "both at once with `rec f = …, g = …`",
                 name.name.text(), meant),
          text->place(offset)}});
  }
}

// Changes the workspace, and returns the statement's JSON; or null, if the statement is to be
// executed.
Json ScriptRunner::apply(const Statement& statement, const std::shared_ptr<const Source>& source,
                         Manner manner, bool definitions_only) {
  const auto again =
      manner == Manner::Interactive ? Workspace::Again::Replace : Workspace::Again::Refuse;
  if (const auto* definition = std::get_if<Definition>(&statement.content)) {
    Json names = Json::array();
    for (const auto& [name, input] : definition->names) {
      workspace_.define({source, name.begin}, name.name, input.term(), again);
      names.add(name.name.text());
    }
    Json json = Json::object(
        {{"statement", "definition"}, {"name", definition->names[0].first.name.text()}});
    return definition->names.size() > 1 ? json.add("names", names) : json;
  }
  if (const auto* declaration = std::get_if<Declaration>(&statement.content)) {
    workspace_.declare({source, statement.begin}, declaration->calculus, again);
    return Json::object({{"statement", "calculus"}, {"name", declaration->calculus.name}});
  }
  if (const auto* import = std::get_if<Import>(&statement.content)) {
    load(beside(*workspace_.host, source->name(), import->path));
    if (is_scheme_file(import->path) && !definitions_only) turn_scheme_on(workspace_.settings);
    return Json::object({{"statement", "import"}, {"file", import->path}});
  }
  const auto* use = std::get_if<Use>(&statement.content);
  if (std::holds_alternative<SchemeText>(statement.content) ||
      (definitions_only && use != nullptr && use->is_bare)) {
    workspace_.add_scheme(source, statement.begin, statement.end);
    return Json::object({{"statement", "scheme"}});
  }
  const auto* setting = std::get_if<Setting>(&statement.content);
  if (setting == nullptr) return {};
  if (!definitions_only && (setting->name != "letters" || manner == Manner::Interactive)) {
    Options changed = workspace_.settings;
    if (setting->name == "scheme" && setting->value != "off") turn_scheme_on(changed);
    changed.erase(setting->name);
    changed.add(setting->name, setting->value);
    if (manner == Manner::Interactive) static_cast<void>(changed.model());
    workspace_.settings = std::move(changed);
  }
  return Json::object({{"statement", "set"}, {"name", setting->name}, {"value", setting->value}});
}

Exit ScriptRunner::execute(const Statement& statement, const Source& source, Manner manner,
                           std::size_t line) {
  auto [command, request, is_bare] = std::get<Use>(statement.content);
  Options settings = workspace_.settings;
  const bool in_scheme = !request.terms.empty() && request.terms[0].program;
  if (in_scheme && !settings.reads_scheme()) turn_scheme_on(settings);
  request.options.inherit(settings, command != nullptr ? command->options : assertion_options());
  workspace_.host->start_statement(request, source, statement.begin, statement.end);
  Output out(workspace_, request.options);
  const std::string_view name = command != nullptr ? command->name : "assert";
  if (out.wants_json)
    out.context = Json::object(
        {{"statement", is_bare && manner == Manner::Script ? "scheme" : name}, {"line", line}});
  if (manner == Manner::Script && !out.wants_json) {
    out.write_text((std::exchange(wrote_, true) ? "\n" : "") +
                   out.view.bold(on_one_line(source.slice(
                       statement.begin, std::min(statement.end, statement.begin + 2000)))));
    out.indent = "  ";
  }
  try {
    const Exit exit = perform(command, request, out);
    if (is_bare && in_scheme && exit == Exit::Done)
      workspace_.add_scheme(request.terms[0].source, request.terms[0].parsed->begin,
                            request.terms[0].parsed->end);
    if (const Name it("it"); manner == Manner::Interactive && out.last_term &&
                             !out.last_term->has(HasPair) && !in_scheme &&
                             !workspace_.origins.contains(it))
      workspace_.definitions.define_for_input(it, out.last_term);
    return exit;
  } catch (const LimitReached&) {
    return out.report_failure();
  }
}

Exit ScriptRunner::run_text(const std::shared_ptr<const Source>& source, Manner manner,
                            bool definitions_only) {
  Host& host = *workspace_.host;
  std::optional<Budget> reading(std::in_place, workspace_.reading_limits());
  Tokens tokens(
      *source, Dialect::Script,
      manner == Manner::Interactive ? workspace_.settings.names() : workspace_.names_in_files,
      scheme_in(*source, !definitions_only && workspace_.settings.reads_scheme(), manner));
  Exit exit = Exit::Done;
  std::size_t line = 1;
  for (std::size_t counted_to = 0; !tokens.at(Symbol::End);) {
    if (host.interrupted()) throw LimitReached(Limit::Cancelled, "interrupted");
    if (tokens.accept(Symbol::Semicolon)) continue;
    reading.emplace(workspace_.reading_limits());
    const Statement statement = parse_statement(tokens, source, workspace_, manner);
    for (; counted_to < statement.begin; ++counted_to)
      line += source->text()[counted_to] == '\n' ? 1U : 0U;

    warn(*workspace_.host, statement.warnings);
    watch_order(statement, source, manner);
    try {
      Json applied = apply(statement, source, manner, definitions_only);
      if (definitions_only) continue;
      const auto* use = std::get_if<Use>(&statement.content);
      const Exit own = use != nullptr ? execute(statement, *source, manner, line) : Exit::Done;
      if (use != nullptr)
        workspace_.restart_clock();
      else
        Output(workspace_, workspace_.settings).write("", applied.add("line", line));
      host.finish_statement(own);
      if (own != Exit::Refuted || use->command == nullptr)
        exit = worst(exit, own);  // Only an assertion can fail.
    } catch (InputError& error) {
      if (!error.place) error.place = source->place(statement.begin);
      throw;
    }
  }
  return exit;
}

}  // namespace mutilde::commands
