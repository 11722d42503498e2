package effect

import (
	"math"
	"slices"

	"github.com/twoforest/twoforest/kc/graph"
)

// Ranking has every edge of a graph's largest component, in one of two lists.
type Ranking struct {
	Kemeny  float64  `json:"kemeny"`
	Nodes   int      `json:"nodes"`
	Edges   []Edge   `json:"edges"`   // by falling size of Delta, whatever its sign
	Bridges []Bridge `json:"bridges"` // by falling CutOff
	Notes   []string `json:"notes"`
}

// Edge is an edge whose removal leaves the component connected. U ≤ V are
// nodes of the graph that was given.
type Edge struct {
	U      int32   `json:"u"`
	V      int32   `json:"v"`
	Weight float64 `json:"weight"`
	Delta  float64 `json:"delta"` // κ without the edge, less κ with it; negative if removal lowers κ
}

// Bridge is an edge whose removal cuts the component in two, which makes its κ
// infinite.
type Bridge struct {
	U      int32   `json:"u"`
	V      int32   `json:"v"`
	Weight float64 `json:"weight"`
	CutOff int     `json:"cut_off"` // the nodes on its smaller side
}

// Lowering returns the number of edges whose removal lowers κ.
func (r Ranking) Lowering() int {
	count := 0
	for _, e := range r.Edges {
		if e.Delta < 0 {
			count++
		}
	}
	return count
}

// Deltas returns one change in κ for each edge of g, the graph that was ranked,
// in the order of [graph.Graph.All]. It is +Inf for a bridge, and NaN for an
// edge outside the largest component.
func (r Ranking) Deltas(g *graph.Graph) []float64 {
	// The edges of u, its loop and then those to higher nodes, end at ends[u].
	ends, count := make([]int, g.Nodes()), 0
	for e := range g.All() {
		count++
		ends[e.U] = count
	}
	deltas := slices.Repeat([]float64{math.NaN()}, count)
	set := func(u, v int32, delta float64) {
		neighbors := g.Neighbors(u)
		higher, _ := slices.BinarySearch(neighbors, v+1)
		deltas[ends[u]-1-len(neighbors[higher:])] = delta
	}
	for _, e := range r.Edges {
		set(e.U, e.V, e.Delta)
	}
	for _, b := range r.Bridges {
		set(b.U, b.V, math.Inf(1))
	}
	return deltas
}
