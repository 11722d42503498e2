package reading

import (
	"math"

	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/names"
)

// Edges gathers the edges that a format's reader finds.
type Edges struct {
	Names    names.Table
	Listed   int  // the edges that the file gave, kept or not
	Loops    int  // those from a node to itself, once the graph is made
	Weighted bool // the file gives weights, and they are wanted
	Directed bool // the file says that its edges are arcs, but for any that Except names
	Matrix   bool // the edges are a square matrix's entries, and so are arcs unless it is symmetric
	Square   bool // they are a square matrix's entries, perhaps only those on one side of its diagonal
	TwoMode  bool // they join the rows of a matrix to its columns, as different nodes
	// Undirected means that the file says so of all its edges. A file that says nothing lists
	// arcs, if the user asks for directions.
	Undirected bool
	// Chances lie beside the edges, from a column that is named for probabilities but was not
	// asked for. Chance says that the weights themselves are from such a column.
	Chances Pile[float64]
	Chance  bool
	// Declared is what the file says that it is a chain of, if it does.
	Declared chain.Kind
	// Additive means that the entries of one pair add up, even if they are all 1.
	Additive bool
	// Distinct means that each edge is a thing of its own, and never another one listed the other way round.
	Distinct bool
	// Precision is the relative rounding of the file's numbers, if that is coarser than five digits.
	Precision float64

	diagonal         []entry // of a matrix, whose loops stand in the list with the weight 1
	limits           Limits
	keepsLoops       bool
	labels           []string // names to show in place of the file's ids, or nil
	from, to         Pile[int32]
	weights          Pile[float64] // kept only once some weight is not 1
	zeros, negatives fault.Tally
	turns            []int // the places at which runs of undirected edges begin and end
}

// entry is one on a matrix's diagonal.
type entry struct {
	state int32
	value float64 // NaN if it is no number
	line  int
}

// AddDiagonal takes an entry on a matrix's diagonal, in a reading that drops loops. The graph
// then has no use for its value, which may be anything, but a chain has.
func (e *Edges) AddDiagonal(line int, u int32, value float64, isNumber bool) error {
	if !isNumber {
		value = math.NaN()
	}
	e.diagonal = append(e.diagonal, entry{u, value, line})
	return e.Add(line, u, u, 1)
}

func newEdges(o Options) Edges { return Edges{limits: o.Limits, keepsLoops: o.Loops} }

// Len returns the number of edges so far, without those of weight 0.
func (e *Edges) Len() int { return e.from.size }

// Direct says whether the edges that follow are arcs, in a file that may have both kinds.
func (e *Edges) Direct(directed bool) {
	e.Directed = e.Directed || directed
	e.Except(!directed)
}

// Except says whether the edges that follow are undirected even if the file is directed.
func (e *Edges) Except(undirected bool) {
	if undirected != (len(e.turns)%2 == 1) {
		e.turns = append(e.turns, e.Len())
	}
}

// DirectOnly makes all the edges so far undirected, but for those at some ascending places.
func (e *Edges) DirectOnly(places []int) {
	e.turns = []int{0}
	for _, place := range places {
		e.turns = append(e.turns, place, place+1)
	}
}

// directions returns, for each of n edges, whether it lies outside the undirected runs.
func (e *Edges) directions(n int) []bool {
	directed, turn := make([]bool, n), 0
	for i := range directed {
		for turn < len(e.turns) && e.turns[turn] <= i {
			turn++
		}
		directed[i] = turn%2 == 0
	}
	return directed
}

// ForgetOnes is for a matrix, in which zeros and ones alone say only where the edges are.
func (e *Edges) ForgetOnes() { e.Weighted = e.weights.size > 0 }

// MergeWhole renames "7.0" to "7" if every name is a whole number, and reports whether it did.
func (e *Edges) MergeWhole() bool {
	renumber := e.Names.MergeWhole()
	if renumber != nil {
		e.from.update(func(u int32) int32 { return renumber[u] })
		e.to.update(func(u int32) int32 { return renumber[u] })
	}
	return renumber != nil
}

// Drain hands over the ends of the edges.
func (e *Edges) Drain() (from, to []int32) { return e.from.Drain(), e.to.Drain() }

// Node returns the number of the named node.
func (e *Edges) Node(name []byte) int32 { return e.Names.Number(name) }

// CheckNodes enforces the limit on nodes.
func (e *Edges) CheckNodes(line int) error {
	if len(e.Names.List) > e.limits.Nodes {
		return e.TooManyNodes(line)
	}
	return nil
}

// TooManyNodes is the error for the limit on nodes.
func (e *Edges) TooManyNodes(line int) error {
	return fault.Limit(line, "nodes", "the file has more than %s nodes", e.limits.Nodes)
}

// TooManyEdges is the error for the limit on edges.
func (e *Edges) TooManyEdges(line int) error {
	return fault.Limit(line, "edges", "the file lists more than %s edges", e.limits.Edges)
}

// Expect refuses at once a file whose header announces too much.
func (e *Edges) Expect(line, nodes, edges int) error {
	switch {
	case nodes > e.limits.Nodes:
		return e.TooManyNodes(line)
	case edges > e.limits.Edges:
		return e.TooManyEdges(line)
	}
	return nil
}

// Add takes an edge whose weight has been checked.
func (e *Edges) Add(line int, u, v int32, weight float64) error {
	if e.Listed++; e.Listed > e.limits.Edges {
		return e.TooManyEdges(line)
	}
	if weight == 0 {
		if u != v {
			e.zeros.Add(line)
		}
		return e.CheckNodes(line)
	}
	if weight != 1 || e.weights.size > 0 {
		if weight < 0 { // only CheckWeight gives this, for rates
			weight = 1
			if u != v {
				return fault.At(line, "a rate between two states is negative").Fix("Only a state's rate to itself may be")
			}
		}
		if math.IsInf(weight, 1) { // only CheckWeight gives this, for a length of 0
			weight = 1
			if u != v || e.keepsLoops {
				return fault.At(line, "a length of 0 would be an infinite weight").
					Fix("Give the edge a small length, or join its two ends into one node").Blame("length")
			}
		}
		for e.weights.size < e.from.size {
			e.weights.Push(1)
		}
		e.weights.Push(weight)
	}
	e.from.Push(u)
	e.to.Push(v)
	return e.CheckNodes(line)
}
