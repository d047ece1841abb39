#include "api/embedded.hpp"
#include "commands/script.hpp"

namespace mutilde {

struct Interpreter::State final : EmbeddedHost {
  explicit State(const Settings& settings) : workspace(*this, options_for(settings)) {
    both_forms = true;
  }

  void write(Stream stream, std::string_view text) override {
    std::array{&current.text, &current.json, &current.messages}[static_cast<std::size_t>(stream)]
        ->append(text);
  }

  void finish_statement(commands::Exit exit) override {
    current.exit_code = static_cast<int>(exit);
    if (current.text.empty() && exit != commands::Exit::Done)
      std::swap(current.text, current.messages);
    results.push_back(std::exchange(current, {}));
  }

  commands::Workspace workspace;
  Result current;
  std::vector<Result> results;
};

Interpreter::Interpreter(const Settings& settings) {
  enter([&] { state_ = std::make_unique<State>(settings); });
}
Interpreter::Interpreter(Interpreter&& other) noexcept = default;
Interpreter& Interpreter::operator=(Interpreter&& other) noexcept = default;
Interpreter::~Interpreter() = default;

std::vector<Interpreter::Result> Interpreter::execute(std::string_view text) {
  commands::Workspace& workspace = state_->workspace;
  enter([&] {
    try {
      workspace.restart_clock();
      const Budget reading(workspace.reading_limits());
      commands::ScriptRunner(workspace).run(std::make_shared<const Source>("<text>", text),
                                            commands::Manner::Script);
    } catch (const std::exception&) {
      state_->finish_statement(commands::Output(workspace, workspace.settings).report_failure());
    }
  });
  return std::exchange(state_->results, {});
}

std::map<std::string, std::string>& Interpreter::files() { return state_->files; }

}  // namespace mutilde
