// Package bottleneck finds the narrow places that a connected graph's κ comes from. It sorts the nodes by
// each slow mode, and cuts them where vol(S)·(V − vol S)/C(S) is largest.
package bottleneck

import (
	"context"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
	"github.com/twoforest/twoforest/kc/internal/laplacian/batch"
	"github.com/twoforest/twoforest/kc/internal/tree"
	"github.com/twoforest/twoforest/kc/internal/walk"
)

// Keep takes a bottleneck: its part of κ, how much more that may be, its smaller side and the edges
// across. Nodes have the numbers of the graph that the walk was made from.
type Keep func(time, slack float64, side []int32, across []graph.Edge)

// Find takes κ in steps, and the graph's factor or nil. It returns the slow modes' times, the
// longest first, and whether there are more than it had room for.
func Find(ctx context.Context, w *walk.Walk, kemeny float64, exact *laplacian.Triangle, o walk.Effort, keep Keep) (times []float64, more bool, err error) {
	// In breadth-first order, neighbours are near each other in memory.
	t, nodes := tree.BreadthFirst(w.Graph, 0), make([]int32, len(w.Nodes))
	for u, old := range t.Order {
		nodes[u] = w.Nodes[old]
	}
	g, err := t.Renumbered(w.Graph)
	if err != nil {
		return nil, false, err
	}
	if exact != nil {
		exact = exact.Renumbered(t.Position)
	}
	degrees := batch.Degrees(g)
	slow, err := findSpectrum(ctx, g, degrees, kemeny, exact, o)
	if err != nil {
		return nil, false, err
	}
	cuts, err := newCutter(ctx, g, degrees).cuts(slow, o.Report)
	for _, c := range cuts {
		side, across := c.smallerSide(g, nodes)
		keep(c.time, c.slack, side, across)
	}
	return slow.times, slow.more, err
}
