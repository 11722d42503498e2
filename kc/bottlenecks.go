package kc

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/bottleneck"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/walk"
)

// Explanation is where κ comes from.
type Explanation struct {
	Estimate Result `json:"estimate"`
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

// Bottlenecks finds κ as [Study.Estimate] does with the same options, and then the slow modes: to
// about eight digits if κ is exact, and otherwise roughly. It sorts the nodes by each mode, and
// cuts them where vol(S)·(V − vol S)/C(S) is largest. A cut counts if it is narrower than those
// beside it, and if its mode is 1% of κ, or one of many that stand well apart from the rest.
//
// They are defined only if the walk is reversible. For a chain, the weight of an edge across is in
// proportion to how often it is taken. For any other walk the Explanation has κ and a note, and
// Bottlenecks is nil.
func (s *Study) Bottlenecks(ctx context.Context, o Options) (Explanation, error) {
	return ask(ctx, s.main, o, func(ctx context.Context, w *subject, effort walk.Effort) (e Explanation, err error) {
		var borrower walk.Borrower
		if e.Estimate, err = w.constant(ctx, o, borrower.Use); err != nil {
			return e, err
		}
		e.Notes = append([]string{}, e.Estimate.Notes...)
		if w.Graph == nil {
			e.Notes = append(e.Notes, "Bottlenecks are not defined here: the walk is not reversible, so its modes need not be real, and give no order in which to cut the nodes. Each node's hitting time is defined.")
			return e, nil
		}
		e.Bottlenecks, e.Modes = []Bottleneck{}, []float64{}
		if len(w.Nodes) < 3 {
			return e, nil
		}
		var exact *laplacian.Triangle
		if e.Estimate.Exact {
			exact, err = borrower.Triangle(ctx, w.Walk, effort.Limits)
		}
		if err != nil && !errors.Is(err, factor.ErrTooDear) {
			return e, err
		}
		err = e.find(ctx, w.Walk, exact, effort)
		return e, err
	})
}

// find adds the modes and their bottlenecks, with their shares of κ.
func (e *Explanation) find(ctx context.Context, w *walk.Walk, exact *laplacian.Triangle, effort walk.Effort) error {
	kemeny, low, high := e.Estimate.Kemeny/w.Step, e.Estimate.Low/w.Step, e.Estimate.High/w.Step
	times, more, err := bottleneck.Find(ctx, w, kemeny, exact, effort, func(time, slack float64, side []int32, across []graph.Edge) {
		e.Bottlenecks = append(e.Bottlenecks, Bottleneck{time / kemeny, time / high, min((time+slack)/low, 1), side, across})
	})
	slices.SortStableFunc(e.Bottlenecks, func(a, b Bottleneck) int { return int(1e9*b.Share) - int(1e9*a.Share) })
	for _, time := range times {
		e.Modes = append(e.Modes, time/kemeny)
	}
	if more {
		e.Notes = append(e.Notes, fmt.Sprintf("Only the slowest %s were looked at, so there may be more bottlenecks.", digits.Counted(len(times), "mode")))
	}
	return err
}
