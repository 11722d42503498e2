package factor

import (
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/laplacian/order"
	"github.com/twoforest/twoforest/kc/internal/task"
)

// rowSubtrees finds the elimination tree of an order's supernodes, and the rows
// below each, ascending. Row i of a factor has its entries in the supernodes on
// the paths up that tree from i's earlier neighbours to i: its row subtree (Liu,
// "The Role of Elimination Trees in Sparse Factorization", 1990, section 3).
// The first row found below a supernode names its parent.
type rowSubtrees struct {
	graph       *graph.Graph
	nodes       []int32
	supernodeOf []int32 // by node
	supernodes  []treeNode
	rows        []int32 // where to list the rows; nil only to count them
}

type treeNode struct {
	parent  int32
	lastRow int32 // 0 at first: row 0 lies below no supernode
	next    int   // the place in rows for the next one
}

func newRowSubtrees(g *graph.Graph, o order.Order) *rowSubtrees {
	r := &rowSubtrees{graph: g, nodes: o.Nodes, supernodeOf: make([]int32, g.Nodes()), supernodes: make([]treeNode, len(o.First)-1)}
	for s := range r.supernodes {
		r.supernodes[s].parent = none
		for _, u := range o.Nodes[o.First[s]:o.First[s+1]] {
			r.supernodeOf[u] = int32(s)
		}
	}
	return r
}

func (r *rowSubtrees) run(m *task.Monitor) error {
	for row := int32(0); int(row) < len(r.nodes); row = r.traverse(row) {
		if err := m.Report(0); err != nil {
			return err
		}
	}
	return nil
}

// traverse does about a millisecond of rows, from the given one on, and returns the next.
func (r *rowSubtrees) traverse(row int32) int32 {
	offsets, targets, _ := r.graph.Adjacency()
	supernodes, supernodeOf := r.supernodes, r.supernodeOf
	for steps := 0; int(row) < len(r.nodes) && steps < task.WorkPerPoll/task.WorkPerLookup; row++ {
		u := r.nodes[row]
		own := supernodeOf[u]
		for _, v := range targets[offsets[u]:offsets[u+1]] {
			for s := supernodeOf[v]; s < own && supernodes[s].lastRow != row; steps++ {
				supernode := &supernodes[s]
				if r.rows != nil {
					r.rows[supernode.next] = row
				}
				if supernode.parent == none {
					supernode.parent = own
				}
				supernode.lastRow, s = row, supernode.parent
				supernode.next++
			}
			steps++
		}
	}
	return row
}
