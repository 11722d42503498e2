//go:build !purego && wasmsimd

package kernel

import "unsafe"

// Go emits no SIMD for WebAssembly, so these come from a second module,
// kernel.wat, which works on this one's memory. The host must supply them, as
// wasm/js/kernels.js does. That is why they need a tag: without it, a program
// that imports this package runs under Go's own loader.
var vectorised = available() != 0

// shortestStrip is the least columns × depth that repays a call through JavaScript.
const shortestStrip = 12

//go:wasmimport kernels available
func available() uint32

//go:wasmimport kernels addStrip
//go:noescape
func addStripVector(c unsafe.Pointer, cStep uintptr, a unsafe.Pointer, aStep uintptr, b unsafe.Pointer, bDown, bAcross, columns, depth uintptr)

//go:wasmimport kernels forward
//go:noescape
func forwardVector(start, index, values, y unsafe.Pointer, from, to uintptr)

//go:wasmimport kernels backward
//go:noescape
func backwardVector(start, index, values, y unsafe.Pointer, from, to uintptr, scale unsafe.Pointer)

//go:wasmimport kernels laplacian
//go:noescape
func laplacianVector(start, index, values, x unsafe.Pointer, from, to uintptr, scale, out, mix unsafe.Pointer, valueStep uintptr)
