package order

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/kc/graph"
)

// entries eliminates the nodes in the plainest way, and counts their
// neighbours. With no order it takes a node of exactly least degree each time.
func entries(g *graph.Graph, order []int32) (count int) {
	neighbors := make([]map[int32]bool, g.Nodes())
	var left []int32
	for u := range int32(g.Nodes()) {
		neighbors[u], left = map[int32]bool{}, append(left, u)
		for _, v := range g.Neighbors(u) {
			neighbors[u][v] = true
		}
	}
	for i := range g.Nodes() {
		u := slices.MinFunc(left, func(u, v int32) int { return len(neighbors[u]) - len(neighbors[v]) })
		if order != nil {
			u = order[i]
		}
		left, count = slices.DeleteFunc(left, func(v int32) bool { return v == u }), count+len(neighbors[u])
		for v := range neighbors[u] {
			for w := range neighbors[u] {
				neighbors[v][w] = true
			}
			delete(neighbors[v], v)
			delete(neighbors[v], u)
		}
	}
	return count
}

func orderOf(t *testing.T, g *graph.Graph, root int32) []int32 {
	t.Helper()
	order, err := MinimumDegree(g, root, func(Tally) error { return nil })
	sorted := slices.Compact(slices.Sorted(slices.Values(order.Nodes)))
	if n := g.Nodes(); err != nil || len(sorted) != n || len(order.Nodes) != n || order.Nodes[n-1] != root {
		t.Fatalf("%v is no order of %d nodes that ends at %d (%v)", order.Nodes, n, root, err)
	}
	return order.Nodes
}

func TestTreesGetNoFill(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for n := 1; n < 100; n++ {
		g := oracle.Connected(random, n, 0, 1)
		if got := entries(g, orderOf(t, g, random.Int32N(int32(n)))); got != n-1 {
			t.Fatalf("a tree of %d nodes has %d entries", n, got)
		}
	}
}

func TestFillIsNearThatOfExactMinimumDegree(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	graphs := []*graph.Graph{graph.Grid(20, 20), graph.Barbell(15, 5), graph.Star(400)}
	for trial := range 20 {
		graphs = append(graphs, oracle.Connected(random, 150, 20*trial, 1))
	}
	for i, g := range graphs {
		if got, plain := entries(g, orderOf(t, g, 0)), entries(g, nil); float64(got) > 1.15*float64(plain) {
			t.Errorf("graph %d: %d entries, against %d", i, got, plain)
		}
	}
}

// Each node of a fan's rim would otherwise read the whole list of its two hubs.
func TestHubsCostLinearTime(t *testing.T) {
	const n = 50_000
	edges := slices.Collect(graph.Path(n).All())
	for u := range int32(n) {
		edges = append(edges, graph.Edge{U: u, V: n, Weight: 1}, graph.Edge{U: u, V: n + 1, Weight: 1})
	}
	g, err := graph.New(n+2, edges)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := MinimumDegree(g, 0, func(tally Tally) error {
		if tally.Steps > 100*n {
			return errors.New("too many steps")
		}
		return nil
	}); err != nil {
		t.Error(err)
	}
}

func TestStampsMayRunOut(t *testing.T) {
	g := graph.Grid(30, 30)
	fresh, worn := newQuotient(g, 0), newQuotient(g, 0)
	worn.stamp = math.MaxInt32 - 3000
	for pivot := fresh.lowest(); pivot != none; pivot = fresh.lowest() {
		if other := worn.lowest(); other != pivot {
			t.Fatalf("the pivot is %d, want %d", other, pivot)
		}
		fresh.eliminate(pivot)
		worn.eliminate(pivot)
	}
	if worn.stamp > fresh.stamp {
		t.Error("the stamps did not run out")
	}
}
