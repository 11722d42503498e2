package laplacian

// response is all that the change in κ needs to know about a pair of nodes u
// and v. Let x be the potentials when a unit current flows from u to v, shifted
// so that their mean by degree is 0, and H(u) the mean time for a walk from a
// node drawn by degree to hit u.
type response struct {
	resistance float64 // x(u) − x(v)
	lean       float64 // x(u) + x(v)
	spread     float64 // Σ d(i)·x(i)²
	remoteness float64 // (H(u) + H(v)) / V
}

// delta returns the change in κ when the pair's weight changes by the given
// amount, in a graph of the given volume.
//
// V·κ is the sum of d(i)·d(j)·R(i,j) over all pairs. The first term is what the
// new degrees do to it. The second is the fall in every R(i,j), which by
// Sherman and Morrison is gain·(x(i) − x(j))².
func (r response) delta(change, volume float64) float64 {
	after := volume + change + change
	load := float64(change * r.resistance)
	gain := change / (1 + load)
	degrees := float64(change*r.remoteness*(volume/after)) + float64(load*(change/after))
	added := float64(load*r.resistance) + float64(change*r.lean*r.lean*(volume/after))
	return degrees - float64(gain*(r.spread+float64(added/2)))
}

// steepness returns the factor by which a change in an edge's weight scales the
// resistance between its ends, up or down. The formulas for a change lose about
// that factor in precision. It is infinite, or merely huge, for a lost bridge.
func steepness(change, resistance float64) float64 {
	scale := max(1+float64(change*resistance), 0)
	return max(scale, 1/scale)
}

const (
	// steepest is the loss of precision at which a fresh factor takes over from
	// the formulas for a change.
	steepest = 1e5

	// steepestWhenDear replaces it where a factor may take hours, or not fit. It
	// leaves a change about six digits.
	steepestWhenDear = 1e9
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
