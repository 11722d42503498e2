package oracle

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/graph"
	"gonum.org/v1/gonum/floats"
)

// These are small members of the families on which walks mix slowly or get trapped.

type arcList []chain.Arc

func (a *arcList) add(u, v int, weight float64) {
	if u != v {
		*a = append(*a, chain.Arc{From: int32(u), To: int32(v), Weight: weight})
	}
}

// cluster adds a ring, so that it is strong, and five random arcs a state.
func (a *arcList) cluster(random *rand.Rand, first, size int) {
	for i := range 6 * size {
		u, v := random.IntN(size), random.IntN(size)
		if i < size {
			u, v = i, (i+1)%size
		}
		a.add(first+u, first+v, 1)
	}
}

func (a arcList) chain(kind chain.Kind, n int) *chain.Chain {
	var from, to []int32
	var weights []float64
	for _, arc := range a {
		from, to, weights = append(from, arc.From), append(to, arc.To), append(weights, arc.Weight)
	}
	return testkit.Must(chain.New(kind, n, from, to, weights))
}

// lattice has an arc for each step from each point of a cube.
func lattice(kind chain.Kind, side int, wrap bool, steps map[[3]int]float64) *chain.Chain {
	var arcs arcList
	for u := range side * side * side {
		for step, rate := range steps {
			v, inside := 0, true
			for axis, stride := range []int{1, side, side * side} {
				at := u/stride%side + step[axis]
				v, inside = v+(at+side)%side*stride, inside && 0 <= at && at < side
			}
			if inside || wrap {
				arcs.add(u, v, rate)
			}
		}
	}
	return arcs.chain(kind, side*side*side)
}

// Drift returns a torus with a current.
func Drift(side int) *chain.Chain {
	return lattice(chain.Directed, side, true, map[[3]int]float64{{1, 0, 0}: 2, {0, 1, 0}: 1.5, {0, 0, 1}: 1, {-1, 0, 0}: 1, {0, -1, 0}: 1, {0, 0, -1}: 1})
}

// Queues returns three in a row, in continuous time.
func Queues(room int) *chain.Chain {
	return lattice(chain.Rates, room, false, map[[3]int]float64{{1, 0, 0}: 0.9, {-1, 1, 0}: 1, {0, -1, 1}: 1.1, {0, 0, -1}: 1.05})
}

// Web returns pages that favour a few, and traps of 20 states with one way in and one way out.
func Web(random *rand.Rand, pages, traps int) *chain.Chain {
	const size = 20
	var arcs arcList
	for u := range pages {
		arcs.add(u, (u+1)%pages, 0.1)
		for range 6 {
			arcs.add(u, int(float64(pages)*math.Pow(random.Float64(), 3)), 1)
		}
	}
	for first := pages; first < pages+traps*size; first += size {
		arcs.cluster(random, first, size)
		arcs.add(random.IntN(pages), first, 1)
		arcs.add(first+1, random.IntN(pages/10), 1)
	}
	return arcs.chain(chain.Directed, pages+traps*size)
}

// Blocks returns a nearly decomposable chain.
func Blocks(random *rand.Rand, count, size int, leak float64) *chain.Chain {
	var arcs arcList
	for block := range count {
		arcs.cluster(random, block*size, size)
		for _, to := range []int{(block + 1) % count, random.IntN(count), random.IntN(count)} {
			arcs.add(block*size+random.IntN(size), to*size+random.IntN(size), leak)
		}
	}
	return arcs.chain(chain.Directed, count*size)
}

// Wide returns a random graph with log-normal weights, of two decades' deviation.
func Wide(random *rand.Rand, n int) *graph.Graph {
	edges := slices.Collect(Connected(random, n, 4*n, 1).All())
	for i := range edges {
		edges[i].Weight = math.Pow(10, 2*random.NormFloat64())
	}
	return testkit.Must(graph.New(n, edges))
}

// Cloud returns the largest component of points in a cube, each joined to about ten that are near.
func Cloud(random *rand.Rand, n int) *graph.Graph {
	var points [][]float64
	var edges []graph.Edge
	for u := range int32(n) {
		points = append(points, []float64{random.Float64(), random.Float64(), random.Float64()})
		for v := range u {
			if floats.Distance(points[u], points[v], 2) < math.Cbrt(10/float64(n)*3/4/math.Pi) {
				edges = append(edges, graph.Edge{U: u, V: v, Weight: 1})
			}
		}
	}
	g, _ := testkit.Must(graph.New(n, edges)).Largest()
	return g
}
