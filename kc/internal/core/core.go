// Package core reduces a graph to the part in which spanning trees differ.
//
// A bridge is in every spanning tree, and its term is the same in every score.
// Merging its two ends changes no other term, since no other cut parts them. So
// the samplers work on the graph with all bridges contracted, and add a constant.
package core

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/twoforest/twoforest/kc/graph"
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
}

// widestSpan is the largest binary exponent of a ratio of weights that leaves
// room in a float64 for the scores.
const widestSpan = 900

// New returns the core of a connected graph.
func New(g *graph.Graph, root int32) (*Core, error) { return NewContext(context.Background(), g, root) }

// NewContext is like [New], and polls ctx between its passes over the graph.
func NewContext(ctx context.Context, g *graph.Graph, root int32) (*Core, error) {
	scale, err := centringScale(g)
	if err != nil {
		return nil, err
	}
	blocks := tree.FindBlocks(g, tree.Heaviest(g))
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
		c.degree[merged[u]] += volume[u]
	}
	c.Bridges = bridgeTerms(g, blocks, volume, scale)
	from, to, weights := remainingEdges(g, merged, scale)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	c.Graph, err = graph.FromArrays(int(count), from, to, weights)
	return c, err
}

func remainingEdges(g *graph.Graph, merged []int32, scale func(float64) float64) (from, to []int32, weights []float64) {
	from, to = make([]int32, 0, g.Edges()), make([]int32, 0, g.Edges())
	for e := range g.All() {
		if u, v := merged[e.U], merged[e.V]; u != v {
			from, to = append(from, u), append(to, v)
			if g.Weighted() {
				weights = append(weights, scale(e.Weight))
			}
		}
	}
	return from, to, weights
}

// Degree returns the volume that u stands for.
func (c *Core) Degree(u int32) float64 { return c.degree[u] }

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
	number, next := slices.Repeat([]int32{-1}, int(count)), count
	for _, u := range tree.BreadthFirst(g, root).Order {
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

// MarshalBinary returns the core in a form that only the same release reads.
func (c *Core) MarshalBinary() ([]byte, error) {
	edges, err := c.Graph.MarshalBinary()
	if err != nil {
		return nil, err
	}
	data := binary.LittleEndian.AppendUint32(make([]byte, 0, 12+8*len(c.degree)+len(edges)), uint32(len(c.degree)))
	data = binary.LittleEndian.AppendUint64(data, math.Float64bits(c.Bridges))
	for _, d := range c.degree {
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(d))
	}
	return append(data, edges...), nil
}

// UnmarshalBinary reads what [Core.MarshalBinary] wrote.
func (c *Core) UnmarshalBinary(data []byte) error {
	if len(data) < 12 || int64(binary.LittleEndian.Uint32(data)) > int64(len(data)-12)/8 {
		return errors.New("the graph sent to a sampler is cut short")
	}
	c.degree = make([]float64, binary.LittleEndian.Uint32(data))
	c.Bridges, data = math.Float64frombits(binary.LittleEndian.Uint64(data[4:])), data[12:]
	for u := range c.degree {
		c.degree[u], data = math.Float64frombits(binary.LittleEndian.Uint64(data)), data[8:]
	}
	c.Graph = new(graph.Graph)
	return c.Graph.UnmarshalBinary(data)
}
