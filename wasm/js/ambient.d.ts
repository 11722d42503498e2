// The site builder resolves this name to the runtime that ships with the Go toolchain.
declare module "go-wasm-exec";

// The site builder resolves this name to kc/internal/kernel/kernel.wat, assembled.
declare module "vector-kernels" {
  const bytes: Uint8Array<ArrayBuffer>;
  export default bytes;
}

declare class Go {
  importObject: WebAssembly.Imports;
  run(instance: WebAssembly.Instance): Promise<void>;
}
