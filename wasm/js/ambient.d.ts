// The site builder resolves this name to the runtime that ships with the Go toolchain.
declare module "go-wasm-exec";

declare class Go {
  importObject: WebAssembly.Imports;
  run(instance: WebAssembly.Instance): Promise<void>;
}
