// Package central finds the Kemeny centrality of every edge of a connected graph and, where it
// factors, the change in κ when each is removed.
package central

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/editable"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
	"github.com/twoforest/twoforest/kc/internal/laplacian/change"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/walk"
)

// Edges has an entry of each list for every edge, in the order of [graph.Graph.All].
type Edges struct {
	walk.Scores
	Edges  []graph.Edge
	CutOff []int32   // the nodes on a bridge's smaller side; 0 for any other edge
	Deltas []float64 // +Inf for a bridge, and NaN where it is not known; nil if sampled
	// Slopes has w·∂κ/∂w, and SlopeErrors, unless they are exact, the half-widths of their intervals.
	Slopes, SlopeErrors []float64
}

func list(g *graph.Graph, b bridges) (e Edges) {
	e.Edges = slices.AppendSeq(make([]graph.Edge, 0, g.Edges()), g.All())
	e.CutOff, e.Slopes = make([]int32, len(e.Edges)), make([]float64, len(e.Edges))
	for i, edge := range e.Edges {
		e.CutOff[i] = b.cutOff(edge)
	}
	return e
}

// pollEvery is a few milliseconds' worth of edges.
const pollEvery = 1 << 14

// Exact takes one factor with derivatives. A steep edge is too strong for the formulas, so its centrality takes a
// factor of its own, and so does its change if allDeltas is set. Those are reported as the phase "refining".
func Exact(ctx context.Context, w *walk.Walk, limits factor.Limits, allDeltas bool, o walk.Effort) (Edges, error) {
	plan, err := w.Plan(ctx, limits, o.Report)
	if err != nil {
		return Edges{}, err
	}
	o.Timer.Foreseen = plan.ResponseSeconds()
	r, err := change.NewRemovals(ctx, plan, o.Report)
	if err != nil {
		return Edges{}, err
	}
	w.Remember(r.Kemeny, r.Times())
	b := findBridges(w.Graph, r.TimeToRoot)
	found := list(w.Graph, b)
	found.Scores, found.Deltas = walk.Exactly(make([]float64, len(found.Edges)), r.Kemeny), make([]float64, len(found.Edges))
	var reported time.Time
	for i, e := range found.Edges {
		if i%pollEvery == 0 && ctx.Err() != nil {
			return Edges{}, ctx.Err()
		}
		var centrality, delta float64
		switch near, far, bridge := b.ends(e); {
		case bridge:
			centrality, delta = b.centrality(far, e.Weight, r.Hitting(near)), math.Inf(1)
		case r.Steep(e):
			if time.Since(reported) > time.Second/20 {
				o.Report("refining", float64(i)/float64(len(found.Edges)))
				reported = time.Now()
			}
			if centrality, delta, err = afresh(ctx, r, e, allDeltas); err != nil {
				return Edges{}, err
			}
		case e.U == e.V:
			delta = r.Delta(e)
		default:
			centrality, delta = change.Centrality(r.Edge(e.U, e.V), e.Weight), r.Delta(e)
		}
		found.Values[i], found.Deltas[i] = max(centrality, 0), editable.Settled(delta, r.Kemeny)
		response := laplacian.Response{Hitting: r.Hitting(e.U)}
		if e.U != e.V {
			response = r.Edge(e.U, e.V)
		}
		found.Slopes[i] = editable.Settled(b.slope(e, response), r.Kemeny)
	}
	return found, nil
}

func afresh(ctx context.Context, r *change.Removals, e graph.Edge, withDelta bool) (centrality, delta float64, err error) {
	delta = math.NaN()
	if e.U != e.V {
		centrality, err = r.Afresh(ctx, e, graph.Edge{U: e.U, V: e.U, Weight: e.Weight}, graph.Edge{U: e.V, V: e.V, Weight: e.Weight})
	}
	if err == nil && withDelta {
		delta, err = r.Afresh(ctx, e)
	}
	return centrality, delta, err
}
