package trace

import (
	"errors"

	"github.com/twoforest/twoforest/kc/graph"
)

// Growth is one random spanning tree of a graph that may be too large for a [Tracer].
type Growth struct {
	// Branches are the walks of Wilson's algorithm with their loops erased, in the
	// order in which they joined. Each ends on a node of the tree so far.
	Branches [][]int32
	// Forest is the tree cut where that parts the volume most evenly.
	Forest Forest
	// From and To are the ends of the edge that was cut, towards the root.
	From, To int32
	Work     Work
}

// Work counts what three ways do to find one tree's tree-to-forest score.
type Work struct {
	// Paths counts the edges on every node's two paths to the root.
	Paths int
	// Rows counts the moves of the depth-first pass, and the totals that it reads
	// and changes if it keeps one for each place.
	Rows int
	// Cells is the same if it keeps a Fenwick tree.
	Cells int
}

// Grow draws a tree of a connected graph of at least two nodes. It is the tree
// that a new tracer with the same options draws first.
func Grow(g *graph.Graph, o Options) (Growth, error) {
	if g.Nodes() < 2 {
		return Growth{}, errors.New("a tree needs a graph of at least two nodes")
	}
	t, err := newTracer(g, o)
	if err != nil {
		return Growth{}, err
	}
	tree, err := t.Draw()
	if err != nil {
		return Growth{}, err
	}
	from := tree.middle()
	return Growth{tree.branches(), tree.without(from), from, tree.rooted.Parent[from], tree.work()}, nil
}

// branches relies on the walker starting each walk from the lowest node outside the tree.
func (t Tree) branches() (branches [][]int32) {
	joined := make([]bool, len(t.rooted.Parent))
	joined[t.tracer.root] = true
	for start := range int32(len(joined)) {
		branch := []int32{start}
		for u := start; !joined[u]; u = t.rooted.Parent[u] {
			joined[u], branch = true, append(branch, t.rooted.Parent[u])
		}
		if len(branch) > 1 {
			branches = append(branches, branch)
		}
	}
	return branches
}

// middle returns the node whose subtree is nearest to half the volume.
func (t Tree) middle() (node int32) {
	cut, volume, most := t.tracer.cut, t.tracer.graph.Volume(), -1.0
	cut.Score(t.rooted)
	for _, v := range t.rooted.Order[1:] {
		if lesser := min(cut.Volume(v), volume-cut.Volume(v)); lesser > most {
			node, most = v, lesser
		}
	}
	return node
}

func (t Tree) work() (w Work) {
	for _, tree := range []Tree{t, t.tracer.Reference()} {
		depths := make([]int, len(tree.rooted.Order))
		for _, v := range tree.rooted.Order[1:] {
			depths[v] = depths[tree.rooted.Parent[v]] + 1
			w.Paths += depths[v]
		}
	}
	ttf := t.tracer.ttf
	ttf.Begin(t.rooted)
	for e, ok := ttf.Step(); ok; e, ok = ttf.Step() {
		w.Rows += 1 + int(e.To-e.From)
		w.Cells += 1 + ttf.Touched(e)
		if !e.Leave {
			w.Rows++
		}
	}
	return w
}
