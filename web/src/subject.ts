// A statement that has been run, and further questions about its terms.
import type { Client } from "./client";

export interface Reply<Fields> {
  text: string;
  json: Fields;
}

/** The options that still hold for a question about the same terms. */
const kept: Record<string, string[]> = {
  denote: ["model", "rank", "responses", "set", "set-co"],
  domain: ["model", "rank", "responses"],
  equal: ["model", "signature"],
  below: ["model", "signature"],
  tree: ["model", "signature"],
  reduce: ["model", "calculus", "rules", "eta"],
  check: ["model", "calculus", "rules", "eta"],
};

export class Subject {
  constructor(
    readonly client: Client,
    readonly files: () => Record<string, string>,
    /** Each is the words that give one term on a command line. */
    readonly terms: string[][],
    readonly options: Record<string, string>,
  ) {}

  get isScheme(): boolean {
    return "scheme" in this.options;
  }

  /** Throws the message, if that is all that comes back. */
  async ask<Fields>(
    command: string,
    options: Record<string, string> = {},
    terms = this.terms,
  ): Promise<Reply<Fields>> {
    const inherited = [
      ...(kept[command] ?? ["model"]),
      "letters",
      ...(command === "domain" ? [] : ["scheme"]),
    ];
    const chosen = Object.entries(this.options).filter(([name]) => inherited.includes(name));
    const words = Object.entries({ ...Object.fromEntries(chosen), ...options }).map(([name, value]) =>
      value === "" ? `--${name}` : `--${name}=${value}`,
    );
    const files = terms.filter((term) => term.length > 1).flat();
    const texts = this.files();
    const loads = files.length > 0 ? [] : Object.keys(texts).map((name) => `--load=${name}`);
    const operands = terms.filter((term) => term.length === 1).flat();
    const reply = { text: "", json: "", messages: "" };
    await this.client.run(
      ["page", command, "--memory=1024", ...words, ...loads, ...files, "--", ...operands],
      texts,
      (report, text) => {
        if (report === "text" || report === "json" || report === "messages") reply[report] += text;
      },
    );
    if (reply.text === "") throw new Error(reply.messages);
    return { text: reply.text, json: JSON.parse(reply.json.split("\n")[0]) as Fields };
  }
}
