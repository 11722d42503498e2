// Package afford decides when a factor is worth its cost.
//
// Every cost is in one unit of work: Σ c² over a factor's column counts, which is about one
// multiplication each. A core with vector instructions does about 10¹⁰ a second, and a slow one a
// tenth of that. Costs come from counts, never from a clock, so that one seed gives one answer.
package afford

import (
	"context"
	"errors"
	"math"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/laplacian/approximate"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
)

// The work up to which each question is answered by a factor, with no look at any other way.
// The rougher that other way's answer, the higher the limit.
const (
	Estimate   = 5e8  // κ of a graph, where sampling takes a few trees
	Chain      = 1e9  // κ of a chain, a passage time or the effect of an arc, which are otherwise iterated
	Suggestion = 5e9  // for each new edge; otherwise fewer pairs get an exact price
	Centrality = 2e10 // of every edge, which samples give to about ±30%
	Hitting    = 1e11 // of every node, which samples give to a few per cent
)

// Refinement is the work that may go into the entries of a ranking that need solves, or a factor, of their own.
const Refinement = 1e11

// Order is roughly what copying and ordering a walk take.
func Order(nodes, links int) float64 { return float64(500 * int64(nodes+links)) }

// SlowSecond is the work that even a slow core does in a second.
const SlowSecond = 1e9

// Solver is the limit for a factor that is to serve a stream of solves, and so pays for itself within a few.
func Solver(g *graph.Graph) float64 { return float64(Estimate + 2e3*int64(g.Nodes()+g.Edges())) }

// Solves is about the work of an approximate factor of so many edges or arcs, and of so many solves of a block with it.
func Solves(links, solves int) float64 {
	return float64(int64(links) * int64(approximate.Work+2500*solves))
}

// Fits reports whether something that grows only with the walk may have so many bytes. A limit on
// memory is not held against the first 64 MB of it.
func Fits(bytes, allowed int64) bool { return bytes <= max(allowed, 64<<20) }

// ErrOverBudget is what the other way in a [Race] returns if it would cost more than its limit.
var ErrOverBudget = errors.New("this would cost more than its budget")

// Other tries to answer without a factor, within about so much work. If it can't, next is the least
// limit at which to try again, or 0. factorFits is false once no factor can fit in memory.
type Other func(work float64, factorFits bool) (next float64, err error)

// Race finds whichever of a factor and another way is cheaper, without knowing either's cost. It tries
// each under a limit on work, from the first on, and at least quadruples that until one succeeds. So
// all that is given up costs about as much as what succeeds.
func Race(ctx context.Context, limits factor.Limits, first float64, exact func(factor.Limits) error, other Other) error {
	limits.Work, limits.Hasty = first, true
	for fits := true; ctx.Err() == nil; {
		if fits {
			err := exact(limits)
			if !errors.Is(err, factor.ErrTooDear) {
				return err
			}
			fits = !errors.Is(err, factor.ErrTooLarge)
		}
		next, err := other(limits.Work, fits)
		if !errors.Is(err, ErrOverBudget) {
			return err
		}
		limits.Work, limits.Hasty = max(4*limits.Work, next), false
	}
	return ctx.Err()
}

// Alone runs the other way of a race in which no factor takes part.
func (other Other) Alone() error {
	_, err := other(math.Inf(1), false)
	return err
}
