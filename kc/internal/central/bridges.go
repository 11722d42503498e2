package central

import (
	"slices"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
	"github.com/twoforest/twoforest/kc/internal/tree"
)

// bridges knows the bridges of a connected graph, and the side of each that is away from the root.
type bridges struct {
	blocks *tree.Blocks
	sides  []farSide // by node, for its subtree
}

type farSide struct {
	nodes  int32
	volume float64
	time   float64 // Σ d(i)·(the mean time from i to the side's end of the bridge)
}

// findBridges takes each node's mean time to the root, less any constant.
func findBridges(g *graph.Graph, toRoot func(int32) float64) bridges {
	b := bridges{tree.FindBlocks(g, laplacian.Root(g)), make([]farSide, g.Nodes())}
	t := b.blocks.Search
	for _, v := range slices.Backward(t.Order) {
		side := &b.sides[v]
		side.nodes++
		side.volume += g.Degree(v)
		if u := t.Parent[v]; u >= 0 {
			above := &b.sides[u]
			above.nodes += side.nodes
			above.volume += side.volume
			above.time += side.time + float64(side.volume*(toRoot(v)-toRoot(u)))
		}
	}
	return b
}

// ends returns a bridge's end towards the root, and its far end. It reports whether e is a bridge.
func (b bridges) ends(e graph.Edge) (near, far int32, found bool) {
	if near, far = e.U, e.V; b.blocks.Search.Parent[near] == far {
		near, far = far, near
	}
	return near, far, b.blocks.Search.Parent[far] == near && b.blocks.Bridge(far)
}

// cutOff returns the number of nodes on the smaller side of a bridge, and 0 for any other edge.
func (b bridges) cutOff(e graph.Edge) int32 {
	_, far, found := b.ends(e)
	if !found {
		return 0
	}
	return min(b.sides[far].nodes, int32(len(b.sides))-b.sides[far].nodes)
}

// centrality returns a bridge's, given H/V at its near end. With A and B the volumes of the
// near and the far side, and a and b the hitting times of its ends within their sides, it is
//
//	(A·B/w + B·a + A·b) / V.
//
// A walk from the far side takes B/w steps to cross, so V·H = A·a + B·b + B²/w gives a.
func (b bridges) centrality(far int32, weight, hitting float64) float64 {
	side, volume := b.sides[far], b.sides[b.blocks.Search.Root()].volume
	near, farShare := volume-side.volume, side.volume/volume
	within := (float64(hitting*volume) - side.time/volume - float64(farShare*(side.volume/weight))) * (volume / near)
	return float64(near/weight*farShare) + float64(farShare*within) + float64(near/volume*(side.time/side.volume))
}

// slope returns w·∂κ/∂w for any edge: more weight draws the walk to its ends, and eases the way between them.
// A loop's response has the Hitting of its one end.
func (b bridges) slope(e graph.Edge, r laplacian.Response) float64 {
	easing := float64(e.Weight * r.SumOfSquares)
	if _, far, bridge := b.ends(e); bridge {
		side, volume := b.sides[far].volume, b.sides[b.blocks.Search.Root()].volume
		easing = float64(side / e.Weight * ((volume - side) / volume))
	}
	return float64(e.Weight*r.Hitting) - easing
}
