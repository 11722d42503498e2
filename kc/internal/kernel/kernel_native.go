//go:build !purego && (amd64 || arm64)

package kernel

import (
	"runtime"
	"unsafe"

	"golang.org/x/sys/cpu"
)

var (
	vectorised = cpu.X86.HasAVX2 || runtime.GOARCH == "arm64"
	wide       = cpu.X86.HasAVX512F //nolint:unused // The assembly reads it.
)

// shortestStrip is the least columns × depth that repays the call.
const shortestStrip = 1

//go:noescape
func addStripVector(c unsafe.Pointer, cStep uintptr, a unsafe.Pointer, aStep uintptr, b unsafe.Pointer, bDown, bAcross, columns, depth uintptr)

//go:noescape
func forwardVector(start, index, values, y unsafe.Pointer, from, to uintptr)

//go:noescape
func backwardVector(start, index, values, y unsafe.Pointer, from, to uintptr, scale unsafe.Pointer)

//go:noescape
func laplacianVector(start, index, values, x unsafe.Pointer, from, to uintptr, scale, out, mix unsafe.Pointer, valueStep uintptr)
