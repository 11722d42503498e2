package timeline

import (
	"maps"
	"slices"
	"strconv"

	"github.com/twoforest/twoforest/kc/graph"
)

// window is a range of a timeline's events that only moves forward. A move
// costs what enters and leaves, not what stays.
type window struct {
	*Timeline
	from, to int
	counts   []int32 // by pair
	present  []int32 // the pairs with a count
	places   []int32 // by pair: where it is in present

	changed []int32         // the pairs whose weight the last move may have changed
	degrees map[int32]int32 // of the nodes that have an edge
}

func (t *Timeline) newWindow() *window {
	return &window{Timeline: t, counts: make([]int32, len(t.pairs)), places: make([]int32, len(t.pairs)), degrees: map[int32]int32{}}
}

// moveTo reports whether the graph has changed.
func (w *window) moveTo(from, to int) (changed bool) {
	entering, leaving := w.events[max(w.to, from):to], w.events[w.from:min(w.to, from)]
	w.from, w.to, w.changed = from, to, w.changed[:0]
	for _, e := range entering {
		if w.counts[e.pair]++; w.counts[e.pair] == 1 {
			w.places[e.pair], w.present = int32(len(w.present)), append(w.present, e.pair)
			w.connect(e.pair, 1)
		} else if w.options.Weighted {
			w.changed = append(w.changed, e.pair)
		}
	}
	for _, e := range leaving {
		if w.counts[e.pair]--; w.counts[e.pair] == 0 {
			last := w.present[len(w.present)-1]
			w.present[w.places[e.pair]], w.places[last] = last, w.places[e.pair]
			w.present = w.present[:len(w.present)-1]
			w.connect(e.pair, -1)
		} else if w.options.Weighted {
			w.changed = append(w.changed, e.pair)
		}
	}
	return len(w.changed) > 0
}

// connect counts a pair's edge in or out.
func (w *window) connect(pair, sign int32) {
	w.changed = append(w.changed, pair)
	for _, u := range w.pairs[pair] {
		if w.degrees[u] += sign; w.degrees[u] == 0 {
			delete(w.degrees, u)
		}
	}
}

func (w *window) weight(pair int32) float64 {
	if w.options.Weighted {
		return float64(w.counts[pair])
	}
	return float64(min(w.counts[pair], 1))
}

// nodes returns those that have an edge, ascending.
func (w *window) nodes() []int32 { return slices.Sorted(maps.Keys(w.degrees)) }

// graph keeps the nodes in their order, so it does not depend on how the
// window came to be where it is.
func (w *window) graph() (*graph.Graph, error) {
	nodes := w.nodes()
	edges := make([]graph.Edge, len(w.present))
	for i, pair := range w.present {
		u, _ := slices.BinarySearch(nodes, w.pairs[pair][0])
		v, _ := slices.BinarySearch(nodes, w.pairs[pair][1])
		edges[i] = graph.Edge{U: int32(u), V: int32(v), Weight: w.weight(pair)}
	}
	g, err := graph.New(len(nodes), edges)
	if err != nil {
		return nil, err
	}
	names := make([]string, len(nodes))
	for i, u := range nodes {
		if w.names != nil {
			names[i] = w.names[u]
		} else {
			names[i] = strconv.Itoa(int(u))
		}
	}
	return g.WithNames(names)
}
