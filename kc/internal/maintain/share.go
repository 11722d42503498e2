package maintain

import (
	"math"

	"github.com/twoforest/twoforest/kc/internal/random"
)

// Choose picks a share of so many trees at random, in ascending order. It rounds
// their number at random too, since always rounding up would bias BSM at every
// step. With both, it picks at least one tree and leaves at least one. ISM needs
// that, since it gives each of the two groups a total weight.
func Choose(source random.Source, trees int, share float64, both bool) []int32 {
	wanted := int(math.Floor(float64(share*float64(trees)) + source.Float64()))
	if both {
		wanted = min(max(wanted, 1), trees-1)
	}
	var chosen []int32
	for i := range trees {
		if int(source.Int32N(int32(trees-i))) < wanted-len(chosen) {
			chosen = append(chosen, int32(i))
		}
	}
	return chosen
}

// MovedShare returns the share of the weights q that is on the trees that moved.
func MovedShare(q []float64, moved func(i int) bool) float64 {
	var part, total float64
	for i, weight := range q {
		total += weight
		if moved(i) {
			part += weight
		}
	}
	return part / total
}

// Apportion scales the weights q of the trees that moved to a total of share, and
// the others to the rest of 1.
func Apportion(q []float64, moved func(i int) bool, share float64) {
	var part, rest float64
	for i, weight := range q {
		if moved(i) {
			part += weight
		} else {
			rest += weight
		}
	}
	for i := range q {
		if moved(i) {
			q[i] *= share / part
		} else {
			q[i] *= (1 - share) / rest
		}
	}
}
