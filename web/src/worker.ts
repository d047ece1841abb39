// The page's worker. It runs one job at a time, and reports as it goes.
import { Crash, Engine, type Host, type Report } from "./engine";

export type Job =
  { module: WebAssembly.Module; words: string[]; files: Record<string, string> } | { dot: string };
export type Message = { report: Report; text: string } | { result: string } | { failure: string };

const post = (message: Message): void => self.postMessage(message);
let engine: Engine | undefined;

function hostFor(files: Record<string, string>): Host {
  return (question, first) => {
    switch (question) {
      case "identify":
        return first;
      case "read":
        if (Object.hasOwn(files, first)) return files[first];
        throw new Error(`cannot read ${first}: the page has no files`);
      case "write":
      case "draw":
        throw new Error("the page writes no files; use the buttons beside a result to save it");
      case "solve":
      case "line":
        throw new Error("missing");
      default:
        post({ report: question, text: first });
    }
  };
}

async function perform(job: Job): Promise<string> {
  if ("dot" in job) {
    const graphviz = await (await import("@viz-js/viz")).instance();
    return graphviz.renderString(job.dot, { format: "svg" });
  }
  engine ??= await Engine.of(job.module);
  return String(await engine.perform(job.words, hostFor(job.files)));
}

self.onmessage = async ({ data }: MessageEvent<Job>): Promise<void> => {
  try {
    post({ result: await perform(data) });
  } catch (failure) {
    if (failure instanceof Crash) engine = undefined;
    post({ failure: failure instanceof Error ? failure.message : String(failure) });
  }
};
