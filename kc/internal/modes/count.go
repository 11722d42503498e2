package modes

import (
	"math"

	"github.com/twoforest/twoforest/kc/internal/kernel"
)

const (
	// If at most fewPassing modes pass the filter, finding them all is cheaper than picking out the slow ones.
	fewPassing = 32

	// There is a gap in the spectrum if every new vector has a σ below edge/gapRatio.
	// Without a gap, they come out between edge/25 and edge/5.
	gapRatio = 40

	// Modes that have no gap above them, as on a mesh, cost more to find and make
	// less of the variance. They must be this many times slower to be wanted.
	gaplessRatio = 6
)

// wanted returns how many vectors there should be, on the evidence so far.
//
// Bottlenecks leave a gap between their modes and all the others. Polynomials part
// the two quickly, but only with a vector for every mode below the gap. Without a
// gap, the number grows while even the fastest mode is well worth having.
func (f *Finder) wanted() int {
	count, room := len(f.values), min(max(len(f.blocks), 1)*lanes, f.options.Most)
	if count < room { // It is the start, or a filter has left some vectors alike.
		if count > 0 && f.rounds >= mostRounds {
			return count
		}
		return room
	}
	slowest, fastest, more := f.values[0], f.values[count-1], 0
	if !math.IsInf(f.fastest, 1) {
		if !f.falling() && 1/fastest >= gaplessRatio*f.slow() {
			more = count + count/2
		}
	} else if gap := f.atGap(); (gap || f.passing <= fewPassing) && 1/slowest >= f.slow()/nearlySlow {
		// The margin is for the estimate's error, and for a vector to show where the gap ends.
		more = int(min(f.passing+math.Sqrt(f.passing), Most)) + 1
		if gap {
			more = max(more, count+1)
		}
	}
	return max(count, min(kernel.Blocks(more)*lanes, f.options.Most))
}

// atGap reports whether the last round added vectors, and all came out far under the edge.
func (f *Finder) atGap() bool {
	return math.IsInf(f.fastest, 1) && len(f.values) > 0 && f.values[len(f.values)-1] < f.edge/gapRatio
}

// falling reports whether the last round made the fastest mode much slower. Until
// that stops, slower ones may lie hidden in the vectors.
func (f *Finder) falling() bool { return f.values[len(f.values)-1] < f.fastest/1.5 }
