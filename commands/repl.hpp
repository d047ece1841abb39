// The lines of an interactive front: statements and directives.
#pragma once

#include "commands/output.hpp"

namespace mutilde::commands {

class Repl {
 public:
  explicit Repl(Workspace& workspace) : workspace_(workspace) {}

  /// Returns false if the line says to leave. What it throws leaves the workspace as it was.
  bool answer(const std::string& typed);
  [[nodiscard]] std::string prompt() const;
  /// The declaration of a calculus may run over several lines, and so may Scheme.
  [[nodiscard]] bool is_unfinished(const std::string& text) const;
  /// For completion.
  [[nodiscard]] std::vector<std::string> words() const;

  bool undecided = false;  ///< Whether any statement was.

 private:
  void say(const std::string& text) const;
  [[nodiscard]] std::string with_colon(const std::string& line) const;
  void obey(const std::string& name, const std::string& argument);
  void help(const std::string& topic) const;
  void list_names() const;
  void adjust(const std::string& name, const std::string& value);
  void load(const std::string& path);
  void start_stepping(const std::string& text);
  void offer_steps(const Term& term);

  Workspace& workspace_;
  Calculus stepping_in_{};
  Term stepping_from_;
  Input stepping_input_;
  std::vector<Reduct> choices_;
};

}  // namespace mutilde::commands
