package tree

import (
	"container/heap"

	"github.com/twoforest/twoforest/kc/graph"
)

// Shortest returns a tree of shortest paths to the root, an edge's length being
// 1/weight. Without weights that is the breadth-first tree.
func Shortest(g *graph.Graph, root int32) *Tree {
	if !g.Weighted() {
		return BreadthFirst(g, root)
	}
	offsets, targets, weights := g.Adjacency()
	t, size := rootedAt(g, root), int32(0)
	distance := make([]float64, g.Nodes())
	t.Position[root] = -1
	for frontier := (&nearestFirst{{root, 0}}); frontier.Len() > 0; {
		u := heap.Pop(frontier).(reached).node
		if t.Position[u] >= 0 {
			continue
		}
		t.Order[size], t.Position[u] = u, size
		size++
		for arc := offsets[u]; arc < offsets[u+1]; arc++ {
			v, through := targets[arc], distance[u]+1/weights[arc]
			if t.Position[v] < 0 && (distance[v] == 0 || through < distance[v]) {
				t.Parent[v], distance[v] = u, through
				heap.Push(frontier, reached{v, through})
			}
		}
	}
	return t
}

// BreadthFirst returns the tree of a breadth-first search, in the order of the
// search. It ignores weights.
func BreadthFirst(g *graph.Graph, root int32) *Tree {
	offsets, targets, _ := g.Adjacency()
	t, size, seen := rootedAt(g, root), int32(1), newNodeSet(g, root)
	var batch [64]struct{ first, end int32 }
	var rows []int32
	for done := int32(0); done < size && int(size) < len(t.Order); {
		nodes := t.Order[done:min(size, done+int32(len(batch)))]
		for i, u := range nodes { // Fetched together, the rows' cache misses overlap.
			batch[i].first, batch[i].end = offsets[u], offsets[u+1]
		}
		rows = rows[:0]
		for i := range nodes {
			rows = append(rows, targets[batch[i].first:batch[i].end]...)
		}
		rest := rows
		for i, u := range nodes {
			row := rest[:batch[i].end-batch[i].first]
			rest = rest[len(row):]
			for _, v := range row {
				if seen.add(v) {
					t.Parent[v], t.Order[size], t.Position[v] = u, v, size
					size++
				}
			}
		}
		done += int32(len(nodes))
	}
	return t
}

// nodeSet has a bit for each node. Unlike a tree's Position, it fits in the cache.
type nodeSet []uint64

func newNodeSet(g *graph.Graph, first int32) nodeSet {
	s := make(nodeSet, g.Nodes()/64+1)
	s.add(first)
	return s
}

// add reports whether u is new.
func (s nodeSet) add(u int32) bool {
	word, bit := &s[u>>6], uint64(1)<<(u&63)
	if *word&bit != 0 {
		return false
	}
	*word |= bit
	return true
}

// DepthFirst returns the tree of a depth-first search, in the order of the search.
func DepthFirst(g *graph.Graph, root int32) *Tree {
	offsets, targets, _ := g.Adjacency()
	t, size, seen := rootedAt(g, root), int32(1), newNodeSet(g, root)
	type arcs struct{ node, next, end int32 }
	path := append(make([]arcs, 0, g.Nodes()), arcs{root, offsets[root], offsets[root+1]})
	for len(path) > 0 && int(size) < len(t.Order) {
		top := &path[len(path)-1]
		next := top.next
		for next < top.end && !seen.add(targets[next]) {
			next++
		}
		if next == top.end {
			path = path[:len(path)-1]
			continue
		}
		v := targets[next]
		top.next, t.Parent[v], t.Order[size], t.Position[v] = next+1, top.node, v, size
		size++
		path = append(path, arcs{v, offsets[v], offsets[v+1]})
	}
	return t
}

// rootedAt returns a tree that holds only its root so far.
func rootedAt(g *graph.Graph, root int32) *Tree {
	t := newTree(g.Nodes())
	t.empty()
	t.Parent[root], t.Order[0], t.Position[root] = -1, root, 0
	return t
}

type reached struct {
	node     int32
	distance float64
}

type nearestFirst []reached

func (h *nearestFirst) Len() int           { return len(*h) }
func (h *nearestFirst) Less(i, j int) bool { return (*h)[i].distance < (*h)[j].distance }
func (h *nearestFirst) Swap(i, j int)      { (*h)[i], (*h)[j] = (*h)[j], (*h)[i] }
func (h *nearestFirst) Push(x any)         { *h = append(*h, x.(reached)) }

func (h *nearestFirst) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
