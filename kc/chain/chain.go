// Package chain holds Markov chains and directed graphs in compact arrays, and finds
// their strong components.
//
// States are numbered from 0. A Chain never changes, so goroutines may share one.
// Package kc finds its Kemeny constant, and package hitting its passage times.
package chain

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
	"strconv"

	"github.com/twoforest/twoforest/kc/graph"
)

// Kind says what the weights of a chain's arcs are.
type Kind string

// The kinds.
const (
	// Steps is a chain in discrete time. Its weights are probabilities or counts: each
	// state's are scaled to add up to 1. Every state must reach every other.
	Steps Kind = "chain"
	// Rates is a chain in continuous time, so that κ and passage times are times. It has
	// no loops. Every state must reach every other.
	Rates Kind = "rates"
	// Directed is a directed graph. A walk takes each arc in proportion to its weight,
	// and only the largest strong component is used.
	Directed Kind = "directed"
)

// Noun says in words what a chain of this kind is, or "undirected graph" for no kind.
func (k Kind) Noun() string {
	switch k {
	case Steps:
		return "Markov chain"
	case Rates:
		return "Markov chain in continuous time"
	case Directed:
		return "directed graph"
	}
	return "undirected graph"
}

// Chain is a set of states, with at most one arc from each to each.
type Chain struct {
	kind    Kind
	offsets []int32   // the arcs from u are offsets[u]:offsets[u+1]
	targets []int32   // ascending for each state, with any loop among them
	weights []float64 // beside targets
	names   []string  // nil when states go by their numbers
}

// Arc leads from one state to another, or to the same.
type Arc struct {
	From, To int32
	Weight   float64
}

// New returns the chain on n states in which arc i leads from from[i] to to[i]. The weights
// of a repeated arc add up. If weights is nil, every arc has the weight 1 however often it comes.
func New(kind Kind, n int, from, to []int32, weights []float64) (*Chain, error) {
	switch {
	case kind != Steps && kind != Rates && kind != Directed:
		return nil, fmt.Errorf("there is no kind of chain %q: choose Steps, Rates or Directed", kind)
	case n < 0 || max(n, len(from)) > graph.MaxEdges || len(to) != len(from) || weights != nil && len(weights) != len(from):
		return nil, errors.New("the arrays do not describe a chain: give a start, an end and any weight for each arc")
	}
	for i, u := range from {
		switch {
		case min(u, to[i]) < 0 || int(max(u, to[i])) >= n:
			return nil, fmt.Errorf("arc %d leads from %d to %d: states are numbered from 0 to %d", i, u, to[i], n-1)
		case weights != nil && (!(weights[i] >= 0) || math.IsInf(weights[i], 0)):
			return nil, fmt.Errorf("the arc from %d to %d has the weight %v: give a finite number that is not negative", u, to[i], weights[i])
		}
	}
	c := &Chain{kind: kind, offsets: make([]int32, n+1), targets: make([]int32, 0, len(from)), weights: make([]float64, 0, len(from))}
	previous, total := int32(-1), 0.0
	for _, i := range sortedBy(from, n, sortedBy(to, n, nil)) {
		u, v, weight := from[i], to[i], 1.0
		if weights != nil {
			weight = weights[i]
		}
		switch last := len(c.targets) - 1; {
		case weight == 0 || u == v && kind == Rates:
			continue
		case u != previous || v != c.targets[last]:
			c.targets, c.weights, previous = append(c.targets, v), append(c.weights, weight), u
			c.offsets[u+1]++
		case weights != nil:
			c.weights[last] += weight
		}
		total += weight
	}
	if math.IsInf(total, 0) {
		return nil, errors.New("the weights add up to more than a float64 holds: divide them all by one number")
	}
	for u := range n {
		c.offsets[u+1] += c.offsets[u]
	}
	return c, nil
}

// sortedBy puts some places, or all if they are nil, in the order of their keys. Equal keys keep their order.
func sortedBy(keys []int32, n int, places []int32) []int32 {
	next, sorted := make([]int32, n+1), make([]int32, len(keys))
	for _, key := range keys {
		next[key+1]++
	}
	for key := range n {
		next[key+1] += next[key]
	}
	for i := range int32(len(keys)) {
		if places != nil {
			i = places[i]
		}
		sorted[next[keys[i]]] = i
		next[keys[i]]++
	}
	return sorted
}

// FromMatrix returns the chain whose weight from u to v is rows[u][v]. The diagonal of a
// matrix of Rates is ignored.
func FromMatrix(kind Kind, rows [][]float64) (*Chain, error) {
	var from, to []int32
	weights := []float64{}
	for u, row := range rows {
		if len(row) != len(rows) {
			return nil, fmt.Errorf("row %d has %d entries, but the matrix has %d rows: a chain's matrix is square", u, len(row), len(rows))
		}
		for v, entry := range row {
			if entry != 0 && (u != v || kind != Rates) {
				from, to, weights = append(from, int32(u)), append(to, int32(v)), append(weights, entry)
			}
		}
	}
	return New(kind, len(rows), from, to, weights)
}

// FromGraph returns the directed graph that has an arc each way for each edge. Its walk is the graph's.
func FromGraph(g *graph.Graph) *Chain {
	c := &Chain{kind: Directed, offsets: make([]int32, 1, g.Nodes()+1), names: make([]string, g.Nodes())}
	for u := range int32(g.Nodes()) {
		neighbours := g.Neighbors(u)
		if place, _ := slices.BinarySearch(neighbours, u); g.Weight(u, u) > 0 {
			neighbours = slices.Insert(slices.Clone(neighbours), place, u)
		}
		for _, v := range neighbours {
			c.targets, c.weights = append(c.targets, v), append(c.weights, g.Weight(u, v))
		}
		c.offsets, c.names[u] = append(c.offsets, int32(len(c.targets))), g.Name(u)
	}
	return c
}

// Kind says what the weights are.
func (c *Chain) Kind() Kind { return c.kind }

// States returns the number of states.
func (c *Chain) States() int { return max(len(c.offsets)-1, 0) }

// Arcs returns the number of arcs, loops included.
func (c *Chain) Arcs() int { return len(c.targets) }

// Row returns the states that u leads to, ascending, and the weights as they were
// given. The caller must not change either.
func (c *Chain) Row(u int32) (targets []int32, weights []float64) {
	return c.targets[c.offsets[u]:c.offsets[u+1]], c.weights[c.offsets[u]:c.offsets[u+1]]
}

// Weight returns the weight of the arc from u to v, or 0 if there is none.
func (c *Chain) Weight(u, v int32) float64 {
	targets, weights := c.Row(u)
	if i, found := slices.BinarySearch(targets, v); found {
		return weights[i]
	}
	return 0
}

// Total returns the weight of all the arcs from u.
func (c *Chain) Total(u int32) (total float64) {
	_, weights := c.Row(u)
	for _, weight := range weights {
		total += weight
	}
	return total
}

// All yields the arcs, in the order of their states.
func (c *Chain) All() iter.Seq[Arc] {
	return func(yield func(Arc) bool) {
		for u := range int32(c.States()) {
			for i := c.offsets[u]; i < c.offsets[u+1]; i++ {
				if !yield(Arc{u, c.targets[i], c.weights[i]}) {
					return
				}
			}
		}
	}
}

// With returns the chain in which each of some arcs has its weight. A weight of 0 removes one.
func (c *Chain) With(arcs ...Arc) (*Chain, error) {
	changes := map[[2]int32]float64{}
	for _, a := range arcs {
		changes[[2]int32{a.From, a.To}] = a.Weight
	}
	var from, to []int32
	weights := []float64{}
	for a := range c.All() {
		if _, changed := changes[[2]int32{a.From, a.To}]; !changed {
			from, to, weights = append(from, a.From), append(to, a.To), append(weights, a.Weight)
		}
	}
	for ends, weight := range changes {
		from, to, weights = append(from, ends[0]), append(to, ends[1]), append(weights, weight)
	}
	changed, err := New(c.kind, c.States(), from, to, weights)
	if err == nil {
		changed.names = c.names
	}
	return changed, err
}

// Name returns a state's name, which is its number unless [Chain.WithNames] gave another.
func (c *Chain) Name(u int32) string {
	if c.names == nil {
		return strconv.Itoa(int(u))
	}
	return c.names[u]
}

// Find returns the state that has a name. It takes time in proportion to the states.
func (c *Chain) Find(name string) (u int32, found bool) {
	for u := range int32(c.States()) {
		if c.Name(u) == name {
			return u, true
		}
	}
	return 0, false
}

// WithNames returns the same chain with a name for each state, or with none for nil.
func (c *Chain) WithNames(names []string) (*Chain, error) {
	if names != nil && len(names) != c.States() {
		return nil, fmt.Errorf("there are %d names for %d states: give one for each", len(names), c.States())
	}
	named := *c
	named.names = names
	return &named, nil
}
