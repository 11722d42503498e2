package maintain

import (
	"slices"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/network"
	"github.com/twoforest/twoforest/kc/internal/tree"
)

// Editor changes a connected network and the spanning trees stored for it. For
// an edge within the network, call [Editor.Begin] and then bring each tree up
// to date with [Editor.Move] or [Editor.Reweigh], or draw it anew. An
// Editor reuses its buffers: give each goroutine its own.
type Editor struct {
	net       *network.ArcLists
	root      int32
	keeps     Keeps
	reference *reference    // nil for the cut estimator
	moved     subtreeMasses // the nodes that a repair of the reference moves, in one stored tree
	change    network.Change
	snapshot  *snapshot // nil once the network has changed

	// The path last traced, from one end to the other.
	path  []int32
	apex  int // the index of its node nearest the root
	above network.Marks

	// The cut last scanned.
	side     []int32 // the nodes of its smaller side
	inSide   network.Marks
	crossing []graph.Edge // U is below the tree's edge

	placed     network.Marks
	place      []int32   // for a node, the index at which its branch meets the path
	through    []float64 // for an index, the crossing weight with an end on its branch
	candidates []Candidate
}

// Keeps says what is stored with each tree.
type Keeps struct {
	// Shares makes the values those of tree-to-forest, and not of the cut estimator.
	Shares bool
	// Cuts are needed by the cut estimator and by [Balanced], and double the time to store a tree.
	Cuts bool
}

// NewEditor returns an editor for the trees of g, which is connected, rooted at root.
func NewEditor(g *graph.Graph, root int32, keeps Keeps) *Editor {
	e := &Editor{net: network.New(g), root: root, keeps: keeps}
	e.snapshot = newSnapshot(g, e.members(), root)
	if keeps.Shares {
		e.reference = newReference(e.net, tree.Shortest(g, root).Parent)
	}
	return e
}

// Value returns f(t).
func (e *Editor) Value(t *Tree) float64 { return t.a - t.b/e.net.Volume() }

// Begin changes an edge, which must leave the network connected. If the reference
// tree loses that edge, it is repaired, with the shares of the given trees.
func (e *Editor) Begin(c network.Change, trees []*Tree) {
	if r := e.reference; r != nil && c.After == 0 && r.lower(c.U, c.V) >= 0 {
		e.repairReference(r.lower(c.U, c.V), trees)
	}
	e.change, e.snapshot = c, nil
	e.net.Apply(c)
	r := e.reference
	if r == nil {
		return
	}
	r.addDegree(c.U, c.Delta())
	if c.U != c.V {
		r.addDegree(c.V, c.Delta())
	}
	if v := r.lower(c.U, c.V); v >= 0 {
		r.weight[v] = c.After
	}
}

// Resistance returns a number whose mean over random trees is the effective
// resistance between u and v. With cuts it is Σ 1/C along the tree's path. Without,
// it is the voltage along the reference tree's path if a unit current took the
// tree's (Kirchhoff), which varies more.
func (e *Editor) Resistance(t *Tree, u, v int32) (resistance float64) {
	e.trace(t, u, v)
	if e.keeps.Cuts {
		return e.rho(t, 1)
	}
	e.reference.gather([]int32{u, v}, func(end int32) float64 {
		if end == u {
			return 1
		}
		return -1
	}, false)
	for i := range len(e.path) - 1 {
		resistance += e.reference.share(e.path[i], e.path[i+1])
	}
	return resistance
}

// Reweigh brings the volumes, cuts and shares of a tree up to date with the
// change, and leaves its edges as they are.
func (e *Editor) Reweigh(t *Tree) {
	c := e.change
	if c.U == c.V {
		e.lift(t, c.U, c.Delta())
		return
	}
	e.trace(t, c.U, c.V)
	e.reweighPath(t)
}

// reweighPath is Reweigh, once the path between the edge's ends is traced.
func (e *Editor) reweighPath(t *Tree) {
	c, delta := e.change, e.change.Delta()
	for i := range len(e.path) - 1 {
		t.add(e.below(i), delta, delta)
	}
	for v := e.path[e.apex]; v != e.root; v = t.Parent[v] {
		t.add(v, 2*delta, 0)
	}
	if e.reference == nil {
		return
	}
	if len(e.path) == 2 && c.After > 0 {
		v := e.below(0)
		t.addShare(v, t.Shares[v]*c.Before/c.After-t.Shares[v])
	}
	e.liftShares(t, c.U, delta)
	e.liftShares(t, c.V, delta)
}

// lift accounts for more volume at u.
func (e *Editor) lift(t *Tree, u int32, volume float64) {
	for v := u; v != e.root; v = t.Parent[v] {
		t.add(v, volume, 0)
	}
	if e.reference != nil {
		e.liftShares(t, u, volume)
	}
}

func (e *Editor) liftShares(t *Tree, u int32, volume float64) {
	e.reference.gather([]int32{u}, func(int32) float64 { return volume }, false)
	for v := u; v != e.root; v = t.Parent[v] {
		t.addShare(v, e.reference.share(v, t.Parent[v]))
	}
}

// trace finds the tree's path from u to v.
func (e *Editor) trace(t *Tree, u, v int32) {
	e.above.Reset(len(t.Parent))
	for y := v; y >= 0; y = t.Parent[y] {
		e.above.Add(y)
	}
	path := e.path[:0]
	for ; !e.above.Has(u); u = t.Parent[u] {
		path = append(path, u)
	}
	e.apex, path = len(path), append(path, u)
	for ; v != u; v = t.Parent[v] {
		path = append(path, v)
	}
	slices.Reverse(path[e.apex+1:])
	e.path = path
}

// below returns the lower end of edge i of the path, which joins its nodes i and i+1.
func (e *Editor) below(i int) int32 {
	if i < e.apex {
		return e.path[i]
	}
	return e.path[i+1]
}

// Attach joins leaf, which is outside the trees, to their node u. Every
// spanning tree has that edge, so the trees' law and weights stand.
func (e *Editor) Attach(trees []*Tree, u, leaf int32, weight float64) {
	n := max(e.net.Nodes(), int(leaf)+1)
	e.snapshot = nil
	e.net.Resize(n)
	e.net.Apply(network.Change{U: u, V: leaf, After: weight})
	if r := e.reference; r != nil {
		r.resize(n)
		r.addDegree(u, 2*weight)
		r.parent[leaf], r.weight[leaf], r.volume[leaf] = u, weight, weight
	}
	for _, t := range trees {
		t.resize(n, e.reference != nil)
		e.lift(t, u, 2*weight)
		t.hang(leaf, u, Subtree{weight, weight}, 1)
	}
}

// Detach removes a bridge from u, and the piece beyond it, which lists the
// bridge's other end first and must not hold the root. The two sides of a
// bridge are independent, so the law and weights of what is left stand.
func (e *Editor) Detach(trees []*Tree, u int32, piece []int32) {
	lost := e.net.Weight(u, piece[0])
	for _, v := range piece {
		lost += e.net.Degree(v)
	}
	e.net.Apply(network.Change{U: u, V: piece[0], Before: e.net.Weight(u, piece[0])})
	e.net.Clear(piece)
	e.snapshot = nil
	if r := e.reference; r != nil {
		r.addDegree(u, -lost)
		for _, v := range piece {
			r.parent[v] = -1
		}
	}
	for _, t := range trees {
		for _, v := range piece {
			t.count(v, -1)
			t.Parent[v] = -1
		}
		e.lift(t, u, -lost)
	}
}
