package score

import (
	"slices"

	"github.com/twoforest/twoforest/kc/internal/kernel"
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
// time is linear in the graph.
type Cut struct {
	degrees
	ends    []pair    // the edges, without loops
	weights []float64 // beside ends; nil without weights
	crossed []float64 // by node: the degree without the loop

	tree *tree.Tree
	ancestors
	sides   []side  // by node
	term    float64 // the largest
	paths   pathSums
	careful *carefulCut // nil until a tree needs it
	redone  bool        // whether this tree did
}

type side struct{ volume, cut float64 }

// NewCut returns a scorer for the trees of g.
func NewCut(g Graph) *Cut {
	offsets, targets, weights := g.Adjacency()
	c := &Cut{degrees: newDegrees(g), ends: make([]pair, 0, len(targets)/2), crossed: make([]float64, g.Nodes())}
	if weights != nil {
		c.weights = make([]float64, 0, cap(c.ends))
	}
	for u := range int32(len(c.crossed)) {
		neighbors := targets[offsets[u]:offsets[u+1]]
		lower, _ := slices.BinarySearch(neighbors, u)
		for _, v := range neighbors[lower:] {
			c.ends = append(c.ends, pair{u, v})
		}
		c.crossed[u] = float64(len(neighbors))
		if weights != nil {
			own := weights[offsets[u]:offsets[u+1]]
			c.crossed[u], c.weights = kernel.Sum(own), append(c.weights, own[lower:]...)
		}
	}
	return c.Fork()
}

// Fork returns a scorer for another goroutine.
func (c *Cut) Fork() *Cut {
	n := len(c.degree)
	return &Cut{
		degrees: c.degrees, ends: c.ends, weights: c.weights, crossed: c.crossed,
		ancestors: newAncestors(n), sides: make([]side, n),
	}
}

// cancellation is the smallest share of a subtree's volume that a cut, or the
// volume outside, may be and still keep about half its digits.
const cancellation = 0x1p-27

// Score returns f(t).
func (c *Cut) Score(t *tree.Tree) float64 {
	c.tree = t
	c.index(t)
	for v, d := range c.degree {
		c.sides[v] = side{volume: d, cut: c.crossed[v]}
	}
	c.takeAtAncestors()
	sum, accurate := c.sumTerms()
	if c.redone = !accurate; c.redone {
		return c.scoreCarefully()
	}
	return sum
}

// takeAtAncestors finds a batch of ancestors before it uses any. The compiler
// would otherwise branch to choose each address, and guess wrong half the time.
func (c *Cut) takeAtAncestors() {
	var batch [batchSize]int32
	sides := c.sides
	for first := 0; first < len(c.ends); first += len(batch) {
		found := batch[:min(len(batch), len(c.ends)-first)]
		c.find(c.ends[first:], found)
		if c.weights == nil {
			for _, v := range found {
				sides[v].cut -= 2
			}
			continue
		}
		for i, w := range c.weights[first:][:len(found)] {
			sides[found[i]].cut -= w + w
		}
	}
}

func (c *Cut) sumTerms() (sum float64, accurate bool) {
	sides, order, parent := c.sides, c.tree.Order, c.tree.Parent
	total, share, largest := c.total, 1/c.total, 0.0
	for i := len(order) - 1; i > 0; i-- {
		here, above := sides[order[i]], &sides[parent[order[i]]]
		above.volume += here.volume
		above.cut += here.cut
		outside, least := total-here.volume, here.volume*cancellation
		if here.cut < least || outside < least {
			return 0, false
		}
		term := float64(here.volume / here.cut * (outside * share))
		sum += term
		if term > largest {
			largest = term
		}
	}
	c.term = largest
	return sum, true
}

// Largest returns the most that one rare edge might change the last score by.
func (c *Cut) Largest() float64 {
	if c.weighted {
		return c.paths.measure(c.tree, c.Term).largest(true)
	}
	return c.term
}

// Volume returns vol S(v) in the tree last scored, which must not have changed.
func (c *Cut) Volume(v int32) float64 {
	if c.redone {
		return c.careful.volume[v]
	}
	return c.sides[v].volume
}

// Weight returns C(S(v)) in the tree last scored, and 0 for its root.
func (c *Cut) Weight(v int32) float64 {
	if v == c.tree.Root() {
		return 0
	}
	return c.sides[v].cut
}

// Term returns what the edge above v added to the last score, and 0 for the root.
func (c *Cut) Term(v int32) float64 {
	if v == c.tree.Root() {
		return 0
	}
	volume := c.Volume(v)
	outside := c.total - volume
	if c.redone {
		outside = c.careful.outside[v]
	}
	return float64(min(volume, outside) / c.Weight(v) * (max(volume, outside) / c.total))
}
