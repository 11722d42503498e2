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
	"github.com/twoforest/twoforest/kc/internal/removal"
	"github.com/twoforest/twoforest/kc/internal/walk"
)

// Scores has a value for every node of the component, or for every edge. All its lists are in one order.
type Scores struct {
	// Nodes is ascending, and Edges is in the order of [graph.Graph.All]. One of them is nil. If
	// they are Arcs, each leads from U to V, and they are in the order of [chain.Chain.All].
	Nodes []int32
	Edges []graph.Edge
	Arcs  bool

	// Low and High bound each value's 95% interval. If the scores are exact, all three are one slice.
	Values, Low, High []float64

	// Stationary is the share of its time that the walk spends at each node.
	Stationary []float64
	// CutOff counts the other nodes that a removal parts from the largest component, or strong component. An edge
	// or an arc that has any is a bridge.
	CutOff []int32
	// Deltas has κ without each edge, less κ with it: +Inf for a bridge, and NaN where it is not known. It is nil
	// where centralities are sampled.
	Deltas []float64
	// Slopes has w·∂κ/∂w for each edge of weight w, so a hundredth of it is about what 1% more weight does. SlopeErrors
	// has the half-widths of their 95% intervals, and is nil if the scores are exact.
	Slopes, SlopeErrors []float64

	Kemeny  float64 // an estimate, unless the scores are exact
	Order   int     // the number of nodes in the component
	Samples int     // 0 if the scores are exact
	Notes   []string

	order func([]float64) []int32
}

// Exact reports whether no score owes anything to samples.
func (s Scores) Exact() bool { return s.Samples == 0 }

// Ranking returns the places in the lists, the foremost first. That is the least hitting time, the greatest
// rise from a node's removal, or for an edge the value of the greatest size. Those that are not known come last.
func (s Scores) Ranking() []int32 {
	if s.order == nil {
		return rank.BySize(s.Values)
	}
	return s.order(s.Values)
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
		scores.Nodes, scores.Stationary, scores.order = slices.Clone(w.Nodes), stationary, rank.Ascending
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
		found.Kemeny, _, err = w.usualConstant(ctx, o)()
		return s.edgeScores(w, found), err
	})
}

// ErrTooLarge is wrapped by the error for a factor that does not fit in memory.
var ErrTooLarge = factor.ErrTooLarge

// Removals gives the Deltas and the Slopes of every edge or arc. For an undirected graph it is [Study.Centrality]
// with all the Deltas: it never samples, and takes twice the memory of the exact κ.
//
// An arc has no centrality, so its Value is its slope. Its row is scaled to 1 again after any change, unless that holds rates.
// Arcs are exact where the chain factors in some seconds, at about three times the cost of the exact κ. Elsewhere the
// slopes come from 128 samples, and only the arcs from the 32 states that seem to matter most have Deltas.
//
// The phases are "ordering" and "scoring", and the first report of "scoring" comes before its work, with an
// estimate of its time. If some edge is a million times stronger than all the ways around it, "refining"
// follows, which factors the graph again for each such edge.
func (s *Study) Removals(ctx context.Context, o Options) (Scores, error) {
	return ask(ctx, s.edited, o, func(ctx context.Context, w *subject, e walk.Effort) (Scores, error) {
		if w.Chain != nil {
			return arcScores(ctx, w, e, o)
		}
		found, err := central.Exact(ctx, w.Walk, e.Limits, true, e)
		if errors.Is(err, ErrTooLarge) {
			err = fmt.Errorf("%w, but can't rank edges: allow more memory, or ask what one edge does with whatif", err)
		}
		return s.edgeScores(w, found), err
	})
}

func (s *Study) edgeScores(w *subject, found central.Edges) Scores {
	scores := newScores(w, found.Scores, s.leftOut(w))
	scores.Edges, scores.CutOff, scores.Deltas, scores.Slopes, scores.SlopeErrors = w.given(found.Edges), found.CutOff, found.Deltas, found.Slopes, found.SlopeErrors
	return scores
}

func arcScores(ctx context.Context, w *subject, e walk.Effort, o Options) (Scores, error) {
	found, err := removal.OfArcs(ctx, w.Walk, e, w.usualConstant(ctx, o))
	s := newScores(w, found.Scores, slices.Concat(w.Notes, found.Notes))
	s.Arcs, s.Edges, s.CutOff, s.Deltas, s.Slopes = true, w.given(found.Arcs), found.CutOff, found.Deltas, found.Values
	for i := 0; i < len(s.Values) && !s.Exact(); i++ {
		s.SlopeErrors = append(s.SlopeErrors, s.High[i]-s.Values[i])
	}
	return s, err
}

// NodeRemovals scores each node by κ of the largest component that is left without it, less κ. For a chain that is
// the largest strong component, whose rows are scaled to 1 again unless they hold rates. A node that cuts others
// off may lower κ just because fewer are left: see CutOff.
//
// Every value that it gives is exact. They all come from one factor where the walk has no large hubs, or else from two solves
// for each node. Where that takes more than some seconds, samples choose the nodes whose loss may raise κ most, and the rest are NaN.
func (s *Study) NodeRemovals(ctx context.Context, o Options) (Scores, error) {
	return ask(ctx, s.edited, o, func(ctx context.Context, w *subject, e walk.Effort) (Scores, error) {
		found, err := removal.OfNodes(ctx, w.Walk, e, w.usualConstant(ctx, o))
		scores := newScores(w, walk.Exactly(found.Deltas, found.Kemeny), slices.Concat(w.Notes, found.Notes))
		scores.Nodes, scores.CutOff, scores.Samples, scores.order = slices.Clone(w.Nodes), found.CutOff, found.Drawn, rank.Greatest
		return scores, err
	})
}

// usualConstant finds κ as the default method does, for a question whose Method and Samples are about something else.
func (w *subject) usualConstant(ctx context.Context, o Options) removal.Constant {
	return func() (float64, bool, error) {
		usual := Options{Seed: o.Seed, Workers: o.Workers, Memory: o.Memory, Remote: o.Remote, Progress: o.Progress}
		if o.Method == Exact {
			usual.Method = Exact
		}
		estimate, err := w.constant(ctx, usual, nil)
		return estimate.Kemeny, estimate.Exact, err
	}
}

// given renumbers some edges of the component, in place, as the study's walk has them.
func (w *subject) given(edges []graph.Edge) []graph.Edge {
	for i, e := range edges {
		edges[i].U, edges[i].V = w.Nodes[e.U], w.Nodes[e.V]
	}
	return edges
}
