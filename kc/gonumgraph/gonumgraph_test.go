package gonumgraph_test

import (
	"context"
	"fmt"
	"log"
	"slices"
	"strings"
	"testing"

	gonum "gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/multi"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/gonumgraph"
)

func ExampleFrom() {
	triangle := simple.NewWeightedUndirectedGraph(0, 0)
	triangle.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(1), T: simple.Node(2), W: 2})
	triangle.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(1), T: simple.Node(3), W: 3})
	triangle.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(2), T: simple.Node(3), W: 4})

	g, err := gonumgraph.From(triangle)
	if err != nil {
		log.Fatal(err)
	}
	result, err := kc.Estimate(context.Background(), g, kc.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.6f = 35/26\n", result.Kemeny)
	// Output: 1.346154 = 35/26
}

func directed(arcs ...[3]int64) gonum.Graph {
	g := simple.NewWeightedDirectedGraph(0, 0)
	for _, arc := range arcs {
		g.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(arc[0]), T: simple.Node(arc[1]), W: float64(arc[2])})
	}
	return g
}

func TestFrom(t *testing.T) {
	plain := simple.NewDirectedGraph()
	for _, arc := range [][2]int64{{9, -4}, {-4, 9}, {70, 9}} {
		plain.SetEdge(simple.Edge{F: simple.Node(arc[0]), T: simple.Node(arc[1])})
	}
	parallel := multi.NewWeightedUndirectedGraph()
	for _, line := range [][3]int64{{1, 2, 2}, {2, 1, 3}, {2, 2, 7}} {
		parallel.SetWeightedLine(parallel.NewWeightedLine(multi.Node(line[0]), multi.Node(line[1]), float64(line[2])))
	}
	for name, test := range map[string]struct {
		graph gonum.Graph
		want  []string
	}{
		"arcs without weights":      {plain, []string{"-4 9 1", "9 70 1"}},
		"opposite arcs add up":      {directed([3]int64{1, 2, 2}, [3]int64{2, 1, 3}, [3]int64{3, 2, 4}), []string{"1 2 5", "2 3 4"}},
		"mirrored arcs are one":     {directed([3]int64{1, 2, 2}, [3]int64{2, 1, 2}), []string{"1 2 2"}},
		"parallel lines and a loop": {parallel, []string{"1 2 5", "2 2 7"}},
	} {
		g, err := gonumgraph.From(test.graph)
		if err != nil {
			t.Fatal(name, err)
		}
		var got []string
		for e := range g.All() {
			got = append(got, fmt.Sprint(g.Name(e.U), " ", g.Name(e.V), " ", e.Weight))
		}
		if !slices.Equal(got, test.want) {
			t.Errorf("%s: got %q, want %q", name, got, test.want)
		}
	}
}

func TestFromNamesABadWeight(t *testing.T) {
	_, err := gonumgraph.From(directed([3]int64{5, 8, -1}))
	if err == nil || !strings.Contains(err.Error(), "node 5 to node 8") {
		t.Errorf("got %v, want an error that names the edge", err)
	}
}
