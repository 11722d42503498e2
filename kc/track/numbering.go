package track

import "github.com/twoforest/twoforest/kc/internal/network"

// numbering gives the nodes of one component numbers from 0, in the order in which
// they came.
type numbering struct {
	slots []int32 // by the graph's own numbers: the number here plus 1, or 0 for none
	count int
}

func newNumbering(nodes []int32) numbering {
	n := numbering{slots: make([]int32, nodes[len(nodes)-1]+1)}
	for _, u := range nodes {
		n.of(u)
	}
	return n
}

// of returns the number of a node. One that has none yet gets the next.
func (n *numbering) of(u int32) int32 {
	n.slots = append(n.slots, make([]int32, max(0, int(u)+1-len(n.slots)))...)
	if n.slots[u] == 0 {
		n.count++
		n.slots[u] = int32(n.count)
	}
	return n.slots[u] - 1
}

func (n *numbering) change(c network.Change) network.Change {
	c.U, c.V = n.of(c.U), n.of(c.V)
	return c
}
