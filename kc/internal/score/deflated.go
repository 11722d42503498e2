package score

import (
	"slices"

	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/tree"
)

// Deflated is [Cut] with some modes taken out of every term:
//
//	f(τ) = Σ ( vol S·(V − vol S)/V − Σ_j B_j(S)² ) / C(S)
//
// where B_j(S) is the sum over S of the currents B_j of a modes.Deflation. The mean
// of Σ B_j(S)²/C(S) is that deflation's time, so the mean of f is the rest of κ.
//
// No term is above κ before the subtraction, so what cancels costs only digits
// that κ does not have. A term that rounding makes negative is kept, since
// dropping it would be a bias.
type Deflated struct {
	cut      *Cut
	currents []kernel.Block
	heaviest int32

	turned  *tree.Tree   // nil until a tree has had too light a root
	depths  []int32      // in preorder
	sums    kernel.Block // by depth: over the subtrees that still wait for their parent
	removed []float64    // in preorder: Σ B_j(S)²
	extremes
}

// NewDeflated returns a scorer for the trees of g.
func NewDeflated(g Graph, currents []kernel.Block) *Deflated {
	cut := NewCut(g)
	return newDeflated(cut, currents, int32(slices.Index(cut.degree, slices.Max(cut.degree))))
}

// Fork returns a scorer for another goroutine.
func (s *Deflated) Fork() *Deflated { return newDeflated(s.cut.Fork(), s.currents, s.heaviest) }

func newDeflated(cut *Cut, currents []kernel.Block, heaviest int32) *Deflated {
	n := len(cut.degree)
	return &Deflated{cut: cut, currents: currents, heaviest: heaviest, depths: make([]int32, n), removed: make([]float64, n)}
}

// Score returns f(t).
func (s *Deflated) Score(t *tree.Tree) float64 {
	// The sum over a side that lacks only a very light root would be all rounding error.
	if s.cut.degree[t.Root()] < cancellation*s.cut.degree[s.heaviest] {
		t = s.turn(t)
	}
	s.cut.Score(t)
	preorder := s.cut.nodes[1:]
	s.findDepths(t, preorder)
	clear(s.removed)
	for _, block := range s.currents {
		s.addSquares(block, preorder)
	}
	// The room for the sums now holds the heaviest path at each depth, until the parent takes it.
	paths := s.sums.Matrix().Data
	var sum float64
	s.extremes = extremes{}
	for i := len(preorder) - 1; i > 0; i-- {
		v, depth := preorder[i], s.depths[i]
		term := s.cut.Term(v) - s.removed[i]/s.cut.sides[v].cut
		sum += term
		paths[depth], paths[depth+1] = max(paths[depth], s.add(term, paths[depth+1])), 0
	}
	s.path, paths[1] = paths[1], 0
	return sum
}

// Largest returns the most that one rare edge might change the last score by.
func (s *Deflated) Largest() float64 { return s.largest(s.cut.weighted) }

// turn returns the same tree, rooted at the heaviest node.
func (s *Deflated) turn(t *tree.Tree) *tree.Tree {
	if s.turned == nil {
		s.turned = tree.FromParents(slices.Clone(t.Parent))
	}
	copy(s.turned.Parent, t.Parent)
	for below, v := int32(-1), s.heaviest; v >= 0; below, v = v, t.Parent[v] {
		s.turned.Parent[v] = below
	}
	s.turned.Reorder()
	return s.turned
}

// findDepths also makes room for the sums.
func (s *Deflated) findDepths(t *tree.Tree, preorder []int32) {
	var deepest int32
	for i, v := range preorder[1:] {
		depth := s.depths[s.cut.marks[t.Parent[v]].number-1] + 1
		s.depths[i+1], deepest = depth, max(deepest, depth)
	}
	if int(deepest)+2 > len(s.sums) {
		s.sums = make(kernel.Block, min(2*int(deepest), len(preorder))+2)
	}
}

// addSquares goes through the tree in reverse preorder. A node's children have
// then just been met, and their sums wait one level below its own.
func (s *Deflated) addSquares(currents kernel.Block, preorder []int32) {
	var batch [64]kernel.Row
	for end := len(preorder); end > 1; end -= len(batch) {
		first := max(end-len(batch), 1)
		for i, v := range preorder[first:end] { // In a loop of their own, the cache misses overlap.
			batch[i] = currents[v]
		}
		s.addBatch(batch[:end-first], first)
	}
	s.sums[1] = kernel.Row{}
}

func (s *Deflated) addBatch(currents kernel.Block, first int) {
	sums, depths, removed := s.sums, s.depths[first:][:len(currents)], s.removed[first:][:len(currents)]
	for i := len(currents) - 1; i >= 0; i-- {
		own, here, below := &currents[i], &sums[depths[i]], &sums[depths[i]+1]
		s0, s1, s2, s3 := own[0]+below[0], own[1]+below[1], own[2]+below[2], own[3]+below[3]
		s4, s5, s6, s7 := own[4]+below[4], own[5]+below[5], own[6]+below[6], own[7]+below[7]
		here[0], here[1], here[2], here[3] = here[0]+s0, here[1]+s1, here[2]+s2, here[3]+s3
		here[4], here[5], here[6], here[7] = here[4]+s4, here[5]+s5, here[6]+s6, here[7]+s7
		*below = kernel.Row{}
		removed[i] += ((float64(s0*s0) + float64(s1*s1)) + (float64(s2*s2) + float64(s3*s3))) +
			((float64(s4*s4) + float64(s5*s5)) + (float64(s6*s6) + float64(s7*s7)))
	}
}
