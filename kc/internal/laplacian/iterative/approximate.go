package iterative

import (
	"cmp"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
	"github.com/twoforest/twoforest/kc/internal/task"
)

const none = -1

// approximateFactor is an LDLᵀ factorisation that is close to the Laplacian's, with
// few more entries than the graph has edges. Columns are in the order of elimination.
type approximateFactor struct {
	nodes   []int32       // the node of each column
	pivots  []float64     // by column; the root, which is last, has none
	columns kernel.Sparse // the negated entries of L, their rows in no order
}

// solve sets x to the factor's G·b, by forward and back substitution in y.
func (f *approximateFactor) solve(b, x, y []float64, m *task.Monitor) error {
	for k, u := range f.nodes {
		y[k] = b[u]
	}
	for k := range f.pivots {
		rows, multipliers := f.column(k)
		if current := y[k]; current != 0 {
			for i, multiplier := range multipliers {
				y[rows[i]] += float64(multiplier * current)
			}
		}
		if err := m.Advance(float64(4*len(rows) + task.WorkPerLookup)); err != nil {
			return err
		}
	}
	y[len(f.pivots)] = 0
	for k, pivot := range slices.Backward(f.pivots) {
		rows, multipliers := f.column(k)
		var sum float64
		for i, multiplier := range multipliers {
			sum += float64(multiplier * y[rows[i]])
		}
		y[k] = y[k]/pivot + sum
		if err := m.Advance(float64(4*len(rows) + task.WorkPerLookup)); err != nil {
			return err
		}
	}
	for k, u := range f.nodes {
		x[u] = y[k]
	}
	return m.Context().Err()
}

func (f *approximateFactor) column(k int) (rows []int32, multipliers []float64) {
	from, to := f.columns.Start[k], f.columns.Start[k+1]
	return f.columns.Index[from:to], f.columns.Values[from:to]
}

// link is an edge, in a list at the end that is eliminated first.
type link struct {
	row, next int32
	weight    float64
}

// sparseElimination factors a graph approximately (Kyng and Sachdeva,
// "Approximate Gaussian Elimination for Laplacians", 2016).
// Where exact elimination joins all of a node's neighbours, it joins them by a
// random tree that has the same weights on average. So the graph never gains
// an edge, and yet the factor is close enough that conjugate gradients need a
// few dozen rounds, even with long chains or weights far apart.
type sparseElimination struct {
	random *rand.Rand
	links  []link
	heads  []int32 // by column
	slots  []int32 // by row: where it is in column, if it is

	column []link    // next is the link's own index, which a new edge may reuse
	tails  []float64 // tails[i] is the weight of column[i:]
}

func newApproximateFactor(g *graph.Graph, m *task.Monitor) (*approximateFactor, error) {
	n := g.Nodes()
	e := sparseElimination{
		random: rand.New(rand.NewPCG(1, 1)),
		links:  make([]link, 0, g.Edges()),
		heads:  slices.Repeat([]int32{none}, n),
		slots:  make([]int32, n),
	}
	nodes := e.byDegree(g)
	columnOf := make([]int32, n)
	for k, u := range nodes {
		columnOf[u] = int32(k)
	}
	for edge := range g.All() {
		if edge.U != edge.V {
			e.links = append(e.links, link{})
			e.connect(int32(len(e.links)-1), columnOf[edge.U], columnOf[edge.V], edge.Weight)
		}
		if err := m.Advance(task.WorkPerLookup); err != nil {
			return nil, err
		}
	}
	columns := kernel.Sparse{Start: make([]int32, n+1), Index: make([]int32, 0, 2*len(e.links)), Values: make([]float64, 0, 2*len(e.links))}
	f := &approximateFactor{nodes: nodes, pivots: make([]float64, n-1)}
	for k := range f.pivots {
		f.pivots[k] = e.take(k)
		if len(e.column) == 0 {
			return nil, laplacian.ErrDisconnected
		} else if f.pivots[k] < laplacian.SmallestPivot {
			return nil, laplacian.ErrRange
		}
		for _, l := range e.column {
			columns.Index, columns.Values = append(columns.Index, l.row), append(columns.Values, l.weight/f.pivots[k])
		}
		if len(columns.Index) > math.MaxInt32 {
			return nil, errors.New("the graph has too many edges for conjugate gradients: use the cut method")
		}
		columns.Start[k+1] = int32(len(columns.Index))
		e.joinByTree()
		if err := m.Advance(float64(16 * task.WorkPerLookup * len(e.column))); err != nil {
			return nil, err
		}
	}
	columns.Start[n] = columns.Start[n-1]
	f.columns = columns
	return f, nil
}

// byDegree lists the nodes by rising number of neighbours, with ties shuffled
// and the root last.
func (e *sparseElimination) byDegree(g *graph.Graph) []int32 {
	n, root := g.Nodes(), laplacian.Root(g)
	rank := func(u int) int {
		if int32(u) == root {
			return n
		}
		return len(g.Neighbors(int32(u)))
	}
	next := make([]int32, n+2)
	for u := range n {
		next[rank(u)+1]++
	}
	for r := range n {
		next[r+1] += next[r]
	}
	nodes := make([]int32, n)
	for _, u := range e.random.Perm(n) {
		nodes[next[rank(u)]] = int32(u)
		next[rank(u)]++
	}
	return nodes
}

func (e *sparseElimination) connect(index, i, j int32, weight float64) {
	i, j = min(i, j), max(i, j)
	e.links[index], e.heads[i] = link{j, e.heads[i], weight}, index
}

// take lists the edges of column k by rising weight, with repeats merged, and
// returns their sum.
func (e *sparseElimination) take(k int) float64 {
	e.column = e.column[:0]
	for index := e.heads[k]; index != none; index = e.links[index].next {
		l := e.links[index]
		if slot := int(e.slots[l.row]); slot < len(e.column) && e.column[slot].row == l.row {
			e.column[slot].weight += l.weight
		} else {
			e.slots[l.row], e.column = int32(len(e.column)), append(e.column, link{l.row, index, l.weight})
		}
	}
	slices.SortFunc(e.column, func(a, b link) int { return cmp.Compare(a.weight, b.weight) })
	e.tails = slices.Grow(e.tails[:0], len(e.column)+1)[:len(e.column)+1]
	e.tails[len(e.column)] = 0
	for i, l := range slices.Backward(e.column) {
		e.tails[i] = e.tails[i+1] + l.weight
	}
	return e.tails[0]
}

// joinByTree ties each neighbour to one heavier, drawn by weight, as strongly
// as exact elimination would tie it to all the heavier ones.
func (e *sparseElimination) joinByTree() {
	for i, l := range e.column[:len(e.column)-1] {
		heavier := e.tails[i+1:]
		draw := e.random.Float64() * heavier[0]
		j := sort.Search(len(heavier)-2, func(j int) bool { return heavier[j+1] <= draw })
		e.connect(l.next, l.row, e.column[i+1+j].row, l.weight*(heavier[0]/e.tails[0]))
	}
}
