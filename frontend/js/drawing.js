// What package drawing needs of the browser: a layout in a worker, and WebGL for large graphs.
import { startWorker } from "./assets.js";

/** @type {Map<string, Worker>} The layout under way, by drawing. */
const running = new Map();

/**
 * Relaxes a layout. A later call for the same drawing takes this one's place.
 * @param {string} id
 * @param {Uint8Array<ArrayBuffer>} ends Pairs of int32.
 * @param {Uint8Array<ArrayBuffer>} start Pairs of float32.
 * @returns {Promise<Uint8Array | null>} Pairs of float32, or null if it was replaced or failed.
 */
export function layout(id, ends, start) {
  running.get(id)?.dispatchEvent(new Event("error"));
  const worker = startWorker("layout-worker.js");
  running.set(id, worker);
  worker.postMessage({ ends: new Int32Array(ends.buffer), places: new Float32Array(start.buffer) });
  return new Promise((resolve) => {
    worker.onmessage = worker.onerror = (/** @type {Event} */ event) => {
      worker.terminate();
      running.delete(id);
      resolve(event instanceof MessageEvent ? new Uint8Array(event.data.buffer) : null);
    };
  });
}

/**
 * @param {string} id
 * @param {string} labels JSON
 * @param {Uint8Array<ArrayBuffer>} ends
 * @param {Uint8Array<ArrayBuffer>} places
 * @param {Uint8Array<ArrayBuffer>} tones
 */
export async function showScene(id, labels, ends, places, tones) {
  const { show } = await import("./scene.js");
  const element = document.getElementById(id);
  if (!element) return;
  await show(element, {
    ...JSON.parse(labels),
    ends: new Int32Array(ends.buffer),
    places: new Float32Array(places.buffer),
    tones,
  });
}
