package graph

import (
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"
)

// MaxEdges is the most edges that a graph can hold: each is two arcs, and arcs
// are counted in an int32.
const MaxEdges = math.MaxInt32 / 2

// New returns the graph on the nodes 0 to n−1 with the given edges. Weights of
// a repeated pair add up, and a weight of 0 is no edge. If every weight comes
// to 1 the graph is unweighted.
func New(n int, edges []Edge) (*Graph, error) {
	from, to, weights := make([]int32, len(edges)), make([]int32, len(edges)), make([]float64, len(edges))
	for i, e := range edges {
		from[i], to[i], weights[i] = e.U, e.V, e.Weight
	}
	return FromArrays(n, from, to, weights)
}

// FromArrays is like [New], for edges given as parallel arrays, which it does
// not keep. With nil weights the graph is unweighted, and a repeated pair is
// one edge. It takes time linear in the nodes and edges.
func FromArrays(n int, from, to []int32, weights []float64) (*Graph, error) {
	if err := checkArrays(n, from, to, weights); err != nil {
		return nil, err
	}
	g := &Graph{offsets: make([]int32, n+1)}
	g.scatter(from, to, weights)
	g.sortArcs()
	g.mergeRepeats()
	return g.checkWeights()
}

// checkWeights refuses weights that overflow, and drops them if they are all 1.
func (g *Graph) checkWeights() (*Graph, error) {
	if g.weights != nil && math.IsInf(g.Volume(), 0) {
		return nil, errors.New("the weights add up to more than a float64 holds: divide them all by one number, which leaves the Kemeny constant as it is")
	}
	if !slices.ContainsFunc(g.weights, func(w float64) bool { return w != 1 }) {
		g.weights = nil
	}
	return g, nil
}

func checkArrays(n int, from, to []int32, weights []float64) error {
	switch {
	case n < 0 || n >= math.MaxInt32:
		return fmt.Errorf("a graph can't have %d nodes: the range is 0 to %d", n, math.MaxInt32-1)
	case len(from) != len(to) || weights != nil && len(weights) != len(from):
		return fmt.Errorf("%d sources, %d targets and %d weights: give arrays of one length", len(from), len(to), len(weights))
	case len(from) > MaxEdges:
		return fmt.Errorf("a graph can't have %d edges: the most is %d", len(from), MaxEdges)
	}
	for i, u := range from {
		if v := to[i]; uint(u) >= uint(n) || uint(v) >= uint(n) {
			return fmt.Errorf("edge %d joins nodes %d and %d, but the nodes are numbered 0 to %d", i, u, v, n-1)
		}
	}
	for i, w := range weights {
		if !(w >= 0) || math.IsInf(w, 0) {
			return fmt.Errorf("edge %d has weight %v: weights are strengths, and must be positive and finite", i, w)
		}
	}
	return nil
}

// scatter files each edge under both its ends.
func (g *Graph) scatter(from, to []int32, weights []float64) {
	n := g.Nodes()
	for i, u := range from {
		switch v := to[i]; {
		case weights != nil && weights[i] == 0:
		case u != v:
			g.offsets[u+1]++
			g.offsets[v+1]++
		default:
			if g.loops == nil {
				g.loops = make([]float64, n)
			}
			if weights == nil {
				g.loops[u] = 1
			} else {
				g.loops[u] += weights[i]
			}
		}
	}
	for u := range n {
		g.offsets[u+1] += g.offsets[u]
	}
	g.targets = make([]int32, g.offsets[n])
	if weights == nil {
		g.placeByBands(from, to)
		return
	}
	g.weights = make([]float64, g.offsets[n])
	next := slices.Clone(g.offsets[:n])
	for i, u := range from {
		if v := to[i]; u != v && weights[i] != 0 {
			g.targets[next[u]], g.targets[next[v]] = v, u
			g.weights[next[u]], g.weights[next[v]] = weights[i], weights[i]
			next[u]++
			next[v]++
		}
	}
}

// placeByBands writes the arcs of an unweighted graph in two steps that both stay
// in the cache: first to a band of nodes, then to a node within the band. In
// between, an arc's spare high bits say which node of the band it leaves.
func (g *Graph) placeByBands(from, to []int32) {
	n := g.Nodes()
	width := bits.Len(uint(n)) // of a node's number
	shift := min(31-width, 11)
	within, target := int32(1)<<shift-1, int32(1<<width-1)
	ends := make([]int32, n>>shift+1) // of what each band has so far
	for band := range ends {
		ends[band] = g.offsets[band<<shift]
	}
	for i, u := range from {
		if v := to[i]; u != v {
			g.targets[ends[u>>shift]] = u&within<<width | v
			ends[u>>shift]++
			g.targets[ends[v>>shift]] = v&within<<width | u
			ends[v>>shift]++
		}
	}
	var arcs, next []int32
	for band, end := range ends {
		first := band << shift
		arcs = append(arcs[:0], g.targets[g.offsets[first]:end]...)
		next = append(next[:0], g.offsets[first:min(first+1<<shift, n)]...)
		for _, arc := range arcs {
			g.targets[next[arc>>width]] = arc & target
			next[arc>>width]++
		}
	}
}

// sortArcs orders each node's neighbours. Weighted arcs are sorted by
// transposing, which for a symmetric graph is a stable counting sort: both ends
// of a repeated pair then add its weights in one order, and agree to the bit.
func (g *Graph) sortArcs() {
	n := int32(g.Nodes())
	if g.weights == nil {
		for u := range n {
			slices.Sort(g.Neighbors(u))
		}
		return
	}
	targets, weights := make([]int32, len(g.targets)), make([]float64, len(g.weights))
	next := slices.Clone(g.offsets[:n])
	for u := range n {
		for arc := g.offsets[u]; arc < g.offsets[u+1]; arc++ {
			v := g.targets[arc]
			targets[next[v]], weights[next[v]] = u, g.weights[arc]
			next[v]++
		}
	}
	g.targets, g.weights = targets, weights
}

// mergeRepeats folds equal neighbours, which sorting has made adjacent.
func (g *Graph) mergeRepeats() {
	var kept, start int32
	for u := range g.Nodes() {
		end, previous := g.offsets[u+1], int32(-1)
		for arc := start; arc < end; arc++ {
			if v := g.targets[arc]; v != previous {
				g.targets[kept], previous = v, v
				if g.weights != nil {
					g.weights[kept] = g.weights[arc]
				}
				kept++
			} else if g.weights != nil {
				g.weights[kept-1] += g.weights[arc]
			}
		}
		start, g.offsets[u+1] = end, kept
	}
	g.targets = trim(g.targets, kept)
	if g.weights != nil {
		g.weights = trim(g.weights, kept)
	}
}

// trim shortens s to n, and lets go of the rest if that is worth a copy.
func trim[T any](s []T, n int32) []T {
	if int(n) < len(s)-len(s)/8 {
		return slices.Clone(s[:n])
	}
	return s[:n]
}
