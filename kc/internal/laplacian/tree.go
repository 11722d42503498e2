package laplacian

import (
	"slices"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/laplacian/order"
	"github.com/twoforest/twoforest/kc/internal/task"
)

const none = -1

// groupTree is the elimination tree of an order's groups. A group's parent
// holds the first of the rows below it, and comes later in the order.
type groupTree struct {
	order.Order
	parent []int32
	below  []int32 // the number of rows below each group
}

func newGroupTree(g *graph.Graph, groups order.Order, m *task.Monitor) (*groupTree, error) {
	c := newClimb(g, groups)
	if err := c.run(m); err != nil {
		return nil, err
	}
	t := &groupTree{Order: groups, parent: make([]int32, len(c.groups)), below: make([]int32, len(c.groups))}
	for s, group := range c.groups {
		t.parent[s], t.below[s] = group.parent, int32(group.next)
	}
	if slices.Index(t.parent, none) < len(t.parent)-1 {
		return nil, errDisconnected
	}
	return t, nil
}

func (t *groupTree) width(s int) int32 { return t.First[s+1] - t.First[s] }

func (t *groupTree) tally() order.Tally {
	var tally order.Tally
	for s, below := range t.below {
		tally.Add(int(t.width(s)), int(below))
	}
	return tally
}

// amalgamate joins groups to their parents where storing some zeros is cheaper
// than scattering an update. It returns the highest group of each group's
// block, and for those the block's width.
func (t *groupTree) amalgamate() (top, width []int32) {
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

// worthJoining compares the multiplications that a group gains, when the rows
// below it grow to a block's height, with the cost of a scattered update.
func worthJoining(width, below, height int32) bool {
	w, b, h := int64(width), int64(below), int64(height)
	return (h-b)*(h+b+w) <= (2*b*b+4*b)/w
}

// layOut numbers the columns so that each block is contiguous and follows its
// descendants, which keeps the numeric work within the cache.
func (t *groupTree) layOut() pattern {
	top, width := t.amalgamate()
	n := int32(len(t.Nodes))
	subtree := slices.Clone(width) // columns in a block and its descendants
	for s, parent := range t.parent {
		if top[s] == int32(s) && parent != none {
			subtree[top[parent]] += subtree[s]
		}
	}
	// Columns are handed out from the right: to a block's own groups from
	// ownEnd, and to its children's subtrees from childEnd.
	ownEnd, childEnd := make([]int32, len(top)), make([]int32, len(top))
	nodes := make([]int32, n)
	heights := make([]int32, n) // of the block that begins at each column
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
