// The packed file, installed outside the checkout.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { after, test } from "node:test";
import { exampleNames, inProject } from "../places";

const folder = fs.mkdtempSync(path.join(os.tmpdir(), "mutilde-"));
const packed = fs.readdirSync(inProject("build/npm")).filter((name) => name.endsWith(".tgz"));
fs.writeFileSync(path.join(folder, "package.json"), '{"type": "module"}');
execFileSync("npm", ["install", "--offline", "--no-audit", "--no-fund", inProject("build/npm", packed[0])], {
  cwd: folder,
});
after(() => fs.rmSync(folder, { recursive: true }));

function run(command: string, words: string[], input = "") {
  const { status, stdout, stderr } = spawnSync(command, words, {
    cwd: folder,
    input,
    encoding: "utf8",
    timeout: 120_000,
    maxBuffer: 1 << 28,
  });
  return { status, stdout, stderr };
}
const installed = (words: string[], input = "") =>
  run(path.join(folder, "node_modules/.bin/mutilde"), words, input);
const sameAsNative = (words: string[], input = "") =>
  assert.deepEqual(installed(words, input), run(inProject("build/mutilde"), words, input));

test("the package runs its own tour, and has no install script", () => {
  assert.equal(
    installed(["run", "node_modules/mutilde/examples/tour.mu"]).stdout,
    fs.readFileSync(inProject("examples/tour.out"), "utf8"),
  );
  const manifest = JSON.parse(
    fs.readFileSync(path.join(folder, "node_modules/mutilde/package.json"), "utf8"),
  );
  assert.deepEqual([manifest.scripts, manifest.dependencies], [undefined, undefined]);
});

for (const name of exampleNames())
  test(`${name} gives the native JSON`, () => sameAsNative(["run", inProject("examples", name), "--json"]));

test("errors, help, limits, input and the REPL are as in the native program", () => {
  sameAsNative(["equal", "(\\x. x", "I"]);
  sameAsNative(["equal", "--help"]);
  sameAsNative(["normalize", "Omega", "--fuel", "1e6", "--json"]);
  sameAsNative(["denote", "S", "--rank", "4", "--summary"]);
  sameAsNative(["normalize", "(list (* 99999999999 -99999999999) (expt 2 62) (expt 2 30))", "--scheme"]);
  sameAsNative(["normalize", "-f", "-"], "plus 2 2");
  sameAsNative(["repl"], "a = 2\nplus a a\nset scheme on\n(define (f x)\n x)\n");
  assert.match(installed(["run", "absent.mu"]).stderr, /cannot read absent.mu: no such file/);
  assert.equal(installed(["translate", "S", "--blc", "--output", "s.blc"]).status, 0);
  assert.match(fs.readFileSync(path.join(folder, "s.blc"), "utf8"), /^00000001011110100111010/);
});

test("a deep term works, and one that is too deep gets a message", () => {
  sameAsNative(["cps", "20000", "--json"]);
  const { status, stderr } = installed(["cps", "3000000"]);
  assert.equal(status, 3);
  assert.match(stderr, /nested too deeply/);
});

test("the Interpreter is typed, and keeps its definitions", () => {
  fs.writeFileSync(
    path.join(folder, "use.ts"),
    `import { Interpreter, type Result } from "mutilde";
const interpreter = new Interpreter();
await interpreter.execute('import "a.mu";', { "a.mu": "twice = \\\\f x. f (f x);" });
const results: Result[] = await interpreter.execute("equal twice, 2; equal twice, 3; equal (;");
console.log(results.map((result) => result.exitCode).join(), results[0].json[0].verdict);`,
  );
  const compiled = run(inProject("web/node_modules/.bin/tsc"), [
    "--strict",
    "--target",
    "es2022",
    "--module",
    "nodenext",
    "use.ts",
  ]);
  assert.equal(compiled.stdout, "");
  assert.deepEqual(run("node", ["use.js"]), { status: 0, stdout: "0,1,2 equal\n", stderr: "" });
});

test("a file may be a Buffer, and one that is no text spoils no later call", () => {
  fs.writeFileSync(
    path.join(folder, "bytes.js"),
    `import { Interpreter } from "mutilde";
const interpreter = new Interpreter();
const codes = async (files) => (await interpreter.execute('import "a.mu"; equal a, I;', files)).at(-1).exitCode;
console.log(await codes({ "a.mu": 5 }).catch((error) => error.message), await codes({ "a.mu": Buffer.from("a = S K K;") }));`,
  );
  assert.equal(run("node", ["bytes.js"]).stdout, "a.mu is neither a string nor bytes 0\n");
});
