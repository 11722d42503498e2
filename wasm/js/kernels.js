// Gives a Go program the vector kernels of kc/internal/kernel. They are a module
// of their own, because Go emits no SIMD, and they work on the program's memory.

/**
 * Instantiates a program that was built with the tag "wasmsimd". Where there is
 * no SIMD the program is told so, and uses its own loops, which give the same bits.
 * @param {WebAssembly.Module} program
 * @param {WebAssembly.Imports} imports Go's own.
 * @param {Uint8Array<ArrayBuffer>} kernels kernel.wat, assembled.
 * @returns {Promise<WebAssembly.Instance>}
 */
export async function instantiate(program, imports, kernels) {
  // Each module needs something of the other, so the program's calls go through these.
  /** @type {Record<string, Function> | undefined} */
  let vector;
  /** @type {Record<string, (...words: number[]) => unknown>} */
  const forwarders = {
    available: () => Number(vector !== undefined),
    addStrip: (...words) => vector?.addStrip(...words),
    forward: (...words) => vector?.forward(...words),
    backward: (...words) => vector?.backward(...words),
    laplacian: (...words) => vector?.laplacian(...words),
  };
  const instance = await WebAssembly.instantiate(program, { ...imports, kernels: forwarders });
  if (WebAssembly.validate(kernels)) {
    const made = await WebAssembly.instantiate(kernels, { go: { memory: instance.exports.mem } });
    vector = /** @type {Record<string, Function>} */ (made.instance.exports);
  }
  return instance;
}
