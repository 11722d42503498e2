package layout

import (
	"math"
	"slices"

	"github.com/twoforest/twoforest/kc/graph"
)

// Project returns places from coordinates, with north up, or nil if fewer than half the nodes
// have any, or all have the same. Longitudes shrink as they do at the middle latitude.
func Project(g *graph.Graph, x, y []float64, geographic bool) []float32 {
	points := make([]point, len(x))
	var known []point
	for u := range points {
		points[u] = (point{x[u], -y[u]})
		if !math.IsNaN(x[u] + y[u]) {
			known = append(known, points[u])
		}
	}
	if 2*len(known) < max(g.Nodes(), 1) {
		return nil
	}
	low, high := bounds(known)
	if low == high {
		return nil
	}
	shrink := 1.0
	if geographic {
		shrink = max(math.Cos((low.y+high.y)/2*math.Pi/180), 0.1)
	}
	for u, p := range points {
		points[u] = point{(p.x - low.x) * shrink, p.y - low.y}
	}
	rescale(g, points)
	places := flatten(points)
	fill(g, places)
	return places
}

// Carry places the nodes of g where their namesakes are in old, and each of the others beside a
// neighbour. It returns how many are new.
func Carry(old *graph.Graph, oldPlaces []float32, g *graph.Graph) (places []float32, fresh int) {
	places = slices.Repeat([]float32{float32(math.NaN())}, 2*g.Nodes())
	for u, was := range Namesakes(g, old) {
		if was >= 0 {
			copy(places[2*u:][:2], oldPlaces[2*was:])
		} else {
			fresh++
		}
	}
	fill(g, places)
	return places, fresh
}

// Namesakes returns, for each node of g, the node of its name in another graph, or −1.
func Namesakes(g, other *graph.Graph) []int32 {
	numbers, found := make(map[string]int32, other.Nodes()), make([]int32, g.Nodes())
	for u := range int32(other.Nodes()) {
		numbers[other.Name(u)] = u + 1
	}
	for u := range found {
		found[u] = numbers[g.Name(int32(u))] - 1
	}
	return found
}

// fill sets each node whose place is NaN beside a neighbour, or else near the origin.
func fill(g *graph.Graph, places []float32) {
	unplaced := func(u int32) bool { return math.IsNaN(float64(places[2*u] + places[2*u+1])) }
	var queue []int32
	put := func(u int32, x, y float32) {
		step := nudge(int(u), EdgeLength)
		places[2*u], places[2*u+1], queue = x+float32(step.x), y+float32(step.y), append(queue, u)
	}
	spread := func() {
		for ; len(queue) > 0; queue = queue[1:] {
			u := queue[0]
			for _, v := range g.Neighbors(u) {
				if unplaced(v) {
					put(v, places[2*u], places[2*u+1])
				}
			}
		}
	}
	for u := range int32(g.Nodes()) {
		if !unplaced(u) {
			queue = append(queue, u)
		}
	}
	spread()
	for u := range int32(g.Nodes()) {
		if unplaced(u) {
			put(u, 0, 0)
			spread()
		}
	}
}
