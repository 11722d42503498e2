// Workers and WebAssembly, as a browser has them.

/**
 * @param {Worker} worker
 * @returns {import("./client.js").Port & import("./client.js").Control}
 */
export function adopt(worker) {
  return {
    post: (message, transfer = []) => worker.postMessage(message, transfer),
    listen: (receive) => worker.addEventListener("message", (event) => receive(event.data)),
    watch(died, lock) {
      // A worker that is killed fires no event, but the lock that it held comes free.
      if (lock) navigator.locks?.request(lock, () => died("the browser ended it")).catch(() => {});
      else worker.addEventListener("error", (event) => died(event.message || "its script did not load"));
    },
    hold() {},
    terminate: () => worker.terminate(),
  };
}

/**
 * Compiles as the bytes arrive, or afterwards on a host that gives them the wrong type.
 * @param {string | URL} url
 * @returns {Promise<WebAssembly.Module>}
 */
export async function compile(url) {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url} answered ${response.status}`);
  if (response.headers.get("Content-Type") === "application/wasm") {
    return WebAssembly.compileStreaming(response);
  }
  return WebAssembly.compile(await response.arrayBuffer());
}

/** @returns {{cores: number, memory: number}} Memory is in bytes, and a guess where the browser won't say. */
export function machine() {
  const gibibytes = /** @type {{deviceMemory?: number}} */ (navigator).deviceMemory ?? 4;
  return { cores: navigator.hardwareConcurrency || 2, memory: gibibytes * 2 ** 30 };
}
