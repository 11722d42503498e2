package laplacian

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/laplacian/order"
)

const (
	// workPerStep is the time of a step of the order, in units of Σ c².
	workPerStep = 16

	// freeSteps, for each node and edge, are more than an order takes on a road
	// network or a mesh. Only steps beyond them count against the limit.
	freeSteps = 64
)

// checkOrder tells from an unfinished order that it will pass the limits.
func (l Limits) checkOrder(t order.Tally, size int) error {
	// The newest clique must still be eliminated.
	sure := t
	sure.Add(t.Degree, 0)
	// Every node left has about as many neighbours, and does no better than in
	// a clique of its own.
	degree := float64(t.Degree)
	likely := t.Work + float64(t.Left)*degree*degree/3
	effort := workPerStep * float64(t.Steps-freeSteps*int64(size))
	return l.check(max(sure.Work, likely, effort), 8*sure.Entries)
}

// checkExpansion tells from one pass over a large graph that it has no small
// separators, as a social network has none. Its order would take seconds to
// find that out.
//
// It shrinks connected clusters to single nodes. If some of those each touch t
// of the others, then every order of the graph has a clique of t nodes. That
// bound can't pass √(2·edges), while the clique in such a graph grows with the
// edges themselves, so the forecast takes it to be slack times larger.
func (l Limits) checkExpansion(g *graph.Graph, m *meter) error {
	const slack, leastClusterSize, mostClusters = 10, 32, 1 << 13
	work := func(clique int) float64 {
		c := float64(slack * clique)
		return c * c * c / 3
	}
	edges := g.Edges()
	clusters := min(int(math.Sqrt(float64(edges))), g.Nodes()/leastClusterSize, mostClusters)
	if edges < 2*g.Nodes() || work(clusters) <= l.Work {
		return nil
	}
	touches, err := contract(g, clusters, m)
	if err != nil {
		return err
	}
	return l.check(work(degeneracy(touches)), 0)
}

// contract grows clusters of bounded size from random nodes. It returns, for
// each, the set of others that it touches, as bits.
func contract(g *graph.Graph, clusters int, m *meter) ([][]uint64, error) {
	n := g.Nodes()
	clusterOf, queue := slices.Repeat([]int32{none}, n), make([]int32, 0, n)
	touches, room := make([][]uint64, clusters), slices.Repeat([]int{n / clusters}, clusters)
	random := rand.New(rand.NewPCG(1, 1))
	for c := range touches {
		seed := int32(c*room[c]) + random.Int32N(int32(room[c]))
		clusterOf[seed], queue, touches[c] = int32(c), append(queue, seed), make([]uint64, (clusters+63)/64)
	}
	for i := 0; i < len(queue); i++ {
		c, neighbors := clusterOf[queue[i]], g.Neighbors(queue[i])
		for _, v := range neighbors {
			if other := clusterOf[v]; other != none && other != c {
				touches[c][other>>6] |= 1 << (other & 63)
				touches[other][c>>6] |= 1 << (c & 63)
			} else if other == none && room[c] > 0 {
				clusterOf[v], queue = c, append(queue, v)
				room[c]--
			}
		}
		if err := m.advance(float64(workPerEntry * len(neighbors))); err != nil {
			return nil, err
		}
	}
	return touches, nil
}

// degeneracy returns the largest t for which some of the clusters each touch t
// of the others.
func degeneracy(touches [][]uint64) (t int) {
	degrees := make([]int, len(touches))
	for c, set := range touches {
		for _, word := range set {
			degrees[c] += bits.OnesCount64(word)
		}
	}
	for range touches {
		least := slices.Index(degrees, slices.Min(degrees))
		t, degrees[least] = max(t, degrees[least]), math.MaxInt32
		for i, word := range touches[least] {
			for ; word != 0; word &= word - 1 {
				degrees[64*i+bits.TrailingZeros64(word)]--
			}
		}
	}
	return t
}
