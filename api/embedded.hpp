// What the public functions and Interpreter share: a host that touches nothing, and the guard at
// each entry.
#pragma once

#include "base/stack.hpp"
#include "commands/workspace.hpp"
#include "mutilde/mutilde.hpp"

namespace mutilde {

class EmbeddedHost : public commands::Host {
 public:
  std::string read_file(const std::string& path) override;
  void write_file(const std::string& path, const std::string& bytes) override {
    files[path] = bytes;
  }
  std::string draw(const std::string& dot, const std::string& format) override;
  std::string identify(const std::string& path) override;
  void write(Stream /*stream*/, std::string_view /*text*/) override {}

  std::map<std::string, std::string> files;
};

/// The limits, and those other settings that are not the default.
commands::Options options_for(const Settings& settings);

/// Does the work on a stack and an account of its own, and turns failures into the public Error.
void enter(const std::function<void()>& work);

}  // namespace mutilde
