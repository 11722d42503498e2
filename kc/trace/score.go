package trace

import (
	"context"
	"slices"

	"github.com/twoforest/twoforest/kc/graph"
)

// Scores returns what the tree-to-forest and the cut estimator make of the tree.
// Over random trees, the mean of either is the Kemeny constant.
func (t Tree) Scores() (ttf, cut float64) {
	return t.tracer.ttf.Score(t.rooted), t.tracer.cut.Score(t.rooted)
}

// Term is one line of a tree's ledger: an edge that lies on a node's path to the
// root in both that tree and the reference tree.
type Term struct {
	Node     int32
	From, To int32  // the edge, in the direction that the tree's path takes it
	Sign     int    // +1 if the reference path takes it the same way, and −1 if not
	Forest   Forest // the tree without the edge; Node is on its far side
	// Value is Sign · d(Node) · Forest.NearVolume / (V · the edge's weight).
	Value float64
}

// Ledger returns the terms that add up to the tree's tree-to-forest score, by
// node, and for each node in the order of its reference path.
func (t Tree) Ledger() []Term {
	naive := t.tracer.naive
	_, _ = naive.Score(context.Background(), t.rooted) // only a context can fail it
	var terms []Term
	for u := range int32(len(t.rooted.Order)) {
		own, fixed := t.Path(u), t.tracer.Reference().Path(u)
		for i, b := range fixed[1:] {
			v := fixed[i]
			if t.rooted.Parent[b] == v {
				v = b
			} else if t.rooted.Parent[v] != b {
				continue
			}
			if slices.Contains(own, v) {
				// The estimator keeps one term an edge; each node below has its degree's part in it.
				value := naive.Term(v) * (t.tracer.graph.Degree(u) / naive.Shared(v))
				terms = append(terms, Term{u, v, t.rooted.Parent[v], int(naive.Direction(v)), t.without(v), value})
			}
		}
	}
	return terms
}

// Pass is the depth-first pass that gives the tree-to-forest score in time
// n·log n. It numbers the nodes in the reference tree's preorder, so that a
// subtree there is an interval of places, and keeps amounts on those places in
// a Fenwick tree.
type Pass struct {
	First, End []int32 // by node: its place, and the place after its reference subtree
	Visits     []Visit // two for each node
}

// Visit is the pass entering or leaving a node.
type Visit struct {
	Node  int32
	Leave bool
	// Sign is +1 if the reference tree has the edge above Node in the same
	// direction, −1 if in the other, and 0 if not at all.
	Sign int
	// Amount was added to the places from From up to, but not including, To. On
	// entering it is Sign · (V − the volume of Node's subtree) / the edge's
	// weight, and leaving takes it back.
	Amount   float64
	From, To int32
	// Cells is the Fenwick tree afterwards. Cell i is an amount that lies on each
	// of the places from i & (i + 1) to i.
	Cells []float64
	// Lying is the total on each place afterwards.
	Lying []float64
	// Sum is the score so far. Entering adds d(Node)/V times what lies on Node.
	Sum float64
}

// Pass returns the steps of the depth-first pass over the tree.
func (t Tree) Pass() Pass {
	ttf, n := t.tracer.ttf, int32(len(t.rooted.Order))
	pass := Pass{First: make([]int32, n), End: make([]int32, n)}
	for v := range n {
		pass.First[v], pass.End[v] = ttf.Interval(v)
	}
	ttf.Begin(t.rooted)
	for e, ok := ttf.Step(); ok; e, ok = ttf.Step() {
		lying := make([]float64, n)
		for place := range n {
			lying[place] = ttf.Lying(place)
		}
		pass.Visits = append(pass.Visits, Visit{
			Node: e.Node, Leave: e.Leave, Sign: int(e.Direction), Amount: e.Amount, From: e.From, To: e.To,
			Cells: slices.Clone(ttf.Cells()[1:]), Lying: lying, Sum: ttf.Sum(),
		})
	}
	return pass
}

// Share is one term of the cut estimator: a forest, shared among all the trees
// that yield it.
type Share struct {
	From, To int32        // the tree's edge, towards the root
	Forest   Forest       // the tree without it
	Across   []graph.Edge // the graph's edges between its sides; each makes it a tree
	Cut      float64      // the total weight of Across
	// Value is Forest.NearVolume · Forest.FarVolume / (V · Cut).
	Value float64
}

// Shares returns the terms that add up to the tree's cut score, one for each edge.
func (t Tree) Shares() []Share {
	cut := t.tracer.cut
	cut.Score(t.rooted)
	var shares []Share
	for v := range int32(len(t.rooted.Order)) {
		if p := t.rooted.Parent[v]; p >= 0 {
			forest := t.without(v)
			shares = append(shares, Share{v, p, forest, t.tracer.across(forest.Far), cut.Weight(v), cut.Term(v)})
		}
	}
	return shares
}
