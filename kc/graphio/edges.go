package graphio

import (
	"math"
	"slices"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/names"
)

// edgeSet gathers the edges that a format's reader finds. The rules for loops,
// repeats and weights are applied here, once for all formats.
type edgeSet struct {
	limits   Limits
	names    names.Table
	labels   []string // names to show in place of the file's ids, or nil
	from, to pile[int32]
	weights  pile[float64] // kept only once some weight is not 1
	listed   int           // the edges that the file gave, kept or not
	weighted bool          // the file gives weights, and they are wanted
	directed bool
	zeros    fault.Tally
}

// node returns the number of the named node.
func (e *edgeSet) node(name []byte) int32 { return e.names.Number(name) }

// checkNodes enforces the limit on nodes.
func (e *edgeSet) checkNodes(line int) error {
	if len(e.names.List) > e.limits.Nodes {
		return e.tooManyNodes(line)
	}
	return nil
}

func (e *edgeSet) tooManyNodes(line int) error {
	return fault.Limit(line, "nodes", "the file has more than %s nodes", e.limits.Nodes)
}

func (e *edgeSet) tooManyEdges(line int) error {
	return fault.Limit(line, "edges", "the file lists more than %s edges", e.limits.Edges)
}

// expect refuses at once a file whose header announces too much.
func (e *edgeSet) expect(line, nodes, edges int) error {
	switch {
	case nodes > e.limits.Nodes:
		return e.tooManyNodes(line)
	case edges > e.limits.Edges:
		return e.tooManyEdges(line)
	}
	return nil
}

// add takes an edge whose weight has been checked.
func (e *edgeSet) add(line int, u, v int32, weight float64) error {
	if e.listed++; e.listed > e.limits.Edges {
		return e.tooManyEdges(line)
	}
	if weight == 0 {
		if u != v {
			e.zeros.Add(line)
		}
		return e.checkNodes(line)
	}
	if weight != 1 || e.weights.size > 0 {
		for e.weights.size < e.from.size {
			e.weights.push(1)
		}
		e.weights.push(weight)
	}
	e.from.push(u)
	e.to.push(v)
	return e.checkNodes(line)
}

// build applies the rules and makes the graph.
func (r *reading) build() (*graph.Graph, error) {
	e := &r.edges
	if e.from.size == 0 {
		return nil, r.noEdges()
	}
	list := edgeArrays{from: e.from.drain(), to: e.to.drain(), weights: e.weights.drain()}
	loops := list.count(func(u, v int32) bool { return u == v })
	if loops > 0 && !r.options.Loops {
		list.keep(func(u, v int32) bool { return u != v })
		r.note("Dropped %s from a node to itself. To keep loops, use --loops.", fault.Count(loops, "loop"))
	}
	mirrored := list.mirrored()
	if mirrored {
		list.keep(func(u, v int32) bool { return u <= v })
	}
	if e.weighted && list.weights == nil {
		list.weights = slices.Repeat([]float64{1}, len(list.from))
	}
	if err := r.ctx.Err(); err != nil {
		return nil, err
	}
	g, err := graph.FromArrays(len(e.names.List), list.from, list.to, list.weights)
	if err != nil {
		return nil, fault.At(0, "%v", err)
	}
	r.noteMerges(mirrored, len(list.from)-g.Edges())
	r.report.Nodes, r.report.Edges, r.report.Weighted = g.Nodes(), g.Edges(), e.weighted
	if e.labels != nil {
		return g.WithNames(e.labels)
	}
	return g.WithNames(e.names.List)
}

func (r *reading) noEdges() error {
	if r.edges.zeros.N > 0 {
		return fault.At(r.edges.zeros.First, "every weight is 0, which means no edge").Use("weight", "To ignore the weights, use --weight none")
	}
	return fault.At(0, "the file holds no edges").Use("format", "Check that it is the right file, or name its format with --format")
}

func (r *reading) noteMerges(mirrored bool, repeats int) {
	e := &r.edges
	if e.zeros.N > 0 {
		r.note("Left out %s of weight 0.", e.zeros.Of("edge"))
	}
	switch {
	case mirrored:
		r.note("Every edge is listed in both directions, and counts once.")
	case e.directed:
		r.note("The edges are directed in the file, and were read as undirected.")
	}
	switch {
	case repeats > 0 && e.weighted:
		r.note("Merged %s of the same pair of nodes, adding up the weights.", fault.Count(repeats, "repeat"))
	case repeats > 0:
		r.note("Merged %s of the same pair of nodes, which counts as one edge.", fault.Count(repeats, "repeat"))
	}
}

// edgeArrays are edges as graph.FromArrays takes them.
type edgeArrays struct {
	from, to []int32
	weights  []float64
}

func (a *edgeArrays) count(test func(u, v int32) bool) (n int) {
	for i, u := range a.from {
		if test(u, a.to[i]) {
			n++
		}
	}
	return n
}

func (a *edgeArrays) keep(test func(u, v int32) bool) {
	kept := 0
	for i, u := range a.from {
		if v := a.to[i]; test(u, v) {
			a.from[kept], a.to[kept] = u, v
			if a.weights != nil {
				a.weights[kept] = a.weights[i]
			}
			kept++
		}
	}
	a.from, a.to = a.from[:kept], a.to[:kept]
	if a.weights != nil {
		a.weights = a.weights[:kept]
	}
}

// mirrored reports whether the edges from low to high numbers are the same, with
// their weights, as those from high to low. It compares sums of 64-bit hashes,
// which needs no memory and errs by chance once in 2⁶⁴.
func (a *edgeArrays) mirrored() bool {
	up := a.count(func(u, v int32) bool { return u < v })
	if up == 0 || up != a.count(func(u, v int32) bool { return u > v }) {
		return false
	}
	var balance uint64
	for i, u := range a.from {
		v := a.to[i]
		hash := scramble(uint64(min(u, v))<<32 | uint64(max(u, v)))
		if a.weights != nil {
			hash = scramble(hash + math.Float64bits(a.weights[i]))
		}
		if u < v {
			balance += hash
		} else if u > v {
			balance -= hash
		}
	}
	return balance == 0
}

// scramble is the finaliser of MurmurHash3.
func scramble(x uint64) uint64 {
	x = (x ^ x>>33) * 0xff51afd7ed558ccd
	x = (x ^ x>>33) * 0xc4ceb9fe1a85ec53
	return x ^ x>>33
}
