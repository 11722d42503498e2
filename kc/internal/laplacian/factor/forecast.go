package factor

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/laplacian/order"
	"github.com/twoforest/twoforest/kc/internal/task"
)

const (
	// workPerStep is the time of a step of the order, in units of Σ c².
	workPerStep = 16

	// freeSteps, for each node and edge, are more than an order takes on a road
	// network or a mesh. Only steps beyond them count against the limit.
	freeSteps = 64
)

// checkOrder tells from an unfinished order that it will pass the limits.
func (l Limits) checkOrder(t order.Tally, g *graph.Graph) error {
	// The newest clique must still be eliminated.
	sure := t
	sure.Add(t.Degree, 0)
	// Every node left has about as many neighbours, and does no better than in
	// a clique of its own.
	degree := float64(t.Degree)
	likely := t.Work + float64(t.Left)*degree*degree/3
	effort := workPerStep * float64(t.Steps-freeSteps*int64(g.Nodes()+g.Edges()))
	return l.check(max(sure.Work, likely, effort), 8*sure.Entries)
}

// Each cluster of checkExpansion stands for so many columns of the factor. The
// first figure is below nearly all seen, and the second a low one for large graphs.
const (
	leastSlack = 8
	usualSlack = 24
)

// hastySize is the nodes and edges from which ordering a social network, only to
// find it too dear, takes over a tenth of a second.
const hastySize = 150_000

// checkExpansion tells from at most one pass over a large graph that it has no
// small separators, as a social network has none. Its order would take seconds
// to find that out.
//
// It shrinks connected clusters to single nodes, and counts what eliminating those
// would cost even with no fill. The graph's own factor has more columns, and
// longer ones, by about one factor, so the forecast takes that factor's cube.
func (l Limits) checkExpansion(g *graph.Graph, m *task.Monitor) error {
	const leastClusterSize, mostClusters = 32, 1 << 13
	edges, slack := g.Edges(), float64(leastSlack)
	if l.Hasty && g.Nodes()+edges >= hastySize {
		slack = usualSlack
	}
	clusters := min(int(math.Sqrt(float64(edges))), g.Nodes()/leastClusterSize, mostClusters)
	if clique := slack * float64(clusters); edges < 2*g.Nodes() || clique*clique*clique/3 <= l.Work {
		return nil
	}
	// The count rises as the clusters grow, and may pass the limit early.
	c := newClustering(g, clusters)
	for arcs := edges / 8; c.grown < len(c.queue); arcs *= 2 {
		if err := c.grow(arcs, m); err != nil {
			return err
		}
		if err := l.check(slack*slack*slack*peelingWork(c.touches), 0); err != nil {
			return err
		}
	}
	return nil
}

// clustering grows clusters of bounded size from random nodes, breadth-first.
type clustering struct {
	graph     *graph.Graph
	clusterOf []int32
	queue     []int32
	grown     int        // how many nodes of the queue have had their turn
	room      []int      // by cluster: how many more nodes it may take
	touches   [][]uint64 // by cluster: the others that it touches, as bits
}

func newClustering(g *graph.Graph, clusters int) *clustering {
	n := g.Nodes()
	c := &clustering{
		graph: g, clusterOf: slices.Repeat([]int32{none}, n), queue: make([]int32, 0, n),
		room: slices.Repeat([]int{n / clusters}, clusters), touches: make([][]uint64, clusters),
	}
	random := rand.New(rand.NewPCG(1, 1))
	for i, room := range c.room {
		seed := int32(i*room) + random.Int32N(int32(room))
		c.clusterOf[seed], c.queue, c.touches[i] = int32(i), append(c.queue, seed), make([]uint64, (clusters+63)/64)
	}
	return c
}

// grow follows about so many more arcs.
func (c *clustering) grow(arcs int, m *task.Monitor) error {
	for ; arcs > 0 && c.grown < len(c.queue); c.grown++ {
		own, neighbors := c.clusterOf[c.queue[c.grown]], c.graph.Neighbors(c.queue[c.grown])
		for _, v := range neighbors {
			if other := c.clusterOf[v]; other != none && other != own {
				c.touches[own][other>>6] |= 1 << (other & 63)
				c.touches[other][own>>6] |= 1 << (own & 63)
			} else if other == none && c.room[own] > 0 {
				c.clusterOf[v], c.queue = own, append(c.queue, v)
				c.room[own]--
			}
		}
		arcs -= len(neighbors)
		if err := m.Advance(float64(task.WorkPerLookup * len(neighbors))); err != nil {
			return err
		}
	}
	return nil
}

// peelingWork takes away the cluster that touches the fewest others, again and
// again, and returns the sum of the squares of those counts.
func peelingWork(touches [][]uint64) (work float64) {
	degrees := make([]int, len(touches))
	for c, set := range touches {
		for _, word := range set {
			degrees[c] += bits.OnesCount64(word)
		}
	}
	for range touches {
		least := slices.Index(degrees, slices.Min(degrees))
		work, degrees[least] = work+float64(degrees[least]*degrees[least]), math.MaxInt32
		for i, word := range touches[least] {
			for ; word != 0; word &= word - 1 {
				degrees[64*i+bits.TrailingZeros64(word)]--
			}
		}
	}
	return work
}
