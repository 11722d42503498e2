package order

import (
	"cmp"
	"math"
	"slices"

	"github.com/twoforest/twoforest/kc/graph"
)

const none = -1

// vertex is a node until it is eliminated, and from then on the clique that
// its elimination made. It fills half a cache line.
type vertex struct {
	// A node's list is links[start:][:length]: first the cliques that hold it,
	// then the neighbours it has by edges. A clique's is members[start:][:length].
	start, length, cliques int32

	// size counts the nodes that this one stands for. It is 0 once the node is
	// gone, and negated while the node is in the newest clique.
	size int32

	// degree bounds the total size of a node's neighbours. For a clique it is
	// the total size of the members.
	degree int32

	// mark is 0 for a clique that a later one has absorbed. Otherwise it is
	// below the stamp, unless the current step has set it.
	mark int32

	// next and previous link the nodes of one degree. In the newest clique,
	// next links the nodes of one hash, and previous is that hash.
	next, previous int32
}

// quotient is the graph that remains after some eliminations.
type quotient struct {
	vertices []vertex
	links    []int32
	members  []int32
	ring     []int32 // the nodes that one node stands for form a cycle
	byDegree []int32 // heads of the lists by degree
	byHash   []int32 // heads of the lists by hash; all none between steps
	floor    int32   // no list below this degree holds a node
	stamp    int32
	widest   int32 // the largest degree of a clique so far
	root     int32 // counts in degrees, but is never eliminated or merged
	hubs     []int32
	tally    Tally
}

func newQuotient(g *graph.Graph, root int32) *quotient {
	n := g.Nodes()
	offsets, targets, _ := g.Adjacency()
	q := &quotient{
		vertices: make([]vertex, n),
		links:    slices.Clone(targets),
		members:  make([]int32, 0, n+len(targets)),
		ring:     make([]int32, n),
		byDegree: slices.Repeat([]int32{none}, n+1),
		byHash:   slices.Repeat([]int32{none}, 2*n),
		stamp:    2,
		root:     root,
		tally:    Tally{Left: n},
	}
	for u := range q.vertices {
		length := offsets[u+1] - offsets[u]
		q.vertices[u] = vertex{start: offsets[u], length: length, size: 1, degree: length, mark: 1}
		q.ring[u] = int32(u)
	}
	q.setHubsAside(g)
	for u := range int32(n) {
		if q.vertices[u].size > 0 {
			q.enqueue(u)
		}
	}
	return q
}

// setHubsAside takes out the nodes of very high degree, to be eliminated last.
// Each step beside a node reads its whole list, so a hub would cost the square
// of its degree. Above 10·√n a node is always a hub. Up to √n more go with
// those, while the squares add up to more than stepsPerArc for each arc.
func (q *quotient) setHubsAside(g *graph.Graph) {
	const stepsPerArc = 160
	scale := math.Sqrt(float64(g.Nodes()))
	var candidates []int32
	excess := -stepsPerArc * int64(len(q.links))
	for u, v := range q.vertices {
		excess += int64(v.length) * int64(v.length)
		if v.length > stepsPerArc {
			candidates = append(candidates, int32(u))
		}
	}
	slices.SortStableFunc(candidates, func(u, v int32) int { return cmp.Compare(q.vertices[v].length, q.vertices[u].length) })
	for i, u := range candidates {
		length := int64(q.vertices[u].length)
		if float64(length) <= 10*scale && (excess <= 0 || float64(i) >= scale) {
			break
		}
		excess -= length * length
		q.vertices[u].size = 0
		for _, v := range g.Neighbors(u) {
			q.vertices[v].degree--
		}
		if u != q.root {
			q.hubs = append(q.hubs, u)
		}
	}
	slices.Reverse(q.hubs)
}

// lowest takes a node of least degree from its list, or returns none.
func (q *quotient) lowest() int32 {
	for ; int(q.floor) < len(q.byDegree); q.floor++ {
		if u := q.byDegree[q.floor]; u != none {
			q.dequeue(u)
			return u
		}
	}
	return none
}

func (q *quotient) enqueue(u int32) {
	if u == q.root {
		return
	}
	v := &q.vertices[u]
	v.next, v.previous = q.byDegree[v.degree], none
	if v.next != none {
		q.vertices[v.next].previous = u
	}
	q.byDegree[v.degree] = u
	q.floor = min(q.floor, v.degree)
}

func (q *quotient) dequeue(u int32) {
	if u == q.root {
		return
	}
	v := &q.vertices[u]
	if v.next != none {
		q.vertices[v.next].previous = v.previous
	}
	if v.previous != none {
		q.vertices[v.previous].next = v.next
	} else {
		q.byDegree[v.degree] = v.next
	}
}

// advance moves the stamp past every mark set so far, and leaves room for the
// marks of one step.
func (q *quotient) advance(by int32) {
	if int64(q.stamp)+int64(by)+int64(len(q.vertices)) < math.MaxInt32 {
		q.stamp += by
		return
	}
	for u := range q.vertices {
		q.vertices[u].mark = min(q.vertices[u].mark, 1)
	}
	q.stamp = 2
}

// merge makes u stand for v as well.
func (q *quotient) merge(u, v int32) {
	q.vertices[u].size += q.vertices[v].size
	q.vertices[v].size = 0
	q.ring[u], q.ring[v] = q.ring[v], q.ring[u]
}
