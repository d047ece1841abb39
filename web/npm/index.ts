// The library of the npm package.
import { startThread } from "./start";
import type { Reply } from "./thread";

export interface Result {
  /** That of the command on its own: 0 done, 1 refuted, 2 bad input, 3 undecided. */
  exitCode: number;
  /** For people; for an error, its message. */
  text: string;
  /** The objects of `--json`. Most statements give one. */
  json: Record<string, unknown>[];
  /** Warnings and notes. */
  messages: string;
}

/** What is refused here never reaches the thread, and so spoils no later call. */
function asText(contents: unknown, what: string): string {
  const text = contents instanceof Uint8Array ? new TextDecoder().decode(contents) : contents;
  if (typeof text !== "string") throw new TypeError(`${what} is neither a string nor bytes`);
  if (text.includes("\0")) throw new TypeError(`${what} has a zero byte, so it is not text`);
  return text;
}

/** Keeps its definitions and settings from one call to the next. It works in a thread of its own. */
export class Interpreter {
  readonly #thread = startThread();
  readonly #waiting: ((reply: Reply) => void)[] = [];
  #closed?: string;

  constructor() {
    this.#thread.on("message", (reply: Reply) => {
      this.#waiting.shift()?.(reply);
      if ("failure" in reply) this.close(reply.failure);
      if (this.#waiting.length === 0) this.#thread.unref();
    });
    this.#thread.on("error", (error) => this.close(error.message));
    this.#thread.unref();
  }

  /**
   * One result for each statement. Bad input gives a last one with exit code 2, and is not thrown.
   * The files, by name, are the only ones that statements can read. Bytes are read as UTF-8.
   */
  async execute(text: string, files: Record<string, string | Uint8Array> = {}): Promise<Result[]> {
    if (this.#closed !== undefined) throw new Error(this.#closed);
    const words = [asText(text, "the text")];
    for (const [name, contents] of Object.entries(files)) words.push(name, asText(contents, name));
    this.#thread.ref();
    this.#thread.postMessage(["interpret", ...words]);
    const reply = await new Promise<Reply>((resolve) => this.#waiting.push(resolve));
    if ("failure" in reply) throw new Error(reply.failure);
    const results = JSON.parse(reply.json) as (Omit<Result, "json"> & { json: string })[];
    const objects = (lines: string): Result["json"] =>
      lines
        .split("\n")
        .filter(Boolean)
        .map((line) => JSON.parse(line));
    return results.map((result) => ({ ...result, json: objects(result.json) }));
  }

  /** Stops any work, whose calls are then rejected, as are all later ones. */
  close(reason = "the interpreter is closed"): void {
    this.#closed ??= reason;
    void this.#thread.terminate();
    for (const answer of this.#waiting.splice(0)) answer({ failure: reason });
  }
}
