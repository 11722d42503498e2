package approximate

import "github.com/twoforest/twoforest/kc/internal/kernel"

// newLines returns a triangle's lines, with room for so many entries. Until they are
// finished, they are in the order of elimination, and their entries are nodes.
func (e *elimination) newLines(entries int) *kernel.Sparse {
	return &kernel.Sparse{Start: make([]int32, 1, len(e.lists)+1), Index: make([]int32, 0, entries), Values: make([]float64, 0, entries)}
}

// addLine adds that of the node which is being eliminated.
func addLine(lines *kernel.Sparse, links []link, pivot float64) {
	for _, l := range links {
		lines.Index, lines.Values = append(lines.Index, l.node()), append(lines.Values, l.weight/pivot)
	}
	lines.Start = append(lines.Start, int32(len(lines.Index)))
}

// finish puts the lines in the order of [elimination.sweep], and returns the nodes and the pivots in that order.
func (e *elimination) finish(triangles ...*kernel.Sparse) (nodes []int32, pivots []float64) {
	e.lists = nil
	nodes, numbers := e.sweep(triangles), make([]int32, len(e.nodes))
	for k, u := range nodes {
		numbers[u] = int32(k)
	}
	others := nodes[:len(nodes)-1]
	for _, u := range others {
		pivots = append(pivots, e.pivots[e.places[u]])
	}
	for _, lines := range triangles {
		sorted := kernel.Sparse{Start: make([]int32, 1, len(nodes)+1), Index: make([]int32, 0, len(lines.Index)), Values: make([]float64, 0, len(lines.Index))}
		for _, u := range others {
			entries, values := lines.Line(int(e.places[u]))
			for _, v := range entries {
				sorted.Index = append(sorted.Index, numbers[v])
			}
			sorted.Values, sorted.Start = append(sorted.Values, values...), append(sorted.Start, int32(len(sorted.Index)))
		}
		sorted.Start = append(sorted.Start, int32(len(sorted.Index))) // The root's line is empty.
		*lines = sorted
	}
	return nodes, pivots
}

// sweep orders the nodes by their numbers, as nearly as it can with each still before the entries of its lines,
// and the root last. The order of elimination crosses the graph once for each degree. This crosses it once
// in all, so a substitution finds its entries in the cache wherever neighbours have near numbers.
func (e *elimination) sweep(triangles []*kernel.Sparse) []int32 {
	root := e.nodes[len(e.nodes)-1]
	order, awaited := make([]int32, 0, len(e.nodes)), make([]int32, len(e.nodes))
	for _, lines := range triangles {
		for _, v := range lines.Index {
			awaited[v]++
		}
	}
	awaited[root]++
	for next := range int32(len(e.nodes)) {
		first := len(order)
		if awaited[next] == 0 {
			order = append(order, next)
		}
		for i := first; i < len(order); i++ {
			for _, lines := range triangles {
				entries, _ := lines.Line(int(e.places[order[i]]))
				for _, v := range entries {
					awaited[v]--
					if awaited[v] == 0 && v < next {
						order = append(order, v)
					}
				}
			}
		}
	}
	return append(order, root)
}
