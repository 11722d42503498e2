package score

import (
	"math"
	"math/bits"

	"github.com/twoforest/twoforest/kc/internal/tree"
)

// ancestors finds lowest common ancestors in constant time and without a
// branch, after two passes over the tree (Schieber and Vishkin, 1988).
//
// Number the nodes in preorder from 1. A node's label is the number in its
// subtree with the most trailing zeros, and its level is that number's lowest
// bit. The nodes of one label form a path, and levels only grow towards the
// root. So the paths lie as in a complete binary tree, where the bits of two
// labels tell the level at which they meet.
type ancestors struct {
	marks []mark   // by node
	nodes []int32  // by number
	exits []uint32 // by path: the number of the node above it
}

type mark struct {
	number uint32
	label  uint32 // with one more bit above all the numbers
	levels uint32 // of the node and all its ancestors
}

func newAncestors(n int) ancestors {
	return ancestors{make([]mark, n), make([]int32, n+1), make([]uint32, 2*highest(uint32(n)))}
}

func (a ancestors) index(t *tree.Tree) {
	marks, exits, order, parent := a.marks, a.exits, t.Order, t.Parent
	// At first, levels counts a node's descendants, and number those of its
	// parent that come before it.
	clear(marks)
	for i := len(order) - 1; i > 0; i-- {
		here, above := &marks[order[i]], &marks[parent[order[i]]]
		here.number = above.levels
		above.levels += here.levels + 1
	}
	top := highest(uint32(len(order)))
	marks[t.Root()] = mark{1, top | top<<1, top}
	for _, v := range order[1:] {
		here, above := &marks[v], &marks[parent[v]]
		before := above.number + here.number
		last := before + 1 + here.levels
		level := highest(before ^ last)
		label := last&-level | top<<1
		*here = mark{before + 1, label, above.levels | level}
		exits[path(label, level)&-one(label != above.label)] = above.number
	}
	// Path 0 stands for none, and took the writes of nodes that start no path.
	exits[0] = math.MaxUint32
	for v, m := range marks {
		a.nodes[m.number] = int32(v)
	}
}

type pair struct{ a, b int32 }

// batchSize is the most pairs that find takes.
const batchSize = 256

// find sets found[i] to the lowest common ancestor of pairs[i]. The
// scattered reads have loops of their own, in which cache misses overlap.
func (a ancestors) find(pairs []pair, found []int32) {
	marks, exits := a.marks, a.exits
	pairs = pairs[:len(found)]
	var others [batchSize]mark
	for i, p := range pairs {
		others[uint8(i)] = marks[p.b]
	}
	var climbed [batchSize][2]uint32
	for i, p := range pairs {
		x, y := marks[p.a], others[uint8(i)]
		shared := x.levels & y.levels & -highest(x.label^y.label|1)
		below := ^shared & (shared - 1) // the level of the path where they meet
		climbed[uint8(i)] = [2]uint32{path(x.label, x.levels&below), path(y.label, y.levels&below)}
		found[i] = int32(min(x.number, y.number))
	}
	// Each node is on that path, or arrives by the exit of the last path that it
	// climbs. The higher of the two is the ancestor.
	for i, number := range found {
		found[i] = int32(min(uint32(number), exits[climbed[uint8(i)][0]], exits[climbed[uint8(i)][1]]))
	}
	for i, number := range found {
		found[i] = a.nodes[number]
	}
}

// path returns the path above a label at the highest of the levels, or 0 if there
// are none. Paths are numbered as in a heap, so the busy ones share cache lines.
func path(label, levels uint32) uint32 {
	return uint32(uint64(label>>1) >> ((bits.Len32(levels) - 1) & 63))
}

// highest returns the highest bit of x, or 0.
func highest(x uint32) uint32 { return uint32(uint64(1) << ((bits.Len32(x) - 1) & 63)) }
