package reading

import (
	"cmp"
	"math"

	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
)

// build applies the rules and makes the graph.
func (r *Reading) build(list edgeArrays) (*graph.Graph, error) {
	e := &r.Edges
	mirrored := list.mirrored()
	if e.Matrix {
		e.Directed = !mirrored
	}
	if r.Kept != nil {
		r.keepLinks(list, mirrored)
	}
	e.Loops = list.count(func(u, v int32) bool { return u == v })
	if e.Loops > 0 && !r.Options.Loops {
		list.keep(func(u, v int32) bool { return u != v })
		r.noteLoops(e.Loops)
	}
	if mirrored {
		list.keep(func(u, v int32) bool { return u <= v })
	}
	if err := r.Ctx.Err(); err != nil {
		return nil, err
	}
	g, err := graph.FromArrays(len(e.Names.List), list.from, list.to, list.weights)
	if err != nil {
		return nil, fault.At(0, "%v", err)
	}
	r.noteMerges(mirrored, len(list.from)-g.Edges())
	r.Report.Nodes, r.Report.Edges, r.Report.Weighted = g.Nodes(), g.Edges(), e.Weighted
	g, err = g.WithNames(e.names())
	if err == nil && r.Review != nil {
		err = r.Review(g)
	}
	return g, err
}

func (r *Reading) noteLoops(count int) {
	r.Note("Dropped %s from a node to itself. To keep loops, use %s.", fault.Count(count, "loop"), remedy.Set("loops", true))
}

func (r *Reading) noEdges() error {
	if r.Edges.zeros.N > 0 {
		return fault.At(r.Edges.zeros.First, "every weight is 0, which means no edge").Use("To ignore the weights, use %s", remedy.Set("weight", "none"))
	}
	return fault.At(0, "the file holds no edges").Use("Check that it is the right file, or name its format with %s", remedy.Name("format"))
}

func (r *Reading) noteMerges(mirrored bool, repeats int) {
	e := &r.Edges
	if e.zeros.N > 0 {
		r.Note("Left out %s of weight 0.", e.zeros.Of("edge"))
	}
	switch {
	case mirrored:
		r.Note("Every edge is listed in both directions, and counts once.")
	case e.Directed:
		r.Report.Suits = cmp.Or(r.Report.Suits, chain.Directed)
		r.Note("The edges are directed in the file, and were read as undirected. To keep the directions, use %s.", remedy.Set("directed", true))
	}
	switch {
	case repeats > 0 && e.Weighted:
		r.Note("Merged %s of the same pair of nodes, adding up the weights.", fault.Count(repeats, "repeat"))
	case repeats > 0:
		r.Note("Merged %s of the same pair of nodes, which counts as one edge.", fault.Count(repeats, "repeat"))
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

// Mirrored reports whether some edges fall under the rule for mirror images.
func Mirrored(from, to []int32, weights []float64) bool {
	return (&edgeArrays{from, to, weights}).mirrored()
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
