// The playground: ties the controls, the editor and the results together.
import { Client, Stopped } from "./client";
import { byId } from "./dom";
import { Editor, type Language } from "./editor";
import { Results } from "./results";
import { type Sheet, linkTo, linked, store, stored } from "./sharing";

/** The files of `examples/`, by name, as JSON. The build puts them in. */
declare const EXAMPLES: string;
const texts = JSON.parse(EXAMPLES) as Record<string, string>;

const [examples, language, model, rank] = ["examples", "language", "model", "rank"].map((id) =>
  byId<HTMLSelectElement>(id),
);
const stop = byId<HTMLButtonElement>("stop");
const status = byId("status");

let clock: number | undefined;
const client = new Client((busy) => {
  const start = performance.now();
  stop.disabled = !busy;
  status.dataset.busy = String(busy);
  clearInterval(clock);
  if (busy)
    clock = window.setInterval(
      () => (status.textContent = `running for ${Math.round((performance.now() - start) / 1000)} s`),
      1000,
    );
  else status.textContent = "";
});

let pending: number | undefined;
let runs = 0;
const editor = new Editor(byId("editor"), edited, () => void run());

const sheet = (): Sheet => ({
  text: editor.text,
  language: language.value as Language,
  model: model.value,
  rank: rank.value,
});

/** A link that is only looked at does not replace the visitor's own text. */
let borrowed: string | undefined;
function keep(): void {
  if (editor.text !== borrowed) store(sheet());
}

// Once the text is changed, the link no longer says what it is.
function edited(): void {
  keep();
  if (location.hash !== "" && linked()?.text !== editor.text)
    history.replaceState(null, "", location.href.split("#")[0]);
  clearTimeout(pending);
  pending = window.setTimeout(run, 600);
}

async function run(): Promise<void> {
  clearTimeout(pending);
  client.stop();
  const own = ++runs;
  const isScheme = language.value === "scheme";
  const name = isScheme ? "program.scm" : "script.mu";
  const files = { [name]: editor.text };
  const chosen = isScheme ? [] : [model, rank].filter((control) => control.value !== "");
  const results = new Results(byId("results"), client, files, (line) => editor.goTo(line));
  model.disabled = rank.disabled = isScheme;
  if (isScheme) results.startProgram(name);
  let exit = 3;
  try {
    const options = chosen.map((control) => `--${control.id}=${control.value}`);
    exit = await client.run(["page", "run", name, "--memory=1024", ...options], files, (report, text) =>
      results.take(report, text),
    );
  } catch (failure) {
    if (own === runs)
      results.take(
        "messages",
        failure instanceof Stopped ? "stopped" : `stopped: ${(failure as Error).message}`,
      );
  }
  if (own !== runs) return;
  results.finish(exit);
  editor.mark(results.messages, name);
}

function show(next: Sheet): Promise<void> {
  language.value = next.language;
  model.value = next.model;
  rank.value = next.rank;
  editor.load(next.text, next.language);
  keep();
  return run();
}

function borrow(next: Sheet): Promise<void> {
  borrowed = next.text;
  return show(next);
}

const example = (name: string): Sheet => ({
  text: texts[name],
  language: name.endsWith(".scm") ? "scheme" : "script",
  model: "",
  rank: "",
});

async function share(): Promise<void> {
  history.replaceState(null, "", linkTo(sheet()));
  status.textContent = "The address now holds the text.";
  await navigator.clipboard?.writeText(location.href).then(
    () => (status.textContent = "The link is copied."),
    () => undefined,
  );
}

examples.append(...Object.keys(texts).map((name) => new Option(name)));
examples.onchange = () => examples.value !== "" && show(example(examples.value));
for (const control of [language, model, rank]) control.onchange = () => show(sheet());
byId("run").onclick = run;
byId("share").onclick = share;
stop.onclick = () => client.stop();
window.onhashchange = () => {
  const next = linked();
  if (next) void borrow(next);
};

const shared = linked();
void (shared ? borrow(shared) : show(stored() ?? example("first.mu")))
  .then(() => client.run(["vocabulary"], {}, (_, text) => (editor.vocabulary = JSON.parse(text) as string[])))
  .catch(() => undefined);
