// One call of the engine, as the ES module makes it.

/**
 * @import * as API from "./twoforest.js"
 * @import {Engine} from "./client.js"
 *
 * @typedef {object} Failure
 * @property {API.TwoForestError["code"]} code
 * @property {string} message
 * @property {number} [line]
 * @property {string} [option]
 * @property {API.ReadOptions[]} [remedies] What each changes in the reading options.
 * @property {{readings?: API.Reading[]}} [detail]
 */

/** @implements {API.TwoForestError} */
export class TwoForestError extends Error {
  name = "TwoForestError";

  /**
   * @param {Failure} failure
   * @param {API.ReadOptions} [read] The options that the file was read with.
   */
  constructor({ code, message, line, option, remedies, detail }, read) {
    super(message);
    this.code = code;
    this.line = line;
    this.option = option;
    this.remedies = remedies?.map((changes) => ({ ...read, ...changes }));
    this.readings = detail?.readings;
  }
}

/**
 * @param {Record<string, API.ReadOptions[]> | undefined} remedies What each changes, by its note.
 * @param {API.ReadOptions} read The options that the file was read with.
 * @returns {API.Advice[]}
 */
export const adviceOf = (remedies, read) =>
  Object.entries(remedies ?? {}).map(([note, all]) => ({
    note,
    remedies: all.map((changes) => ({ ...read, ...changes })),
  }));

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
 * @param {API.Watching & {data?: Blob, read?: API.ReadOptions}} watching
 * @returns {Promise<any>} The bytes that came back, if there are any, or else the result.
 */
export async function request(engine, op, params, { data, read, signal, onProgress }) {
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
  const { result, data: bytes, error } = await call.reply;
  signal?.removeEventListener("abort", abort);
  const value = JSON.parse(result ?? "{}");
  // An update that was made before the cancel arrived must not be reported as failed.
  if (reasons.length > 0 && !value.applied?.length) throw reasons[0];
  if (error) throw new TwoForestError(JSON.parse(error), read);
  return bytes?.length ? bytes : value;
}
