// Package laplacian holds what the solvers of a graph's Laplacian share.
//
// They take a connected graph for an electrical network, in which weights are
// conductances. One node, the [Root], is grounded, and G is the inverse of the
// Laplacian without its row and column. Each job has a package:
//
//	order       an order of elimination with little fill
//	factor      the exact LDLᵀ factor, its selected inverse, and κ
//	iterative   conjugate gradients, for a graph that is too dear to factor
//	batch       many solves, eight at a time, by whichever of the two is cheaper
//	change      what a change of one edge does to resistances and to κ
//
// Results agree to the bit on every platform and for any number of goroutines.
package laplacian

import (
	"context"
	"errors"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/tree"
)

// SmallestPivot keeps a pivot's reciprocal, and sums of them, finite.
const SmallestPivot = 1e-300

// LongestTime is the slowest mode, in steps, that an iteration can be trusted with. Beyond it, the rounding
// of the currents is not small against what crosses the bottleneck.
const LongestTime = 1e22

// These are the ways in which a graph can be unfit for any solver.
var (
	ErrDisconnected = errors.New("the graph is not connected: take its largest component")
	ErrRange        = errors.New("the weights are too small or too far apart for double precision: bring them closer to 1")
)

// Solver finds the potentials that currents set up. Goroutines may share one.
type Solver interface {
	// Solve sets x to G·b: the potentials when b(u) flows in at each node u, and
	// the root, at potential 0, takes up the balance. The two may be one slice.
	Solve(ctx context.Context, b, x []float64) error
}

// Response is all that the change in κ needs to know about a pair of nodes u
// and v. Let x be the potentials when a unit current flows from u to v, shifted
// so that their mean by degree is 0, and H(u) the mean time for a walk from a
// node drawn by degree to hit u.
type Response struct {
	Resistance   float64 // x(u) − x(v)
	EndSum       float64 // x(u) + x(v)
	SumOfSquares float64 // Σ d(i)·x(i)²
	Hitting      float64 // (H(u) + H(v)) / V
}

// Root returns a node of highest degree. κ is a difference of two sums, and the smaller
// is at most κ·V/d(root): with this root no more than a factor n cancels,
// whatever the weights.
func Root(g *graph.Graph) int32 { return tree.Heaviest(g) }
