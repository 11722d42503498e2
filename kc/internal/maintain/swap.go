package maintain

import (
	"slices"

	"github.com/twoforest/twoforest/kc/graph"
)

// scan lists the network's edges across the cut of the tree's edge above c. It
// reads only the side of smaller volume.
func (e *Editor) scan(t *Tree, c int32) {
	top := c
	if 2*t.Subtrees[c].Volume > e.net.Volume() {
		top = e.root
	}
	e.inSide.Reset(len(t.Parent))
	e.inSide.Add(top)
	side := append(e.side[:0], top)
	for i := 0; i < len(side); i++ {
		for _, arc := range e.net.Arcs(side[i]) {
			if t.Parent[arc.To] == side[i] && arc.To != c {
				e.inSide.Add(arc.To)
				side = append(side, arc.To)
			}
		}
	}
	crossing := e.crossing[:0]
	for _, u := range side {
		for _, arc := range e.net.Arcs(u) {
			switch {
			case e.inSide.Has(arc.To):
			case top == c:
				crossing = append(crossing, graph.Edge{U: u, V: arc.To, Weight: arc.Weight})
			default:
				crossing = append(crossing, graph.Edge{U: arc.To, V: u, Weight: arc.Weight})
			}
		}
	}
	e.side, e.crossing = side, crossing
}

// swap cuts the edge above c, whose cut was just scanned and which the running
// sums leave out, and links inner, a node below it, to outer.
//
// Only edges y of the cycle get another cut: C(y) + C(c) − 2·(the weight in
// both). A crossing edge is in y's cut if one of its ends hangs off the part of
// the cycle between y and the new edge.
func (e *Editor) swap(t *Tree, c, inner, outer int32) {
	e.trace(t, inner, outer)
	cut := e.spreadCrossing(t)
	path, at, moved := e.path, slices.Index(e.path, c), t.Subtrees[c].Volume
	if e.reference != nil {
		e.reference.gather(e.side, e.net.Degree, e.side[0] != c)
	}

	var both float64
	for i := len(path) - 2; i > at; i-- {
		both += e.through[i+1]
		v, sign := e.below(i), 1.0
		if i < e.apex {
			sign = -1
		}
		t.add(v, sign*moved, cut-2*both)
		if e.reference != nil {
			t.addShare(v, float64(sign*e.reference.share(v, t.Parent[v])))
		}
	}

	// From inner up to c the edges turn over: each passes to its upper end,
	// which gets the rest of the moved subtree.
	parent, subtree, share := outer, Subtree{moved, cut}, 0.0
	both = 0
	for i, v := range path[:at+1] {
		old, oldShare := t.Subtrees[v], 0.0
		if v != c {
			t.count(v, -1)
		}
		if e.reference != nil {
			oldShare = t.Shares[v]
			share += e.reference.share(v, parent)
		}
		t.hang(v, parent, subtree, share)
		both += e.through[i]
		parent, subtree, share = v, Subtree{moved - old.Volume, old.Cut + cut - 2*both}, oldShare
	}
}

// spreadCrossing files the weight of each crossing edge under the two places
// where its ends' branches meet the path, and returns the total.
func (e *Editor) spreadCrossing(t *Tree) (cut float64) {
	if !e.keeps.Cuts {
		e.through = append(e.through[:0], make([]float64, len(e.path))...)
		return 0
	}
	e.placed.Reset(len(t.Parent))
	e.place = extend(e.place, len(t.Parent), 0)
	e.placed.Add(e.root)
	e.place[e.root] = int32(e.apex)
	e.through = e.through[:0]
	for i, v := range e.path {
		e.placed.Add(v)
		e.place[v], e.through = int32(i), append(e.through, 0)
	}
	for _, edge := range e.crossing {
		e.through[e.locate(t, edge.U)] += edge.Weight
		e.through[e.locate(t, edge.V)] += edge.Weight
		cut += edge.Weight
	}
	return cut
}

// locate returns the place of u. It notes that for the nodes on its way, so
// that no node is climbed from twice.
func (e *Editor) locate(t *Tree, u int32) int32 {
	top := u
	for !e.placed.Has(top) {
		top = t.Parent[top]
	}
	place := e.place[top]
	for ; u != top; u = t.Parent[u] {
		e.placed.Add(u)
		e.place[u] = place
	}
	return place
}
