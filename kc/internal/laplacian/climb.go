package laplacian

import (
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/laplacian/order"
	"github.com/twoforest/twoforest/kc/internal/task"
)

// climb finds the rows below each group of an order, ascending. A row lies
// below the groups of its earlier neighbours, and below their ancestors up to
// its own group. The first row below a group names its parent.
type climb struct {
	graph   *graph.Graph
	nodes   []int32
	groupOf []int32 // by node
	groups  []climbed
	rows    []int32 // where to list the rows; nil only to count them
}

type climbed struct {
	parent  int32
	lastRow int32 // 0 at first: row 0 lies below no group
	next    int   // the place in rows for the next one
}

func newClimb(g *graph.Graph, o order.Order) *climb {
	c := &climb{graph: g, nodes: o.Nodes, groupOf: make([]int32, g.Nodes()), groups: make([]climbed, len(o.First)-1)}
	for s := range c.groups {
		c.groups[s].parent = none
		for _, u := range o.Nodes[o.First[s]:o.First[s+1]] {
			c.groupOf[u] = int32(s)
		}
	}
	return c
}

func (c *climb) run(m *task.Monitor) error {
	for row := int32(0); int(row) < len(c.nodes); row = c.some(row) {
		if err := m.Report(0); err != nil {
			return err
		}
	}
	return nil
}

// some does about a millisecond's rows from the given one, and returns the next.
func (c *climb) some(row int32) int32 {
	offsets, targets, _ := c.graph.Adjacency()
	groups, groupOf := c.groups, c.groupOf
	for steps := 0; int(row) < len(c.nodes) && steps < task.WorkPerPoll/task.WorkPerLookup; row++ {
		u := c.nodes[row]
		own := groupOf[u]
		for _, v := range targets[offsets[u]:offsets[u+1]] {
			for s := groupOf[v]; s < own && groups[s].lastRow != row; steps++ {
				group := &groups[s]
				if c.rows != nil {
					c.rows[group.next] = row
				}
				if group.parent == none {
					group.parent = own
				}
				group.lastRow, s = row, group.parent
				group.next++
			}
			steps++
		}
	}
	return row
}
