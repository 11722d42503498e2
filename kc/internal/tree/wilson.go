package tree

import (
	"context"

	"github.com/twoforest/twoforest/kc/internal/random"
)

// StepsPerPoll is a millisecond or a few of walking.
const StepsPerPoll = 1 << 17

// Walker draws spanning trees with probability proportional to the product of
// their weights (Wilson, "Generating random spanning trees more quickly than
// the cover time", 1996). From the lowest node outside the tree it walks at
// random until it hits the tree, and adds that walk with its loops erased.
// Remembering only the last exit from each node does the erasing.
//
// A Walker reuses one tree and allocates nothing: give each goroutine its own.
type Walker struct {
	table     *WalkTable
	tree      Tree
	source    random.Source
	start, at int32
	size      int
	steps     int64
}

// NewWalker returns a walker on the table.
func (n *WalkTable) NewWalker() *Walker {
	return &Walker{table: n, tree: *newTree(len(n.first) - 1)}
}

// Draw returns a random tree, which is valid until the next is begun. It polls
// ctx inside the walk, since one tree can take very long.
func (w *Walker) Draw(ctx context.Context, source random.Source) (*Tree, error) {
	for w.Begin(source); !w.Advance(StepsPerPoll); {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return &w.tree, nil
}

// Begin starts a tree that holds only the root.
func (w *Walker) Begin(source random.Source) {
	t := &w.tree
	t.empty()
	w.source = source
	if w.table.eager {
		w.drawFirstExits()
	}
	for i, root := range w.table.roots {
		t.Parent[root], t.Order[i], t.Position[root] = -1, root, int32(i)
	}
	w.size, w.steps, w.start = len(w.table.roots), 0, 0
	w.at = w.nextStart()
}

// drawFirstExits leaves each node's first step in Parent, inverted. Every node
// is left at least once, and where walks are short that is most of the steps.
// Drawn in one sweep they don't wait for each other, nor miss the cache.
func (w *Walker) drawFirstExits() {
	table, parent, source := w.table, w.tree.Parent, w.source
	for u := range parent {
		var x uint64
		source, x = source.Next()
		if int32(u) != table.roots[0] {
			parent[u] = ^table.Step(int32(u), x)
		}
	}
	w.source = source
}

// Advance takes at most the given number of steps, and reports whether the
// tree is whole. All that it calls is inlined: in WebAssembly, a call costs as
// much as a short walk.
func (w *Walker) Advance(steps int) bool {
	table, parent, position := w.table, w.tree.Parent, w.tree.Position
	source, u, left := w.source, w.at, steps
	for left > 0 && !w.Done() {
		for {
			v := ^parent[u]
			if v < 0 { // There is no first exit waiting.
				var x uint64
				source, x = source.Next()
				v = table.Step(u, x)
			}
			parent[u], u = v, v
			if left--; left == 0 || position[u] >= 0 {
				break
			}
		}
		if position[u] >= 0 {
			w.size = w.tree.graft(w.start, w.size)
			u = w.nextStart()
		}
	}
	w.source, w.at = source, u
	w.steps += int64(steps - left)
	return w.Done()
}

// nextStart moves the start on to the next node outside the tree, if there is one.
func (w *Walker) nextStart() int32 {
	position, start := w.tree.Position, w.start
	for int(start) < len(position)-1 && position[start] >= 0 {
		start++
	}
	w.start = start
	return start
}

// Done reports whether the tree is whole.
func (w *Walker) Done() bool { return w.size == len(w.tree.Order) }

// Tree returns the tree so far. For a node outside it that the present walk has
// left, Parent is the last exit taken.
func (w *Walker) Tree() *Tree { return &w.tree }

// Size returns the number of nodes in the tree so far. They start Order.
func (w *Walker) Size() int { return w.size }

// Start returns the node where the present walk began.
func (w *Walker) Start() int32 { return w.start }

// At returns the node that the next step leaves.
func (w *Walker) At() int32 { return w.at }

// Steps returns the number of steps taken since Begin.
func (w *Walker) Steps() int64 { return w.steps }

// Source returns the random stream as the walk has left it, for a sampler that
// has more to draw.
func (w *Walker) Source() random.Source { return w.source }
