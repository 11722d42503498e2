// Package rewire makes random graphs with given degrees.
package rewire

import (
	"context"
	"slices"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/disjoint"
	"github.com/twoforest/twoforest/kc/internal/random"
)

const (
	// swapsPerEdge are tried. In a sparse graph that leaves one edge in 400 untouched.
	swapsPerEdge = 3
	// Bytes is for each edge: the list, the set, the new graph and its estimate.
	Bytes = 160
)

// Connected returns a random connected graph with the numbers of neighbours of g. It swaps the ends
// of random pairs of edges wherever that makes no loop and no repeat (Maslov and Sneppen, 2002),
// and then joins any pieces by more such swaps.
func Connected(ctx context.Context, g *graph.Graph, source random.Source) (*graph.Graph, error) {
	var edges, loops []graph.Edge
	key := func(u, v int32) uint64 { return uint64(min(u, v))<<32 | uint64(max(u, v)) }
	present := make(map[uint64]bool, g.Edges())
	for e := range g.All() {
		if e.U == e.V {
			loops = append(loops, e)
		} else {
			edges, present[key(e.U, e.V)] = append(edges, e), true
		}
	}
	for try := range swapsPerEdge * len(edges) {
		if try%(1<<13) == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		a, b := &edges[source.Int32N(int32(len(edges)))], &edges[source.Int32N(int32(len(edges)))]
		if source.Uint64()>>63 == 1 {
			b.U, b.V = b.V, b.U
		}
		if a.U == b.V || b.U == a.V || present[key(a.U, b.V)] || present[key(b.U, a.V)] {
			continue
		}
		delete(present, key(a.U, a.V))
		delete(present, key(b.U, b.V))
		a.V, b.V = b.V, a.V
		present[key(a.U, a.V)], present[key(b.U, b.V)] = true, true
	}
	connect(g.Nodes(), edges, source)
	return graph.New(g.Nodes(), append(edges, loops...))
}

// connect joins the pieces one by one. It swaps a spare edge of what is joined so far, one that a
// spanning forest does not need, with an edge of the next piece's tree. There are enough spare
// edges, as the graph was connected, if the pieces that have some go first.
func connect(n int, edges []graph.Edge, source random.Source) {
	for i := len(edges) - 1; i > 0; i-- {
		j := source.Int32N(int32(i + 1))
		edges[i], edges[j] = edges[j], edges[i]
	}
	parent := disjoint.New(n)
	needed := make([]bool, len(edges))
	for i, e := range edges {
		if u, v := parent.Find(e.U), parent.Find(e.V); u != v {
			parent[u], needed[i] = v, true
		}
	}
	type piece struct {
		branch *graph.Edge
		spare  []*graph.Edge
	}
	var pieces []piece
	numbers := map[int32]int{}
	for i := range edges {
		root := parent.Find(edges[i].U)
		if _, known := numbers[root]; !known {
			numbers[root], pieces = len(pieces), append(pieces, piece{branch: &edges[i]}) // A piece's first edge is always needed.
		}
		if p := &pieces[numbers[root]]; !needed[i] {
			p.spare = append(p.spare, &edges[i])
		}
	}
	slices.SortStableFunc(pieces, func(a, b piece) int { return len(b.spare) - len(a.spare) })
	var spare []*graph.Edge
	for i, p := range pieces {
		if i > 0 {
			spare[0].V, p.branch.V = p.branch.V, spare[0].V
			spare = spare[1:]
		}
		spare = append(spare, p.spare...)
	}
}
