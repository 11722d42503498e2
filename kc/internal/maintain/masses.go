package maintain

import (
	"slices"

	"github.com/twoforest/twoforest/kc/internal/network"
)

// subtreeMasses tells how much of a set of nodes lies in each subtree of a tree.
type subtreeMasses struct {
	reached network.Marks
	mass    []float64 // for the nodes reached
	order   []int32   // parents before their children
}

// gather takes time proportional to the union of the nodes' paths to the root.
func (s *subtreeMasses) gather(parent, nodes []int32, mass func(int32) float64) {
	s.reached.Reset(len(parent))
	s.mass, s.order = extend(s.mass, len(parent), 0), s.order[:0]
	for _, u := range nodes {
		known := len(s.order)
		for v := u; v >= 0 && !s.reached.Has(v); v = parent[v] {
			s.reached.Add(v)
			s.order, s.mass[v] = append(s.order, v), 0
		}
		slices.Reverse(s.order[known:])
		s.mass[u] += mass(u)
	}
	for _, v := range slices.Backward(s.order) {
		if p := parent[v]; p >= 0 {
			s.mass[p] += s.mass[v]
		}
	}
}

func (s *subtreeMasses) below(v int32) float64 {
	if !s.reached.Has(v) {
		return 0
	}
	return s.mass[v]
}
