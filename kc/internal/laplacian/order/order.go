// Package order chooses the order in which to eliminate the nodes of a graph,
// so that few new edges appear on the way.
//
// The method is that of Amestoy, Davis and Duff, "An Approximate Minimum Degree
// Ordering Algorithm" (1996), sections 3 and 4. Eliminating a node joins all its
// neighbours to each other. That clique, which the paper calls an element, is
// kept as a list, not as edges, and a node's degree is bounded from the sizes
// of the cliques that hold it, not counted. Twins are its indistinguishable
// nodes, and hubs are the dense rows that are left for last.
package order

import "github.com/twoforest/twoforest/kc/graph"

// Order lists the nodes in supernodes. The nodes of a supernode have the same
// neighbours when their turn comes, but for hubs.
type Order struct {
	Nodes []int32
	First []int32 // supernode s is Nodes[First[s]:First[s+1]]
}

// Tally says how far an order has come, and what it has cost.
type Tally struct {
	Left    int     // nodes still to be eliminated
	Degree  int     // neighbours of the supernode eliminated last
	Entries int64   // Σ c over the eliminated nodes, c being a node's neighbours in its turn
	Work    float64 // Σ c²
	Steps   int64   // list entries read: the effort of the order itself
}

// Add counts a supernode of the given size with the given number of neighbours.
func (t *Tally) Add(size, degree int) {
	t.Left -= size
	t.Degree = degree
	t.Entries += int64(size)*int64(degree) + int64(size)*int64(size-1)/2
	s, d := float64(size), float64(degree)
	t.Work += float64(s*d*(d+s-1)) + (s-1)*s*(s+s-1)/6
}

// stepsPerWatch is a millisecond or two of work.
const stepsPerWatch = 1 << 17

// MinimumDegree orders the nodes of g, with root last and in a supernode of its
// own. It calls watch every few milliseconds, and gives up with its error.
func MinimumDegree(g *graph.Graph, root int32, watch func(Tally) error) (Order, error) {
	q := newQuotient(g, root)
	order := Order{Nodes: make([]int32, 0, g.Nodes()), First: make([]int32, 1, g.Nodes()+1)}
	var watched int64
	for pivot := q.lowest(); pivot != none; pivot = q.lowest() {
		q.eliminate(pivot)
		order.add(pivot, q.ring)
		if q.tally.Steps-watched >= stepsPerWatch {
			watched = q.tally.Steps
			if err := watch(q.tally); err != nil {
				return Order{}, err
			}
		}
	}
	for _, hub := range q.hubs {
		order.add(hub, q.ring)
	}
	order.add(root, q.ring)
	return order, nil
}

// add appends the ring of nodes that u stands for, as one supernode.
func (o *Order) add(u int32, ring []int32) {
	o.Nodes = append(o.Nodes, u)
	for v := ring[u]; v != u; v = ring[v] {
		o.Nodes = append(o.Nodes, v)
	}
	o.First = append(o.First, int32(len(o.Nodes)))
}
