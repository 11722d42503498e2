package maintain

import (
	"slices"

	"github.com/twoforest/twoforest/kc/internal/network"
)

// reference is tree-to-forest's fixed tree τ0. It can tell how much of a set of
// nodes lies in each of its subtrees S0.
type reference struct {
	parent []int32
	weight []float64 // of the edge to the parent
	volume []float64 // vol S0

	// The set last gathered: its mass in S0(v), for the nodes v that have any.
	reached network.Marks
	mass    []float64
	order   []int32 // parents before their children
	outside bool    // the set is all nodes but those gathered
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
	copy(r.volume, r.mass)
	return r
}

func (r *reference) resize(n int) {
	r.parent, r.weight, r.volume, r.mass = extend(r.parent, n, -1), extend(r.weight, n, 0), extend(r.volume, n, 0), extend(r.mass, n, 0)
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

// gather sums the mass of the given nodes over every subtree, in time
// proportional to the union of their paths to the root.
func (r *reference) gather(nodes []int32, mass func(int32) float64, outside bool) {
	r.reached.Reset(len(r.parent))
	r.order, r.outside = r.order[:0], outside
	for _, u := range nodes {
		known := len(r.order)
		for v := u; v >= 0 && !r.reached.Has(v); v = r.parent[v] {
			r.reached.Add(v)
			r.order, r.mass[v] = append(r.order, v), 0
		}
		slices.Reverse(r.order[known:])
		r.mass[u] += mass(u)
	}
	for _, v := range slices.Backward(r.order) {
		if p := r.parent[v]; p >= 0 {
			r.mass[p] += r.mass[v]
		}
	}
}

// share returns what the gathered set adds to the share of the edge from child
// up to parent, by lying below that edge.
func (r *reference) share(child, parent int32) float64 {
	v := r.lower(child, parent)
	if v < 0 {
		return 0
	}
	var mass float64
	if r.reached.Has(v) {
		mass = r.mass[v]
	}
	if r.outside {
		mass = r.volume[v] - mass
	}
	if v == parent {
		mass = -mass
	}
	return mass / r.weight[v]
}
