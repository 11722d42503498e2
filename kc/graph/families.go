package graph

// pairs collects the edges of an unweighted graph.
type pairs struct{ from, to []int32 }

func (p *pairs) add(u, v int) {
	p.from, p.to = append(p.from, int32(u)), append(p.to, int32(v))
}

// path joins the nodes first to last in a row.
func (p *pairs) path(first, last int) {
	for u := first; u < last; u++ {
		p.add(u, u+1)
	}
}

// clique joins every two of the size nodes that start at first.
func (p *pairs) clique(first, size int) {
	for u := first; u < first+size; u++ {
		for v := first; v < u; v++ {
			p.add(v, u)
		}
	}
}

// graph panics where make would: on a size that is negative or out of range.
func (p *pairs) graph(n int) *Graph {
	g, err := FromArrays(n, p.from, p.to, nil)
	if err != nil {
		panic("graph: " + err.Error())
	}
	return g
}

// Path returns n nodes in a row. Its Kemeny constant is (2n² − 4n + 3)/6.
// Like every generator, it panics if a size is negative.
func Path(n int) *Graph {
	var p pairs
	p.path(0, n-1)
	return p.graph(n)
}

// Cycle returns n nodes in a ring. For n ≥ 3 its Kemeny constant is (n² − 1)/6.
func Cycle(n int) *Graph {
	var p pairs
	p.path(0, n-1)
	if n > 2 {
		p.add(n-1, 0)
	}
	return p.graph(n)
}

// Star returns node 0 joined to n − 1 leaves. Its Kemeny constant is n − 3/2.
func Star(n int) *Graph {
	var p pairs
	for v := 1; v < n; v++ {
		p.add(0, v)
	}
	return p.graph(n)
}

// Complete returns n nodes, every two of them joined. Its Kemeny constant,
// (n − 1)²/n, is the lowest of any graph on n nodes.
func Complete(n int) *Graph {
	var p pairs
	p.clique(0, n)
	return p.graph(n)
}

// Grid returns a lattice, numbered row by row.
func Grid(rows, columns int) *Graph {
	var p pairs
	for row := range rows {
		p.path(row*columns, (row+1)*columns-1)
	}
	for u := range (rows - 1) * columns {
		p.add(u, u+columns)
	}
	return p.graph(rows * columns)
}

// Barbell returns two cliques of the given size, joined by a path through bar
// more nodes. With a bar of 0, one edge joins them.
func Barbell(clique, bar int) *Graph {
	var p pairs
	p.clique(0, clique)
	p.clique(clique+bar, clique)
	p.path(max(clique-1, 0), min(clique+bar, 2*clique+bar-1))
	return p.graph(2*clique + bar)
}

// Lollipop returns a clique with a path of stick more nodes hanging from it.
func Lollipop(clique, stick int) *Graph {
	var p pairs
	p.clique(0, clique)
	p.path(max(clique-1, 0), clique+stick-1)
	return p.graph(clique + stick)
}
