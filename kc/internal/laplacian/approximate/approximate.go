// Package approximate factors the Laplacian of a graph or of a chain, roughly, with a few entries
// for each edge.
//
// Eliminating a node exactly joins all its neighbours to each other, which is what fills a factor.
// Here they are joined at random, by about as many edges as were removed, and with the right weights
// on average. Such a factor is a preconditioner for long chains, bottlenecks and weights that are far
// apart alike. Nodes go by least degree, and nothing is subtracted.
package approximate

import (
	"errors"
	"math"
	"slices"

	"github.com/twoforest/twoforest/kc/internal/laplacian"
	"github.com/twoforest/twoforest/kc/internal/random"
	"github.com/twoforest/twoforest/kc/internal/task"
)

// Phase is what a factorisation is called in reports of progress.
const Phase = "preparing the solver"

// These are about what a factorisation takes, for each edge or arc.
const (
	Work  = 8000
	Bytes = 200
)

// link is one end of an edge or an arc.
type link struct {
	other  int32 // twice the node at the far end, and 1 more if it is an arc that comes from there
	weight float64
}

func (l link) node() int32 { return l.other >> 1 }

// elimination is what is left of a graph. A node's list may have repeats, and links to
// nodes that have gone, until it is tidied.
type elimination struct {
	monitor *task.Monitor
	source  random.Source
	lists   [][]link
	slots   []int32 // by a link's other: its place in the list that is being tidied, if it is there

	nodes  []int32 // in the order of elimination
	places []int32 // of each node in that order, or −1 while it is left
	pivots []float64
}

// newElimination gives each list room for twice its first links.
func newElimination(m *task.Monitor, source random.Source, degrees []int32) *elimination {
	n, total := len(degrees), 0
	for _, degree := range degrees {
		total += 2 * int(degree)
	}
	e := &elimination{
		monitor: m, source: source, lists: make([][]link, n), slots: make([]int32, 2*n),
		nodes: make([]int32, 0, n), places: slices.Repeat([]int32{-1}, n), pivots: make([]float64, 0, n),
	}
	room := make([]link, total)
	for u, degree := range degrees {
		e.lists[u], room = room[:0:2*degree], room[2*degree:]
	}
	return e
}

func (e *elimination) add(u int32, l link) {
	list := e.lists[u]
	if len(list) == cap(list) {
		list = e.tidy(u)
		list = slices.Grow(list, len(list)/2)
	}
	e.lists[u] = append(list, l)
}

// tidy merges the repeats in a node's list, and drops the links to nodes that have gone.
func (e *elimination) tidy(u int32) []link {
	list, count := e.lists[u], int32(0)
	for _, l := range list {
		if e.places[l.node()] >= 0 {
			continue
		}
		if slot := e.slots[l.other]; slot < count && list[slot].other == l.other {
			list[slot].weight += l.weight
		} else {
			e.slots[l.other], list[count] = count, l
			count++
		}
	}
	e.lists[u] = list[:count]
	return list[:count]
}

// run eliminates every node but the root. eliminate takes a node's links, joins its
// neighbours, and returns its pivot.
//
// A node waits in the queue of the degree that it had when it was last looked at. If that has
// grown by the time that its turn comes, it waits again. So no degree is kept up to date.
func (e *elimination) run(root int32, eliminate func(u int32, links []link) (pivot float64)) error {
	var queues [][]int32
	wait := func(u int32, degree int) {
		queues = append(queues, make([][]int32, max(0, degree+1-len(queues)))...)
		queues[degree] = append(queues[degree], u)
	}
	for u, list := range e.lists {
		if int32(u) != root {
			wait(int32(u), len(list))
		}
	}
	for degree, entries := 0, 0; degree < len(queues); degree++ {
		for _, u := range queues[degree] {
			links := e.tidy(u)
			if len(links) > degree+degree/8 {
				wait(u, len(links))
				continue
			}
			e.places[u], e.nodes, e.lists[u] = int32(len(e.nodes)), append(e.nodes, u), nil
			pivot := eliminate(u, links)
			e.pivots, entries = append(e.pivots, pivot), entries+len(links)
			switch {
			case len(links) == 0:
				return laplacian.ErrDisconnected
			case !(pivot >= laplacian.SmallestPivot):
				return laplacian.ErrRange
			case entries > math.MaxInt32:
				return errors.New("there are too many edges for an approximate factor")
			}
			if err := e.monitor.Advance(float64(Work / 4 * len(links))); err != nil {
				return err
			}
		}
		queues[degree] = nil
	}
	e.places[root], e.nodes = int32(len(e.nodes)), append(e.nodes, root)
	return nil
}

func total(links []link) (sum float64) {
	for _, l := range links {
		sum += l.weight
	}
	return sum
}
