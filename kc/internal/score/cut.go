package score

import (
	"github.com/twoforest/twoforest/kc/internal/tree"
)

// Cut scores spanning trees by the 2-forests one edge away from them:
//
//	f(τ) = Σ vol(S)·(V − vol S) / (V·C(S))
//
// over the edges of τ, where S is the subtree below the edge and C(S) the weight
// of the graph's edges that leave S. The value does not depend on the root.
//
// Each edge of the graph adds its weight at both ends and takes twice that from
// their lowest common ancestor; sums over subtrees then give every C(S). The
// ancestor is found by climbing whole runs of the tree's Order, each a path that
// one walk added, so it takes a few hops.
type Cut struct {
	degrees
	ends    []pair    // the edges, without loops
	weights []float64 // beside ends; nil without weights
	crossed []float64 // by node: the degree without the loop

	tree    *tree.Tree
	largest float64
	// These are by position in the tree's Order.
	runs        []run
	volume, cut []float64
	careful     *carefulCut // nil until a tree needs it
	cancelled   bool        // whether this tree did
}

type pair struct{ a, b int32 }

// run is a path of the tree that is contiguous in its Order.
type run struct {
	head  int32 // where it starts
	above int32 // the head's parent
}

// NewCut returns a scorer for the trees of g.
func NewCut(g Graph) *Cut {
	c := &Cut{degrees: newDegrees(g), ends: make([]pair, 0, g.Edges()), crossed: make([]float64, g.Nodes())}
	for e := range g.All() {
		if e.U == e.V {
			continue
		}
		c.ends = append(c.ends, pair{e.U, e.V})
		c.crossed[e.U] += e.Weight
		c.crossed[e.V] += e.Weight
		if g.Weighted() {
			c.weights = append(c.weights, e.Weight)
		}
	}
	return c.Fork()
}

// Fork returns a scorer for another goroutine.
func (c *Cut) Fork() *Cut {
	n := len(c.degree)
	return &Cut{
		degrees: c.degrees, ends: c.ends, weights: c.weights, crossed: c.crossed,
		runs: make([]run, n), volume: make([]float64, n), cut: make([]float64, n),
	}
}

// cancellation is the smallest share of a subtree's volume that a cut, or the
// volume outside, may be and still keep about half its digits.
const cancellation = 0x1p-27

// Score returns f(t).
func (c *Cut) Score(t *tree.Tree) float64 {
	c.tree, c.cancelled, c.largest = t, false, 0
	c.findRuns()
	for i, e := range c.ends {
		c.cut[c.ancestor(t.Position[e.a], t.Position[e.b])] -= 2 * c.edgeWeight(i)
	}
	var sum float64
	for i := len(c.runs) - 1; i > 0; i-- {
		volume, cut, p := c.volume[i], c.cut[i], t.Position[t.Parent[t.Order[i]]]
		c.volume[p] += volume
		c.cut[p] += cut
		if min(cut, c.total-volume) < volume*cancellation {
			return c.scoreCarefully()
		}
		term := float64(volume / cut * ((c.total - volume) / c.total))
		sum, c.largest = sum+term, max(c.largest, term)
	}
	return sum
}

func (c *Cut) findRuns() {
	t, current := c.tree, run{0, -1}
	for i, v := range t.Order {
		if i > 0 && t.Parent[v] != t.Order[i-1] {
			current = run{int32(i), t.Position[t.Parent[v]]}
		}
		c.runs[i], c.volume[i], c.cut[i] = current, c.degree[v], c.crossed[v]
	}
}

func (c *Cut) ancestor(a, b int32) int32 {
	for {
		a, b = min(a, b), max(a, b)
		if a >= c.runs[b].head {
			return a
		}
		b = c.runs[b].above
	}
}

func (c *Cut) edgeWeight(i int) float64 {
	if c.weights == nil {
		return 1
	}
	return c.weights[i]
}

// Largest returns the largest term of the last score.
func (c *Cut) Largest() float64 { return c.largest }

// Volume returns vol S(v) in the tree last scored, which must not have changed.
func (c *Cut) Volume(v int32) float64 {
	if c.cancelled {
		return c.careful.volume[v]
	}
	return c.volume[c.tree.Position[v]]
}

// Weight returns C(S(v)) in the tree last scored, and 0 for its root.
func (c *Cut) Weight(v int32) float64 {
	if v == c.tree.Root() {
		return 0
	}
	return c.cut[c.tree.Position[v]]
}

// Term returns what the edge above v added to the last score, and 0 for the root.
func (c *Cut) Term(v int32) float64 {
	if v == c.tree.Root() {
		return 0
	}
	volume := c.Volume(v)
	outside := c.total - volume
	if c.cancelled {
		outside = c.careful.outside[v]
	}
	return float64(min(volume, outside) / c.Weight(v) * (max(volume, outside) / c.total))
}
