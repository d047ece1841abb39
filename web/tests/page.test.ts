// The playground, in Chromium.
import assert from "node:assert/strict";
import fs from "node:fs";
import { after, test } from "node:test";
import type { BrowserContextOptions, Locator, Page } from "playwright-core";
import { launch } from "../browser";
import { serve } from "../server";

const { server, address } = await serve(0);
const browser = await launch();
const requested: string[] = [];
server.on("request", (request) => requested.push(request.url ?? ""));
after(async () => {
  await browser.close();
  server.close();
});

const linkFor = (text: string, language = "script") =>
  `${address}#${new URLSearchParams({ text, language })}`;
const idle = (page: Page) => page.waitForSelector("#status[data-busy=false]", { state: "attached" });
const press = (place: Locator | Page, name: string) =>
  place.getByRole("button", { name, exact: true }).first().click();
const shows = (place: Locator | Page, text: string | RegExp) => place.getByText(text).first().waitFor();

// No page may fail, open a dialog or ask anything of another host.
function pageTest(
  name: string,
  link: string,
  work: (page: Page) => Promise<unknown>,
  options: BrowserContextOptions = {},
) {
  test(name, async () => {
    const page = await browser.newPage(options);
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("dialog", (dialog) => faults.push(dialog.message()));
    page.on(
      "request",
      (request) =>
        /^(blob|data):/.test(request.url()) ||
        request.url().startsWith(address) ||
        faults.push(request.url()),
    );
    page.setDefaultTimeout(20_000);
    await page.goto(link);
    await page.waitForSelector(".card");
    await work(page);
    await page.close();
    assert.deepEqual(faults, []);
  });
}

async function saved(page: Page, name: string) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, `Save ${name}`)]);
  return fs.readFileSync(await download.path(), "utf8");
}

async function type(page: Page, text: string) {
  await page.locator(".cm-content").click();
  await page.keyboard.press("Control+A");
  await page.keyboard.type(text);
}

pageTest(
  "it opens on a running example, without Graphviz or KaTeX, and each example runs",
  address,
  async (page) => {
    await shows(page, "equal in cbn: a checked bisimulation");
    assert.deepEqual(
      requested.filter((name) => /viz|katex/.test(name)),
      [],
    );
    const names = (await page.locator("#examples option").allTextContents()).slice(1);
    assert.ok(names.length >= 18);
    for (const name of names) {
      await page.selectOption("#examples", name);
      await idle(page);
      assert.ok((await page.locator(".result").count()) > 0, name);
      assert.deepEqual(
        await page.locator(".card[data-exit='2'], .card[data-exit='3']").allTextContents(),
        [],
        name,
      );
    }
  },
);

pageTest(
  "a point of the diagram tells why, and the picture can be saved",
  linkFor("denote I with rank 2;"),
  async (page) => {
    await press(page, "Diagram");
    await press(page, "(o → o) × o × ω");
    await shows(page.locator(".why"), /response is 1\s+abs/);
    await page.getByRole("button", { name: "ω × o × ω", exact: true }).press("Enter");
    await shows(page.locator(".why"), /response is 0\s+it comes to x/);
    assert.match(await saved(page, "picture.svg"), /<svg/);
    await press(page, "LaTeX");
    await page.waitForSelector(".katex");
    assert.match(await saved(page, "result.tex"), /\\cap/);
  },
);

pageTest(
  "redexes step, trees unfold, and the styles stand side by side",
  linkFor("b = y; normalize I (K a b); tree 5; oops ("),
  async (page) => {
    const [first, second] = [0, 1].map((at) => page.locator(".card").nth(at));
    await press(first, "Step");
    await press(first, "beta: K a");
    await shows(first, /→ beta/);
    await first.locator(".term", { hasText: "λy" }).locator(".redex").first().press("Enter");
    await first.locator(".steps li").nth(1).waitFor();
    await idle(page);
    await first.locator(".redex").click();
    await shows(first, "This is normal in lambda");
    await press(first, "CPS");
    await shows(first, "fischer");
    assert.equal(await first.locator(".columns pre").count(), 4);
    await press(second, "Tree");
    await press(second, "Unfold");
    await second.locator("summary").nth(3).waitFor();
  },
);

pageTest(
  "a counterexample runs when it is asked to",
  linkFor("equal f a x, f a Omega; set scheme on; (define (id x) x)\nequal (lambda (n) (* n n)), id;"),
  async (page) => {
    for (const [at, outcomes] of [
      /left: calls x\s+right: is still running/,
      /left: goes wrong\s+right: gives|left: gives/,
    ].entries()) {
      const card = page.locator(".card").nth(at);
      await press(card, "Counterexample");
      await shows(card, "Run the program");
      assert.equal(await page.locator("iframe").count(), 0);
      await press(card, "Run the program");
      await shows(card.locator(".output"), outcomes);
      await page.locator("iframe").waitFor({ state: "detached" });
    }
    assert.match(await saved(page, "difference.scm"), /\(define left/);
  },
);

pageTest(
  "an emitted program reaches neither storage nor the network, and can be stopped",
  linkFor(
    "(define (main) (display (eval-js)) (newline) (flush-output-port) (let loop () (loop)))\n(main)",
    "scheme",
  ),
  async (page) => {
    await press(page, "JavaScript");
    await press(page, "Run the program");
    await shows(page.locator(".output"), "eval-js is not defined");
    const probes = [
      "indexedDB.open('a')",
      "caches.keys()",
      `const r = new XMLHttpRequest(); r.open('GET', '${address}probe', false); r.send()`,
      `importScripts('${address}probe')`,
    ];
    const lines = await page.evaluate(
      (program) =>
        new Promise((resolve) => {
          const heard: string[] = [];
          const frame = Object.assign(document.createElement("iframe"), { src: "sandbox.html" });
          frame.sandbox.add("allow-scripts");
          frame.onload = () => frame.contentWindow?.postMessage(program, "*");
          onmessage = ({ data }) => (data === null ? resolve(heard) : heard.push(data));
          document.body.append(frame);
        }),
      probes
        .map((probe) => `try { ${probe}; console.log('reached'); } catch { console.log('refused'); }`)
        .join("\n"),
    );
    assert.deepEqual(
      lines,
      probes.map(() => "refused"),
    );
    assert.ok(!requested.includes("/probe"));
    await page.goto(linkFor('(display "on") (newline) (flush-output-port) (let loop () (loop))', "scheme"));
    await shows(page, /no value|fuel ran out/);
    await press(page, "JavaScript");
    await press(page, "Run the program");
    await shows(page.locator(".output"), "on");
    assert.equal(await page.locator(".runner iframe").getAttribute("sandbox"), "allow-scripts");
    await press(page, "Stop the program");
    assert.equal(await page.locator(".runner iframe").count(), 0);
  },
);

pageTest(
  "Stop ends an endless run, and the page goes on",
  linkFor("normalize 1; check with size 24;"),
  async (page) => {
    await shows(page, /running … [\d,]+ of/);
    await press(page, "Stop");
    await shows(page.locator(".card").nth(1), "stopped");
    await type(page, "normalize plus 2 2;");
    await shows(page, "= 4");
  },
);

pageTest("the text survives a reload, and a link holds it with its settings", address, async (page) => {
  await type(page, "equal \\x. y z x, y z;");
  await page.selectOption("#model", "cbv");
  await shows(page, "distinct in cbv");
  await page.reload();
  await shows(page, "distinct in cbv");
  assert.equal(await page.locator(".cm-content").textContent(), "equal λx. y z x, y z;");
  await press(page, "Share");
  const other = await browser.newPage();
  await other.goto(page.url());
  await shows(other, "distinct in cbv");
  await other.close();
});

pageTest(
  "errors and warnings are marked in place, and words are completed",
  linkFor("normalize \\x. xx;\nnormalize (I;"),
  async (page) => {
    assert.equal(await page.locator(".cm-lintRange-warning").textContent(), "xx");
    await page.waitForSelector(".cm-lintRange-error");
    await type(page, "normalize callc");
    await shows(page.locator(".cm-tooltip-autocomplete"), "callcc");
  },
);

const commands = ["denote", "normalize", "tree", "cps", "reduce", "check", "machine", "type"].map(
  (command) => `${command} 1000;`,
);
const others =
  "equal 1000, 1001; below 1000, times 10 100; translate 1000 with to lmmt; cps 1000 with style one-pass, emit js; type 1000 with intersection;";
pageTest("a numeral of 1,000 works in every command", linkFor(commands.join("\n") + others), async (page) => {
  await idle(page);
  const exits = await page
    .locator(".card")
    .evaluateAll((cards) => cards.map((card) => (card as HTMLElement).dataset.exit));
  assert.equal(exits.join(""), "0000000010000");
});

pageTest(
  "a term that is too deep or too large gets a message, and the text lives on",
  linkFor("cps 3000000;\nnormalize 9 9 with model cbv, memory 50;"),
  async (page) => {
    await shows(page, "nested too deeply");
    await shows(page, /heap of \d+ MB is full|memory limit/);
    assert.match(await page.locator(".cm-content").innerText(), /cps 3000000/);
    await type(page, "normalize succ 1;");
    await shows(page, "= 2");
  },
);

const hostile = "<img src=x onerror=alert(1)>";
pageTest(
  "the user's text stays text",
  linkFor(
    `-- ${hostile}\nset scheme on;\n(define (f) '|${hostile}|)\ntree (lambda (g) (g "${hostile}")) with graph;\nnormalize (f);\n${hostile}`,
  ),
  async (page) => {
    await page.locator(".picture text", { hasText: "onerror" }).first().waitFor();
    await shows(page.locator(".result"), hostile);
    await press(page.locator(".card").nth(1), "Step");
    await page.locator(".redex").first().click();
    await shows(page.locator(".term"), "onerror");
    assert.equal(await page.locator("img:not(.cm-widgetBuffer)").count(), 0);
  },
);

pageTest(
  "it fits a phone, in the dark, and has the manual",
  address,
  async (page) => {
    await idle(page);
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
    assert.equal(
      await page.evaluate(() => getComputedStyle(document.body).backgroundColor),
      "rgb(20, 24, 31)",
    );
    await page.getByRole("link", { name: "Manual" }).click();
    await page.getByRole("link", { name: "Types" }).first().click();
    await page.getByRole("heading", { name: "One denotation, by hand" }).waitFor();
  },
  { viewport: { width: 375, height: 700 }, colorScheme: "dark" },
);

pageTest("a link that is opened does not replace the visitor's own text", address, async (page) => {
  await type(page, "normalize plus 2 3;");
  await shows(page, "= 5");
  await page.goto(linkFor("normalize plus 1 1;"));
  await shows(page, "= 2");
  await page.goto(address);
  await page.reload();
  await shows(page, "= 5");
});

pageTest(
  "what a program prints is shown before its endless loop is stopped",
  linkFor(
    "(display (* 6 7)) (newline) (let ((v (vector 0))) (let loop ((n 0)) (vector-set! v 0 n) (loop (+ n 1))))",
    "scheme",
  ),
  (page) => shows(page.locator(".so-far"), "42"),
);

pageTest(
  "a counterexample in cbn-stop, which no program can run, is its witness",
  linkFor("equal x, Omega with model cbn-stop;"),
  async (page) => {
    await press(page, "Counterexample");
    await page.locator(".card pre", { hasText: "distinct in cbn-stop" }).nth(1).waitFor();
  },
);
