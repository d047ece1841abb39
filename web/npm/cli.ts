#!/usr/bin/env node
// The `mutilde` command.
import { startThread } from "./start";
import type { Reply } from "./thread";

const thread = startThread();
thread.on("exit", (code) => process.exit(code));
thread.on("message", (reply: Reply) => {
  if ("failure" in reply) console.error(`stopped: ${reply.failure}`);
  process.exit("failure" in reply ? 3 : reply.exit);
});
thread.postMessage(["command", ...process.argv.slice(2)]);
