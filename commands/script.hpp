// Runs scripts.
#pragma once

#include "commands/statement.hpp"

namespace mutilde::commands {

class ScriptRunner {
 public:
  explicit ScriptRunner(Workspace& workspace) : workspace_(workspace) {}

  /// Runs every statement. Bad input is thrown as InputError, and ends the run.
  Exit run(const std::shared_ptr<const Source>& source, Manner manner);
  Exit run_file(const std::string& path);
  /// Takes only the definitions and calculi of a file, and does nothing if it has been taken
  /// before.
  void load(const std::string& path);

 private:
  Exit run_text(const std::shared_ptr<const Source>& source, Manner manner, bool definitions_only);
  Exit with_file(const std::string& path, bool definitions_only);
  Exit with_scheme_file(const std::shared_ptr<const Source>& source, bool definitions_only);
  Json apply(const Statement& statement, const std::shared_ptr<const Source>& source, Manner manner,
             bool definitions_only);
  Exit execute(const Statement& statement, const Source& source, Manner manner, std::size_t line);

  void watch_order(const Statement& statement, const std::shared_ptr<const Source>& source,
                   Manner manner);

  Workspace& workspace_;
  std::vector<std::pair<std::string, std::string>>
      importing_;  ///< Each open file's real path, and its name.
  bool wrote_ = false;
};

}  // namespace mutilde::commands
