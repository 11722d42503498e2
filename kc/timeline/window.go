package timeline

import (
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
}

func (t *Timeline) newWindow() *window {
	return &window{Timeline: t, counts: make([]int32, len(t.pairs)), places: make([]int32, len(t.pairs))}
}

// moveTo reports whether the graph has changed.
func (w *window) moveTo(from, to int) (changed bool) {
	entering, leaving := w.events[max(w.to, from):to], w.events[w.from:min(w.to, from)]
	w.from, w.to = from, to
	for _, e := range entering {
		if w.counts[e.pair]++; w.counts[e.pair] == 1 {
			w.places[e.pair], w.present, changed = int32(len(w.present)), append(w.present, e.pair), true
		}
	}
	for _, e := range leaving {
		if w.counts[e.pair]--; w.counts[e.pair] == 0 {
			last := w.present[len(w.present)-1]
			w.present[w.places[e.pair]], w.places[last] = last, w.places[e.pair]
			w.present, changed = w.present[:len(w.present)-1], true
		}
	}
	return changed || w.options.Weighted && len(entering)+len(leaving) > 0
}

// graph keeps the nodes in their order, so it does not depend on how the
// window came to be where it is.
func (w *window) graph() (*graph.Graph, error) {
	nodes := make([]int32, 0, 2*len(w.present))
	for _, pair := range w.present {
		nodes = append(nodes, w.pairs[pair][:]...)
	}
	slices.Sort(nodes)
	nodes = slices.Compact(nodes)
	edges := make([]graph.Edge, len(w.present))
	for i, pair := range w.present {
		u, _ := slices.BinarySearch(nodes, w.pairs[pair][0])
		v, _ := slices.BinarySearch(nodes, w.pairs[pair][1])
		edges[i] = graph.Edge{U: int32(u), V: int32(v), Weight: 1}
		if w.options.Weighted {
			edges[i].Weight = float64(w.counts[pair])
		}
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
