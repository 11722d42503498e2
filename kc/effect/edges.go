package effect

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/editable"
	"github.com/twoforest/twoforest/kc/internal/laplacian/change"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/network"
	"github.com/twoforest/twoforest/kc/internal/task"
)

// pollEvery is a few milliseconds' worth of edges.
const pollEvery = 1 << 14

// Edges finds by how much the removal of each edge, alone, would change κ.
//
// All edges together cost about three times as much as the exact κ, and twice
// its memory: the graph is factored once, with derivatives. The phases are
// "ordering" and "scoring", and the first report of "scoring" comes before its
// work, with an estimate of its time. If some edge is a million times stronger
// than all the ways around it, "refining" follows, which factors the graph
// again for each such edge.
func Edges(ctx context.Context, g *graph.Graph, o Options) (Ranking, error) {
	if g == nil || g.Nodes() == 0 {
		return Ranking{}, errNoNodes
	}
	component, nodes := g.Largest()
	removals, err := score(ctx, component, o)
	if errors.Is(err, factor.ErrTooLarge) {
		return Ranking{}, fmt.Errorf("%w, but can't rank edges: allow more memory, or ask what one edge does with whatif", err)
	}
	if err != nil {
		return Ranking{}, err
	}
	r := Ranking{Kemeny: removals.Kemeny, Nodes: len(nodes)}
	r.Notes = editable.LeftOut(network.Size{Nodes: g.Nodes(), Edges: g.Edges()}, network.Size{Nodes: r.Nodes, Edges: component.Edges()})
	steep, err := r.list(ctx, component, removals)
	if err != nil {
		return Ranking{}, err
	}
	if err := r.refine(ctx, steep, removals, o.reporter(-1)); err != nil {
		return Ranking{}, err
	}
	r.finish(nodes)
	return r, nil
}

func score(ctx context.Context, g *graph.Graph, o Options) (*change.Removals, error) {
	plan, err := factor.Analyze(ctx, g, o.limits(), o.reporter(-1))
	if err != nil {
		return nil, err
	}
	return change.NewRemovals(ctx, plan, o.reporter(plan.ResponseSeconds()))
}

// list fills both lists, and returns where in Edges the values are imprecise.
func (r *Ranking) list(ctx context.Context, g *graph.Graph, removals *change.Removals) (steep []int, err error) {
	r.Edges, r.Bridges = make([]Edge, 0, g.Edges()), []Bridge{}
	cutOff := cutOffs(g)
	for e := range g.All() {
		if (len(r.Edges)+len(r.Bridges))%pollEvery == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if nodes := cutOff(e.U, e.V); nodes > 0 {
			r.Bridges = append(r.Bridges, Bridge{e.U, e.V, e.Weight, nodes})
			continue
		}
		delta, precise := removals.Delta(e)
		if !precise {
			steep = append(steep, len(r.Edges))
		}
		r.Edges = append(r.Edges, Edge{e.U, e.V, e.Weight, delta})
	}
	return steep, nil
}

func (r *Ranking) refine(ctx context.Context, steep []int, removals *change.Removals, report task.Progress) (err error) {
	var reported time.Time
	for done, i := range steep {
		if time.Since(reported) > time.Second/20 {
			report("refining", float64(done)/float64(len(steep)))
			reported = time.Now()
		}
		e := &r.Edges[i]
		if e.Delta, err = removals.Afresh(ctx, graph.Edge{U: e.U, V: e.V}); err != nil {
			return err
		}
	}
	return nil
}

// finish gives the nodes their numbers in the whole graph, and sorts the lists.
func (r *Ranking) finish(nodes []int32) {
	for i, e := range r.Edges {
		r.Edges[i] = Edge{nodes[e.U], nodes[e.V], e.Weight, editable.Settled(e.Delta, r.Kemeny)}
	}
	for i, b := range r.Bridges {
		r.Bridges[i] = Bridge{nodes[b.U], nodes[b.V], b.Weight, b.CutOff}
	}
	slices.SortFunc(r.Edges, func(a, b Edge) int {
		return cmp.Or(cmp.Compare(size(b.Delta), size(a.Delta)), int(a.U-b.U), int(a.V-b.V))
	})
	slices.SortFunc(r.Bridges, func(a, b Bridge) int {
		return cmp.Or(b.CutOff-a.CutOff, int(a.U-b.U), int(a.V-b.V))
	})
}

// size orders changes by about ten digits of their magnitude, so that edges
// which are alike by symmetry tie, and come in the order of their nodes.
func size(delta float64) uint64 {
	const dropped = 18
	return (math.Float64bits(math.Abs(delta)) + 1<<(dropped-1)) >> dropped
}
