package track

import (
	"context"

	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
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
	*laplacian.Network
	numbers numbering
}

func newCircuit(g *graph.Graph, nodes []int32, o Options) *circuit {
	c := &circuit{laplacian.NewNetwork(g, laplacian.Limits{Bytes: o.Memory, Workers: o.Workers}), newNumbering(nodes)}
	if o.Progress != nil {
		c.Progress = func(phase string, fraction float64) {
			o.Progress(kc.Progress{Phase: phase, Fraction: fraction, SecondsLeft: -1})
		}
	}
	return c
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

// exactValue follows a component without error.
type exactValue struct {
	options Options
	net     *network.Components
	circuit *circuit
	kemeny  float64
}

func (x *exactValue) start(ctx context.Context, nodes []int32) ([]string, error) {
	g, err := x.net.Graph(nodes)
	if err == nil {
		x.circuit = newCircuit(g, nodes, x.options)
		x.kemeny, err = x.circuit.Kemeny(ctx)
	}
	return nil, err
}

func (x *exactValue) follow(ctx context.Context, e event) (restart string, err error) {
	if e.kind == split {
		return "a bridge was removed", nil
	}
	leaves, others, small := e.parts(x.net)
	if !small {
		return largePiece, nil
	}
	for _, change := range append(leaves, others...) {
		if err := x.circuit.apply(ctx, change); err != nil {
			return "", err
		}
	}
	x.kemeny, err = x.circuit.Kemeny(ctx)
	return "", err
}

func (x *exactValue) report(step *Step) { step.setExact(x.kemeny) }

func (x *exactValue) close() {}
