// The page's one coordinator, started when first needed and again after it dies.
import { adopt, machine } from "../../wasm/js/browser.js";
import { Engine } from "../../wasm/js/client.js";
import { compileProgram, fullEngineURL, startWorker } from "./assets.js";

/** @type {Engine | undefined} */
let engine;
/** @type {WeakMap<object, Engine>} */
const owners = new WeakMap();

/**
 * @param {string} op
 * @param {string} params
 * @param {Blob | null} data
 * @param {(json: string) => void} progress
 * @returns {import("../../wasm/js/client.js").Call}
 */
export function callEngine(op, params, data, progress) {
  engine ??= new Engine({
    start: () => adopt(startWorker("worker.js", "coordinator")),
    module: compileProgram("engine.wasm"),
    fullURL: fullEngineURL,
    machine: machine(),
  });
  const current = engine;
  const call = current.call(op, params, data, progress);
  owners.set(call, current);
  call.reply.then(({ error }) => {
    if (error && JSON.parse(error).code === "crashed" && engine === current) engine = undefined;
  });
  return call;
}

/** @param {import("../../wasm/js/client.js").Call} call */
export function cancelCall(call) {
  owners.get(call)?.cancel(call.id);
}
