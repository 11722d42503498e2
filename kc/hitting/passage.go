package hitting

import (
	"cmp"
	"context"
	"fmt"

	"github.com/twoforest/twoforest/internal/graphs/component"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/chain"
)

// Passage is the mean time of a first passage.
type Passage kc.Passage

// Time is [kc.Study.Passage] for a chain or a directed graph.
func Time(ctx context.Context, c *chain.Chain, from, to string, o Options) (Passage, error) {
	passage, err := kc.NewStudy(kc.Walk{Chain: cmp.Or(c, new(chain.Chain))}).Passage(ctx, []string{from}, []string{to}, o.forStudy())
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
	study := kc.NewStudy(kc.Walk{Chain: strong.Used})
	table, err := study.Passages(ctx, kc.Options{})
	for _, u := range table.Nodes {
		names = append(names, study.Name(u))
	}
	return names, table.Times, err
}
