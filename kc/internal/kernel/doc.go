// Package kernel holds the loops in which linear algebra spends its time.
//
// Four of them work on [Lanes] numbers at once, and have a version in vector
// instructions beside the one in Go:
//
//	AddProduct        a dense matrix product
//	Sparse.Forward    forward substitution, for a block of vectors
//	Sparse.Backward   back substitution
//	Sparse.Laplacian  a product with a graph's Laplacian
//
//	kernel_amd64.s  AVX2, if the processor has it
//	kernel_arm64.s  NEON
//	kernel.wat      WebAssembly SIMD, in a build with the tag "wasmsimd"
//	plain.go        everywhere else, and with the tag "purego"
//
// All versions give the same bits. A lane never meets another lane, each sum is
// taken in the order that plain.go takes it, and each product is rounded before
// it is added: in Go, the conversions to float64 forbid a fused multiply-add.
package kernel
