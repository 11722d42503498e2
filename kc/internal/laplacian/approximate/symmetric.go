package approximate

import (
	"cmp"
	"slices"
	"sort"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
	"github.com/twoforest/twoforest/kc/internal/random"
	"github.com/twoforest/twoforest/kc/internal/task"
)

// mostHeavier is the most heavier neighbours to which one is joined exactly.
const mostHeavier = 3

// Symmetric factors a connected graph, as in Kyng and Sachdeva, "Approximate Gaussian Elimination for
// Laplacians" (2016). A node's neighbours are joined by a random tree, so the graph stays connected.
func Symmetric(m *task.Monitor, g *graph.Graph, source random.Source) (*laplacian.Triangle, error) {
	offsets, targets, weights := g.Adjacency()
	degrees := make([]int32, g.Nodes())
	for u := range degrees {
		degrees[u] = offsets[u+1] - offsets[u]
	}
	e := newElimination(m, source, degrees)
	for u, list := range e.lists {
		for arc := offsets[u]; arc < offsets[u+1]; arc++ {
			list = append(list, link{2 * targets[arc], 1})
			if weights != nil {
				list[len(list)-1].weight = weights[arc]
			}
		}
		e.lists[u] = list
	}
	columns := e.newLines(2 * len(targets))
	var tails []float64 // tails[i] is the weight of links[i:]
	err := e.run(laplacian.Root(g), func(_ int32, links []link) float64 {
		slices.SortFunc(links, func(a, b link) int { return cmp.Or(cmp.Compare(a.weight, b.weight), int(a.other-b.other)) })
		tails = slices.Grow(tails[:0], len(links)+1)[:len(links)+1]
		tails[len(links)] = 0
		for i, l := range slices.Backward(links) {
			tails[i] = tails[i+1] + l.weight
		}
		addLine(columns, links, tails[0])
		e.joinByTree(links, tails)
		return tails[0]
	})
	if err != nil {
		return nil, err
	}
	nodes, pivots := e.finish(columns)
	return laplacian.NewTriangle(nodes, *columns, pivots), nil
}

// joinByTree takes links by rising weight. It ties each neighbour to one heavier, drawn by weight, as
// strongly as exact elimination would tie it to all the heavier ones. The last few are joined exactly.
func (e *elimination) joinByTree(links []link, tails []float64) {
	join := func(a link, other int32, share float64) {
		weight := a.weight * (share / tails[0])
		e.add(a.node(), link{other, weight})
		e.add(other>>1, link{a.other, weight})
	}
	for i, l := range links {
		heavier := tails[i+1:]
		if len(heavier) <= mostHeavier {
			for _, other := range links[i+1:] {
				join(l, other.other, other.weight)
			}
			continue
		}
		draw := e.source.Float64() * heavier[0]
		j := sort.Search(len(heavier)-2, func(j int) bool { return heavier[j+1] <= draw })
		join(l, links[i+1+j].other, heavier[0])
	}
}
