// The editor: highlighting, completion, λ for a backslash, and messages in their places.
import { type CompletionContext, type CompletionResult, autocompletion } from "@codemirror/autocomplete";
import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from "@codemirror/language";
import { scheme } from "@codemirror/legacy-modes/mode/scheme";
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { Compartment, Prec } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { basicSetup } from "codemirror";

export type Language = "script" | "scheme";

const statementWord =
  /^(?:assert|below|calculus|check|cps|denote|domain|equal|import|law|machine|normalize|rec|reduce|rule|rules|set|translate|tree|type|with)$/;
const termWord = /^(?:catch|in|let|mu|throw)$/;

function scriptToken(stream: StringStream): string | null {
  if (stream.match(/^(?:--|#\s).*/)) return "comment";
  if (stream.match(/^"[^"]*"?/)) return "string";
  if (stream.match(/^\d+/)) return "number";
  if (stream.match(/^(?:[\\λμ]|->>|==|!=|<=|::|=>)/)) return "operator";
  if (stream.match(/^\?\w+/)) return "string";
  if (stream.match(/^[\p{L}_][\p{L}\d_']*/u)) {
    if (termWord.test(stream.current())) return "operator";
    return statementWord.test(stream.current()) ? "keyword" : null;
  }
  stream.next();
  return null;
}

const languages = {
  script: StreamLanguage.define({
    token: scriptToken,
    languageData: { commentTokens: { line: "--" }, closeBrackets: { brackets: ["("] } },
  }),
  scheme: StreamLanguage.define(scheme),
};

const colours = HighlightStyle.define([
  { tag: tags.comment, color: "var(--faint)" },
  { tag: [tags.keyword, tags.standard(tags.variableName)], color: "var(--accent)", fontWeight: "600" },
  { tag: tags.operator, color: "var(--refuted)" },
  { tag: [tags.number, tags.string, tags.atom], color: "var(--done)" },
]);

export class Editor {
  vocabulary: string[] = [];
  private language: Language = "script";
  private readonly mode = new Compartment();
  private readonly view: EditorView;

  constructor(parent: HTMLElement, onEdit: () => void, onRun: () => void) {
    this.view = new EditorView({
      parent,
      extensions: [
        Prec.highest(keymap.of([{ key: "Mod-Enter", run: () => (onRun(), true) }])),
        basicSetup,
        this.mode.of(languages.script),
        syntaxHighlighting(colours),
        autocompletion({ override: [(context) => this.completions(context)] }),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ "aria-label": "The program" }),
        EditorView.updateListener.of((update) => update.docChanged && onEdit()),
        EditorView.inputHandler.of((view, from, to, text) => {
          // In Scheme, #\a is a character.
          if (text !== "\\" || this.language === "scheme" || view.state.sliceDoc(from - 1, from) === "#")
            return false;
          view.dispatch({
            changes: { from, to, insert: "λ" },
            selection: { anchor: from + 1 },
            userEvent: "input.type",
          });
          return true;
        }),
      ],
    });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** It can be undone, like any edit. */
  load(text: string, language: Language): void {
    this.language = language;
    this.view.dispatch({
      changes: text === this.text ? [] : { from: 0, to: this.view.state.doc.length, insert: text },
      effects: this.mode.reconfigure(languages[language]),
    });
  }

  goTo(line: number): void {
    const { doc } = this.view.state;
    this.view.dispatch({
      selection: { anchor: doc.line(Math.min(line, doc.lines)).from },
      scrollIntoView: true,
    });
    this.view.focus();
  }

  /** Marks each message that starts with a place in this file. */
  mark(messages: string, file: string): void {
    const { doc } = this.view.state;
    const marks: Diagnostic[] = [];
    for (const [, name, line, column, severity, message] of messages.matchAll(
      /^([\w.]+):(\d+):(\d+): (error|warning|goes wrong): (.*)$/gm,
    )) {
      if (name !== file || Number(line) > doc.lines) continue;
      const { from: start, to: end, text } = doc.line(Number(line));
      const before = [...text].slice(0, Number(column) - 1).join("").length;
      const length = /^[\p{L}\d_']+/u.exec(text.slice(before))?.[0].length ?? 1;
      marks.push({
        from: start + before,
        to: Math.min(start + before + length, end),
        severity: severity === "warning" ? "warning" : "error",
        message,
      });
    }
    this.view.dispatch(setDiagnostics(this.view.state, marks));
  }

  private completions(context: CompletionContext): CompletionResult | null {
    const word = context.matchBefore(/[A-Za-z][\w'/?!-]*/);
    if (!word || (word.text.length < 3 && !context.explicit)) return null;
    const own = this.text.match(/[A-Za-z][\w'/?!-]{2,}/g) ?? [];
    const words = new Set([...(this.language === "script" ? this.vocabulary : []), ...own]);
    if (words.delete(word.text) && !context.explicit && this.vocabulary.includes(word.text)) return null;
    return { from: word.from, options: [...words].map((label) => ({ label })) };
  }
}
