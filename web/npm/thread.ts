// The thread in which the engine runs under node, where it can have a deep stack. It is also the host.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { isatty } from "node:tty";
import { parentPort } from "node:worker_threads";
import { Engine, type Host } from "../src/engine";

export type Reply = { exit: number; json: string } | { failure: string };

/** A pipe may not be ready. */
function patiently(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}

function print(descriptor: number, text: string): void {
  const bytes = Buffer.from(text);
  try {
    for (let done = 0; done < bytes.length;) done += patiently(() => fs.writeSync(descriptor, bytes, done));
  } catch {
    process.exit(141); // The reader has gone.
  }
}

function readInput(untilLineEnd: boolean): Buffer {
  const parts: Buffer[] = [];
  while (!untilLineEnd || parts.at(-1)?.[0] !== 10) {
    const part = Buffer.alloc(untilLineEnd ? 1 : 65536);
    const size = patiently(() => fs.readSync(0, part));
    if (size === 0) break;
    parts.push(part.subarray(0, size));
  }
  return Buffer.concat(parts);
}

function withFile<Result>(verb: string, name: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw new Error(
      `cannot ${verb} ${name}: ${(error as Error).message.replace(/^\w+: |, \w+( '.*)?$/gs, "")}`,
      { cause: error },
    );
  }
}

const realPath = (name: string): string => (fs.existsSync(name) ? fs.realpathSync(name) : path.resolve(name));

/** An old file is replaced only by a whole new one. */
function writeWhole(name: string, bytes: Uint8Array): void {
  const target = realPath(name);
  const draft = `${target}.${process.pid}.part`;
  try {
    fs.writeFileSync(draft, bytes, { mode: fs.statSync(target, { throwIfNoEntry: false })?.mode });
    fs.renameSync(draft, target);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

function outputOf(command: string, words: string[], input: string, timeout?: number): Buffer {
  const child = spawnSync(command, words, { input, timeout, killSignal: "SIGKILL", maxBuffer: 1 << 28 });
  if ((child.error as NodeJS.ErrnoException | undefined)?.code === "ENOENT") throw new Error("missing");
  if (child.error || child.signal || child.stdout.length === 0) throw new Error(`${command} failed`);
  return child.stdout;
}

const host: Host = (question, first, second) => {
  const detail = (): string => Buffer.from(second).toString();
  switch (question) {
    case "text":
    case "json":
      return print(1, first);
    case "messages":
      return print(2, first);
    case "read":
      return withFile("read", first, () => (first === "-" ? readInput(false) : fs.readFileSync(first)));
    case "write":
      return withFile("write", first, () => writeWhole(first, second));
    case "identify":
      return realPath(first);
    case "draw":
      return withFile("run", "Graphviz's dot", () => outputOf("dot", [`-T${detail()}`], first));
    case "solve":
      return outputOf("z3", ["-in", "-memory:1024"], first, Number(detail()));
    case "line": {
      if (isatty(0)) print(1, first);
      const line = readInput(true).toString();
      if (line === "") throw new Error("the input has ended");
      return line.replace(/\r?\n$/, "");
    }
  }
};

const engine = Engine.of(new WebAssembly.Module(fs.readFileSync(new URL("mutilde.wasm", import.meta.url))));
let queue = Promise.resolve();

async function perform(words: string[]): Promise<Reply> {
  let json = "";
  try {
    const exit = await (
      await engine
    ).perform(words, words[0] === "command" ? host : (_, text) => void (json += text));
    return { exit, json };
  } catch (failure) {
    return { failure: (failure as Error).message };
  }
}

parentPort?.on("message", (words: string[]) => {
  queue = queue.then(async () => parentPort?.postMessage(await perform(words)));
});
