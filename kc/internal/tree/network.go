package tree

import (
	"math"
	"slices"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/random"
)

// Network is a graph laid out for walking towards a root. It never changes, so
// walkers may share one.
//
// Each node is one record in cells: its number, its count of slots, and the
// slots. Without weights a slot is the address of a neighbour's record, so a
// step touches one cache line. With weights a slot is a column of Walker's
// alias table: a threshold, the address to take below it, and the one to take
// otherwise.
type Network struct {
	cells    []uint32
	address  []uint32 // by node
	roots    []int32
	weighted bool
}

const (
	recordHeader = 2
	aliasSlot    = 3
)

// Fits reports whether a network of g can be addressed in 32 bits.
func Fits(g *graph.Graph) bool {
	return (recordHeader+aliasSlot)*int64(g.Nodes())+2*aliasSlot*int64(g.Edges()) < 1<<32
}

// NewNetwork returns the network that draws trees fastest. It leaves out every
// step that the walk could only come back from: loops, and steps into a part of
// the graph that hangs from the node. That does not change the trees' law, and a
// bridge is crossed once, so a path takes linear time.
func NewNetwork(g *graph.Graph, root int32) *Network {
	return layOut(g, []int32{root}, g.Weighted(), FindBlocks(g, root).leadsOn)
}

// NewPlainNetwork returns the network of the textbook algorithm, whose walk is
// the graph's own, loops and all. The mean of [Walker.Steps] is then the trace
// of (I − P)⁻¹, P being the walk's matrix without the roots. With more than one
// root it draws forests, with a tree for each root: Order starts with the roots.
func NewPlainNetwork(g *graph.Graph, roots ...int32) *Network {
	weighted := g.Weighted()
	for u := range int32(g.Nodes()) {
		loop := g.Weight(u, u)
		weighted = weighted || loop != 0 && loop != 1
	}
	return layOut(g, slices.Clone(roots), weighted, nil)
}

// layOut keeps the steps that allowed accepts or, if it is nil, all steps.
func layOut(g *graph.Graph, roots []int32, weighted bool, allowed func(u, v int32) bool) *Network {
	n := &Network{address: make([]uint32, g.Nodes()), roots: roots, weighted: weighted}
	slot := 1
	if weighted {
		slot = aliasSlot
	}
	var steps exits
	size := 0
	for u := range int32(g.Nodes()) {
		steps.list(g, u, allowed)
		n.address[u] = uint32(size)
		size += recordHeader + slot*len(steps.to)
	}
	n.cells = make([]uint32, 0, size)
	for u := range int32(g.Nodes()) {
		steps.list(g, u, allowed)
		n.cells = append(n.cells, uint32(u), uint32(len(steps.to)))
		if weighted {
			n.appendAliases(&steps)
			continue
		}
		for _, v := range steps.to {
			n.cells = append(n.cells, n.address[v])
		}
	}
	return n
}

// Place is a node as a walk knows it. With it, Step needs no lookup.
type Place uint32

// Enter returns the place of a node.
func (n *Network) Enter(u int32) Place { return Place(n.address[u]) }

// Node returns the node at a place.
func (n *Network) Node(at Place) int32 { return int32(n.cells[at]) }

// Step returns where 64 random bits lead. On a plain network that is one step
// of the graph's random walk, from a root as from any other node.
func (n *Network) Step(at Place, x uint64) Place {
	slot := random.Below(x, n.cells[at+1])
	if n.weighted {
		slot *= aliasSlot
		slot += 2 - (x&math.MaxUint32-uint64(n.cells[uint64(at)+recordHeader+slot]))>>63
	}
	return Place(n.cells[uint64(at)+recordHeader+slot])
}

// exits are the steps out of one node.
type exits struct {
	to           []int32
	weight       []float64
	light, heavy []int // scratch for the alias table
}

func (e *exits) list(g *graph.Graph, u int32, allowed func(u, v int32) bool) {
	offsets, targets, weights := g.Adjacency()
	e.to, e.weight = e.to[:0], e.weight[:0]
	if allowed == nil && g.Weight(u, u) > 0 {
		e.to, e.weight = append(e.to, u), append(e.weight, g.Weight(u, u))
	}
	for arc := offsets[u]; arc < offsets[u+1]; arc++ {
		if allowed != nil && !allowed(u, targets[arc]) {
			continue
		}
		weight := 1.0
		if weights != nil {
			weight = weights[arc]
		}
		e.to, e.weight = append(e.to, targets[arc]), append(e.weight, weight)
	}
}

// appendAliases builds a node's alias table by Vose's method: each slot holds
// a light step, and is topped up from a heavy one.
func (n *Network) appendAliases(e *exits) {
	var total float64
	for _, w := range e.weight {
		total += w
	}
	table, share := len(n.cells), e.weight
	e.light, e.heavy = e.light[:0], e.heavy[:0]
	file := func(i int) {
		if share[i] < 1 {
			e.light = append(e.light, i)
		} else {
			e.heavy = append(e.heavy, i)
		}
	}
	for i, v := range e.to {
		n.cells = append(n.cells, 0, n.address[v], n.address[v])
		share[i] = float64(share[i] / total * float64(len(share)))
		file(i)
	}
	for len(e.light) > 0 && len(e.heavy) > 0 {
		light, heavy := e.light[len(e.light)-1], e.heavy[len(e.heavy)-1]
		e.light, e.heavy = e.light[:len(e.light)-1], e.heavy[:len(e.heavy)-1]
		slot := n.cells[table+aliasSlot*light:]
		// No step is rounded away: it may be the only way out of a cluster.
		slot[0], slot[2] = max(uint32(share[light]*0x1p32), 1), n.address[e.to[heavy]]
		share[heavy] -= 1 - share[light]
		file(heavy)
	}
}
