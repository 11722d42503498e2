package maintain

import (
	"context"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/random"
	"github.com/twoforest/twoforest/kc/internal/score"
	"github.com/twoforest/twoforest/kc/internal/tree"
)

// snapshot is the network at one moment, in the compact form that Wilson's
// algorithm and the scorers read. Its parts are built when first needed.
type snapshot struct {
	graph   *graph.Graph
	nodes   []int32 // the network's number for each node of graph
	number  []int32 // and the other way round
	root    int32
	scratch *tree.Tree

	walker, forestWalker *tree.Walker
	cut                  *score.Cut
	shares               *score.Overlaps
}

func newSnapshot(g *graph.Graph, nodes []int32, root int32) *snapshot {
	s := &snapshot{graph: g, nodes: nodes, number: make([]int32, nodes[len(nodes)-1]+1)}
	for i, u := range nodes {
		s.number[u] = int32(i)
	}
	s.root = s.number[root]
	return s
}

// members lists the nodes that the trees span: Detach leaves gaps.
func (e *Editor) members() []int32 {
	nodes := make([]int32, 0, e.net.Nodes())
	for u := range int32(e.net.Nodes()) {
		if u == e.root || len(e.net.Arcs(u)) > 0 {
			nodes = append(nodes, u)
		}
	}
	return nodes
}

func (e *Editor) current() (*snapshot, error) {
	if e.snapshot == nil {
		nodes := e.members()
		g, err := e.net.Graph(nodes)
		if err != nil {
			return nil, err
		}
		e.snapshot = newSnapshot(g, nodes, e.root)
	}
	return e.snapshot, nil
}

// compact returns the tree with the given parents in the snapshot's numbers.
func (s *snapshot) compact(parent []int32) *tree.Tree {
	renumbered := make([]int32, len(s.nodes))
	for i, u := range s.nodes {
		renumbered[i] = -1
		if parent[u] >= 0 {
			renumbered[i] = s.number[parent[u]]
		}
	}
	return tree.FromParents(renumbered)
}

// expand writes the parents of a tree of the snapshot in the network's numbers.
func (s *snapshot) expand(drawn *tree.Tree, parent []int32) {
	for i, p := range drawn.Parent {
		parent[s.nodes[i]] = -1
		if p >= 0 {
			parent[s.nodes[i]] = s.nodes[p]
		}
	}
}

// Draw makes t a new random spanning tree.
func (e *Editor) Draw(ctx context.Context, t *Tree, source random.Source) error {
	s, err := e.current()
	if err != nil {
		return err
	}
	if s.walker == nil {
		s.walker = tree.NewWalkTable(s.graph, s.root).NewWalker()
	}
	drawn, err := s.walker.Draw(ctx, source)
	if err != nil {
		return err
	}
	return e.store(ctx, t, drawn)
}

// DrawHolding makes t a new random tree among those that hold the changed edge:
// a forest grown from the edge's two ends, and the edge.
func (e *Editor) DrawHolding(ctx context.Context, t *Tree, source random.Source) error {
	s, err := e.current()
	if err != nil {
		return err
	}
	u, v := s.number[e.change.U], s.number[e.change.V]
	if s.forestWalker == nil {
		s.forestWalker, s.scratch = tree.NewPlainWalkTable(s.graph, u, v).NewWalker(), tree.BreadthFirst(s.graph, s.root)
	}
	forest, err := s.forestWalker.Draw(ctx, source)
	if err != nil {
		return err
	}
	parent := s.scratch.Parent
	copy(parent, forest.Parent)
	parent[v] = u
	for below, y := int32(-1), s.root; y >= 0; {
		parent[y], below, y = below, y, parent[y]
	}
	s.scratch.Reorder()
	return e.store(ctx, t, s.scratch)
}

// Adopt returns the stored form of the spanning tree with the given parents,
// which are −1 at the editor's root.
func (e *Editor) Adopt(ctx context.Context, parent []int32) (*Tree, error) {
	s, err := e.current()
	if err != nil {
		return nil, err
	}
	t := new(Tree)
	return t, e.store(ctx, t, s.compact(parent))
}

func (e *Editor) store(ctx context.Context, t *Tree, drawn *tree.Tree) error {
	s := e.snapshot
	t.resize(e.net.Nodes(), e.reference != nil)
	s.expand(drawn, t.Parent)
	if e.keeps.Cuts {
		if s.cut == nil {
			s.cut = score.NewCut(s.graph)
		}
		s.cut.Score(drawn)
		for i, u := range s.nodes {
			t.Subtrees[u] = Subtree{s.cut.Volume(int32(i)), s.cut.Weight(int32(i))}
		}
	}
	if e.reference == nil {
		t.sum()
		return nil
	}
	if s.shares == nil {
		s.shares = score.NewOverlaps(s.graph, s.compact(e.reference.parent))
	}
	if err := s.shares.Measure(ctx, drawn); err != nil {
		return err
	}
	var a, b float64
	for i, p := range drawn.Parent {
		if u := s.nodes[i]; p >= 0 {
			volume, share := s.shares.Edge(int32(i), p)
			t.Subtrees[u].Volume, t.Shares[u] = volume, share
			a, b = a+share, b+float64(share*volume)
		}
	}
	t.a, t.b = a, b
	return nil
}
