package graph

import (
	"math"
	"math/rand/v2"
)

// ErdosRenyi returns a graph on n nodes in which each pair is joined with the
// given probability. It need not be connected. The cost is linear in the nodes
// and edges.
func ErdosRenyi(n int, probability float64, seed uint64) *Graph {
	return independentEdges(n, seed, func(_, _ int) float64 { return probability })
}

// ChungLu returns a graph on n nodes whose expected degrees have the given
// mean and follow a power law with the given exponent, which must be above 2.
// Nodes are joined with a probability proportional to the product of their
// expected degrees. It need not be connected. The cost is linear in the nodes
// and edges.
func ChungLu(n int, meanDegree, exponent float64, seed uint64) *Graph {
	share := make([]float64, n)
	var total float64
	for u := range share {
		share[u] = math.Pow(float64(u+1), -1/(exponent-1))
		total += share[u]
	}
	scale := meanDegree * float64(n) / (total * total)
	return independentEdges(n, seed, func(u, v int) float64 { return scale * share[u] * share[v] })
}

// independentEdges joins each u < v with probability chance(u, v), which must
// not grow with v. It jumps geometrically at the last chance seen, an upper
// bound on those ahead, and thins to the true one (Miller and Hagberg, 2011).
func independentEdges(n int, seed uint64, chance func(u, v int) float64) *Graph {
	random := rand.New(rand.NewPCG(seed, 0x2f07e57))
	var p pairs
	for u := range n - 1 {
		bound := min(chance(u, u+1), 1)
		for v := u + 1; v < n && bound > 0; v++ {
			if bound < 1 {
				skip := math.Log1p(-random.Float64()) / math.Log1p(-bound)
				if skip >= float64(n-v) {
					break
				}
				v += int(skip)
			}
			actual := min(chance(u, v), 1)
			if random.Float64()*bound < actual {
				p.add(u, v)
			}
			bound = actual
		}
	}
	return p.graph(n)
}
