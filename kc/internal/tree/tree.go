// Package tree draws random spanning trees by Wilson's algorithm, and builds
// the fixed reference trees of the tree-to-forest estimator. Graphs must be
// connected, and trees are in the graph's own node numbers.
//
// A [WalkTable] is a graph made ready for walking, and is shared. Each goroutine
// has its own [Walker]:
//
//	walker := tree.NewWalkTable(g, tree.Heaviest(g)).NewWalker()
//	t, err := walker.Draw(ctx, random.New(seed, index))
//
// # Watching a walk
//
// Draw is [Walker.Begin] and then [Walker.Advance] until the tree is whole.
// The tree does not depend on how the steps are sliced, so a caller can watch
// the real algorithm by advancing one step at a time:
//
//	walker.Begin(source)
//	for t := walker.Tree(); !walker.Done(); {
//		from, size := walker.At(), walker.Size()
//		walker.Advance(1)
//		to := t.Parent[from]                   // the step taken
//		branch := t.Order[size:walker.Size()]  // what joined the tree, if it was hit
//	}
//
// Between steps, the loop-erased path is what Parent gives from
// [Walker.Start] to [Walker.At]. [NewPlainWalkTable] gives the textbook walk.
package tree

import "github.com/twoforest/twoforest/kc/graph"

// Tree is a rooted spanning tree.
type Tree struct {
	Parent   []int32 // by node; −1 at the root
	Order    []int32 // the nodes, each after its parent; the root is first
	Position []int32 // by node: its place in Order, or −1 while a walk has yet to add it
}

func newTree(n int) *Tree {
	return &Tree{Parent: make([]int32, n), Order: make([]int32, n), Position: make([]int32, n)}
}

// FromParents returns the tree with the given parents, −1 at the root. It keeps
// the slice.
func FromParents(parent []int32) *Tree {
	t := &Tree{Parent: parent, Order: make([]int32, len(parent)), Position: make([]int32, len(parent))}
	t.Reorder()
	return t
}

// Root returns the root.
func (t *Tree) Root() int32 { return t.Order[0] }

// Reorder brings Order and Position up to date after a change to Parent. It
// takes linear time and allocates nothing.
func (t *Tree) Reorder() {
	t.empty()
	size := 0
	for u, p := range t.Parent {
		if p < 0 {
			t.Order[size], t.Position[u] = int32(u), int32(size)
			size++
		}
	}
	for u := range t.Parent {
		if t.Position[u] < 0 {
			size = t.graft(int32(u), size)
		}
	}
}

// empty takes every node out of the tree.
func (t *Tree) empty() {
	if len(t.Position) > 0 {
		t.Position[0] = -1
	}
	for filled := 1; filled < len(t.Position); filled *= 2 {
		copy(t.Position[filled:], t.Position[:filled])
	}
}

// graft adds the path of parents from u to the size nodes that have their
// places, and returns the new size. The path is one run of Order, top first.
func (t *Tree) graft(u int32, size int) int {
	parent, order, position := t.Parent, t.Order, t.Position
	end := size
	for v := u; position[v] < 0; v = parent[v] {
		end++
	}
	for i := end - 1; i >= size; i-- {
		order[i], position[u] = u, int32(i)
		u = parent[u]
	}
	return end
}

// Preorder numbers the nodes depth-first, so that the subtree of v is the nodes
// numbered from first[v] up to, but not including, end[v].
func (t *Tree) Preorder() (first, end []int32) {
	first, end = make([]int32, len(t.Order)), make([]int32, len(t.Order))
	t.Number(first, end)
	return first, end
}

// Number is [Tree.Preorder] into the caller's slices.
func (t *Tree) Number(first, end []int32) {
	size := first // until a node is numbered
	clear(size)
	for i := len(t.Order) - 1; i > 0; i-- {
		v := t.Order[i]
		size[v]++
		size[t.Parent[v]] += size[v]
	}
	first[t.Root()], end[t.Root()] = 0, 1
	for _, v := range t.Order[1:] {
		p := t.Parent[v]
		next := end[p]
		end[p] += size[v]
		first[v], end[v] = next, next+1
	}
}

// Heaviest returns the first node of the highest degree, the usual root: walks
// find it soonest.
func Heaviest(g *graph.Graph) int32 {
	var heaviest int32
	var most float64
	for u := range int32(g.Nodes()) {
		if degree := g.Degree(u); degree > most {
			heaviest, most = u, degree
		}
	}
	return heaviest
}

// RunningVolumes returns for each node the sum of the degrees up to and including its
// own. A binary search in them draws a node by degree.
func RunningVolumes(g *graph.Graph) []float64 {
	volumes, volume := make([]float64, g.Nodes()), 0.0
	for u := range volumes {
		volume += g.Degree(int32(u))
		volumes[u] = volume
	}
	return volumes
}
