// Package suggest searches for new edges that lower κ. The slow modes give every pair a rough
// price, and the most promising get an exact one. In a chain, two solves price all the arcs from one state.
package suggest

import (
	"context"
	"errors"
	"slices"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/afford"
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian/batch"
	"github.com/twoforest/twoforest/kc/internal/laplacian/change"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/task"
	"github.com/twoforest/twoforest/kc/internal/walk"
)

const (
	// pricingWork is spent on exact prices for each edge, though never on fewer than leastPriced.
	pricingWork = 5e8
	leastPriced = 32
)

// Search is a walk with the edges that were chosen so far.
type Search struct {
	Kemeny   float64 // before the last edge; 0 without a factor
	Dear     bool    // to factor
	Thorough bool    // every allowed pair has had an exact price

	walk.Effort
	walk    *walk.Walk
	chosen  *graph.Edge // the last, until it is added to the walk
	allowed *pairs
	weight  float64
	monitor *task.Monitor
}

// New begins a search on the walk of a whole graph or chain, of so many nodes. It notes the pairs that it leaves out.
func New(ctx context.Context, whole Whole, nodes int, w *walk.Walk, a Allowed, weight float64, o walk.Effort) (*Search, []string, error) {
	allowed, notes, err := newPairs(whole, nodes, w.Nodes, w.Chain != nil, a)
	return &Search{Thorough: true, Effort: o, walk: w, allowed: allowed, weight: weight, monitor: task.NewMonitor(ctx, nil)}, notes, err
}

// Distance returns that between two nodes of the component, or 0 if it is unknown.
func (r *Search) Distance(e graph.Edge) float64 { return r.allowed.distance(e.U, e.V) }

// Next returns the best new edge that it finds after those before. Its change is 0 if none lowers κ.
func (r *Search) Next(ctx context.Context) (best graph.Edge, delta float64, err error) {
	if r.walk.Chain != nil {
		return r.nextArc(ctx)
	}
	if r.chosen != nil {
		g, err := graph.New(r.walk.Graph.Nodes(), append(slices.Collect(r.walk.Graph.All()), *r.chosen))
		if err != nil {
			return best, 0, err
		}
		r.walk = walk.Connected(g)
	}
	r.chosen = &best
	solver, err := r.newSolver(ctx)
	if err != nil {
		return best, 0, err
	}
	priced := kernel.Lanes
	if solver.Exact() {
		priced = max(kernel.Lanes*int(pricingWork/solver.Work()), leastPriced)
	}
	shortlist, all := r.allowed.list(r.walk.Graph, priced)
	r.Thorough = r.Thorough && all
	if !all {
		rough, err := newPrices(ctx, solver, r.weight, r.Effort)
		if err != nil {
			return best, 0, err
		}
		if shortlist, err = rough.shortlist(r.monitor, r.allowed, priced); err != nil {
			return best, 0, err
		}
	}
	block := make(kernel.Block, r.walk.Graph.Nodes())
	for chunk := range slices.Chunk(shortlist, kernel.Lanes) {
		responses, err := solver.Responses(r.monitor, block, chunk, true)
		if err != nil {
			return best, 0, err
		}
		for i, response := range responses {
			// Of pairs that are alike by symmetry, the first is kept.
			if price := change.EdgeDelta(response, r.weight, solver.Volume); price < delta*(1+1e-10) {
				best, delta = graph.Edge{U: chunk[i].U, V: chunk[i].V, Weight: r.weight}, price
			}
		}
	}
	return best, delta, ctx.Err()
}

func (r *Search) newSolver(ctx context.Context) (*batch.Solver, error) {
	besides := pricesBytes(r.walk.Graph)
	if err := batch.Fit(besides, r.Limits.Bytes); err != nil {
		return nil, err
	}
	if !r.Dear {
		solver, err := r.factored(ctx)
		r.Dear = errors.Is(err, factor.ErrTooDear) && !r.Exact
		if !r.Dear {
			return solver, err
		}
	}
	r.Kemeny = 0
	return batch.Iterated(r.walk.Graph, batch.Degrees(r.walk.Graph), r.Limits, besides)
}

func (r *Search) factored(ctx context.Context) (*batch.Solver, error) {
	plan, err := r.walk.Plan(ctx, r.UpTo(afford.Suggestion), nil)
	if err != nil {
		return nil, err
	}
	var borrower walk.Borrower
	kemeny, hitting, err := r.walk.Invert(ctx, plan, true, borrower.Use, nil)
	if err != nil {
		return nil, err
	}
	exact, err := borrower.Triangle(ctx, r.walk, r.Limits)
	if err != nil {
		return nil, err
	}
	solver := batch.Factored(r.walk.Graph, exact)
	r.Kemeny, solver.Hitting = kemeny, hitting
	return solver, nil
}
