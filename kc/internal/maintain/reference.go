package maintain

import (
	"github.com/twoforest/twoforest/kc/internal/network"
)

// reference is tree-to-forest's fixed tree τ0. It can tell how much of a set of
// nodes lies in each of its subtrees S0.
type reference struct {
	parent []int32
	weight []float64 // of the edge to the parent
	volume []float64 // vol S0

	gathered subtreeMasses
	outside  bool // the set is all nodes but those gathered
}

func newReference(net *network.ArcLists, parent []int32) *reference {
	r := &reference{parent: parent}
	r.resize(len(parent))
	var nodes []int32
	for v, p := range parent {
		if p >= 0 {
			nodes, r.weight[v] = append(nodes, int32(v)), net.Weight(int32(v), p)
		}
	}
	r.gather(nodes, net.Degree, false)
	copy(r.volume, r.gathered.mass)
	return r
}

func (r *reference) resize(n int) {
	r.parent, r.weight, r.volume = extend(r.parent, n, -1), extend(r.weight, n, 0), extend(r.volume, n, 0)
}

// lower returns the end of the edge u–v that is the other's child, or −1 if the
// reference tree does not hold the edge.
func (r *reference) lower(u, v int32) int32 {
	switch {
	case r.parent[u] == v:
		return u
	case r.parent[v] == u:
		return v
	}
	return -1
}

func (r *reference) addDegree(u int32, delta float64) {
	for ; u >= 0; u = r.parent[u] {
		r.volume[u] += delta
	}
}

// rehang cuts the edge above v, and links inner, a node below it, to outer.
func (r *reference) rehang(v, inner, outer int32, weight float64) {
	moved := r.volume[v]
	r.addDegree(r.parent[v], -moved)
	r.addDegree(outer, moved)
	// From inner up to v the edges turn over.
	for u, parent, volume := inner, outer, moved; parent != v; {
		above, oldWeight, oldVolume := r.parent[u], r.weight[u], r.volume[u]
		r.parent[u], r.weight[u], r.volume[u] = parent, weight, volume
		u, parent, weight, volume = above, u, oldWeight, moved-oldVolume
	}
}

// gather makes share tell of the given nodes, or with outside of all the others.
func (r *reference) gather(nodes []int32, mass func(int32) float64, outside bool) {
	r.gathered.gather(r.parent, nodes, mass)
	r.outside = outside
}

// share returns what the gathered set adds to the share of the edge from child
// up to parent, by lying below that edge.
func (r *reference) share(child, parent int32) float64 {
	v := r.lower(child, parent)
	if v < 0 {
		return 0
	}
	mass := r.gathered.below(v)
	if r.outside {
		mass = r.volume[v] - mass
	}
	if v == parent {
		mass = -mass
	}
	return mass / r.weight[v]
}
