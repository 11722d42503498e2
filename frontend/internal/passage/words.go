package passage

import (
	"math"
	"slices"
	"strconv"

	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/kc/chain"
)

// brief writes a number for a narrow cell. A negative one is a time too long to hold.
func brief(x float64, digits int) string {
	switch {
	case x < 0:
		return "> 1e308"
	case x >= 1e7 || x > 0 && x < 1e-4:
		return strconv.FormatFloat(x, 'g', min(digits, 3), 64)
	}
	return widget.Digits(x, digits)
}

func matrixWords(kind chain.Kind) (title, hint string) {
	switch kind {
	case chain.Rates:
		return "Rates", "From each row’s state to each column’s. Change one, and κ follows."
	case chain.Directed:
		return "Weights of the arcs", "From each row’s node to each column’s. Change one, and κ follows."
	}
	return "Transition matrix", "The chance of a step from each row’s state to each column’s. Type or paste along a row, and κ follows. The entries that you leave share what is left."
}

// shade tints a cell by its time, on a scale of logarithms from the least to the longest.
func shade(times [][]float64) func(float64) string {
	all := slices.DeleteFunc(slices.Concat(times...), func(time float64) bool { return time <= 0 })
	slices.Sort(all)
	return func(time float64) string {
		depth := 0.0
		if time > 0 && all[len(all)-1] > 1.001*all[0] {
			depth = 4 + 30*math.Log(time/all[0])/math.Log(all[len(all)-1]/all[0])
		}
		return "--depth:" + number(depth) + "%"
	}
}
