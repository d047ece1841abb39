// Reads lines: on a terminal with editing, history and completion (libedit), and otherwise plainly.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace mutilde::cli {

class LineEditor {
 public:
  /// `words` gives what the word at the cursor may be completed to.
  explicit LineEditor(std::function<std::vector<std::string>()> words);
  ~LineEditor();
  LineEditor(const LineEditor&) = delete;
  LineEditor& operator=(const LineEditor&) = delete;

  [[nodiscard]] bool interactive() const { return terminal_ != nullptr; }
  /// Nothing at the end of the input. Ctrl-C gives an empty line.
  std::optional<std::string> read(const std::string& prompt);

 private:
  struct Editing;
  std::unique_ptr<Editing> terminal_;
};

}  // namespace mutilde::cli
