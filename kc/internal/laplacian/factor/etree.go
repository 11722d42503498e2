package factor

import (
	"slices"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
	"github.com/twoforest/twoforest/kc/internal/laplacian/order"
	"github.com/twoforest/twoforest/kc/internal/task"
)

const none = -1

// eliminationTree has a node for each supernode of an order. A supernode's parent
// holds the first of the rows below it, and comes later in the order.
type eliminationTree struct {
	order.Order
	parent []int32
	below  []int32 // the number of rows below each supernode
}

func newEliminationTree(g *graph.Graph, supernodes order.Order, m *task.Monitor) (*eliminationTree, error) {
	r := newRowSubtrees(g, supernodes)
	if err := r.run(m); err != nil {
		return nil, err
	}
	t := &eliminationTree{Order: supernodes, parent: make([]int32, len(r.supernodes)), below: make([]int32, len(r.supernodes))}
	for s, supernode := range r.supernodes {
		t.parent[s], t.below[s] = supernode.parent, int32(supernode.next)
	}
	if slices.Index(t.parent, none) < len(t.parent)-1 {
		return nil, laplacian.ErrDisconnected
	}
	return t, nil
}

func (t *eliminationTree) width(s int) int32 { return t.First[s+1] - t.First[s] }

func (t *eliminationTree) tally() order.Tally {
	var tally order.Tally
	for s, below := range t.below {
		tally.Add(int(t.width(s)), int(below))
	}
	return tally
}

// amalgamate joins supernodes to their parents where storing some zeros is cheaper
// than scattering an update (Ashcraft and Grimes, "The Influence of Relaxed
// Supernode Partitions on the Multifrontal Method", 1989). For each it returns the
// highest one that it is joined with, and for those the width of the whole.
func (t *eliminationTree) amalgamate() (top, width []int32) {
	top, width = make([]int32, len(t.parent)), make([]int32, len(t.parent))
	for s, parent := range slices.Backward(t.parent) {
		top[s] = int32(s)
		if parent != none {
			if above := top[parent]; worthJoining(t.width(s), t.below[s], width[above]+t.below[above]) {
				top[s] = above
			}
		}
		width[top[s]] += t.width(s)
	}
	return top, width
}

// worthJoining compares the multiplications that a supernode gains, when the rows
// below it grow to the given height, with the cost of a scattered update.
func worthJoining(width, below, height int32) bool {
	w, b, h := int64(width), int64(below), int64(height)
	return (h-b)*(h+b+w) <= (2*b*b+4*b)/w
}

// layOut numbers the columns in postorder: each relaxed supernode is contiguous
// and follows its descendants, which keeps the numeric work within the cache.
func (t *eliminationTree) layOut() pattern {
	top, width := t.amalgamate()
	n := int32(len(t.Nodes))
	subtree := slices.Clone(width) // columns in a supernode and its descendants
	for s, parent := range t.parent {
		if top[s] == int32(s) && parent != none {
			subtree[top[parent]] += subtree[s]
		}
	}
	// Columns are handed out from the right: to a relaxed supernode's parts from
	// ownEnd, and to its children's subtrees from childEnd.
	ownEnd, childEnd := make([]int32, len(top)), make([]int32, len(top))
	nodes := make([]int32, n)
	heights := make([]int32, n) // of the supernode that begins at each column
	for s, parent := range slices.Backward(t.parent) {
		if top[s] == int32(s) {
			ownEnd[s] = n
			if parent != none {
				ownEnd[s] = childEnd[top[parent]]
				childEnd[top[parent]] -= subtree[s]
			}
			childEnd[s] = ownEnd[s] - width[s]
			heights[childEnd[s]] = width[s] + t.below[s]
		}
		ownEnd[top[s]] -= t.width(s)
		copy(nodes[ownEnd[top[s]]:], t.Nodes[t.First[s]:t.First[s+1]])
	}
	return newPattern(nodes, heights)
}
