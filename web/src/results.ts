// A card for each statement, with its result and the ways to explore it.
import type { Client } from "./client";
import { button, code, element, fill } from "./dom";
import type { Report } from "./engine";
import * as explore from "./explore";
import { Subject } from "./subject";

interface Start {
  source: string;
  line: number;
  column: number;
  terms: string[];
  options: Record<string, string>;
}

interface Fields {
  statement?: string;
  verdict?: string;
  witness?: unknown;
  dot?: string | null;
  points?: number;
  instance?: { left: string; right: string };
}

function panelsFor(command: string, fields: Fields, subject: Subject): Record<string, explore.Panel> {
  const panels: Record<string, explore.Panel> = {};
  const { dot, points = 0 } = fields;
  const own = Object.entries(subject.options).filter(([name]) =>
    ["intersection", "has", "at", "explain", "style", "trace"].includes(name),
  );
  if (dot) panels.Picture = () => explore.picture(subject, dot);
  if (command === "denote" && points > 1 && points <= 1000 && !("value" in subject.options))
    panels.Diagram = explore.diagram;
  if (command === "check" && subject.terms.length === 1 && !dot)
    panels.Picture = async () =>
      explore.picture(subject, (await subject.ask<{ dot: string }>("check", { graph: "" })).json.dot);
  // No program has the `stop` of cbn-stop, so there the witness is shown in place of a test.
  const counterexample = subject.options.model === "cbn-stop" ? explore.witness : explore.emitted;
  if (fields.witness && subject.terms.length === 2)
    panels.Counterexample = counterexample(command === "below" ? command : "equal");
  if (subject.terms.length === 1) {
    Object.assign(panels, { Step: explore.stepper, Tree: explore.tree, CPS: explore.translations });
    if (subject.isScheme) panels.JavaScript = explore.emitted("cps");
  }
  if (
    !subject.isScheme &&
    ["denote", "equal", "below", "normalize", "type", "cps", "reduce"].includes(command)
  )
    panels.LaTeX = explore.formulas(command, Object.fromEntries(own));
  return panels;
}

/** What follows a statement, which may be wrong or in another language, has no bearing on it. */
function before({ line, column }: Start, files: Record<string, string>): Record<string, string> {
  const cut = (text: string): string => {
    const lines = text.split("\n", line);
    return [...lines.slice(0, -1), [...lines[line - 1]].slice(0, column - 1).join("")].join("\n");
  };
  return Object.fromEntries(Object.entries(files).map(([name, text]) => [name, cut(text)]));
}

/** Takes the reports of one run. */
export class Results {
  messages = "";
  private start?: Start;
  private heard = { text: "", json: "", messages: "" };
  private card?: HTMLElement;
  private cleared = false;

  constructor(
    private readonly list: HTMLElement,
    private readonly client: Client,
    private readonly files: Record<string, string>,
    private readonly goTo: (line: number) => void,
  ) {}

  /** The whole of a Scheme file is one statement. */
  startProgram(name: string): void {
    this.take("start", JSON.stringify({ source: name, terms: [], options: { scheme: "" } }));
  }

  take(report: Report, text: string): void {
    if (report === "start") {
      this.start = JSON.parse(text) as Start;
      this.open(this.start.source).append(element("p", "hint", "running …"));
    } else if (report === "finish") {
      this.finish(Number(text));
    } else if (report === "progress") {
      this.card?.querySelector(".hint")?.replaceChildren(`running … ${text}`);
    } else {
      this.heard[report] += text;
      if (report === "text") this.showSoFar();
    }
  }

  finish(exit: number): void {
    const { start, heard } = this;
    this.clear();
    const card = this.card ?? (heard.messages === "" ? undefined : this.open(""));
    this.messages += heard.messages + (exit === 1 ? heard.text : "");
    this.start = this.card = undefined;
    this.heard = { text: "", json: "", messages: "" };
    if (!card) return;
    const fields = JSON.parse(heard.json.split("\n")[0] || "{}") as Fields;
    card.dataset.exit = String(exit);
    for (const passing of card.querySelectorAll(".hint, .so-far")) passing.remove();
    if (start?.line)
      card.querySelector("header")?.prepend(button(String(start.line), () => this.goTo(start.line)));
    if (heard.text !== "" && !fields.dot) card.append(code(heard.text, "result"));
    if (heard.messages !== "") card.append(code(heard.messages, "message"));
    if (start && exit !== 2) this.addPanels(card, start, fields);
  }

  /** The last of what a program has printed, while it runs. */
  private showSoFar(): void {
    this.card?.querySelector(".so-far")?.remove();
    this.card?.append(element("pre", "so-far", this.heard.text.slice(-4000)));
  }

  /** The old results stay until there are new ones. */
  private clear(): void {
    if (!this.cleared) this.list.replaceChildren();
    this.cleared = true;
  }

  private open(source: string): HTMLElement {
    this.clear();
    this.card = element("article", "card", element("header", "", element("code", "", source.slice(0, 400))));
    this.list.append(this.card);
    return this.card;
  }

  private addPanels(card: HTMLElement, start: Start, fields: Fields): void {
    const texts = fields.instance ? [fields.instance.left, fields.instance.right] : start.terms;
    const isFile = Object.hasOwn(this.files, start.source);
    const terms = isFile ? [["-f", start.source]] : texts.map((text) => [text]);
    const subject = new Subject(
      this.client,
      () => (isFile ? this.files : before(start, this.files)),
      terms,
      start.options,
    );
    const actions = element("div", "actions");
    const place = element("div", "panel");
    for (const [label, panel] of Object.entries(panelsFor(fields.statement ?? "", fields, subject))) {
      const toggle = button(label, async () => {
        const opens = toggle.ariaExpanded !== "true";
        for (const other of actions.children) other.ariaExpanded = String(opens && other === toggle);
        await fill(place, async () => (opens ? panel(subject) : []));
      });
      toggle.ariaExpanded = "false";
      actions.append(toggle);
    }
    card.append(actions, place);
    if (fields.dot) actions.querySelector("button")?.click();
  }
}
