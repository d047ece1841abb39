import { Worker } from "node:worker_threads";

/** With this stack, the engine's own is not the first to run out. */
export const startThread = (): Worker =>
  new Worker(new URL("thread.js", import.meta.url), { resourceLimits: { stackSizeMb: 512 }, execArgv: [] });
