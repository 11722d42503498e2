// The far end of the protocol: starts Go inside a worker and lends it what only
// JavaScript can do.
import "go-wasm-exec";
import kernels from "vector-kernels";
import { Engine } from "./client.js";
import { instantiate } from "./kernels.js";

/**
 * @typedef {object} Thread What differs between a Web Worker and a Node thread.
 * @property {import("./client.js").Port} parent
 * @property {(name: string) => ReturnType<import("./client.js").Launch["start"]>} start Another like this one.
 * @property {(url: string) => Promise<WebAssembly.Module>} compile
 * @property {() => Promise<void>} pause Lets waiting messages in.
 */

/** @param {Thread} thread */
export function serve({ parent, start, compile, pause }) {
  /** @type {unknown[]} */
  const early = [];
  /** @type {(message: unknown) => void} */
  let deliver = (message) => early.push(message);

  /** @param {{module: WebAssembly.Module, fullURL: string, machine: {cores: number, memory: number}}} setup */
  async function run({ module, fullURL, machine }) {
    const twoforest = {
      ...machine,
      pause,
      /** @param {{data?: Uint8Array<ArrayBuffer>}} message */
      post: (message) => parent.post(message, message.data ? [message.data.buffer] : []),
      /** @param {(message: unknown) => void} receive */
      listen(receive) {
        queueMicrotask(() => {
          deliver = receive;
          for (const message of early.splice(0)) receive(message);
        });
      },
      /** @param {boolean} full */
      spawn: (full) =>
        new Engine({
          start: () => start(full ? "reader" : "sampler"),
          module: full ? compile(fullURL) : Promise.resolve(module),
          fullURL,
          machine,
        }),
    };
    Object.assign(globalThis, { twoforest });
    const go = new Go();
    await go.run(await instantiate(module, go.importObject, kernels));
    throw new Error("it ran out of memory");
  }

  parent.listen((message) => {
    if (message.module) run(message).catch((error) => parent.post({ fatal: error.message }));
    else deliver(message);
  });
}
