// Hands results, pictures and messages to the host, as text for people or as JSON.
#pragma once

#include "commands/render/render.hpp"

namespace mutilde::commands {

class Output {
 public:
  /// Both must outlive this.
  Output(const Workspace& workspace, const Options& options);

  /// The result may report that a limit was reached. Returns its exit code.
  Exit write(const Result& result);
  /// Writes whichever of the two is wanted.
  void write(const std::string& text, const Json& object) const;
  void write_text(const std::string& lines) const;
  /// Reports the exception that is being handled.
  [[nodiscard]] Exit report_failure() const;

  View view;
  const bool wants_text;
  const bool wants_json;
  /// In a script: fields for each object, and the indentation of text.
  Json context = Json::object();
  std::string indent;
  Term last_term;  ///< The last result that was a term.

 private:
  void write_json(const Json& object) const;
  void write_json(const std::vector<Json>& objects) const;

  Host& host_;
  const Options& options_;
};

void note(Host& host, const std::string& text);
void warn(Host& host, const std::vector<Warning>& warnings);

/// In lower case, with its dot.
std::string suffix_of(const std::string& path);
/// "dot", "svg" or "png", by the suffix. Throws InputError.
std::string picture_format(const std::string& path);

}  // namespace mutilde::commands
