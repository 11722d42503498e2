package layout

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc/graph"
)

func distance(places []float32, u, v int) float64 {
	return math.Hypot(float64(places[2*u]-places[2*v]), float64(places[2*u+1]-places[2*v+1]))
}

// A grid is unfolded if all its squares turn the same way.
func TestAGridComesOutFlat(t *testing.T) {
	const rows, columns = 30, 50
	p := testkit.Must(Arrange(t.Context(), graph.Grid(rows, columns), nil))
	turns := map[bool]int{}
	for u := range (rows - 1) * columns {
		if a, b, c := p[2*u:], p[2*(u+1):], p[2*(u+columns):]; u%columns < columns-1 {
			turns[(b[0]-a[0])*(c[1]-a[1]) > (b[1]-a[1])*(c[0]-a[0])]++
		}
	}
	if len(turns) != 1 || !testkit.Near(distance(p, 720, 721), EdgeLength, 0.5) {
		t.Errorf("the squares turn %v, and an edge is %v long", turns, distance(p, 720, 721))
	}
}

func TestNoTwoNodesCoincide(t *testing.T) {
	pieces := testkit.Must(graph.New(9, []graph.Edge{{U: 0, V: 1, Weight: 1}, {U: 2, V: 3, Weight: 1}, {U: 3, V: 4, Weight: 1}, {U: 5, V: 5, Weight: 1}}))
	for _, g := range []*graph.Graph{pieces, graph.Star(40), graph.Complete(12), graph.Path(2), graph.ErdosRenyi(150, 0.012, 1)} {
		arranged := testkit.Must(Arrange(t.Context(), g, nil))
		for _, places := range [][]float32{arranged, testkit.Must(Relax(t.Context(), g, arranged))} {
			for u := range g.Nodes() {
				for v := range u {
					if !(distance(places, u, v) > 2) {
						t.Fatalf("of %d nodes, %d and %d are %v apart", g.Nodes(), u, v, distance(places, u, v))
					}
				}
			}
		}
	}
}

func TestClustersKeepToTheirSides(t *testing.T) {
	g := oracle.Clusters(rand.New(rand.NewPCG(1, 1)), 2, 2000, 2000)
	coarse, cluster, err := Clusters(t.Context(), g, 20, 1000)
	if err != nil || coarse.Nodes() > 20 || coarse.Volume() != g.Volume() {
		t.Fatalf("%d clusters of the volume %v: %v", coarse.Nodes(), coarse.Volume(), err)
	}
	counts, strays := make([][2]int, coarse.Nodes()), 0
	for u, c := range cluster {
		counts[c][u/2000]++
	}
	for _, count := range counts {
		strays += min(count[0], count[1])
	}
	if strays > 40 {
		t.Errorf("%d nodes are in a cluster of the other side", strays)
	}
}

// At 60° a degree of longitude is half one of latitude.
func TestCoordinatesKeepTheirShapeWithNorthUp(t *testing.T) {
	nan := math.NaN()
	p, _ := Project(graph.Star(4), []float64{10, 10.02, 10, nan}, []float64{60, 60, 60.01, nan}, true)
	if !testkit.Near(distance(p, 0, 1), distance(p, 0, 2), 1e-3) || p[2] <= p[0] || p[5] >= p[1] || !testkit.Near(distance(p, 0, 3), EdgeLength, 1e-3) {
		t.Errorf("got %v", p)
	}
	same, _ := Project(graph.Path(2), []float64{1, 1}, []float64{2, 2}, false)
	if none, _ := Project(graph.Path(2), nil, nil, false); same != nil || none != nil {
		t.Error("coordinates that say nothing were used")
	}
}

func TestCarryGoesByName(t *testing.T) {
	old := testkit.Must(graph.Path(2).WithNames([]string{"a", "b"}))
	p, fresh := Carry(old, []float32{1, 2, 300, 400}, testkit.Must(graph.Path(3).WithNames([]string{"c", "b", "a"})))
	if fresh != 1 || !slices.Equal(p[2:], []float32{300, 400, 1, 2}) || !testkit.Near(distance(p, 0, 1), EdgeLength, 1e-3) {
		t.Errorf("got %v, with %d new", p, fresh)
	}
}

func TestItStops(t *testing.T) {
	if _, err := Arrange(&testkit.Polls{Context: t.Context(), Limit: 50}, graph.Grid(300, 300), nil); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}
