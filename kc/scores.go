package kc

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/twoforest/twoforest/internal/graphs/rank"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/afford"
	"github.com/twoforest/twoforest/kc/internal/arrival"
	"github.com/twoforest/twoforest/kc/internal/central"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/walk"
)

// Scores has a value for every node of the component, or for every edge. All its lists are in one order.
type Scores struct {
	// Nodes is ascending, and Edges is in the order of [graph.Graph.All]. One of them is nil.
	Nodes []int32
	Edges []graph.Edge

	// Low and High bound each value's 95% interval. If the scores are exact, all three are one slice.
	Values, Low, High []float64

	// Stationary is the share of its time that the walk spends at each node.
	Stationary []float64
	// CutOff counts the nodes on a bridge's smaller side, and is 0 for any other edge.
	CutOff []int32
	// Deltas is nil unless the edges' scores are exact. It has κ without each edge, less κ with it:
	// +Inf for a bridge, and NaN where only [Study.Removals] finds it.
	Deltas []float64

	Kemeny  float64 // an estimate, unless the scores are exact
	Order   int     // the number of nodes in the component
	Samples int     // 0 if the scores are exact
	Notes   []string
}

// Exact reports whether the scores have no error but rounding.
func (s Scores) Exact() bool { return s.Samples == 0 }

// Ranking returns the places in the lists, the most central first: that is the least value for a
// node, and the greatest for an edge.
func (s Scores) Ranking() []int32 {
	if s.Nodes != nil {
		return rank.Ascending(s.Values)
	}
	return rank.BySize(s.Values)
}

func newScores(w *subject, found walk.Scores, notes []string) Scores {
	s := Scores{Values: found.Values, Low: found.Low, High: found.High, Kemeny: found.Kemeny, Order: len(w.Nodes), Samples: found.Samples, Notes: append([]string{}, notes...)}
	if found.Note != "" {
		s.Notes = append(s.Notes, found.Note)
	}
	return s
}

// Hitting scores each node by the mean time to reach it from a node drawn from the stationary law. κ is
// the mean of these times under that law. One that is too long for a float64 is +Inf.
//
// They are exact wherever a factor takes some seconds at most, and otherwise come from 256 samples,
// or from Samples rounded up to a multiple of 8.
func (s *Study) Hitting(ctx context.Context, o Options) (Scores, error) {
	return ask(ctx, s.main, o, func(ctx context.Context, w *subject, e walk.Effort) (Scores, error) {
		found, stationary, err := arrival.Hitting(ctx, w.Walk, e)
		scores := newScores(w, found, w.Notes)
		scores.Nodes, scores.Stationary = slices.Clone(w.Nodes), stationary
		return scores, err
	})
}

// Centrality scores each edge of an undirected graph by its Kemeny centrality (Altafini, Bini, Cutini,
// Meini and Poloni, "An edge centrality measure based on the Kemeny constant", 2023). That is the rise in κ
// when the edge is swapped for a loop of its weight at each end, which leaves every degree as it was. For a
// bridge it is κ less the κ of both sides. So it is finite and never negative. A loop's is 0.
//
// They are exact where the graph factors in some seconds, at about three times the cost of the exact κ.
// Elsewhere they come from 128 solves for random currents, with intervals of about ±30%, and the highest
// are then made exact by a solve each.
func (s *Study) Centrality(ctx context.Context, o Options) (Scores, error) {
	return ask(ctx, s.plain, o, func(ctx context.Context, w *subject, e walk.Effort) (Scores, error) {
		if e.MayFactor() || len(w.Nodes) == 1 {
			found, err := central.Exact(ctx, w.Walk, e.UpTo(afford.Centrality), false, e)
			if !errors.Is(err, factor.ErrTooDear) || e.Exact {
				return s.edgeScores(w, found), err
			}
		}
		found, err := central.Sampled(ctx, w.Graph, e)
		if err != nil {
			return Scores{}, err
		}
		estimate, err := w.constant(ctx, Options{Seed: o.Seed, Workers: o.Workers, Memory: o.Memory, Remote: o.Remote}, nil)
		found.Kemeny = estimate.Kemeny
		return s.edgeScores(w, found), err
	})
}

// ErrTooLarge is wrapped by the error for a factor that does not fit in memory.
var ErrTooLarge = factor.ErrTooLarge

// Removals is [Study.Centrality] with all the Deltas. It never samples, and takes twice the memory of the exact κ.
//
// The phases are "ordering" and "scoring", and the first report of "scoring" comes before its work, with an
// estimate of its time. If some edge is a million times stronger than all the ways around it, "refining"
// follows, which factors the graph again for each such edge.
func (s *Study) Removals(ctx context.Context, o Options) (Scores, error) {
	return ask(ctx, s.plain, o, func(ctx context.Context, w *subject, e walk.Effort) (Scores, error) {
		found, err := central.Exact(ctx, w.Walk, e.Limits, true, e)
		if errors.Is(err, ErrTooLarge) {
			err = fmt.Errorf("%w, but can't rank edges: allow more memory, or ask what one edge does with whatif", err)
		}
		return s.edgeScores(w, found), err
	})
}

func (s *Study) edgeScores(w *subject, found central.Edges) Scores {
	scores := newScores(w, found.Scores, s.leftOut(w))
	scores.Edges, scores.CutOff, scores.Deltas = found.Edges, found.CutOff, found.Deltas
	for i, e := range scores.Edges {
		scores.Edges[i].U, scores.Edges[i].V = w.Nodes[e.U], w.Nodes[e.V]
	}
	return scores
}
