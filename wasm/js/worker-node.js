// The entry of every worker thread in Node.
import { setImmediate } from "node:timers/promises";
import { parentPort } from "node:worker_threads";
import { compile, start } from "./node.js";
import { serve } from "./serve.js";

serve({
  parent: {
    post: (message, transfer) => parentPort?.postMessage(message, transfer),
    listen: (receive) => parentPort?.on("message", receive),
  },
  start: () => start(new URL(import.meta.url)),
  compile,
  pause: () => setImmediate(),
});
