// The ES module's functions. twoforest.d.ts documents them.
import { Engine } from "./client.js";
import { asFile } from "./input.js";
import { adviceOf, request } from "./request.js";
import { Study } from "./study.js";

export { TwoForestError } from "./request.js";

/**
 * @import * as API from "./twoforest.js"
 *
 * @typedef {object} Platform
 * @property {(assets?: URL) => ReturnType<import("./client.js").Launch["start"]>} start
 * @property {URL} engineURL
 * @property {URL} fullURL
 * @property {(file: Blob) => Promise<Blob>} sendable The file in a form that can go to a worker.
 * @property {() => string} here What a relative address is relative to.
 * @property {(url: URL) => Promise<WebAssembly.Module>} compile
 * @property {() => {cores: number, memory: number}} machine
 */

/** @param {Platform} platform */
export function createAPI(platform) {
  /** @type {URL | undefined} */
  let assets;
  /** @type {Promise<WebAssembly.Module> | undefined} */
  let module;

  function launch() {
    const fullURL = assets ? new URL("engine-full.wasm", assets) : platform.fullURL;
    module ??= platform.compile(assets ? new URL("engine.wasm", assets) : platform.engineURL);
    module.catch(() => {
      module = undefined; // the next call tries again
    });
    return new Engine({
      start: () => platform.start(assets),
      module,
      fullURL: fullURL.href,
      machine: platform.machine(),
    });
  }

  /**
   * Does some work in a new engine, which ends with it unless it is to be kept.
   * @template T
   * @param {AbortSignal | undefined} signal
   * @param {boolean} keep
   * @param {(engine: Engine) => Promise<T>} work
   */
  async function within(signal, keep, work) {
    signal?.throwIfAborted();
    const engine = launch();
    // Nothing here is worth keeping after an abort, so don't wait for the worker to notice.
    const close = () => engine.close();
    signal?.addEventListener("abort", close);
    try {
      const result = await work(engine);
      if (!keep) close();
      return result;
    } catch (error) {
      close();
      throw error;
    } finally {
      signal?.removeEventListener("abort", close);
    }
  }

  /**
   * Has an engine read a file.
   * @param {Engine} engine
   * @param {string} op
   * @param {API.Graph} input
   * @param {API.Input & API.Watching} options
   */
  async function load(engine, op, input, { name, read: given, signal, onProgress }) {
    const file = asFile(input);
    const read = { ...file.read, ...given };
    const watching = { data: await platform.sendable(file.data), read, signal, onProgress };
    return { read, loaded: await request(engine, op, { name: name ?? file.name, options: read }, watching) };
  }

  /**
   * Makes a function that reads a graph for one question. Its options come after so many other arguments.
   * @param {Exclude<keyof API.Study, "notes" | "advice" | "alternatives" | "close">} question
   * @returns {(graph: API.Graph, ...args: any[]) => Promise<any>}
   */
  function once(question, count = 0) {
    return async (graph, ...args) => {
      const { name, read, ...options } = args[count] ?? {};
      return within(options.signal, question === "track", async (engine) => {
        const file = await load(engine, "load", graph, { name, read, ...options });
        const study = /** @type {any} */ (new Study(engine, file.loaded, file.read, true));
        return study[question](...Array.from({ length: count }, (_, i) => args[i]), options);
      });
    };
  }

  return {
    estimate: once("estimate"),
    nodes: once("nodes"),
    gauge: once("gauge"),
    explain: once("explain"),
    edges: once("edges"),
    suggest: once("suggest"),
    compare: once("compare"),
    track: once("track"),
    passage: once("passage", 2),
    timesTo: once("timesTo", 1),
    passages: once("passages"),
    absorption: once("absorption"),
    clusters: once("clusters"),
    whatIf: once("whatIf", 3),
    whatIfAll: once("whatIfAll", 1),

    /** @type {typeof API.open} */
    async open(graph, { name, read, signal, onProgress, ...others } = {}) {
      const [stray] = Object.keys(others);
      if (stray) throw new TypeError(`open has no option "${stray}". Give it to a question, or in "read".`);
      return within(signal, true, async (engine) => {
        const file = await load(engine, "load", graph, { name, read, signal, onProgress });
        return new Study(engine, file.loaded, file.read, false);
      });
    },

    /** @type {typeof API.timeline} */
    async timeline(contacts, options) {
      if (typeof options?.window !== "number")
        throw new TypeError("Give the window's length in seconds, as in {window: 300}.");
      const { name, read, signal, onProgress, ...settings } = options;
      return within(signal, false, async (engine) => {
        const { loaded, read: used } = await load(engine, "timeline.load", contacts, {
          name,
          read,
          signal,
          onProgress,
        });
        const points = await request(engine, "timeline.points", settings, { signal, onProgress });
        return {
          points,
          dates: loaded.dates,
          notes: loaded.notes ?? [],
          advice: adviceOf(loaded.remedies, used),
        };
      });
    },

    /** @type {typeof API.generate} */
    generate: (kind, values = [], { format = "edges", signal, onProgress, ...recipe } = {}) =>
      within(signal, false, async (engine) => {
        await request(
          engine,
          "load",
          { generator: { kind, values: [values].flat(), ...recipe } },
          { signal, onProgress },
        );
        return new TextDecoder().decode(await request(engine, "track.graph", { format }, { signal }));
      }),

    /** @type {typeof API.configure} */
    configure(options) {
      assets = new URL(String(options.assets).replace(/\/?$/, "/"), platform.here());
      module = undefined;
    },
  };
}
