package graph_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/kc/graph"
)

func Example() {
	g, _ := graph.New(5, []graph.Edge{{U: 0, V: 1, Weight: 2}, {U: 1, V: 2, Weight: 0.5}, {U: 3, V: 4, Weight: 1}})
	largest, nodes := g.Largest()
	fmt.Println(nodes, largest.Edges(), largest.Degree(1))
	// Output: [0 1 2] 2 2.5
}

// scattered returns a graph with loops, repeats and zeros among its input, and
// the matrix of weights that it should have.
func scattered(t *testing.T, random *rand.Rand, weighted bool) (*graph.Graph, [][]float64) {
	t.Helper()
	n := 1 + random.IntN(9)
	matrix := make([][]float64, n)
	for u := range matrix {
		matrix[u] = make([]float64, n)
	}
	var from, to []int32
	var weights []float64
	for range random.IntN(14) {
		u, v := random.Int32N(int32(n)), random.Int32N(int32(n))
		from, to = append(from, u), append(to, v)
		if weighted {
			weights = append(weights, float64(random.IntN(4))/2)
			matrix[u][v] += weights[len(weights)-1]
		} else {
			matrix[u][v] = 1
		}
		matrix[v][u] = matrix[u][v]
	}
	g, err := graph.FromArrays(n, from, to, weights)
	if err != nil {
		t.Fatal(err)
	}
	return g, matrix
}

func TestGraphAgreesWithItsMatrix(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for round := range 500 {
		g, matrix := scattered(t, random, round%2 == 0)
		var want []graph.Edge
		for u, row := range matrix {
			var degree float64
			for v, w := range row {
				degree += w
				if got := g.Weight(int32(u), int32(v)); got != w {
					t.Fatalf("weight of %d–%d is %v, want %v", u, v, got, w)
				}
				if w > 0 && u <= v {
					want = append(want, graph.Edge{U: int32(u), V: int32(v), Weight: w})
				}
			}
			if got := g.Degree(int32(u)); got != degree {
				t.Fatalf("degree of %d is %v, want %v", u, got, degree)
			}
		}
		if got := slices.Collect(g.All()); !slices.Equal(got, want) || g.Edges() != len(want) {
			t.Fatalf("%d edges %v, want %v", g.Edges(), got, want)
		}
	}
}

func TestComponentsAgreeWithTheTransitiveClosure(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 300 {
		g, reach := scattered(t, random, true)
		for k := range reach {
			reach[k][k] = 1
			for u := range reach {
				for v := range reach {
					reach[u][v] = max(reach[u][v], min(reach[u][k], reach[k][v]))
				}
			}
		}
		label, sizes := g.Components()
		for u := range reach {
			for v := range reach {
				if (label[u] == label[v]) != (reach[u][v] > 0) {
					t.Fatalf("nodes %d and %d have labels %v, but the closure is %v", u, v, label, reach)
				}
			}
		}
		largest, nodes := g.Largest()
		if largest.Nodes() != int(slices.Max(sizes)) {
			t.Fatalf("the largest component has %d nodes, of sizes %v", largest.Nodes(), sizes)
		}
		for u, old := range nodes {
			if u := int32(u); largest.Name(u) != g.Name(old) || largest.Degree(u) != g.Degree(old) {
				t.Fatalf("node %d changed its name or degree on becoming node %d", old, u)
			}
		}
	}
}

func TestBadInputNamesItsPlace(t *testing.T) {
	for want, edge := range map[string]graph.Edge{
		"edge 1 joins nodes 0 and 3": {U: 0, V: 3, Weight: 1},
		"edge 1 joins nodes -1":      {U: -1, V: 1, Weight: 1},
		"edge 1 has weight -2":       {U: 0, V: 1, Weight: -2},
		"edge 1 has weight NaN":      {U: 0, V: 1, Weight: math.NaN()},
		"add up to more":             {U: 0, V: 1, Weight: math.MaxFloat64},
	} {
		_, err := graph.New(3, []graph.Edge{{U: 1, V: 2, Weight: 1}, edge})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q in it", err, want)
		}
	}
}

func TestFindTakesNamesAsText(t *testing.T) {
	for name, want := range map[string]bool{"7": true, "007": false, "+7": false, "10": false, "-1": false} {
		if u, found := graph.Path(10).Find(name); found != want || found && u != 7 {
			t.Errorf("Find(%q) = %d, %v", name, u, found)
		}
	}
}

func TestBinaryFormReadsBackAndRefusesEveryPrefix(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for round := range 100 {
		g, _ := scattered(t, random, round%2 == 0)
		if round%3 == 0 {
			g, _ = g.WithNames(strings.Split("é,,<b>,d,e,f,g,h,i", ",")[:g.Nodes()])
		}
		data, _ := g.MarshalBinary()
		var back graph.Graph
		if err := back.UnmarshalBinary(data); err != nil {
			t.Fatal(err)
		}
		last := int32(g.Nodes() - 1)
		if !slices.Equal(slices.Collect(back.All()), slices.Collect(g.All())) || back.Name(last) != g.Name(last) {
			t.Fatalf("round %d read back as another graph", round)
		}
		for size := range data {
			if back.UnmarshalBinary(data[:size]) == nil {
				t.Fatalf("%d of %d bytes were read as a graph", size, len(data))
			}
		}
	}
}

func TestBinaryVersion1StaysReadable(t *testing.T) {
	const saved = "2FG\x01\x03" + "\x02\x00\x00\x00\x01\x00\x00\x00" + "\x00\x00\x00\x00\x01\x00\x00\x00" +
		"\x00\x00\x00\x00\x00\x00\x04\x40" + "\x03oak\x03elm"
	var g graph.Graph
	if err := g.UnmarshalBinary([]byte(saved)); err != nil || g.Weight(0, 1) != 2.5 || g.Name(1) != "elm" {
		t.Errorf("got %v and %v", slices.Collect(g.All()), err)
	}
	const plain = "2FG\x01\x00" + "\x04\x00\x00\x00\x02\x00\x00\x00" + "\x00\x00\x00\x00\x02\x00\x00\x00" + "\x01\x00\x00\x00\x02\x00\x00\x00"
	var path graph.Graph
	if err := path.UnmarshalBinary([]byte(plain)); err != nil || path.Nodes() != 4 || path.Degree(2) != 2 || path.Weight(1, 2) != 1 {
		t.Errorf("got %v and %v", slices.Collect(path.All()), err)
	}
	// Other bytes would need another version.
	for want, g := range map[string]*graph.Graph{saved: &g, plain: &path} {
		if got, err := g.MarshalBinary(); err != nil || string(got) != want {
			t.Errorf("it writes %q, and version 1 is %q", got, want)
		}
	}
}

// Unweighted arcs are placed a band of 2,048 nodes at a time, and weighted ones are not.
func TestLargeGraphsAreTheSameWithWeights(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for _, n := range []int32{2047, 2048, 2049, 4096, 9000} {
		from, to := []int32{0}, []int32{n - 1}
		for range 3 * n {
			from, to = append(from, random.Int32N(n)), append(to, random.Int32N(n))
		}
		plain, _ := graph.FromArrays(int(n), from, to, nil)
		weighted, _ := graph.FromArrays(int(n), from, to, slices.Repeat([]float64{2}, len(from)))
		for u := range n {
			if !slices.Equal(plain.Neighbors(u), weighted.Neighbors(u)) {
				t.Fatalf("node %d of %d has the neighbours %v, and with weights %v", u, n, plain.Neighbors(u), weighted.Neighbors(u))
			}
		}
	}
}
