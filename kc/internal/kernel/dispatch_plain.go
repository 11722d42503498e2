//go:build purego || !(amd64 || arm64 || (wasm && wasmsimd))

package kernel

const vectorised = false

func addStrip(c, a Matrix, b View, columns, depth int) { addStripPlain(c, a, b, columns, depth) }

func forward(s Sparse, y Block, from, to int) { forwardPlain(s, y, from, to) }

func backward(s Sparse, y Block, scale []float64, from, to int) { backwardPlain(s, y, scale, from, to) }

func laplacian(s Sparse, out, x Block, scale []float64, mix *Mix, from, to int) {
	laplacianPlain(s, out, x, scale, mix, from, to)
}
