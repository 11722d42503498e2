// Package core reduces a graph to the part in which spanning trees differ.
//
// A bridge is in every spanning tree, and its term is the same in every score.
// Merging its two ends changes no other term, since no other cut parts them. So
// the samplers work on the graph with all bridges contracted, and add a constant.
package core

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/message"
	"github.com/twoforest/twoforest/kc/internal/tree"
)

// Core is a graph without bridges, loops or names, whose nodes keep the degrees
// of all that was merged into them. Its nodes are in reverse breadth-first
// order: neighbours are near in memory, the walks begin far from the root, and
// the root is last.
type Core struct {
	*graph.Graph
	Bridges float64 // what they add to every tree's score
	degree  []float64
	gates   []int32 // see tree.Blocks.Gates
}

// widestSpan is the largest binary exponent of a ratio of weights that leaves
// room in a float64 for the scores.
const widestSpan = 900

// New returns the core of a connected graph.
func New(g *graph.Graph, root int32) (*Core, error) { return NewContext(context.Background(), g, root) }

// NewContext is like [New], and polls ctx between its passes over the graph.
func NewContext(ctx context.Context, g *graph.Graph, root int32) (*Core, error) {
	return build(ctx, g, root, nil)
}

// Places says how each node's hitting time follows from those in the core.
type Places struct {
	Merged  []int32   // by node: the core's node that holds it
	Bridges []float64 // by node: what they add to that one's hitting time
}

// NewWithPlaces is [NewContext] for the heaviest root.
func NewWithPlaces(ctx context.Context, g *graph.Graph) (c *Core, p Places, err error) {
	c, err = build(ctx, g, tree.Heaviest(g), &p)
	return c, p, err
}

func build(ctx context.Context, g *graph.Graph, root int32, places *Places) (*Core, error) {
	scale, err := centringScale(g)
	if err != nil {
		return nil, err
	}
	heaviest := tree.Heaviest(g)
	blocks := tree.FindBlocks(g, heaviest)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	merged, count := mergeAndNumber(g, blocks, root)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	c := &Core{degree: make([]float64, count)}
	volume := make([]float64, g.Nodes())
	for u := range volume {
		volume[u] = scale(g.Degree(int32(u)))
	}
	for old, u := range merged {
		c.degree[u] += volume[old]
	}
	c.Bridges = bridgeTerms(g, blocks, volume, scale)
	if places != nil {
		*places = Places{merged, bridgeTimes(g, blocks, volume, scale)}
	}
	if c.Graph, err = contract(ctx, g, blocks, merged, count, scale); err != nil {
		return nil, err
	}
	if merged[root] == merged[heaviest] {
		c.gates = mergeGates(blocks, merged, count)
	} else {
		c.gates = tree.FindBlocks(c.Graph, c.Root()).Gates()
	}
	return c, nil
}

// mergeGates gives a merged node the gate of its member that is nearest the root.
func mergeGates(blocks *tree.Blocks, merged []int32, count int32) []int32 {
	gates := slices.Repeat([]int32{-1}, int(count))
	for old, gate := range blocks.Gates() {
		if gate >= 0 && !blocks.Bridge(int32(old)) {
			gates[merged[old]] = merged[gate]
		}
	}
	return gates
}

// WalkTable lays the core out for walks to its root.
func (c *Core) WalkTable() *tree.WalkTable { return tree.NewGatedWalkTable(c.Graph, c.Root(), c.gates) }

// Degree returns the volume that u stands for.
func (c *Core) Degree(u int32) float64 { return c.degree[u] }

// Degrees returns [Core.Degree] for every node. The caller must not change it.
func (c *Core) Degrees() []float64 { return c.degree }

// Root returns the node that holds the root.
func (c *Core) Root() int32 { return int32(len(c.degree) - 1) }

// centringScale returns a multiplication by a power of two that brings the
// weights near 1. It changes neither the constant nor any rounding.
func centringScale(g *graph.Graph) (func(float64) float64, error) {
	_, _, weights := g.Adjacency()
	if weights == nil {
		return func(w float64) float64 { return w }, nil
	}
	lightest, volume := slices.Min(weights), g.Volume()
	_, low := math.Frexp(lightest)
	_, high := math.Frexp(volume)
	if high-low > widestSpan {
		return nil, fmt.Errorf("the lightest edge weighs %g and the whole graph %g, too wide a span to compute with: drop the lightest edges", lightest, volume)
	}
	return func(w float64) float64 { return math.Ldexp(w, -(low+high)/2) }, nil
}

// mergeAndNumber gives nodes that bridges join one number.
func mergeAndNumber(g *graph.Graph, blocks *tree.Blocks, root int32) (merged []int32, count int32) {
	merged = make([]int32, g.Nodes())
	for _, u := range blocks.Search.Order {
		if blocks.Bridge(u) {
			merged[u] = merged[blocks.Search.Parent[u]]
		} else {
			merged[u] = count
			count++
		}
	}
	search := blocks.Search
	if search.Root() != root {
		search = tree.BreadthFirst(g, root)
	}
	number, next := slices.Repeat([]int32{-1}, int(count)), count
	for _, u := range search.Order {
		if number[merged[u]] < 0 {
			next--
			number[merged[u]] = next
		}
		merged[u] = number[merged[u]]
	}
	return merged, count
}

// bridgeTerms turns volume from degrees into subtree volumes. The search's root
// is the heaviest node, so V − vol S is at least V/n and does not cancel.
func bridgeTerms(g *graph.Graph, blocks *tree.Blocks, volume []float64, scale func(float64) float64) (sum float64) {
	t := blocks.Search
	for _, u := range slices.Backward(t.Order[1:]) {
		volume[t.Parent[u]] += volume[u]
	}
	total := volume[t.Root()]
	for _, u := range t.Order {
		if blocks.Bridge(u) {
			sum += float64(volume[u] / scale(g.Weight(u, t.Parent[u])) * ((total - volume[u]) / total))
		}
	}
	return sum
}

// bridgeTimes takes the subtree volumes. With s the share of the volume behind a bridge of weight w,
// it adds V·(1 − s)²/w to the hitting time of a node that is behind it, and V·s²/w to that of any other.
func bridgeTimes(g *graph.Graph, blocks *tree.Blocks, volume []float64, scale func(float64) float64) []float64 {
	t, times := blocks.Search, make([]float64, g.Nodes())
	total := volume[t.Root()]
	var common float64
	for _, u := range t.Order[1:] {
		times[u] = times[t.Parent[u]]
		if blocks.Bridge(u) {
			share, crossing := volume[u]/total, total/scale(g.Weight(u, t.Parent[u]))
			common += float64(share * share * crossing)
			times[u] += float64((1 - share - share) * crossing)
		}
	}
	for u := range times {
		times[u] += common
	}
	return times
}

// Write adds the core to a message.
func (c *Core) Write(m *message.Writer) {
	offsets, targets, weights := c.Adjacency()
	m.Floats([]float64{c.Bridges})
	m.Floats(c.degree)
	m.Ints(c.gates)
	m.Ints(offsets)
	m.Ints(targets)
	m.Floats(weights)
}

// Read returns the core that [Core.Write] wrote.
func Read(m *message.Reader) (*Core, error) {
	bridges := m.Floats()
	c := &Core{degree: m.Floats(), gates: m.Ints()}
	offsets, targets, weights := m.Ints(), m.Ints(), m.Floats()
	if m.Failed() || len(bridges) != 1 || len(c.gates) != len(c.degree) || len(offsets) != len(c.degree)+1 {
		return nil, message.ErrGarbled
	}
	var err error
	c.Bridges = bridges[0]
	c.Graph, err = graph.FromAdjacency(offsets, targets, weights)
	return c, err
}
