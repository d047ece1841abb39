// The ways to look further into a result. Each makes the contents of a panel.
import { button, code, element, fill, makePressable, saveButton } from "./dom";
import { runner } from "./sandbox";
import type { Subject } from "./subject";

export type Panel = (subject: Subject) => Promise<Node[]>;

export async function picture(subject: Subject, dot: string): Promise<[HTMLElement, HTMLElement]> {
  const text = await subject.client.draw(dot);
  const drawn = new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
  return [element("div", "picture", drawn), element("div", "actions", saveButton("picture.svg", text))];
}

export const diagram: Panel = async (subject) => {
  const { json } = await subject.ask<{ dot: string; rank: number }>("denote", { hasse: "" });
  const listed = await subject.ask<{ elements: unknown[] }>("domain", { list: "", rank: String(json.rank) }, [
    ["K"],
  ]);
  const [drawing, actions] = await picture(subject, json.dot);
  const why = element("div", "why", "Choose a point, to see why the term answers there or does not.");
  why.setAttribute("aria-live", "polite");
  for (const node of drawing.querySelectorAll<SVGElement>("g.node")) {
    const point = listed.json.elements[Number(node.querySelector("title")?.textContent.slice(1))];
    const type =
      node.querySelector("a")?.getAttribute("xlink:title") ?? node.querySelector("text")?.textContent ?? "";
    makePressable(node, type, () => {
      drawing.querySelector(".chosen")?.classList.remove("chosen");
      node.classList.add("chosen");
      return fill(why, async () => {
        const { text } = await subject.ask("denote", { at: JSON.stringify(point), explain: "" });
        return [code(`On the continuation ${type}, the response is ${text}`)];
      });
    });
  }
  return [drawing, why, actions];
};

interface Redex {
  rule: string;
  marked: string;
  shown: string;
}

/** The term, in which each redex can be pressed. An inner one lies on top of those around it. */
function withRedexes(shown: string, redexes: Redex[], take: (redex: Redex) => void): HTMLElement[] {
  const fits = (redex: Redex): boolean => redex.marked.replace(/[«»]/g, "") === shown;
  const spans = redexes
    .filter(fits)
    .map((redex) => ({ redex, from: redex.marked.indexOf("«"), to: redex.marked.indexOf("»") - 1 }))
    .sort((one, other) => one.from - other.from || other.to - one.to);
  const write = (parent: HTMLElement, from: number, to: number): HTMLElement => {
    while (spans.length > 0 && spans[0].from < to) {
      const [span] = spans.splice(0, 1);
      const inner = write(element("span", "redex"), span.from, span.to);
      inner.title = span.redex.rule;
      makePressable(inner, `${span.redex.rule}: ${inner.textContent}`, () => take(span.redex));
      parent.append(shown.slice(from, span.from), inner);
      from = span.to;
    }
    parent.append(shown.slice(from, to));
    return parent;
  };
  const hidden = redexes
    .filter((redex) => !fits(redex))
    .map((redex) => button(`${redex.rule}: ${redex.marked}`, () => take(redex)));
  return [write(element("pre", "term"), 0, shown.length), element("div", "actions", ...hidden)];
}

export const stepper: Panel = async (subject) => {
  const past = element("ol", "steps");
  const now = element("div");
  const offer = async (terms: string[][], options: Record<string, string>): Promise<Node[]> => {
    const { json } = await subject.ask<{ calculus: string; shown: string; redexes: Redex[] }>(
      "reduce",
      { ...options, redexes: "", full: "" },
      terms,
    );
    const take = async (redex: Redex): Promise<void> => {
      past.append(element("li", "", `${redex.marked}   → ${redex.rule}`));
      await fill(now, () => offer([[redex.shown]], { calculus: json.calculus }));
      now.querySelector<HTMLElement>(".redex")?.focus();
    };
    const hint =
      json.redexes.length > 0 ? "Choose a redex to contract." : `This is normal in ${json.calculus}.`;
    return [...withRedexes(json.shown, json.redexes, take), element("p", "hint", hint)];
  };
  now.append(...(await offer(subject.terms.slice(0, 1), {})));
  return [past, now];
};

interface TreeNode {
  kind: string;
  variables: string[];
  head?: string;
  covariable?: string;
  continuation?: string;
  after_call?: boolean;
  reason?: string;
  label?: number;
  target?: number;
  children?: TreeNode[];
}

function labelOf(node: TreeNode): string {
  const names = node.variables.join(" ");
  const binders = node.after_call ? `${names} ⇒ ` : `λ${names}. `;
  const ends: Record<string, string> = {
    bottom: `⊥  (${node.reason})`,
    back: `↑ #${node.target}`,
    unknown: "?",
  };
  return [
    node.label === undefined ? "" : `#${node.label}: `,
    names === "" ? "" : binders,
    node.covariable ? `μ${node.covariable}. ` : "",
    node.continuation ? `[${node.continuation}] ` : "",
    ends[node.kind] ?? node.head ?? "",
  ].join("");
}

export const tree: Panel = async (subject) => {
  const whole = element("div", "tree");
  const grow = async (depth: number): Promise<Node[]> => {
    const branch = (node: TreeNode): HTMLElement => {
      if (node.kind === "cut") return button("Unfold", () => fill(whole, () => grow(depth + 2)));
      if (!node.children?.length) return element("div", "", labelOf(node));
      const fork = element(
        "details",
        "",
        element("summary", "", labelOf(node)),
        ...node.children.map(branch),
      );
      fork.open = true;
      return fork;
    };
    const { json } = await subject.ask<{ tree: TreeNode }>(
      "tree",
      { depth: String(depth) },
      subject.terms.slice(0, 1),
    );
    return [branch(json.tree)];
  };
  whole.append(...(await grow(2)));
  return [whole];
};

export const translations: Panel = async (subject) => {
  const columns = element("div", "columns");
  for (const style of [...(subject.isScheme ? [] : ["model"]), "one-pass", "plotkin", "fischer"]) {
    const { text } = await subject.ask("cps", { style });
    columns.append(element("div", "", element("h3", "", style), code(text)));
  }
  return [columns];
};

/** The translation of a program, or the test that shows a difference. */
export function emitted(command: string): Panel {
  return async (subject) => {
    const [javascript, scheme] = [
      await subject.ask(command, { emit: "js" }),
      await subject.ask(command, { emit: "scheme" }),
    ];
    const name = command === "cps" ? "program" : "difference";
    const panel = runner(javascript.text, `${name}.js`);
    panel.querySelector(".actions")?.append(saveButton(`${name}.scm`, scheme.text));
    return [panel];
  };
}

export function witness(command: string): Panel {
  return async (subject) => [code((await subject.ask(command)).text)];
}

export function formulas(command: string, options: Record<string, string>): Panel {
  return async (subject) => {
    const { text } = await subject.ask(command, { ...options, latex: "" });
    const { default: katex } = await import("katex");
    if (!document.querySelector("link[href$='katex.min.css']"))
      document.head.append(
        Object.assign(element("link"), { rel: "stylesheet", href: "katex/katex.min.css" }),
      );
    const typeset = [...text.matchAll(/^\\\[(.*?)\\\]$/gms)].map(([, formula]) => {
      const place = element("div", "formula");
      katex.render(formula, place, {
        displayMode: true,
        throwOnError: false,
        strict: false,
        macros: { "\\mbox": "\\text" },
      });
      return place;
    });
    return [...typeset, code(text), element("div", "actions", saveButton("result.tex", text))];
  };
}
