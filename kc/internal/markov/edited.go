package markov

import (
	"math"
	"slices"

	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/internal/kernel"
)

// Move is what is added to one state's rates. It sums to 0, with the state's own entry.
type Move struct {
	State  int32
	Ends   []int32
	Values []float64
}

// NewMove returns the change from one row of weights to another. Their targets ascend.
func NewMove(kind chain.Kind, u int32, targets [2][]int32, weights [2][]float64) Move {
	m := Move{State: u, Ends: slices.Compact(slices.Sorted(slices.Values(slices.Concat(targets[0], targets[1], []int32{u}))))}
	m.Values = make([]float64, len(m.Ends))
	for side, sign := range []float64{-1, 1} {
		if kind != chain.Rates {
			sign /= kernel.Sum(weights[side])
		}
		for k, v := range targets[side] {
			if i, _ := slices.BinarySearch(m.Ends, v); v != u {
				m.Values[i] += float64(sign * weights[side][k])
			}
		}
	}
	own, _ := slices.BinarySearch(m.Ends, u)
	m.Values[own] = -kernel.Sum(m.Values)
	return m
}

func (m Move) dot(x []float64) (sum float64) {
	for i, v := range m.Ends {
		sum += float64(m.Values[i] * (x[v] - x[m.State]))
	}
	return sum
}

// Edited is Q of a chain whose rows have changed since its solver was made: what that gives, and then a
// correction for each change, by the formula of Sherman and Morrison.
type Edited struct {
	States int
	// Apply returns the solver's Q·b, but for a constant.
	Apply func(b []float64) ([]float64, error)

	moves     []Move
	columns   [][]float64
	magnified float64 // the most by which a correction has magnified an error, less 1
}

// Changes returns how many there have been.
func (e *Edited) Changes() int { return len(e.moves) }

// apply also returns the size of the largest terms in the solution.
func (e *Edited) apply(b []float64) (x []float64, size float64, err error) {
	if x, err = e.Apply(b); err != nil {
		return nil, 0, err
	}
	size = largestSize(x)
	for k, m := range e.moves {
		kernel.AddScaled(x, m.dot(x), e.columns[k])
	}
	return x, max(size, largestSize(x)), nil
}

func largestSize(x []float64) float64 { return max(slices.Max(x), -slices.Min(x)) }

// Change makes a move z of row u, after which the chain must still have just one closed class. It returns
//
//	Δκ = z·Q²·e(u) / (1 − z·Q·e(u)),
//
// and the size of the largest terms that cancel in it.
func (e *Edited) Change(m Move) (delta, size float64, err error) {
	unit := make([]float64, e.States)
	unit[m.State] = 1
	once, first, err := e.apply(unit)
	if err != nil {
		return 0, 0, err
	}
	twice, second, err := e.apply(once)
	if err != nil {
		return 0, 0, err
	}
	pivot := 1 - m.dot(once)
	if !(pivot > 0) {
		return 0, math.Inf(1), nil
	}
	delta = m.dot(twice) / pivot
	size = largestSize(m.Values) / pivot * (second + float64(math.Abs(delta)*first)) * (1 + e.magnified)
	for u := range once {
		once[u] /= pivot
	}
	e.moves, e.columns, e.magnified = append(e.moves, m), append(e.columns, once), max(e.magnified, 1/pivot-1)
	return delta, size, nil
}
