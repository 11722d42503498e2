// The ES module, in a browser.
import { createAPI } from "./api.js";
import { adopt, compile, machine } from "./browser.js";

export { TwoForestError } from "./api.js";

// Bundlers find a file only where `new URL` or `new Worker` spells it out like this.
export const {
  open,
  estimate,
  track,
  nodes,
  passage,
  timesTo,
  passages,
  absorption,
  clusters,
  whatIf,
  whatIfAll,
  gauge,
  explain,
  edges,
  suggest,
  compare,
  timeline,
  generate,
  configure,
} = createAPI({
  start: (assets) =>
    adopt(
      assets
        ? new Worker(new URL("worker.js", assets), { type: "module" })
        : new Worker(new URL("./worker.js", import.meta.url), { type: "module" }),
    ),
  engineURL: new URL("./engine.wasm", import.meta.url),
  fullURL: new URL("./engine-full.wasm", import.meta.url),
  sendable: async (file) => file,
  here: () => globalThis.document?.baseURI ?? location.href,
  compile,
  machine,
});
