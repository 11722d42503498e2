// Package random is the samplers' source of randomness: xoroshiro128++
// (Blackman and Vigna, "Scrambled linear pseudorandom number generators", 2021).
//
// It is here in place of math/rand/v2 because it inlines, and because it only
// adds, shifts and rotates: WebAssembly has no wide multiplication, which PCG
// needs. Its output is the same on every platform.
package random

import "math/bits"

// Source is a stream of random numbers. The zero Source is not valid: use [New].
// It implements the Source interface of math/rand/v2.
type Source struct{ a, b uint64 }

// New returns stream number index of a seed. Different pairs start at unrelated
// places in a cycle of 2¹²⁸ − 1 states.
func New(seed uint64, index int64) Source {
	// Feistel rounds are a bijection, so no two pairs share a state.
	a, b := seed, uint64(index)
	for range 2 {
		b ^= mix(a)
		a ^= mix(b)
	}
	if a|b == 0 {
		a = 1
	}
	return Source{a, b}
}

// mix is one step of SplitMix64.
func mix(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// Next returns the stream one number on, and that number. Hot loops use it, as
//
//	source, x = source.Next()
//
// because a Source whose address is never taken stays in registers.
func (s Source) Next() (Source, uint64) {
	b := s.a ^ s.b
	return Source{bits.RotateLeft64(s.a, 49) ^ b ^ b<<21, bits.RotateLeft64(b, 28)},
		bits.RotateLeft64(s.a+s.b, 17) + s.a
}

// Uint64 returns 64 random bits.
func (s *Source) Uint64() (x uint64) {
	*s, x = s.Next()
	return x
}

// Float64 returns a number in [0, 1).
func (s *Source) Float64() float64 { return float64(float64(int64(s.Uint64()>>11)) * 0x1p-53) }

// Int32N returns a number in [0, n), as [Below] does.
func (s *Source) Int32N(n int32) int32 { return int32(Below(s.Uint64(), uint32(n))) }

// Below maps the upper half of x to [0, n), and leaves the lower half unused.
// Each outcome's chance is within 2⁻³² of 1/n, which no run is long enough to
// tell from even; in return there is no rejection, and so no branch.
func Below(x uint64, n uint32) uint64 { return (x >> 32) * uint64(n) >> 32 }
