package explain_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/internal/test/refdata"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio"
)

// beside returns two graphs as one, with the second's nodes after the first's, and some edges from the first to the second.
func beside(a, b *graph.Graph, links ...[2]int) *graph.Graph {
	edges, shift := slices.Collect(a.All()), int32(a.Nodes())
	for e := range b.All() {
		edges = append(edges, graph.Edge{U: e.U + shift, V: e.V + shift, Weight: e.Weight})
	}
	for _, link := range links {
		edges = append(edges, graph.Edge{U: int32(link[0]), V: int32(link[1]) + shift, Weight: 1})
	}
	return testkit.Must(graph.New(a.Nodes()+b.Nodes(), edges))
}

func reweighted(g *graph.Graph, u, v int32, weight float64) *graph.Graph {
	edges := slices.Collect(g.All())
	edges[slices.Index(edges, graph.Edge{U: u, V: v, Weight: 1})].Weight = weight
	return testkit.Must(graph.New(g.Nodes(), edges))
}

// regular pairs the ends of edges at random, until the graph is simple and connected.
func regular(random *rand.Rand, n, degree int) *graph.Graph {
	for {
		ends, seen, edges := random.Perm(n*degree), map[[2]int]bool{}, []graph.Edge{}
		for i := 0; i < len(ends); i += 2 {
			u, v := min(ends[i]%n, ends[i+1]%n), max(ends[i]%n, ends[i+1]%n)
			if u == v || seen[[2]int{u, v}] {
				break
			}
			seen[[2]int{u, v}], edges = true, append(edges, graph.Edge{U: int32(u), V: int32(v), Weight: 1})
		}
		if 2*len(edges) == len(ends) {
			return testkit.Must(graph.New(n, edges))
		}
	}
}

func TestABarIsABottleneckHoweverLong(t *testing.T) {
	graphs := map[string]*graph.Graph{
		"unequal": beside(graph.Lollipop(6, 25), graph.Complete(9), [2]int{30, 0}),
		"rooms":   beside(beside(graph.Grid(12, 12), graph.Grid(2, 40), [2]int{71, 0}, [2]int{83, 40}), graph.Grid(12, 12), [2]int{183, 60}, [2]int{223, 72}),
	}
	for _, size := range [][2]int{{4, 6}, {5, 10}, {5, 40}, {6, 3}, {8, 30}, {10, 100}, {20, 50}, {12, 400}} {
		graphs[fmt.Sprint(size)] = graph.Barbell(size[0], size[1])
	}
	for name, g := range graphs {
		e := bottlenecks(t, g, kc.Options{})
		if want := 1 / oracle.Spectrum(g)[0] / oracle.Kemeny(g); len(e.Bottlenecks) != 1 || !testkit.Near(e.Bottlenecks[0].Share, want, 1e-6) || len(e.Bottlenecks[0].Across) > 2 {
			t.Errorf("%s: got %v, want one with the share %v", name, acrossOf(e.Bottlenecks), want)
		}
	}
}

func TestOnlyTheNarrowPlaceOfALongGraphCounts(t *testing.T) {
	type narrowed struct {
		*graph.Graph
		across int
	}
	graphs := map[string]narrowed{"ring": {reweighted(reweighted(graph.Cycle(80), 10, 11, 0.01), 45, 46, 0.02), 2}}
	for _, n := range []int{40, 101, 300} {
		for _, at := range []int{n / 5, 3 * n / 10, n / 2} {
			for _, weight := range []float64{0.1, 0.02, 0.001} {
				graphs[fmt.Sprint("path", n, at, weight)] = narrowed{reweighted(graph.Path(n), int32(at), int32(at+1), weight), 1}
			}
		}
	}
	for _, size := range [][3]int{{30, 30, 30}, {20, 20, 20}, {40, 15, 15}, {16, 30, 20}, {25, 12, 30}, {50, 25, 25}} {
		rows, left, right := size[0], size[1], size[2]
		for _, bridges := range [][]int{{rows / 2}, {rows / 4, 3 * rows / 4}, {1, rows / 3}, {2, rows / 2, rows - 3}} {
			var links [][2]int
			for _, row := range bridges {
				links = append(links, [2]int{row*left + left - 1, row * right})
			}
			graphs[fmt.Sprint("river", size, bridges)] = narrowed{beside(graph.Grid(rows, left), graph.Grid(rows, right), links...), len(links)}
		}
	}
	for name, g := range graphs {
		e := bottlenecks(t, g.Graph, kc.Options{})
		if len(e.Bottlenecks) != 1 || len(e.Bottlenecks[0].Across) != g.across || g.Weighted() && e.Bottlenecks[0].Across[0].Weight == 1 {
			t.Errorf("%s: got %v", name, acrossOf(e.Bottlenecks))
		}
	}
}

func TestARingOfCliquesIsAllBottlenecks(t *testing.T) {
	for _, sizes := range [][]int{{10, 10, 10, 10, 10, 10}, slices.Repeat([]int{10}, 12), {20, 14, 14, 20}, {12, 6, 30}, {5, 9, 7, 16, 6}} {
		var edges []graph.Edge
		n := int32(0)
		for _, size := range sizes {
			for e := range graph.Complete(size).All() {
				edges = append(edges, graph.Edge{U: n + e.U, V: n + e.V, Weight: 1})
			}
			n += int32(size)
			edges = append(edges, graph.Edge{U: n - 1, V: n, Weight: 0.01})
		}
		edges[len(edges)-1].V = 0
		g, want := testkit.Must(graph.New(int(n), edges)), 0.0
		for _, sigma := range oracle.Spectrum(g)[:len(sizes)-1] {
			want += 1 / sigma / oracle.Kemeny(g)
		}
		if e := testkit.Must(kc.NewStudy(kc.Walk{Graph: g}).Bottlenecks(t.Context(), kc.Options{})); !testkit.Near(e.Together, want, 1e-6) || len(e.Lengths) > 0 {
			t.Errorf("%v: %v and %v have %v, want %v", sizes, acrossOf(e.Bottlenecks), e.Lengths, e.Together, want)
		}
	}
}

func TestARandomRegularGraphHasNothingSlow(t *testing.T) {
	random := rand.New(rand.NewPCG(25, 1))
	for trial := range 48 {
		n, degree := []int{60, 100, 200, 500}[trial%4], 3+trial/4%3/2
		e := testkit.Must(kc.NewStudy(kc.Walk{Graph: regular(random, n, degree)}).Bottlenecks(t.Context(), kc.Options{}))
		if len(e.Bottlenecks)+len(e.Lengths) > 0 {
			t.Errorf("%d nodes of degree %d: got %v and %v, of the modes %.3f", n, degree, acrossOf(e.Bottlenecks), e.Lengths, e.Modes)
		}
	}
}

// The slowest mode of a long path has the share 6/π².
func TestSheerLengthIsNamed(t *testing.T) {
	e := testkit.Must(kc.NewStudy(kc.Walk{Graph: graph.Path(200)}).Bottlenecks(t.Context(), kc.Options{}))
	if len(e.Lengths) != len(e.Modes) || !testkit.Near(e.Lengths[0].Share, 0.6079, 1e-3) || e.Lengths[0].Ends != [2]int32{0, 199} {
		t.Errorf("a path has %+v", e.Lengths)
	}
	e = testkit.Must(kc.NewStudy(kc.Walk{Graph: reweighted(graph.Path(500), 20, 21, 0.001)}).Bottlenecks(t.Context(), kc.Options{}))
	if ends := e.Lengths[0].Ends; ends[0] <= 20 || ends[1] != 499 {
		t.Errorf("beyond a weak edge lies %+v", e.Lengths[0])
	}
	e = testkit.Must(kc.NewStudy(kc.Walk{Graph: refdata.Graph(t, "luxembourg")}).Bottlenecks(t.Context(), kc.Options{}))
	if len(e.Lengths) == 0 || !testkit.Near(e.Lengths[0].Share, 0.18, 0.03) {
		t.Errorf("luxembourg has %+v, and %v", e.Lengths, acrossOf(e.Bottlenecks))
	}
}

func TestTheFilesThatStrainIt(t *testing.T) {
	for name, want := range map[string]struct {
		count, across int
		share         float64
	}{
		"barbell5_10.txt": {1, 1, 0.768}, "barbell10_100.txt": {1, 1, 0.724}, "weakpath.txt": {1, 1, 0}, "river.txt": {1, 2, 0},
		"regular3.txt": {}, "rounded-reversible.csv": {1, 1, 0.929},
	} {
		found := testkit.Must(kc.NewStudy(kc.Walk(refdata.Walk(t, "inputs/strain/"+name, graphio.Options{}))).Bottlenecks(t.Context(), kc.Options{})).Bottlenecks
		if len(found) != want.count || want.count > 0 && (len(found[0].Across) != want.across || want.share > 0 && !testkit.Near(found[0].Share, want.share, 1e-3)) {
			t.Errorf("%s: got %v, want %+v", name, acrossOf(found), want)
		}
	}
}

func acrossOf[B ~struct {
	Share  float64      `json:"share"`
	Low    float64      `json:"low"`
	High   float64      `json:"high"`
	Side   []int32      `json:"side"`
	Across []graph.Edge `json:"across"`
}](found []B) (all []string) {
	for _, b := range found {
		b := kc.Bottleneck(b)
		all = append(all, fmt.Sprintf("%.3f: %d nodes, %d across from %v;", b.Share, len(b.Side), len(b.Across), b.Across[0]))
	}
	return all
}
