// Runs a Go program under Node with the vector kernels:
// node run.js WASM_EXEC KERNELS PROGRAM
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { instantiate } from "../../../../wasm/js/kernels.js";

const [runtime, kernels, program] = process.argv.slice(2);
await import(pathToFileURL(runtime));
const go = new Go();
go.exit = process.exit;
const module = await WebAssembly.compile(readFileSync(program));
await go.run(await instantiate(module, go.importObject, readFileSync(kernels)));
