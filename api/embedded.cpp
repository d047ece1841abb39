#include "api/embedded.hpp"

#include <filesystem>

namespace mutilde {

std::string EmbeddedHost::read_file(const std::string& path) {
  const auto found = files.find(identify(path));
  if (found == files.end())
    throw InputError(format("cannot read {}: it is not among the interpreter's files", path));
  return found->second;
}

std::string EmbeddedHost::draw(const std::string& /*dot*/, const std::string& /*format*/) {
  throw InputError("the library does not run Graphviz; write a .dot file");
}

std::string EmbeddedHost::identify(const std::string& path) {
  return files.contains(path) ? path : std::filesystem::path(path).lexically_normal().string();
}

commands::Options options_for(const Settings& settings) {
  commands::Options options;
  const auto take = [&](const char* name, auto member) {
    if (settings.*member != Settings().*member)
      options.assume(name, format("{}", settings.*member));
  };
  take("model", &Settings::model);
  take("responses", &Settings::responses);
  take("calculus", &Settings::calculus);
  take("strategy", &Settings::strategy);
  take("style", &Settings::style);
  take("steps", &Settings::steps);
  take("nodes", &Settings::nodes);
  if (settings.rank) options.assume("rank", format("{}", std::min(*settings.rank, 64U)));
  if (settings.fuel != Settings().fuel)
    options.assume("fuel", format("{}", std::min(settings.fuel, kEndlessFuel)));
  options.assume("memory",
                 format("{}", std::max(static_cast<double>(settings.memory_megabytes), 1e-6)));
  if (settings.timeout_seconds > 0)
    options.assume("timeout", format("{}", std::min(settings.timeout_seconds, 1e9)));
  return options;
}

void enter(const std::function<void()>& work) {
  try {
    deeper<call_on_segment>([&] {
      std::atomic<std::int64_t> account = 0;
      const Budget budget({.account = &account});
      work();
    });
  } catch (const InputError& cause) {
    Error error(EmbeddedHost().spell(cause.what()));
    error.line = cause.place ? cause.place->line : 0;
    error.column = cause.place ? cause.place->column : 0;
    throw Error(error);
  } catch (const LimitReached& cause) {
    Error error(EmbeddedHost().spell(cause.what()));
    error.is_limit = true;
    throw Error(error);
  }
}

}  // namespace mutilde
