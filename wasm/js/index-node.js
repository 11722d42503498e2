// The ES module, in Node.
import { availableParallelism, totalmem } from "node:os";
import { pathToFileURL } from "node:url";
import { createAPI } from "./api.js";
import { compile, start } from "./node.js";

export { TwoForestError } from "./api.js";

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
  start: (assets) => start(new URL("worker-node.js", assets ?? import.meta.url)),
  engineURL: new URL("./engine.wasm", import.meta.url),
  fullURL: new URL("./engine-full.wasm", import.meta.url),
  // A thread can't be sent a Blob that is still on the disk.
  sendable: async (file) => new Blob([await file.arrayBuffer()]),
  here: () => pathToFileURL(`${process.cwd()}/`).href,
  compile,
  machine: () => ({ cores: availableParallelism(), memory: totalmem() }),
});
