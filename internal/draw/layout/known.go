package layout

import (
	"math"
	"slices"

	"github.com/twoforest/twoforest/internal/graphs/component"
	"github.com/twoforest/twoforest/kc/graph"
)

// Projection turns coordinates into places, with north up. Longitudes shrink as they do at the middle latitude.
type Projection struct {
	corner point
	shrink float64
	// Scale is the length, among the places, of a unit of y.
	Scale float64
}

// Place returns that of a point.
func (p Projection) Place(x, y float64) (across, down float32) {
	return float32((x - p.corner.x) * p.shrink * p.Scale), float32((-y - p.corner.y) * p.Scale)
}

// Project returns places from coordinates, or nil if fewer than half the nodes have any, or all have the same.
func Project(g *graph.Graph, x, y []float64, geographic bool) ([]float32, Projection) {
	points := make([]point, len(x))
	var known []point
	for u := range points {
		points[u] = (point{x[u], -y[u]})
		if !math.IsNaN(x[u] + y[u]) {
			known = append(known, points[u])
		}
	}
	if 2*len(known) < max(g.Nodes(), 1) {
		return nil, Projection{}
	}
	low, high := bounds(known)
	if low == high {
		return nil, Projection{}
	}
	projection := Projection{corner: low, shrink: 1}
	if geographic {
		projection.shrink = max(math.Cos((low.y+high.y)/2*math.Pi/180), 0.1)
	}
	for u, p := range points {
		points[u] = point{(p.x - low.x) * projection.shrink, p.y - low.y}
	}
	projection.Scale = EdgeLength / medianEdge(g, points)
	places := make([]float32, 2*len(x))
	for u := range x {
		places[2*u], places[2*u+1] = projection.Place(x[u], y[u])
	}
	Fill(g, places, EdgeLength)
	return places, projection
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
	Fill(g, places, EdgeLength)
	return places, fresh
}

// Namesakes returns, for each node of g, the node of its name in another graph, or −1.
func Namesakes(g, other *graph.Graph) []int32 {
	return component.Namesakes(g.Nodes(), g.Name, component.Numbers(other.Nodes(), other.Name))
}

// Fill sets each node whose place is NaN so far from a neighbour, or else from the origin.
func Fill(g *graph.Graph, places []float32, distance float64) {
	unplaced := func(u int32) bool { return math.IsNaN(float64(places[2*u] + places[2*u+1])) }
	var queue []int32
	put := func(u int32, x, y float32) {
		step := nudge(int(u), distance)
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
