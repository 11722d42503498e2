package factor

import (
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/laplacian/order"
	"github.com/twoforest/twoforest/kc/internal/task"
)

// pattern says where the entries of a factor lie. Rows and columns are
// numbered in the order of elimination. Consecutive columns form a supernode,
// which has one list of rows: its own columns, and then the rows below them. A column
// has an entry for each row that follows its own in that list, and a matrix on
// the pattern is one array of those entries, column after column.
type pattern struct {
	nodes    []int32 // the node of each column
	columnOf []int32 // the column of each node
	start    []int   // column k is entries[start[k]:start[k+1]]

	first       []int32 // supernode s is the columns first[s] to first[s+1]−1
	supernodeOf []int32
	rowStart    []int // supernode s has the rows rows[rowStart[s]:rowStart[s+1]]
	rows        []int32

	stored, listed int64   // the number of entries, and the length of rows
	tallest        int     // the most rows of any supernode
	effort         float64 // Σ columnEffort
}

// newPattern takes the number of rows of the supernode that begins at each column,
// or 0 where none does. It leaves the rows to listRows.
func newPattern(nodes, heights []int32) pattern {
	n := len(nodes)
	supernodes := 0
	for _, height := range heights {
		supernodes += int(min(height, 1))
	}
	p := pattern{
		nodes: nodes, columnOf: make([]int32, n), start: make([]int, n+1), supernodeOf: make([]int32, n),
		first: make([]int32, 0, supernodes+1), rowStart: make([]int, 1, supernodes+1),
	}
	entries := 0
	for k, height := range heights {
		if height > 0 {
			entries = int(height)
			p.tallest = max(p.tallest, entries)
			p.listed += int64(height)
			p.first, p.rowStart = append(p.first, int32(k)), append(p.rowStart, int(p.listed))
		}
		entries--
		p.stored += int64(entries)
		p.effort += columnEffort(entries)
		p.columnOf[nodes[k]], p.supernodeOf[k], p.start[k+1] = int32(k), int32(len(p.first)-1), int(p.stored)
	}
	p.first = append(p.first, int32(n))
	return p
}

// columnEffort is roughly the time of a column, in multiplications.
func columnEffort(entries int) float64 {
	c := float64(entries)
	return float64(c*c) + 4*task.WorkPerLookup
}

func (p *pattern) listRows(g *graph.Graph, m *task.Monitor) error {
	p.rows = make([]int32, p.listed)
	r := newRowSubtrees(g, order.Order{Nodes: p.nodes, First: p.first})
	r.rows = p.rows
	for s := range r.supernodes {
		next := p.rowStart[s]
		for k := p.first[s]; k < p.first[s+1]; k++ {
			p.rows[next] = k
			next++
		}
		r.supernodes[s].next = next
	}
	return r.run(m)
}

// rowsFrom returns k and the rows of its entries.
func (p *pattern) rowsFrom(k int32) []int32 {
	s := p.supernodeOf[k]
	return p.rows[p.rowStart[s]+int(k-p.first[s]) : p.rowStart[s+1]]
}

// column returns the entries of column k in a matrix on the pattern.
func (p *pattern) column(entries []float64, k int32) []float64 {
	return entries[p.start[k]:p.start[k+1]]
}

// index returns where the entry for two columns lies. It must be on the
// pattern, as the entry for an edge is.
func (p *pattern) index(i, k int32) int {
	i, k = max(i, k), min(i, k)
	return p.start[k] + seek(p.rowsFrom(k), 0, i) - 1
}

// seek returns the position of a row in an ascending list that holds it at or
// after the given position.
func seek(rows []int32, from int, row int32) int {
	// Rows differ by at least 1, so this is the last possible place, and where
	// the list has no gaps it is the right one.
	high := min(from+int(row-rows[from]), len(rows)-1)
	for rows[high] != row {
		if middle := (from + high) >> 1; rows[middle] < row {
			from = middle + 1
		} else {
			high = middle
		}
	}
	return high
}
