#include "cli/line_editor.hpp"

#include <histedit.h>
#include <langinfo.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <clocale>
#include <cstdio>
#include <cstdlib>

#include "base/error.hpp"
#include "base/text.hpp"
#include "cli/terminal.hpp"

namespace mutilde::cli {

struct LineEditor::Editing {
  std::function<std::vector<std::string>()> words;
  std::string prompt{};
  std::string history_file{};
  EditLine* editor = el_init("mutilde", stdin, stdout, stderr);
  History* past = history_init();
  HistEvent event{};
  bool pasting = false;

  static Editing& of(EditLine* editor) {
    void* self = nullptr;
    el_get(editor, EL_CLIENTDATA, &self);
    return *static_cast<Editing*>(self);
  }

  static char* show_prompt(EditLine* editor) { return of(editor).prompt.data(); }

  template <bool Begins>
  static unsigned char mark_paste(EditLine* editor, int /*key*/) {
    of(editor).pasting = Begins;
    return CC_NORM;
  }

  // In pasted text, a tab is a space.
  static unsigned char complete(EditLine* editor, int /*key*/) {
    const LineInfo* line = el_line(editor);
    const std::string before(line->buffer, line->cursor);
    const std::string stem = before.substr(before.find_last_of(" \t(),;<>|[]\\=.") + 1);
    std::vector<std::string> matches = of(editor).words();
    std::erase_if(matches, [&](const std::string& word) { return !word.starts_with(stem); });
    std::ranges::sort(matches);
    matches.erase(std::unique(matches.begin(), matches.end()), matches.end());
    // Where a terminal does not announce a paste, it shows in that more text is already waiting.
    pollfd input{STDIN_FILENO, POLLIN, 0};
    const bool abbreviated = stem.size() > 2 && matches.size() == 1;
    if (of(editor).pasting || matches.empty() || (!abbreviated && poll(&input, 1, 0) > 0)) {
      el_insertstr(editor, " ");
      return CC_REFRESH;
    }
    const std::string common(matches.front().begin(),
                             std::ranges::mismatch(matches.front(), matches.back()).in1);
    if (matches.size() > 1 && common == stem) {
      write_output("\n" + joined(matches, "  ") + "\n");
      return CC_REDISPLAY;
    }
    el_insertstr(editor, (common.substr(stem.size()) + (matches.size() == 1 ? " " : "")).c_str());
    return CC_REFRESH;
  }
};

LineEditor::LineEditor(std::function<std::vector<std::string>()> words) {
  if (isatty(STDIN_FILENO) == 0 || !output_is_terminal()) return;
  if (std::setlocale(LC_CTYPE, "") == nullptr || std::string_view(nl_langinfo(CODESET)) != "UTF-8")
    static_cast<void>(std::setlocale(LC_CTYPE, "C.UTF-8"));
  terminal_ = std::make_unique<Editing>(Editing{std::move(words)});
  Editing& terminal = *terminal_;
  el_set(terminal.editor, EL_CLIENTDATA, &terminal);
  el_set(terminal.editor, EL_PROMPT, Editing::show_prompt);
  el_set(terminal.editor, EL_EDITOR, "emacs");
  el_set(terminal.editor, EL_SIGNAL, 1);
  el_set(terminal.editor, EL_HIST, history, terminal.past);
  el_set(terminal.editor, EL_ADDFN, "complete", "Complete a word", Editing::complete);
  el_set(terminal.editor, EL_BIND, "^I", "complete", nullptr);
  el_set(terminal.editor, EL_ADDFN, "paste-begins", "Start of a paste", Editing::mark_paste<true>);
  el_set(terminal.editor, EL_ADDFN, "paste-ends", "End of a paste", Editing::mark_paste<false>);
  el_set(terminal.editor, EL_BIND, "\\e[200~", "paste-begins", nullptr);
  el_set(terminal.editor, EL_BIND, "\\e[201~", "paste-ends", nullptr);
  history(terminal.past, &terminal.event, H_SETSIZE, 1000);
  history(terminal.past, &terminal.event, H_SETUNIQUE, 1);
  if (const char* home = std::getenv("HOME")) {
    terminal.history_file = std::string(home) + "/.mutilde_history";
    history(terminal.past, &terminal.event, H_LOAD, terminal.history_file.c_str());
  }
}

LineEditor::~LineEditor() {
  if (!terminal_) return;
  if (!terminal_->history_file.empty())
    history(terminal_->past, &terminal_->event, H_SAVE, terminal_->history_file.c_str());
  el_end(terminal_->editor);
  history_end(terminal_->past);
}

std::optional<std::string> LineEditor::read(const std::string& prompt) {
  interrupted() = false;
  std::string line;
  if (!terminal_) {
    int character = 0;
    try {
      while ((character = std::getchar()) != EOF && character != '\n')
        line += static_cast<char>(character);
    } catch (const LimitReached&) {
      while (character != EOF && character != '\n') character = std::getchar();
      throw;
    }
    return character == EOF && line.empty() ? std::nullopt : std::optional(line);
  }
  terminal_->prompt = prompt;
  int length = 0;
  const char* kind = std::getenv("TERM");
  const bool brackets = kind != nullptr && std::string_view(kind) != "dumb";
  if (brackets) write_output("\x1b[?2004h");
  const char* typed = el_gets(terminal_->editor, &length);
  if (brackets) write_output("\x1b[?2004l");
  if (typed == nullptr) {
    write_output("\n");
    return interrupted() ? std::optional(line) : std::nullopt;
  }
  line = typed;
  if (line.ends_with('\n')) line.pop_back();
  if (!line.empty()) history(terminal_->past, &terminal_->event, H_ENTER, line.c_str());
  return line;
}

}  // namespace mutilde::cli
