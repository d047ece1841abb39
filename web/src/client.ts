// Hands jobs to the worker, one after another, and stops them.
import type { Report } from "./engine";
import type { Job, Message } from "./worker";

export type Listener = (report: Report, text: string) => void;

export class Stopped extends Error {}

// Not every server knows the type, without which the engine refuses to compile while it loads.
async function compile(response: Response): Promise<WebAssembly.Module> {
  return response.headers.get("Content-Type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}

export class Client {
  private readonly module = fetch("mutilde.wasm").then(compile);
  private worker = Client.newWorker();
  private queue: Promise<unknown> = Promise.resolve();
  private abandon?: (reason: Stopped) => void;
  private waiting = 0;
  private stops = 0;

  constructor(private readonly onBusy: (busy: boolean) => void) {}

  /** Returns the exit code. */
  async run(words: string[], files: Record<string, string>, listen: Listener): Promise<number> {
    return Number(await this.submit(async () => ({ module: await this.module, words, files }), listen));
  }

  /** Returns SVG. */
  draw(dot: string): Promise<string> {
    return this.submit(
      async () => ({ dot }),
      () => undefined,
    );
  }

  /** Ends the job that runs, and those that wait. */
  stop(): void {
    ++this.stops;
    if (!this.abandon) return;
    this.worker.terminate();
    this.worker = Client.newWorker();
    this.abandon(new Stopped("stopped"));
    this.abandon = undefined;
  }

  private static newWorker(): Worker {
    return new Worker("worker.js", { type: "module" });
  }

  private submit(prepare: () => Promise<Job>, listen: Listener): Promise<string> {
    const stops = this.stops;
    this.onBusy(++this.waiting > 0);
    const done = this.queue
      .then(prepare)
      .then((job) => (stops === this.stops ? this.send(job, listen) : Promise.reject(new Stopped("stopped"))))
      .finally(() => this.onBusy(--this.waiting > 0));
    this.queue = done.catch(() => undefined);
    return done;
  }

  private send(job: Job, listen: Listener): Promise<string> {
    const worker = this.worker;
    return new Promise((resolve, reject) => {
      this.abandon = reject;
      worker.onerror = () => reject(new Error("the worker could not be started"));
      worker.onmessage = ({ data }: MessageEvent<Message>): void => {
        if (worker !== this.worker) return;
        if ("report" in data) return listen(data.report, data.text);
        this.abandon = undefined;
        if ("result" in data) resolve(data.result);
        else reject(new Error(data.failure));
      };
      worker.postMessage(job);
    });
  }
}
