// Package oracle answers questions about small graphs in slow, obvious ways
// that share no code with the product. Only tests import it.
package oracle

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/twoforest/twoforest/kc/graph"
)

// Kemeny returns the constant of a connected graph as Σ 1/σ over the non-zero
// eigenvalues of its normalised Laplacian.
func Kemeny(g *graph.Graph) (kemeny float64) {
	for _, sigma := range Spectrum(g) {
		kemeny += 1 / sigma
	}
	return kemeny
}

// Spectrum returns those eigenvalues, ascending.
func Spectrum(g *graph.Graph) []float64 {
	n := g.Nodes()
	if n < 2 {
		return nil
	}
	laplacian := mat.NewSymDense(n, nil)
	for u := range n {
		laplacian.SetSym(u, u, 1)
	}
	for e := range g.All() {
		u, v := int(e.U), int(e.V)
		laplacian.SetSym(u, v, laplacian.At(u, v)-e.Weight/math.Sqrt(g.Degree(e.U)*g.Degree(e.V)))
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(laplacian, false) {
		panic("oracle: the eigenvalues did not converge")
	}
	return eigen.Values(nil)[1:]
}

// Tree is a spanning tree and the chance of drawing it.
type Tree struct {
	Edges       []graph.Edge // in the order of Graph.All
	Probability float64
}

// Parents roots the tree. The root's parent is −1.
func (t Tree) Parents(root int32) []int32 {
	parent := slices.Repeat([]int32{-1}, len(t.Edges)+1)
	for queue := []int32{root}; len(queue) > 0; queue = queue[1:] {
		u := queue[0]
		for _, e := range t.Edges {
			if v := e.U + e.V - u; (e.U == u || e.V == u) && v != parent[u] {
				parent[v] = u
				queue = append(queue, v)
			}
		}
	}
	return parent
}

// Trees lists every spanning tree of a connected graph, by trying each edge in
// and out.
func Trees(g *graph.Graph) []Tree {
	edges := slices.Collect(g.All())
	var trees []Tree
	var total float64
	var extend func(next int, chosen []graph.Edge, part []int32, weight float64)
	extend = func(next int, chosen []graph.Edge, part []int32, weight float64) {
		if len(chosen) == g.Nodes()-1 {
			trees = append(trees, Tree{slices.Clone(chosen), weight})
			total += weight
			return
		}
		for i := next; i < len(edges); i++ {
			e := edges[i]
			if part[e.U] == part[e.V] {
				continue
			}
			joined := slices.Clone(part)
			for u := range joined {
				if part[u] == part[e.V] {
					joined[u] = part[e.U]
				}
			}
			extend(i+1, append(chosen, e), joined, weight*e.Weight)
		}
	}
	part := make([]int32, g.Nodes())
	for u := range part {
		part[u] = int32(u)
	}
	extend(0, nil, part, 1)
	for i := range trees {
		trees[i].Probability /= total
	}
	return trees
}

// Connected returns a random tree on n nodes with up to extra more edges. Its
// weights are spread evenly, in logarithm, between 1 and span; with a span of 1
// it is unweighted.
func Connected(random *rand.Rand, n, extra int, span float64) *graph.Graph {
	var from, to []int32
	order := random.Perm(n)
	for i := 1; i < n; i++ {
		from, to = append(from, int32(order[i])), append(to, int32(order[random.IntN(i)]))
	}
	for range extra {
		if u, v := random.Int32N(int32(n)), random.Int32N(int32(n)); u != v {
			from, to = append(from, u), append(to, v)
		}
	}
	var weights []float64
	if span != 1 {
		for range from {
			weights = append(weights, math.Pow(span, random.Float64()))
		}
	}
	g, err := graph.FromArrays(n, from, to, weights)
	if err != nil {
		panic(err)
	}
	return g
}

// WithLoop returns g with a loop at a random node, of a weight between 1 and span.
func WithLoop(random *rand.Rand, g *graph.Graph, span float64) *graph.Graph {
	u := random.Int32N(int32(g.Nodes()))
	return With(g, graph.Edge{U: u, V: u, Weight: math.Pow(span, random.Float64())})
}

// Clusters returns random graphs of the given sizes, with about 12 edges at a node.
// Each but the first has so many edges to those before it.
func Clusters(random *rand.Rand, links int, sizes ...int) *graph.Graph {
	var from, to []int32
	var first int32
	for _, size := range sizes {
		for e := range Connected(random, size, 5*size, 1).All() {
			from, to = append(from, first+e.U), append(to, first+e.V)
		}
		if first > 0 {
			for range links {
				from, to = append(from, random.Int32N(first)), append(to, first+random.Int32N(int32(size)))
			}
		}
		first += int32(size)
	}
	g, err := graph.FromArrays(int(first), from, to, nil)
	if err != nil {
		panic(err)
	}
	return g
}
