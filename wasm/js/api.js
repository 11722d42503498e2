// The ES module's functions. twoforest.d.ts documents them.
import { Engine } from "./client.js";
import { asEnds, asFile, asUpdate } from "./input.js";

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

/** @implements {API.TwoForestError} */
export class TwoForestError extends Error {
  name = "TwoForestError";

  /** @param {{code: API.TwoForestError["code"], message: string, line?: number, option?: string, detail?: {readings?: API.Reading[]}}} failure */
  constructor({ code, message, line, option, detail }) {
    super(message);
    this.code = code;
    this.line = line;
    this.option = option;
    this.readings = detail?.readings;
  }
}

/**
 * JSON would turn NaN into null, and the option would silently take its default.
 * @param {string} key
 * @param {unknown} value
 */
function finite(key, value) {
  if (typeof value === "number" && !Number.isFinite(value)) {
    throw new RangeError(`The option "${key}" is ${value}. Give a finite number, or leave it out.`);
  }
  return value;
}

/**
 * Runs one operation. An abort, or an exception from onProgress, cancels it.
 * @param {Engine} engine
 * @param {string} op
 * @param {object} params
 * @param {API.Watching & {data?: Blob}} watching
 * @returns {Promise<any>}
 */
async function request(engine, op, params, { data, signal, onProgress }) {
  signal?.throwIfAborted();
  /** @type {unknown[]} */
  const reasons = [];
  /** @param {unknown} reason */
  const cancel = (reason) => {
    reasons.push(reason);
    engine.cancel(call.id);
  };
  const call = engine.call(op, JSON.stringify(params, finite), data, (json) => {
    try {
      if (reasons.length === 0) onProgress?.(JSON.parse(json));
    } catch (error) {
      cancel(error);
    }
  });
  const abort = () => cancel(signal?.reason);
  signal?.addEventListener("abort", abort);
  const { result, error } = await call.reply;
  signal?.removeEventListener("abort", abort);
  const value = JSON.parse(result ?? "{}");
  // An update that was made before the cancel arrived must not be reported as failed.
  if (reasons.length > 0 && !value.applied?.length) throw reasons[0];
  if (error) throw new TwoForestError(JSON.parse(error));
  return value;
}

/** @implements {API.Tracker} */
class Tracker {
  #engine;
  /** @type {Promise<unknown>} Updates run in the order in which they were asked for. */
  #queue = Promise.resolve();

  /**
   * @param {Engine} engine
   * @param {API.Step} first
   */
  constructor(engine, first) {
    this.#engine = engine;
    this.current = first;
  }

  /** @type {API.Tracker["add"]} */
  add(u, v, { weight, ...watching } = {}) {
    return this.#apply({ u, v, weight }, watching);
  }

  /** @type {API.Tracker["remove"]} */
  remove(u, v, { weight, ...watching } = {}) {
    return this.#apply({ u, v, weight, remove: true }, watching);
  }

  close() {
    this.#engine.close();
  }

  /**
   * @param {{u: API.NodeName, v: API.NodeName, weight?: number, remove?: boolean}} update
   * @param {API.Watching} watching
   */
  #apply(update, watching) {
    const step = this.#queue.then(async () => {
      const params = { updates: [asUpdate(update)] };
      const { applied, failure } = await request(this.#engine, "track.apply", params, watching);
      if (failure) throw new TwoForestError(failure);
      this.current = applied[0].step;
      return this.current;
    });
    this.#queue = step.catch(() => {});
    return step;
  }
}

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
   * Reads a graph in a new worker, and runs an operation on it.
   * @param {string} op
   * @param {API.Graph} graph
   * @param {API.Input & API.Watching & Record<string, any>} options
   * @returns {Promise<{engine: Engine, answer: any}>}
   */
  async function begin(op, graph, { name, read, signal, onProgress, ...settings }) {
    const file = asFile(graph);
    const data = await platform.sendable(file.data);
    signal?.throwIfAborted();
    const options = { ...file.read, ...read };
    const engine = launch();
    // Nothing here is worth keeping after an abort, so don't wait for the worker to notice.
    const close = () => engine.close();
    signal?.addEventListener("abort", close);
    try {
      const params = { name: name ?? file.name, options };
      const loaded = await request(engine, "load", params, { data, signal, onProgress });
      const answer = await request(engine, op, settings, { signal, onProgress });
      answer.notes = [...(loaded.report.notes ?? []), ...(answer.notes ?? [])];
      return { engine, answer };
    } catch (error) {
      close();
      throw error;
    } finally {
      signal?.removeEventListener("abort", close);
    }
  }

  /** @type {(...args: Parameters<typeof begin>) => Promise<any>} */
  async function once(op, graph, options) {
    const { engine, answer } = await begin(op, graph, options);
    engine.close();
    return answer;
  }

  return {
    /** @type {typeof API.estimate} */
    estimate: (graph, options = {}) => once("estimate", graph, options),

    /** @type {typeof API.nodes} */
    nodes: (graph, options = {}) => once("chain.nodes", graph, options),

    /** @type {typeof API.gauge} */
    gauge: (graph, options = {}) => once("answer.gauge", graph, options),

    /** @type {typeof API.explain} */
    explain: (graph, options = {}) => once("answer.explain", graph, options),

    /** @type {typeof API.edges} */
    edges: (graph, options = {}) => once("answer.edges", graph, options),

    /** @type {typeof API.suggest} */
    async suggest(graph, options = {}) {
      const candidates = options.candidates?.map(([u, v]) => Object.values(asEnds(u, v)));
      return once("answer.suggest", graph, { ...options, candidates });
    },

    /** @type {typeof API.passage} */
    async passage(graph, from, to, options = {}) {
      return once("chain.passage", graph, { ...options, ...asEnds(from, to) });
    },

    /** @type {typeof API.whatIf} */
    async whatIf(graph, from, to, weight, options = {}) {
      if (typeof weight !== "number" || !(weight >= 0)) {
        throw new RangeError(`The weight is ${weight}. Give a number that is not negative.`);
      }
      return once("chain.whatif", graph, { ...options, ...asEnds(from, to), value: weight });
    },

    /** @type {typeof API.track} */
    async track(graph, options = {}) {
      const { engine, answer } = await begin("track.start", graph, options);
      return new Tracker(engine, answer);
    },

    /** @type {typeof API.configure} */
    configure(options) {
      assets = new URL(String(options.assets).replace(/\/?$/, "/"), platform.here());
      module = undefined;
    },
  };
}
