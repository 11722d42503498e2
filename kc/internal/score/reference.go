package score

import "github.com/twoforest/twoforest/kc/internal/tree"

// Direction says how an edge of a tree lies in the reference tree. It is also
// the sign of the edge's term.
type Direction int8

// The directions of the edge from v to its parent p.
const (
	Absent  Direction = 0  // the reference tree lacks it
	Forward Direction = 1  // there too, p is v's parent
	Reverse Direction = -1 // there, v is p's parent
)

// reference is the fixed tree τ0 that both forms of the tree-to-forest
// estimator compare a random tree with.
type reference struct {
	degrees
	parent []int32
	// resistances are 1/weight of the edge above each node. Without weights
	// there is just one, and a mask of 0 sends every node to it.
	resistances []float64
	mask        int32
}

func newReference(g Graph, t *tree.Tree) reference {
	if !g.Weighted() {
		return reference{newDegrees(g), t.Parent, []float64{1}, 0}
	}
	r := reference{newDegrees(g), t.Parent, make([]float64, g.Nodes()), -1}
	for _, v := range t.Order[1:] {
		r.resistances[v] = 1 / g.Weight(v, t.Parent[v])
	}
	return r
}

func (r *reference) resistance(v int32) float64 { return r.resistances[v&r.mask] }

// locate returns the direction of the edge from v to p, and its lower end in
// the reference tree.
func (r *reference) locate(v, p int32) (Direction, int32) {
	switch {
	case p < 0:
		return Absent, v
	case r.parent[v] == p:
		return Forward, v
	case r.parent[p] == v:
		return Reverse, p
	}
	return Absent, v
}

// Bound returns M = Σ d(u)·ℓ(u), where ℓ(u) sums 1/weight along u's path in the
// reference tree. No tree-to-forest score is further than M from zero.
func Bound(g Graph, reference *tree.Tree) float64 {
	var bound float64
	length := make([]float64, g.Nodes())
	for _, v := range reference.Order[1:] {
		p := reference.Parent[v]
		length[v] = length[p] + 1/g.Weight(v, p)
		bound += float64(g.Degree(v) * length[v])
	}
	return bound
}
