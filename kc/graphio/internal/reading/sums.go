package reading

import (
	"math"
	"slices"

	"github.com/twoforest/twoforest/kc/chain"
)

// guess is what the sums of a file's rows say that it is.
type guess struct {
	kind      chain.Kind
	byColumns bool
	rounded   int     // the rows whose sums are off by their rounding
	slip      int32   // the first row that is off by more, or −1
	sum       float64 // of that row
	want      float64 // what it should be
	reason    string  // if that is not its sums
}

// entries returns a chain's entries, with the true values on the diagonal.
func (e *Edges) entries(list edgeArrays) edgeArrays {
	if len(e.diagonal) == 0 && list.weights != nil {
		return list
	}
	entries := edgeArrays{slices.Clone(list.from), slices.Clone(list.to), slices.Clone(list.weights)}
	if entries.weights == nil {
		entries.weights = slices.Repeat([]float64{1}, len(list.from))
	}
	if len(e.diagonal) > 0 {
		entries.keep(func(u, v int32) bool { return u != v })
	}
	for _, d := range e.diagonal {
		entries.add(d.state, d.state, d.value)
	}
	return entries
}

func (a *edgeArrays) add(u, v int32, weight float64) {
	a.from, a.to, a.weights = append(a.from, u), append(a.to, v), append(a.weights, weight)
}

// withChances puts the probabilities in place of the weights, if a list has them beside.
func (e *Edges) withChances(list edgeArrays) edgeArrays {
	if e.Chances.size == len(list.from) {
		list.weights = slices.Concat(append(e.Chances.full, e.Chances.top)...)
	}
	return list
}

// guessChain looks whether a matrix, or a list of probabilities, is a chain.
func (r *Reading) guessChain(list edgeArrays) guess {
	e := &r.Edges
	switch {
	case !r.Options.MayFindChain():
		return guess{}
	case e.Declared != "":
		return guess{kind: e.Declared, slip: -1, reason: "it says so"}
	case e.Square && len(list.from) > 1 && !r.Options.Loops && slices.Equal(list.from, list.to):
		return guess{kind: chain.Steps, slip: -1, reason: "nothing lies off its diagonal"}
	}
	if e.TwoMode || !e.Square && !e.Chance && e.Chances.size != len(list.from) {
		return guess{}
	}
	if list = e.withChances(list); list.weights == nil && !slices.ContainsFunc(e.diagonal, func(d entry) bool { return d.value != 1 }) {
		return guess{}
	}
	return r.judge(e.entries(list))
}

// judge tries the sums of the rows, and then those of the columns.
func (r *Reading) judge(entries edgeArrays) guess {
	e := &r.Edges
	if !slices.ContainsFunc(entries.weights, func(w float64) bool { return w != 1 }) {
		return guess{}
	}
	var nearest guess
	for _, byColumns := range []bool{false, true} {
		s := e.sumsOf(entries, byColumns)
		for _, want := range []float64{1, 100, 0} {
			g, slips := s.compare(want)
			g.byColumns = byColumns
			switch {
			case g.kind != "" && slips == 0:
				return g
			case nearest.kind == "" && !e.Undirected && (!entries.mirrored() || s.loops):
				nearest = g
			}
		}
		if !e.Square || e.Undirected || r.Options.Transpose {
			break
		}
	}
	return nearest
}

// sums is what the rows of a matrix add up to.
type sums struct {
	totals, sizes   []float64 // of the entries, and of their absolute values
	counts          []int
	place           float64 // the last decimal place that the entries use
	precision       float64
	negative, loops bool
}

func (e *Edges) sumsOf(entries edgeArrays, byColumns bool) sums {
	n := len(e.Names.List)
	s := sums{totals: make([]float64, n), sizes: make([]float64, n), counts: make([]int, n), precision: max(e.Precision, 5e-5)} // for five significant digits
	scale := 1.0
	for i, w := range entries.weights {
		u, v := entries.from[i], entries.to[i]
		if byColumns {
			u, v = v, u
		}
		for range 2 {
			s.totals[u], s.sizes[u], s.counts[u] = s.totals[u]+w, s.sizes[u]+math.Abs(w), s.counts[u]+1
			u, v = v, u
			if u == v || !e.Undirected {
				break
			}
		}
		s.negative, s.loops = s.negative || w < 0, s.loops || u == v
		for scale < 1e7 && math.Abs(float64(w*scale)-math.Round(w*scale)) > 1e-6 {
			scale *= 10
		}
	}
	s.place = 1 / scale
	return s
}

// compare counts the rows that do not add up as wanted, empty ones included. If those are too
// many for slips in typing, the guess has no kind.
func (s sums) compare(want float64) (g guess, slips int) {
	g = guess{kind: chain.Steps, slip: -1, want: want}
	if want == 0 {
		g.kind = chain.Rates
	}
	if s.negative != (want == 0) {
		return guess{}, 0
	}
	far, right := 0, 0 // those off by more than any rounding, and those that fit
	for u, total := range s.totals {
		size, off := max(want, s.sizes[u]/2), math.Abs(total-want)
		rounding := max(float64(s.counts[u]+1)*s.place/2, s.precision*size)
		switch {
		case s.counts[u] > 0 && off <= min(rounding, 0.0301*size):
			right++
			if off > 1e-6*size {
				g.rounded++
			}
			continue
		case want == 0 && s.counts[u] == 0: // an absorbing state
			continue
		case s.counts[u] > 0 && !(off <= min(rounding, 0.15*size)):
			far++
		}
		if slips++; slips == 1 {
			g.slip, g.sum = int32(u), total
		}
	}
	if n := len(s.totals); far > max(1, n/10) || right <= far && !(right == 1 && n == 2 && s.loops) {
		return guess{}, slips
	}
	return g, slips
}
