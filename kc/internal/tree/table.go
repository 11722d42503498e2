package tree

import (
	"slices"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/random"
)

// WalkTable is a graph laid out for walking towards a root. It never changes, so
// walkers may share one.
//
// A step picks one of the node's slots evenly. Without weights, the slot is the
// neighbour. With weights it is a column of an alias table: a threshold, the
// neighbour to take below it, and the one to take otherwise.
type WalkTable struct {
	first    []uint32 // the slots of u are first[u]:first[u+1]
	slots    []int32
	roots    []int32
	weighted bool // then each slot takes aliasWidth places in slots
	eager    bool // see Walker.drawFirstExits
}

const aliasWidth = 3

// eagerSlots is the mean number of slots from which walks are short.
const eagerSlots = 4.5

// NewWalkTable returns the table that draws trees fastest. It leaves out every
// step that the walk could only come back from: loops, and steps into a part of
// the graph that hangs from the node. That does not change the trees' law, and a
// bridge is crossed once, so a path takes linear time.
func NewWalkTable(g *graph.Graph, root int32) *WalkTable {
	return NewGatedWalkTable(g, root, FindBlocks(g, root).Gates())
}

// NewGatedWalkTable is [NewWalkTable] for a caller that has the [Blocks.Gates] already.
func NewGatedWalkTable(g *graph.Graph, root int32, gates []int32) *WalkTable {
	t := layOut(g, []int32{root}, g.Weighted(), gates)
	t.eager = float64(t.first[g.Nodes()]) >= eagerSlots*float64(g.Nodes())
	return t
}

// NewPlainWalkTable returns the table of the textbook algorithm, whose walk is
// the graph's own, loops and all. The mean of [Walker.Steps] is then the trace
// of (I − P)⁻¹, P being the walk's matrix without the roots. With more than one
// root it draws forests, with a tree for each root: Order starts with the roots.
func NewPlainWalkTable(g *graph.Graph, roots ...int32) *WalkTable {
	weighted := g.Weighted()
	for u := range int32(g.Nodes()) {
		loop := g.Weight(u, u)
		weighted = weighted || loop != 0 && loop != 1
	}
	return layOut(g, slices.Clone(roots), weighted, nil)
}

// layOut leaves out loops, and each step from a node's gate to that node. With
// nil gates it keeps all steps.
func layOut(g *graph.Graph, roots []int32, weighted bool, gates []int32) *WalkTable {
	t := &WalkTable{first: make([]uint32, g.Nodes()+1), roots: roots, weighted: weighted}
	most := 2 * g.Edges()
	if weighted {
		most *= aliasWidth
	}
	t.slots = make([]int32, 0, most)
	isGate := make([]bool, g.Nodes())
	for _, gate := range gates {
		if gate >= 0 {
			isGate[gate] = true
		}
	}
	var steps exits
	for u := range int32(g.Nodes()) {
		steps.list(g, u, gates == nil, weighted)
		if isGate[u] {
			steps.drop(func(v int32) bool { return gates[v] == u })
		}
		t.first[u+1] = t.first[u] + uint32(len(steps.to))
		if weighted {
			t.appendAliases(&steps)
		} else {
			t.slots = append(t.slots, steps.to...)
		}
	}
	return t
}

// Step returns where 64 random bits lead from u. On a plain table that is one
// step of the graph's random walk, from a root as from any other node.
func (t *WalkTable) Step(u int32, x uint64) int32 {
	slot := uint64(t.first[u]) + random.Below(x, t.first[u+1]-t.first[u])
	if t.weighted { // The upper half of x chose the slot, and the lower chooses within it.
		slot = aliasWidth*slot + 2 - (uint64(uint32(x))-uint64(uint32(t.slots[aliasWidth*slot])))>>63
	}
	return t.slots[slot]
}

// exits are the steps out of one node.
type exits struct {
	to           []int32
	weight       []float64
	light, heavy []int // scratch for the alias table
}

func (e *exits) list(g *graph.Graph, u int32, withLoop, withWeights bool) {
	offsets, _, weights := g.Adjacency()
	e.to, e.weight = e.to[:0], e.weight[:0]
	if withLoop && g.Weight(u, u) > 0 {
		e.to, e.weight = append(e.to, u), append(e.weight, g.Weight(u, u))
	}
	e.to = append(e.to, g.Neighbors(u)...)
	if weights != nil {
		e.weight = append(e.weight, weights[offsets[u]:offsets[u+1]]...)
	}
	for withWeights && len(e.weight) < len(e.to) {
		e.weight = append(e.weight, 1)
	}
}

// drop removes the steps to some nodes.
func (e *exits) drop(unwanted func(v int32) bool) {
	kept := 0
	for i, v := range e.to {
		if !unwanted(v) {
			e.to[kept] = v
			if i < len(e.weight) {
				e.weight[kept] = e.weight[i]
			}
			kept++
		}
	}
	e.to, e.weight = e.to[:kept], e.weight[:min(kept, len(e.weight))]
}

// appendAliases builds a node's alias table by Vose's method: each slot holds
// a light step, and is topped up from a heavy one.
func (t *WalkTable) appendAliases(e *exits) {
	var total float64
	for _, w := range e.weight {
		total += w
	}
	table, share := len(t.slots), e.weight
	e.light, e.heavy = e.light[:0], e.heavy[:0]
	file := func(i int) {
		if share[i] < 1 {
			e.light = append(e.light, i)
		} else {
			e.heavy = append(e.heavy, i)
		}
	}
	for i, v := range e.to {
		t.slots = append(t.slots, 0, v, v)
		share[i] = float64(share[i] / total * float64(len(share)))
		file(i)
	}
	for len(e.light) > 0 && len(e.heavy) > 0 {
		light, heavy := e.light[len(e.light)-1], e.heavy[len(e.heavy)-1]
		e.light, e.heavy = e.light[:len(e.light)-1], e.heavy[:len(e.heavy)-1]
		slot := t.slots[table+aliasWidth*light:]
		// No step is rounded away: it may be the only way out of a cluster.
		slot[0], slot[2] = int32(max(uint32(share[light]*0x1p32), 1)), e.to[heavy]
		share[heavy] -= 1 - share[light]
		file(heavy)
	}
}
