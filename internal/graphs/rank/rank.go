// Package rank orders many numbers. For a score on every node or edge, a comparison sort
// would take as long as the factorisation that found them.
package rank

import (
	"math"
	"slices"
)

// Ascending returns the places of the values, the least value first and NaN last. Equal
// values keep their order. It is a radix sort, a byte at a time.
func Ascending(values []float64) []int32 {
	type entry struct {
		key   uint64
		place int32
	}
	entries, spare := make([]entry, len(values)), make([]entry, len(values))
	var counts [8][256]int32
	for i, x := range values {
		bits := math.Float64bits(x + 0) // −0 becomes 0
		key := bits ^ (uint64(int64(bits)>>63) | 1<<63)
		if x != x {
			key = math.MaxUint64
		}
		entries[i] = entry{key, int32(i)}
		for digit := range counts {
			counts[digit][byte(key>>(8*digit))]++
		}
	}
	for digit := range counts {
		next, shift := &counts[digit], 8*digit
		if len(values) == 0 || int(next[byte(entries[0].key>>shift)]) == len(values) {
			continue
		}
		var start int32
		for i, count := range next {
			next[i], start = start, start+count
		}
		for _, e := range entries {
			at := &next[byte(e.key>>shift)]
			spare[*at] = e
			*at++
		}
		entries, spare = spare, entries
	}
	places := make([]int32, len(values))
	for i, e := range entries {
		places[i] = e.place
	}
	return places
}

// Descending is [Ascending] with the greatest value first. NaN is still last.
func Descending(values []float64) []int32 {
	negated := make([]float64, len(values))
	for i, x := range values {
		negated[i] = -x
	}
	return Ascending(negated)
}

// Greatest is [Descending], but compares about ten digits, so that values which are alike by symmetry tie, and keep their order.
func Greatest(values []float64) []int32 { return roughly(values, 1<<64-1) }

// BySize is [Greatest] for the values' magnitudes.
func BySize(values []float64) []int32 { return roughly(values, 1<<63-1) }

func roughly(values []float64, mask uint64) []int32 {
	const dropped = 18
	keys := make([]float64, len(values))
	for i, value := range values {
		keys[i] = -math.Float64frombits((math.Float64bits(value)&mask + 1<<(dropped-1)) >> dropped << dropped)
	}
	return Ascending(keys)
}

// Removals orders edges by the size of their change in κ, and bridges apart, by the nodes that they cut off.
func Removals(deltas []float64, cutOff []int32) (edges, bridges []int32) {
	sizes := slices.Clone(deltas)
	for i, count := range cutOff {
		if count > 0 {
			sizes[i] = float64(count)
		}
	}
	for _, i := range BySize(sizes) {
		if cutOff[i] > 0 {
			bridges = append(bridges, i)
		} else {
			edges = append(edges, i)
		}
	}
	return edges, bridges
}
