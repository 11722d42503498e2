// Package explain says why a graph has its Kemeny constant κ: [Gauge] whether that is high, and
// [Bottlenecks] where it comes from. Packages hitting and effect answer for single nodes and edges.
//
// κ is a sum of times, one for each mode of the walk: a way to be out of balance that takes the
// walk that long to even out. A bottleneck makes one slow mode, which is nearly level on either
// side of it. As everywhere, a graph in several pieces stands for its largest component.
package explain

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/laplacian/batch"
	"github.com/twoforest/twoforest/kc/internal/sampling"
	"github.com/twoforest/twoforest/kc/internal/tree"
)

// Explanation is where κ comes from.
type Explanation struct {
	Estimate kc.Result `json:"estimate"`
	// Bottlenecks has the largest share first. It is empty if there is none.
	Bottlenecks []Bottleneck `json:"bottlenecks"`
	// Modes has the share of κ of each slow mode, the slowest first, whether or not it has a
	// bottleneck. A long, even graph such as a grid has slow modes and no bottleneck.
	Modes []float64 `json:"modes"`
	Notes []string  `json:"notes"`
}

// Bottleneck is a narrow place that parts the graph into two connected sides.
type Bottleneck struct {
	// Share is the part of κ that its slow mode makes. Modes of nearly equal time mix, so their
	// bottlenecks divide them, each by how well its side matches them.
	Share float64 `json:"share"`
	// Low and High allow for the errors of κ and of the modes. They equal Share if both are exact.
	Low  float64 `json:"low"`
	High float64 `json:"high"`
	// Side has the nodes on the side with fewer, ascending, and Across the edges that leave
	// it. Both are in the numbers of the graph that was given. Each edge has its U in Side.
	Side   []int32      `json:"side"`
	Across []graph.Edge `json:"across"`
}

var errNoNodes = errors.New("the graph has no nodes: give it at least one edge")

// Bottlenecks finds κ as [kc.Estimate] does with the same options, and then the slow modes: to
// about eight digits if κ is exact, and otherwise roughly. It sorts the nodes by each mode, and
// cuts them where vol(S)·(V − vol S)/C(S) is largest. A cut counts if it is narrower than those
// beside it, and if its mode is 1% of κ, or one of many that stand well apart from the rest.
func Bottlenecks(ctx context.Context, g *graph.Graph, o kc.Options) (Explanation, error) {
	if g == nil || g.Nodes() == 0 {
		return Explanation{}, errNoNodes
	}
	ctx, cancel := sampling.Derive(ctx, o.Timeout)
	defer cancel()
	result, err := estimate(ctx, g, o)
	if err != nil {
		return Explanation{}, err
	}
	e := Explanation{Estimate: result, Bottlenecks: []Bottleneck{}, Modes: []float64{}, Notes: append([]string{}, result.Notes...)}
	largest, nodes := g.Largest()
	if len(nodes) < 3 {
		return e, nil
	}
	if largest, nodes, err = renumber(largest, nodes); err != nil {
		return Explanation{}, err
	}
	degrees := batch.Degrees(largest)
	slow, err := findSpectrum(ctx, largest, degrees, result, o)
	if err != nil {
		return Explanation{}, err
	}
	cuts, err := newCutter(ctx, largest, degrees).cuts(slow, reporter(o))
	if err != nil {
		return Explanation{}, err
	}
	for _, time := range slow.times {
		e.Modes = append(e.Modes, time/result.Kemeny)
	}
	for _, c := range cuts {
		b := Bottleneck{Share: c.time / result.Kemeny, Low: c.time / result.High, High: min((c.time+c.slack)/result.Low, 1)}
		b.Side, b.Across = c.smallerSide(largest, nodes)
		e.Bottlenecks = append(e.Bottlenecks, b)
	}
	slices.SortStableFunc(e.Bottlenecks, func(a, b Bottleneck) int { return int(1e9*b.Share) - int(1e9*a.Share) })
	if slow.more {
		e.Notes = append(e.Notes, fmt.Sprintf("Only the slowest %s were looked at, so there may be more bottlenecks.", digits.Counted(len(slow.times), "mode")))
	}
	return e, nil
}

// renumber puts a connected graph's nodes in breadth-first order, so that neighbours are near in
// memory. Node u of g is known as nodes[u], and so is that of the result by the list returned.
func renumber(g *graph.Graph, nodes []int32) (*graph.Graph, []int32, error) {
	t := tree.BreadthFirst(g, 0)
	edges, known := make([]graph.Edge, 0, g.Edges()), make([]int32, len(nodes))
	for e := range g.All() {
		edges = append(edges, graph.Edge{U: t.Position[e.U], V: t.Position[e.V], Weight: e.Weight})
	}
	for u, old := range t.Order {
		known[u] = nodes[old]
	}
	g, err := graph.New(len(nodes), edges)
	return g, known, err
}

// estimate takes a run that was cut short for none.
func estimate(ctx context.Context, g *graph.Graph, o kc.Options) (kc.Result, error) {
	result, err := kc.Estimate(ctx, g, o)
	if err == nil {
		err = ctx.Err()
	}
	return result, err
}

func reporter(o kc.Options) func(phase string, fraction float64) {
	return func(phase string, fraction float64) {
		if o.Progress != nil {
			o.Progress(kc.Progress{Phase: phase, Fraction: fraction, SecondsLeft: -1})
		}
	}
}
