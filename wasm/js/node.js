// Workers and WebAssembly, as Node has them.
import { readFile } from "node:fs/promises";
import { Worker } from "node:worker_threads";

/**
 * @param {URL} script
 * @returns {import("./client.js").Port & import("./client.js").Control}
 */
export function start(script) {
  // Flags such as --input-type are for the program's own entry, and a thread refuses them.
  const worker = new Worker(script, { execArgv: [] });
  return {
    post: (message, transfer) => worker.postMessage(message, transfer),
    listen: (receive) => worker.on("message", receive),
    watch(died) {
      worker.on("error", (error) => died(error.message));
      worker.on("exit", (code) => died(`it exited with code ${code}`));
    },
    hold: (busy) => (busy ? worker.ref() : worker.unref()),
    terminate: () => worker.terminate(),
  };
}

/**
 * @param {string | URL} url
 * @returns {Promise<WebAssembly.Module>}
 */
export async function compile(url) {
  return WebAssembly.compile(new Uint8Array(await readFile(new URL(url))));
}
