package network

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/twoforest/twoforest/kc/graph"
)

func TestComponentsFollowRandomChanges(t *testing.T) {
	source := rand.New(rand.NewPCG(3, 4))
	c, edges := NewComponents(graph.Path(5)), slices.Collect(graph.Path(5).All())
	for step := range 5000 {
		if step%200 == 0 {
			c.Resize(c.Nodes() + 1)
		}
		n := int32(c.Nodes())
		u, v := source.Int32N(n), source.Int32N(n)
		if len(edges) > source.IntN(2*int(n)) {
			i := source.IntN(len(edges))
			c.Apply(Change{U: edges[i].U, V: edges[i].V, Before: edges[i].Weight})
			edges = slices.Delete(edges, i, i+1)
		} else if c.Weight(u, v) == 0 {
			edges = append(edges, graph.Edge{U: u, V: v, Weight: float64(1 + source.IntN(3))})
			c.Apply(Change{U: u, V: v, After: edges[len(edges)-1].Weight})
		}

		whole, err := graph.New(int(n), edges)
		if err != nil {
			t.Fatal(err)
		}
		want, nodes := whole.Largest()
		largest := c.Largest(u)
		got, err := c.Graph(c.Members(largest))
		if err != nil || !slices.Equal(c.Members(largest), nodes) || !slices.Equal(slices.Collect(got.All()), slices.Collect(want.All())) {
			t.Fatalf("step %d: the largest component has the nodes %v, want %v (%v)", step, c.Members(largest), nodes, err)
		}
		if size := c.Size(largest); size != (Size{want.Nodes(), want.Edges()}) || c.Volume() != whole.Volume() {
			t.Fatalf("step %d: size %v and volume %v, want {%d %d} and %v", step, size, c.Volume(), want.Nodes(), want.Edges(), whole.Volume())
		}
	}
}
