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
	"github.com/twoforest/twoforest/kc/internal/markov"
	"github.com/twoforest/twoforest/kc/internal/walk"
)

// Explanation is where κ comes from.
type Explanation struct {
	Estimate Result `json:"estimate"`
	// Bottlenecks has the largest share first. It is empty if there is none.
	Bottlenecks []Bottleneck `json:"bottlenecks"`
	// Together is the share of κ of all the bottlenecks. It may be more than the sum of theirs, since
	// two cuts make four parts; or in a chain less, where they overlap.
	Together float64 `json:"together"`
	// Lengths has the slow modes that come from sheer length and have no narrow place, the largest share first.
	Lengths []Length `json:"lengths"`
	// Modes has the share of κ of each slow mode, the slowest first, whether or not it has a
	// bottleneck. A long, even graph such as a grid has slow modes and no bottleneck.
	Modes []float64 `json:"modes"`
	Notes []string  `json:"notes"`
}

// Bottleneck is a narrow place that parts the graph into two connected sides.
type Bottleneck struct {
	// Share is the part of κ that its slow mode makes. Modes of nearly equal time mix, so their
	// bottlenecks divide them, each by how well its side matches them. Where the walk is not
	// reversible, it is the share of its two sides as [Clustering] has it.
	Share float64 `json:"share"`
	// Low and High allow for the errors of κ and of the modes. They equal Share if both are exact.
	Low  float64 `json:"low"`
	High float64 `json:"high"`
	// Side has the nodes on the side with fewer, ascending, and Across the edges that leave
	// it. Both are in the numbers of the graph that was given. Each edge has its U in Side.
	Side   []int32      `json:"side"`
	Across []graph.Edge `json:"across"`
}

// Length is a part of κ that the walk spends on a long way, which is nowhere narrow.
type Length struct {
	Share float64  `json:"share"`
	Ends  [2]int32 `json:"ends"` // the nodes at the two extremes of its mode
}

// Bottlenecks finds κ as [Study.Estimate] does with the same options, and then the slow modes: to
// about eight digits if κ is exact, and otherwise roughly. It sorts the nodes by each mode, and
// cuts them where vol(S)·(V − vol S)/C(S) is largest. A cut counts if it is narrower than those
// beside it, or lies in a corridor between two wider parts; and if its mode is 1% of κ, or one of many that stand well apart from the rest.
//
// For a chain, the weight of an edge across is in proportion to how often it is taken, either way. If the chain is
// not reversible, even to the precision of its numbers, the modes are those of the graph of these weights.
func (s *Study) Bottlenecks(ctx context.Context, o Options) (Explanation, error) {
	return ask(ctx, s.main, o, func(ctx context.Context, w *subject, effort walk.Effort) (e Explanation, err error) {
		var borrower walk.Borrower
		if e.Estimate, err = w.constant(ctx, o, borrower.Use); err != nil {
			return e, err
		}
		e.Notes = append([]string{}, e.Estimate.Notes...)
		e.Bottlenecks, e.Lengths, e.Modes = []Bottleneck{}, []Length{}, []float64{}
		var found bottleneck.Found
		switch {
		case len(w.Nodes) < 3:
		case w.Graph == nil:
			rounded := markov.NearlyReversible(w.Chain)
			if rounded {
				e.Notes = append(e.Notes, roundedNote)
			}
			found, err = bottleneck.OfChain(ctx, w.Walk, e.Estimate.Kemeny, rounded, effort)
		default:
			var exact *laplacian.Triangle
			if e.Estimate.Exact {
				exact, err = borrower.Triangle(ctx, w.Walk, effort.Limits)
			}
			if err == nil || errors.Is(err, factor.ErrTooDear) {
				found, err = bottleneck.Find(ctx, w.Walk, e.Estimate.Kemeny, exact, effort)
			}
		}
		e.add(found)
		return e, err
	})
}

// add turns times into shares of κ.
func (e *Explanation) add(found bottleneck.Found) {
	k := e.Estimate
	greater := func(a, b float64) int { return int(1e9*b) - int(1e9*a) }
	for _, c := range found.Cuts {
		e.Bottlenecks = append(e.Bottlenecks, Bottleneck{c.Time / k.Kemeny, c.Time / k.High, min((c.Time+c.Slack)/k.Low, 1), c.Side, c.Across})
		e.Together = found.Together / k.Kemeny
	}
	for _, l := range found.Lengths {
		e.Lengths = append(e.Lengths, Length{l.Time / k.Kemeny, l.Ends})
	}
	for _, time := range found.Times {
		e.Modes = append(e.Modes, time/k.Kemeny)
	}
	slices.SortStableFunc(e.Bottlenecks, func(a, b Bottleneck) int { return greater(a.Share, b.Share) })
	slices.SortStableFunc(e.Lengths, func(a, b Length) int { return greater(a.Share, b.Share) })
	slices.SortStableFunc(e.Modes, greater)
	if found.More {
		e.Notes = append(e.Notes, fmt.Sprintf("Only the slowest %s were looked at, so there may be more bottlenecks.", digits.Counted(len(found.Times), "mode")))
	}
}
