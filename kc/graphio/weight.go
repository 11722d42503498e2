package graphio

import (
	"bytes"
	"math"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/number"
)

// weight reads a weight in a format that has decimal points.
func (r *reading) weight(line int, cell []byte) (float64, error) {
	x, ok := number.Plain(cell)
	return r.checkWeight(line, cell, x, ok)
}

// checkWeight returns the weight to use for a cell whose value, if ok, is x.
func (r *reading) checkWeight(line int, cell []byte, x float64, ok bool) (float64, error) {
	if r.options.Weight == none {
		return 1, nil
	}
	if r.options.Unweighted {
		if ok && x == 0 && isZero(cell) {
			return 0, nil
		}
		return 1, nil
	}
	var problem string
	switch {
	case !ok || math.IsNaN(x):
		problem = "is not a number"
	case x < 0:
		problem = "is negative"
	case x == 0 && !isZero(cell):
		problem = "is too small for a float64"
	case math.IsInf(x, 0):
		problem = "is infinite"
	default:
		r.edges.weighted = true
		return x, nil
	}
	return 0, fault.At(line, "weight %s %s", fault.Quote(cell), problem).
		Use("unweighted", "Weights are strengths and must be positive; to ignore them, use --unweighted")
}

// isZero tells a 0 from a number that rounds to it.
func isZero(cell []byte) bool {
	first := bytes.IndexAny(cell, "123456789eE")
	return first < 0 || cell[first] > '9'
}

// wantsWeights reports whether the user has left weights on.
func (r *reading) wantsWeights() bool { return !r.options.Unweighted && r.options.Weight != none }
