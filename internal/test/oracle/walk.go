package oracle

import (
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/twoforest/twoforest/kc/graph"
)

// Hitting returns the mean time to reach each node of a connected graph from one drawn by degree.
// It solves the equations of the first step, once for each node.
func Hitting(g *graph.Graph) []float64 {
	n, volume := g.Nodes(), g.Volume()
	hitting := make([]float64, n)
	for target := range n {
		steps, ones := mat.NewDense(n, n, nil), mat.NewVecDense(n, nil)
		for u := range n {
			steps.Set(u, u, 1)
			for v := 0; v < n && u != target; v++ {
				steps.Set(u, v, steps.At(u, v)-g.Weight(int32(u), int32(v))/g.Degree(int32(u)))
				ones.SetVec(u, 1)
			}
		}
		var times mat.VecDense
		if err := times.SolveVec(steps, ones); err != nil {
			panic(err)
		}
		for u := range n {
			hitting[target] += g.Degree(int32(u)) / volume * times.AtVec(u)
		}
	}
	return hitting
}

// Centrality returns the Kemeny centrality of an edge of a connected graph, with U ≤ V, by its
// definition, from the given way to find κ.
func Centrality(g *graph.Graph, e graph.Edge, kemeny func(*graph.Graph) float64) float64 {
	if e.U == e.V {
		return 0
	}
	edges := slices.DeleteFunc(slices.Collect(g.All()), func(other graph.Edge) bool { return other.U == e.U && other.V == e.V })
	edges = append(edges, graph.Edge{U: e.U, V: e.U, Weight: e.Weight}, graph.Edge{U: e.V, V: e.V, Weight: e.Weight})
	after := build(g.Nodes(), edges)
	label, sizes := after.Components()
	if len(sizes) == 1 {
		return kemeny(after) - kemeny(g)
	}
	centrality := kemeny(g)
	for side := range int32(2) {
		largest, _ := build(g.Nodes(), slices.DeleteFunc(slices.Clone(edges), func(e graph.Edge) bool { return label[e.U] != side })).Largest()
		centrality -= kemeny(largest)
	}
	return centrality
}

// With returns g with more edges.
func With(g *graph.Graph, edges ...graph.Edge) *graph.Graph {
	return build(g.Nodes(), append(slices.Collect(g.All()), edges...))
}

func build(n int, edges []graph.Edge) *graph.Graph {
	g, err := graph.New(n, edges)
	if err != nil {
		panic(err)
	}
	return g
}
