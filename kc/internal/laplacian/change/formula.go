// Package change gives the exact effect on κ, and on effective resistances, of
// changing one edge's weight.
//
// Such a change alters the Laplacian by a matrix of rank one, so its inverse
// follows from the formula of Sherman and Morrison (see Hager, "Updating the
// Inverse of a Matrix", 1989). A [Circuit] follows a network through any number of
// changes, and [Removals] has the effect of removing each edge of a fixed one.
package change

import "github.com/twoforest/twoforest/kc/internal/laplacian"

// EdgeDelta returns the change in κ when a pair's weight changes by the given
// amount, in a graph of the given volume.
//
// V·κ is the sum of d(i)·d(j)·R(i,j) over all pairs. The first term is what the
// new degrees do to it. The second is the fall in every R(i,j), which by
// Sherman and Morrison is gain·(x(i) − x(j))².
func EdgeDelta(r laplacian.Response, change, volume float64) float64 {
	after := volume + change + change
	load := float64(change * r.Resistance)
	gain := change / (1 + load)
	degrees := float64(change*r.Hitting*(volume/after)) + float64(load*(change/after))
	added := float64(load*r.Resistance) + float64(change*r.EndSum*r.EndSum*(volume/after))
	return degrees - float64(gain*(r.SumOfSquares+float64(added/2)))
}

// Centrality returns the change in κ when an edge that is no bridge is swapped for a loop of
// its weight at each end. No degree changes, so only the resistances do.
func Centrality(r laplacian.Response, weight float64) float64 {
	return weight * r.SumOfSquares / (1 - float64(weight*r.Resistance))
}

// condition returns the condition number of a change in an edge's weight: the
// factor by which it scales the resistance between the ends, up or down, and about
// that by which the formulas magnify an error. A lost bridge's is infinite, or huge.
func condition(change, resistance float64) float64 {
	scale := max(1+float64(change*resistance), 0)
	return max(scale, 1/scale)
}

const (
	// mostCondition is the condition number at which a fresh factor takes over
	// from the formulas for a change.
	mostCondition = 1e5

	// mostConditionWhenDear replaces it where a factor may take hours, or not fit. It
	// leaves a change about six digits.
	mostConditionWhenDear = 1e9
)

// side is a connected graph seen from one of its nodes.
type side struct {
	volume  float64
	hitting float64 // the mean time to hit the node, from one drawn by degree
}

// joinDelta returns by how much κ of two graphs joined by a bridge exceeds the
// sum of their own.
func joinDelta(a, b side, weight float64) float64 {
	volume := a.volume + b.volume + weight + weight
	return float64((b.volume+weight+weight)/volume*a.hitting) +
		float64((a.volume+weight+weight)/volume*b.hitting) +
		float64((a.volume+weight)/volume*((b.volume+weight)/weight))
}
