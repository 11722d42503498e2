//go:build !purego && (amd64 || arm64 || (wasm && wasmsimd))

package kernel

import "unsafe"

// address is how the vector versions take an array. Their steps are in bytes.
func address[T any](s []T) unsafe.Pointer { return unsafe.Pointer(unsafe.SliceData(s)) }

func addStrip(c, a Matrix, b View, columns, depth int) {
	if !vectorised || columns*depth < shortestStrip {
		addStripPlain(c, a, b, columns, depth)
		return
	}
	addStripVector(address(c.Data), uintptr(word*c.Step), address(a.Data), uintptr(word*a.Step),
		address(b.Data), uintptr(word*b.Down), uintptr(word*b.Across), uintptr(columns), uintptr(depth))
}

func forward(s Sparse, y Block, from, to int) {
	if !vectorised {
		forwardPlain(s, y, from, to)
		return
	}
	forwardVector(address(s.Start), address(s.Index), address(s.Values), address(y), uintptr(from), uintptr(to))
}

func backward(s Sparse, y Block, scale []float64, from, to int) {
	if !vectorised {
		backwardPlain(s, y, scale, from, to)
		return
	}
	backwardVector(address(s.Start), address(s.Index), address(s.Values), address(y), uintptr(from), uintptr(to), address(scale))
}

func laplacian(s Sparse, out, x Block, scale []float64, mix *Mix, from, to int) {
	if !vectorised {
		laplacianPlain(s, out, x, scale, mix, from, to)
		return
	}
	values, step := s.values()
	laplacianVector(address(s.Start), address(s.Index), address(values), address(x), uintptr(from), uintptr(to), address(scale),
		address(out), unsafe.Pointer(mix), uintptr(word*step))
}
