package track

import (
	"context"

	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/laplacian/change"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/network"
)

// numbering gives the nodes of one component numbers from 0, in the order in
// which they came.
type numbering map[int32]int32

func newNumbering(nodes []int32) numbering {
	n := make(numbering, len(nodes))
	for i, u := range nodes {
		n[u] = int32(i)
	}
	return n
}

// change renumbers c. If V has no number yet, it gets the next.
func (n numbering) change(c network.Change) network.Change {
	if _, known := n[c.V]; !known {
		n[c.V] = int32(len(n))
	}
	c.U, c.V = n[c.U], n[c.V]
	return c
}

// circuit is a component as an electrical network.
type circuit struct {
	*change.Circuit
	numbers numbering
}

func newCircuit(g *graph.Graph, nodes []int32, o Options) *circuit {
	c := &circuit{change.NewCircuit(g, factor.Limits{Bytes: o.Memory, Workers: o.Workers}), newNumbering(nodes)}
	if o.Progress != nil {
		c.Progress = func(phase string, fraction float64) {
			o.Progress(kc.Progress{Phase: phase, Fraction: fraction, SecondsLeft: -1})
		}
	}
	return c
}

// circuitOf returns the circuit of u's component.
func circuitOf(net *network.Components, u int32, o Options) (*circuit, error) {
	nodes := net.Members(u)
	g, err := net.Graph(nodes)
	if err != nil {
		return nil, err
	}
	return newCircuit(g, nodes, o), nil
}

func (c *circuit) apply(ctx context.Context, change network.Change) error {
	change = c.numbers.change(change)
	return c.Set(ctx, change.U, change.V, change.After)
}

// share returns R for a change yet to be applied that adds weight: the chance
// that a random tree of the new graph holds what was added.
func (c *circuit) share(ctx context.Context, change network.Change) (float64, error) {
	resistance, err := c.Resistance(ctx, c.numbers[change.U], c.numbers[change.V])
	return 1 / (1 + 1/(change.Delta()*resistance)), err
}
