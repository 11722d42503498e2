package reading

import (
	"cmp"
	"math"
	"slices"

	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
)

// build applies the rules and makes the graph.
func (r *Reading) build(list edgeArrays) (*graph.Graph, error) {
	e := &r.Edges
	mirrored := !e.Distinct && list.mirrored()
	if e.Matrix {
		e.Directed = !mirrored
	}
	if r.Kept != nil {
		r.keepLinks(list, mirrored)
	}
	e.Loops = list.count(func(u, v int32) bool { return u == v })
	r.offerChain(list)
	if e.Loops > 0 && !r.Options.Loops {
		list.keep(func(u, v int32) bool { return u != v })
		r.noteLoops(e.Loops)
	}
	if mirrored {
		list.keep(func(u, v int32) bool { return u <= v })
	} else if r.Options.Length != "" && !e.Undirected && !e.Distinct && list.weights != nil {
		if count := list.dropReturns(); count > 0 {
			r.Note("Counted once %s that the file lists in both directions, with one length.", fault.Count(count, "edge"))
		}
	}
	if err := r.Ctx.Err(); err != nil {
		return nil, err
	}
	g, err := graph.FromArrays(len(e.Names.List), list.from, list.to, list.weights)
	if err != nil {
		return nil, fault.At(0, "%v", err)
	}
	if r.Report.Format == "matrix" && e.Weighted && r.Options.Length == "" && r.Report.Kind == "" {
		r.NoteWeights("the matrix")
	}
	r.offerAmounts(g.Nodes(), g.Edges())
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
	if e.zeros.N > 0 && (r.Options.Negative != "drop" || e.zeros.N > e.negatives.N) {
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
		r.Note("Merged %s of the same pair of nodes, which counts as one edge. To weigh each pair by its count, use %s.", fault.Count(repeats, "repeat"), remedy.Set("repeats", "count"))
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

// dropReturns drops each edge that only repeats an earlier one in the other direction, and counts those.
func (a *edgeArrays) dropReturns() (count int) {
	type arc struct {
		from, to int32
		weight   float32 // The sum of a line's pieces depends on their order.
	}
	waiting, i := map[arc]int{}, -1
	weights := a.weights
	a.keep(func(u, v int32) bool {
		i++
		weight := float32(weights[i])
		if back := (arc{v, u, weight}); u != v && waiting[back] > 0 {
			waiting[back]--
			count++
			return false
		}
		waiting[arc{u, v, weight}]++
		return true
	})
	return count
}

// addUp merges the entries of each arc that has several, and reports whether any has.
func (a *edgeArrays) addUp() bool {
	keys := make([]int64, 0, len(a.from))
	for i, u := range a.from {
		if u != a.to[i] {
			keys = append(keys, int64(u)<<32|int64(a.to[i]))
		}
	}
	slices.Sort(keys)
	if count := len(keys); len(slices.Compact(keys)) == count {
		return false
	}
	merged, places := edgeArrays{}, map[[2]int32]int{}
	for i, u := range a.from {
		weight := 1.0
		if a.weights != nil {
			weight = a.weights[i]
		}
		if place, found := places[[2]int32{u, a.to[i]}]; found {
			merged.weights[place] += weight
		} else {
			places[[2]int32{u, a.to[i]}] = len(merged.from)
			merged.add(u, a.to[i], weight)
		}
	}
	*a = merged
	return true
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
