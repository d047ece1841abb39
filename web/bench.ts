// How soon the page answers, how much it loads, and WebAssembly against the native program.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { gzipSync } from "node:zlib";
import { launch } from "./browser";
import { inProject } from "./places";
import { serve } from "./server";

function bestOf(runs: number, command: string, words: string[]): { seconds: number; output: string } {
  const results = Array.from({ length: runs }, () => {
    const start = performance.now();
    const output = execFileSync(command, words, { encoding: "utf8" });
    return { seconds: (performance.now() - start) / 1000, output };
  });
  return results.sort((one, other) => one.seconds - other.seconds)[0];
}

const { server, address } = await serve(0);
const browser = await launch();
const times: number[] = [];
const loaded = new Set<string>();
server.on("request", (request) => loaded.add(request.url === "/" ? "index.html" : (request.url ?? "")));
for (let turn = 0; turn < 5; ++turn) {
  const page = await browser.newPage();
  await page.goto(address, { waitUntil: "commit" });
  const shown = await page.waitForFunction(() => document.querySelector(".result") && performance.now());
  times.push(Math.round(Number(await shown.jsonValue())));
  await page.close();
}
await browser.close();
server.close();
const bytes = [...loaded].reduce(
  (sum, name) => sum + gzipSync(fs.readFileSync(inProject("build/web", name))).length,
  0,
);
console.log(
  `\nThe first result, in five fresh pages: ${times.join(", ")} ms, from ${(bytes / 1e6).toFixed(2)} MB gzipped\n`,
);

const inNode = (words: string[]): ReturnType<typeof bestOf> =>
  bestOf(3, "node", [inProject("build/npm/package/cli.js"), ...words]);
const startUp = inNode(["equal", "I", "I"]).seconds;
console.log(`The command of the package starts in ${startUp.toFixed(2)} s, which is taken off below.\n`);
console.log("| work | native, s | WebAssembly, s | ratio |\n| --- | --- | --- | --- |");
const works = [
  ["normalize", "main_tak", "--load", inProject("bench/programs.mu")],
  ["normalize", "main_search", "--load", inProject("bench/programs.mu")],
  ["equal", "times nat1M ten", "times ten nat1M", "--model", "cbv", "--load", inProject("bench/church.mu")],
  ["normalize", "(tak 30 20 10)", "--load", inProject("bench/programs.scm")],
];
for (const words of works) {
  const native = bestOf(3, inProject("build/mutilde"), words);
  const wasm = inNode(words);
  wasm.seconds -= startUp;
  if (native.output !== wasm.output) throw new Error(`the answers to ${words.join(" ")} differ`);
  console.log(
    `| ${words[0]} ${words[1]} | ${native.seconds.toFixed(2)} | ${wasm.seconds.toFixed(2)} | ${(wasm.seconds / native.seconds).toFixed(2)} |`,
  );
}
