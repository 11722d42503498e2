package maintain

import (
	"math"
	"slices"
)

// repairReference hangs the reference tree's subtree M of v from another edge.
//
// A share is a current on a tree's edge: that of sending the volume below the edge
// to the root along the reference tree. The volume of M now takes another way, and
// the two ways differ by the cycle that the new edge closes. So only the edges of
// that cycle change, each by the volume of M that lies below it in the stored tree.
func (e *Editor) repairReference(v int32, trees []*Tree) {
	r := e.reference
	moved, inner, outer := e.replacement(v)
	// The cycle runs from inner over the new edge, and returns along the reference tree.
	e.trace(&Tree{Parent: r.parent}, outer, inner)
	cycle := append(slices.Clone(e.path), outer)
	weights := make([]float64, len(cycle)-1)
	for i := range weights {
		weights[i] = e.net.Weight(cycle[i], cycle[i+1])
	}
	for _, t := range trees {
		gathered := false
		for i, weight := range weights {
			child, sign := cycle[i], 1.0
			if !t.Holds(child, cycle[i+1]) {
				continue
			}
			if t.Parent[child] != cycle[i+1] {
				child, sign = cycle[i+1], -1
			}
			if !gathered {
				e.moved.gather(t.Parent, moved, e.net.Degree)
				gathered = true
			}
			if r.lower(cycle[i], cycle[i+1]) == v {
				t.addShare(child, -t.Shares[child]) // exactly
			} else {
				t.addShare(child, float64(sign*e.moved.below(child)/weight))
			}
		}
	}
	r.rehang(v, inner, outer, weights[len(weights)-1])
}

// replacement lists the reference tree's subtree of v, and chooses the edge out of
// it that leaves its nodes nearest the root, on average by degree.
func (e *Editor) replacement(v int32) (subtree []int32, inner, outer int32) {
	r := e.reference
	e.inSide.Reset(len(r.parent))
	e.inSide.Add(v)
	// detours has, for each node, how much further the others are from it than from v.
	subtree, detours := []int32{v}, []float64{0}
	for i := 0; i < len(subtree); i++ {
		for _, arc := range e.net.Arcs(subtree[i]) {
			if r.parent[arc.To] == subtree[i] {
				e.inSide.Add(arc.To)
				subtree = append(subtree, arc.To)
				detours = append(detours, detours[i]+(1-float64(2*(r.volume[arc.To]/r.volume[v])))/arc.Weight)
			}
		}
	}
	inner, least := -1, math.Inf(1)
	for i, u := range subtree {
		for _, arc := range e.net.Arcs(u) {
			if e.inSide.Has(arc.To) || u == v && arc.To == r.parent[v] {
				continue
			}
			distance := detours[i] + 1/arc.Weight
			for y := arc.To; y != e.root && distance < least; y = r.parent[y] {
				distance += 1 / r.weight[y]
			}
			if distance < least || inner < 0 {
				inner, outer, least = u, arc.To, distance
			}
		}
	}
	return subtree, inner, outer
}
