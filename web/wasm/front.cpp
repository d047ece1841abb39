// The front for WebAssembly. A request is a list of words, each ended by a zero byte, of which the
// first says what is wanted. `web/src/engine.ts` is the other side.
#include "base/stack.hpp"
#include "cli/arguments.hpp"
#include "commands/repl.hpp"
#include "mutilde/mutilde.hpp"

extern "C" {
/// Returns the length of the answer; or, on failure, -1 less the length of the reason.
int host_ask(const char* what, std::size_t what_size, const char* first, std::size_t first_size,
             const char* second, std::size_t second_size);
void host_take(char* answer);
}

namespace mutilde::web {
namespace {

using commands::Exit;
using commands::Json;
using Words = std::vector<std::string>;

struct Answer {
  bool failed;
  std::string text;
};

Answer ask(std::string_view what, std::string_view first = {}, std::string_view second = {}) {
  const int size =
      host_ask(what.data(), what.size(), first.data(), first.size(), second.data(), second.size());
  Answer answer{size < 0, std::string(static_cast<std::size_t>(size < 0 ? -1 - size : size), '\0')};
  host_take(answer.text.data());
  return answer;
}

std::string demand(std::string_view what, std::string_view first, std::string_view second = {}) {
  Answer answer = ask(what, first, second);
  if (answer.failed) throw InputError(answer.text);
  return std::move(answer.text);
}

class ScriptHost final : public commands::Host, Solver {
 public:
  explicit ScriptHost(bool is_page) {
    around_options = {is_page ? "`" : "--", is_page ? "`" : ""};
    both_forms = is_page;
  }

  std::string read_file(const std::string& path) override { return demand("read", path); }
  void write_file(const std::string& path, const std::string& bytes) override {
    demand("write", path, bytes);
  }
  std::string draw(const std::string& dot, const std::string& format) override {
    return demand("draw", dot, format);
  }
  std::string identify(const std::string& path) override { return demand("identify", path); }
  void write(Stream stream, std::string_view text) override {
    web::ask(std::array{"text", "json", "messages"}[static_cast<std::size_t>(stream)], text);
  }
  void finish_statement(Exit exit) override {
    web::ask("finish", std::to_string(static_cast<int>(exit)));
  }
  void progress(std::uint64_t done, std::uint64_t total) override {
    web::ask("progress", format("{} of {}", grouped(done), grouped(total)));
  }
  Solver* solver() override { return this; }

  // With the operands and the options, the page can ask further questions about the same terms.
  void start_statement(const commands::Request& request, const Source& source, std::size_t begin,
                       std::size_t end) override {
    if (!both_forms) return;
    Json terms = Json::array();
    for (const commands::Input& input : request.terms)
      terms.add(input.source->slice(input.parsed->begin, input.parsed->end));
    Json options = Json::object();
    for (const commands::OptionInfo& option : commands::all_options()) {
      const std::string name(option.name);
      if (request.options.flag(name))
        options.add(name, option.value.empty() ? "" : request.options.text(name));
    }
    web::ask("start", Json::object({{"source", source.slice(begin, end)},
                                    {"line", source.place(begin).line},
                                    {"column", source.place(begin).column},
                                    {"terms", terms},
                                    {"options", options}})
                          .text());
  }

 private:
  std::optional<std::string> ask(const std::string& text,
                                 std::chrono::milliseconds patience) override {
    meter.check();
    Answer answer = web::ask("solve", text, std::to_string(patience.count()));
    is_missing_ = answer.failed && answer.text == "missing";
    return answer.failed ? std::nullopt : std::optional(std::move(answer.text));
  }
  [[nodiscard]] bool is_missing() const override { return is_missing_; }

  bool is_missing_ = false;
};

void converse(commands::Workspace& workspace) {
  commands::Repl repl(workspace);
  std::string statement;
  for (Answer line{}; !(line = ask("line", statement.empty() ? repl.prompt() : "...> ")).failed;) {
    statement += line.text + '\n';
    try {
      workspace.restart_clock();
      const Budget reading(workspace.reading_limits());
      if (repl.is_unfinished(statement)) continue;
      statement.pop_back();
      if (!repl.answer(std::exchange(statement, {}))) return;
    } catch (const std::exception&) {
      statement.clear();
      static_cast<void>(commands::Output(workspace, workspace.settings).report_failure());
    }
  }
}

Exit run_command(const Words& words, bool is_page) {
  const Budget whole(Limits::none());
  ScriptHost host(is_page);
  try {
    const cli::Arguments arguments = cli::parse_arguments(words);
    if (arguments.command == nullptr) {
      ask("text", arguments.reply);
      return Exit::Done;
    }
    commands::Workspace workspace(host, arguments.options);
    const Exit exit = invoke(arguments, workspace);
    if (arguments.command->name == "repl") converse(workspace);
    return exit;
  } catch (const std::exception&) {
    commands::Options options;
    if (std::ranges::count(words, "--json") > 0) options.add("json");
    return commands::Output(commands::Workspace(host, options), options).report_failure();
  }
}

Json vocabulary() {
  ScriptHost host(true);
  commands::Workspace workspace(host, {});
  Json words = Json::array();
  for (const std::string& word : commands::Repl(workspace).words()) words.add(word);
  for (const commands::OptionInfo& option : commands::all_options()) words.add(option.name);
  return words;
}

// The text, and then the name and the contents of each file.
Json interpret(const Words& words) {
  static Interpreter interpreter;
  for (std::size_t at = 1; at + 1 < words.size(); at += 2)
    interpreter.files()[words[at]] = words[at + 1];
  Json results = Json::array();
  for (const auto& [exit_code, text, json, messages] : interpreter.execute(words[0]))
    results.add(Json::object(
        {{"exitCode", exit_code}, {"text", text}, {"json", json}, {"messages", messages}}));
  return results;
}

std::string request_text;

}  // namespace

extern "C" [[gnu::visibility("default")]] char* reserve_request(std::size_t size) {
  request_text.assign(size, '\0');
  return request_text.data();
}

extern "C" [[gnu::visibility("default")]] int perform_request() {
  Words words;
  for (std::size_t at = 0; at < request_text.size(); at += words.back().size() + 1)
    words.emplace_back(request_text.data() + at);
  const std::string what = words.front();
  words.erase(words.begin());
  if (what == "command" || what == "page")
    return static_cast<int>(
        deeper<call_on_segment>([&] { return run_command(words, what == "page"); }));
  ask("json", (what == "vocabulary" ? vocabulary() : interpret(words)).text());
  return 0;
}

}  // namespace mutilde::web
