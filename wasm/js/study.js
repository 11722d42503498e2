// A graph that an engine has read, and a tracker of it. twoforest.d.ts documents both.
import { asEdit, asEnds, asSet, asUpdate } from "./input.js";
import { adviceOf, request, TwoForestError } from "./request.js";

/**
 * @import * as API from "./twoforest.js"
 * @import {Engine} from "./client.js"
 */

/** @implements {API.Tracker} */
class Tracker {
  #engine;
  /** @type {(() => void) | undefined} Gone once it is closed. */
  #end;
  /** @type {Promise<unknown>} Updates run in the order in which they were asked for. */
  #queue = Promise.resolve();
  /** Set before anyone is given the tracker. */
  current = /** @type {API.Step} */ ({});

  /**
   * @param {Engine} engine
   * @param {() => void} end
   */
  constructor(engine, end) {
    this.#engine = engine;
    this.#end = end;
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
    this.#end?.();
    this.#end = undefined;
  }

  /**
   * @param {{u: API.NodeName, v: API.NodeName, weight?: number, remove?: boolean}} update
   * @param {API.Watching} watching
   */
  #apply(update, watching) {
    const step = this.#queue.then(async () => {
      if (!this.#end) throw new TwoForestError({ code: "closed", message: "The tracker was closed." });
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

/** @implements {API.Study} */
export class Study {
  #engine;
  #read;
  #once;
  /** @type {Tracker | undefined} The engine has one at a time. */
  #tracker;

  /**
   * @param {Engine} engine
   * @param {{report: {notes?: string[], alternatives?: any[]}, remedies?: Record<string, API.ReadOptions[]>, alternatives?: any[]}} loaded
   * @param {API.ReadOptions} read
   * @param {boolean} once Whether it is for one question, so that its tracker takes the engine with it.
   */
  constructor(engine, { report, remedies, alternatives = [] }, read, once) {
    this.#engine = engine;
    this.#read = read;
    this.#once = once;
    this.notes = report.notes ?? [];
    this.advice = adviceOf(remedies, read);
    this.alternatives = alternatives.map(({ advice, ...alternative }) => ({
      ...alternative,
      read: report.alternatives?.find((offer) => offer.advice.words === advice.words).options,
    }));
  }

  /** @type {API.Study["estimate"]} */
  estimate = (options) => this.#ask("estimate", options);

  /** @type {API.Study["nodes"]} */
  nodes = async (/** @type {any} */ { by = "hitting", ...options } = {}) => {
    if (by !== "hitting" && by !== "removal")
      throw new RangeError(`Nodes can't be ranked by "${by}". Choose "hitting" or "removal".`);
    return this.#ask(by === "removal" ? "answer.removals" : "answer.nodes", options);
  };

  /** @type {API.Study["clusters"]} */
  clusters = (options) => this.#ask("answer.clusters", options);

  /** @type {API.Study["gauge"]} */
  gauge = (options) => this.#ask("answer.gauge", options);

  /** @type {API.Study["explain"]} */
  explain = (options) => this.#ask("answer.explain", options);

  /** @type {API.Study["edges"]} */
  edges = (/** @type {any} */ options) => this.#ask("answer.edges", options);

  /** @type {API.Study["compare"]} */
  compare = (options) => this.#ask("race", options);

  /** @type {API.Study["suggest"]} */
  suggest = async (options = {}) => {
    const candidates = options.candidates?.map(([u, v]) => Object.values(asEnds(u, v)));
    return this.#ask("answer.suggest", { ...options, candidates });
  };

  /** @type {API.Study["passage"]} */
  passage = async (from, to, options) =>
    this.#ask("answer.passage", { ...options, from: asSet(from), to: asSet(to) });

  /** @type {API.Study["timesTo"]} */
  timesTo = async (to, options) => this.#ask("answer.passage", { ...options, to: asSet(to) });

  /** @type {API.Study["passages"]} */
  passages = (options) => this.#ask("answer.passages", options);

  /** @type {API.Study["absorption"]} */
  absorption = (options) => this.#ask("answer.absorption", options);

  /** @type {API.Study["whatIfAll"]} */
  whatIfAll = async (edits, options) =>
    this.#ask("answer.together", { ...options, edits: edits.map(asEdit) });

  /** @type {API.Study["whatIf"]} */
  whatIf = async (from, to, weight, options) => {
    if (typeof weight !== "number" || !(weight >= 0 && weight < Infinity)) {
      throw new RangeError(`The weight is ${weight}. Give a finite number that is not negative.`);
    }
    return this.#ask("answer.whatif", { ...options, ...asEnds(from, to), value: weight });
  };

  /** @type {API.Study["track"]} */
  track = async (options) => {
    options?.signal?.throwIfAborted();
    this.#tracker?.close();
    const end = () => (this.#once ? this.close() : void this.#engine.call("track.close", "{}"));
    const tracker = new Tracker(this.#engine, end);
    this.#tracker = tracker;
    tracker.current = await this.#ask("track.start", options);
    return tracker;
  };

  close = () => this.#engine.close();

  /**
   * @param {string} op
   * @param {API.Watching & Record<string, any>} [options]
   */
  async #ask(op, { signal, onProgress, ...settings } = {}) {
    if ("read" in settings)
      throw new TypeError("A study is read once. To read it in another way, open it again.");
    const answer = await request(this.#engine, op, settings, { signal, onProgress, read: this.#read });
    answer.notes = [...this.notes, ...(answer.notes ?? [])];
    if (this.advice.length > 0) answer.advice = this.advice;
    if (this.alternatives.length > 0) answer.alternatives = this.alternatives;
    return answer;
  }
}
