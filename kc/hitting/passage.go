package hitting

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/twoforest/twoforest/internal/graphs/component"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/markov"
)

// Passage is the mean time of a first passage.
type Passage kc.Passage

// Time is [kc.Study.Passage] for a chain or a directed graph.
func Time(ctx context.Context, c *chain.Chain, from, to string, o Options) (Passage, error) {
	passage, err := kc.NewStudy(kc.Walk{Chain: cmp.Or(c, new(chain.Chain))}).Passage(ctx, from, to, o.forStudy())
	return Passage(passage), err
}

// MostTabled is the most states that [Table] takes.
const MostTabled = 500

// Table returns the mean time from each state of the component to each, with their names.
// A time that is too long for a float64 is +Inf.
func Table(ctx context.Context, c *chain.Chain) (names []string, times [][]float64, err error) {
	strong, err := component.OfChain(c)
	if err != nil {
		return nil, nil, err
	}
	n := strong.Used.States()
	if n > MostTabled {
		return nil, nil, fmt.Errorf("the chain has %d states, and a table takes %d: ask for one passage at a time", n, MostTabled)
	}
	for u := range int32(n) {
		names, times = append(names, strong.Used.Name(u)), append(times, make([]float64, n))
	}
	if n == 1 {
		return names, times, nil
	}
	m, err := markov.Of(ctx, strong.Used)
	for v := 0; v < n && err == nil; v++ {
		var column []float64
		if column, err = m.TimesTo(ctx, int32(v), factor.Limits{}, nil); errors.Is(err, markov.ErrRange) {
			column, err = slices.Repeat([]float64{math.Inf(1)}, n), nil
			column[v] = 0
		}
		for u, time := range column {
			times[u][v] = time
			if math.IsNaN(time) {
				times[u][v] = math.Inf(1)
			}
		}
	}
	return names, times, err
}
