// Package layout gives a graph's nodes places on a page: from its file's coordinates, or else by
// forces, level by level (Hu, "Efficient, high-quality force-directed graph drawing", 2005).
//
// Places are x and y in turn, with y downwards, and an edge is about [EdgeLength] long.
package layout

import (
	"context"
	"math"
	"slices"

	"github.com/twoforest/twoforest/kc/graph"
)

// EdgeLength is about that of the median edge.
const EdgeLength = 30

type point struct{ x, y float64 }

func flatten(points []point) []float32 {
	places := make([]float32, 0, 2*len(points))
	for _, p := range points {
		places = append(places, float32(p.x), float32(p.y))
	}
	return places
}

// Arrange lays out each component by itself, and sets the smaller ones in rows under the largest.
// One graph always gets the same places.
func Arrange(ctx context.Context, g *graph.Graph, progress func(fraction float64)) ([]float32, error) {
	label, sizes := g.Components()
	members, number := make([][]int32, len(sizes)), make([]int32, g.Nodes())
	for u, c := range label {
		number[u], members[c] = int32(len(members[c])), append(members[c], int32(u))
	}
	slices.SortStableFunc(members, func(a, b []int32) int { return len(b) - len(a) })
	points := make([]point, g.Nodes())
	var rows shelves
	for i, nodes := range members {
		var edges []graph.Edge
		for _, u := range nodes {
			for _, v := range g.Neighbors(u) {
				if u < v {
					edges = append(edges, graph.Edge{U: number[u], V: number[v], Weight: 1})
				}
			}
		}
		component, err := graph.New(len(nodes), edges)
		if err != nil {
			return nil, err
		}
		if i > 0 {
			progress = nil
		}
		placed, err := byLevels(ctx, component, progress)
		if err != nil {
			return nil, err
		}
		rows.add(placed, g.Nodes())
		for j, u := range nodes {
			points[u] = placed[j]
		}
	}
	return flatten(points), nil
}

// byLevels lays out a connected graph from the layout of a coarser one.
func byLevels(ctx context.Context, g *graph.Graph, progress func(float64)) ([]point, error) {
	const fewest = 4
	levels, parents := []*graph.Graph{g}, [][]int32(nil)
	for top := g; top.Nodes() > fewest; top = levels[len(levels)-1] {
		coarse, parent, err := coarsen(ctx, top)
		if err != nil {
			return nil, err
		}
		levels, parents = append(levels, coarse), append(parents, parent)
	}
	var points []point
	for level, finer := range slices.Backward(levels) {
		next, reach := make([]point, finer.Nodes()), 1.0
		if points != nil {
			reach = medianEdge(levels[level+1], points) / 4
		}
		for u := range next {
			next[u] = nudge(u, reach)
			if points != nil {
				next[u].x, next[u].y = next[u].x+points[parents[level][u]].x, next[u].y+points[parents[level][u]].y
			}
		}
		points = next
		if err := (&forces{graph: finer, points: points}).settle(ctx); err != nil {
			return nil, err
		}
		if progress != nil {
			progress(math.Pow(float64(finer.Nodes())/float64(g.Nodes()), 0.3))
		}
	}
	lieFlat(points)
	rescale(g, points)
	return points, nil
}

// Relax moves the nodes on from the given places, and keeps any pieces near each other.
func Relax(ctx context.Context, g *graph.Graph, start []float32) ([]float32, error) {
	points := make([]point, g.Nodes())
	for u := range points {
		shift := nudge(u, 0.01)
		points[u] = point{float64(start[2*u]) + shift.x, float64(start[2*u+1]) + shift.y}
	}
	err := (&forces{graph: g, points: points, gathered: true}).settle(ctx)
	rescale(g, points)
	return flatten(points), err
}

// nudge returns a step in a direction of u's own, which parts nodes that would else coincide.
func nudge(u int, length float64) point {
	const goldenAngle = 2.399963229728653
	sin, cos := math.Sincos(goldenAngle * float64(u))
	return point{length * cos, length * sin}
}

// medianEdge returns the median length of the edges that have any, or 1.
func medianEdge(g *graph.Graph, points []point) float64 {
	var lengths []float64
	stride := g.Nodes()/4000 + 1
	for u := 0; u < g.Nodes(); u += stride {
		for _, v := range g.Neighbors(int32(u)) {
			if length := math.Hypot(points[u].x-points[v].x, points[u].y-points[v].y); length > 0 {
				lengths = append(lengths, length)
			}
		}
	}
	slices.Sort(lengths)
	if lengths == nil {
		return 1
	}
	return lengths[len(lengths)/2]
}

func rescale(g *graph.Graph, points []point) {
	scale := EdgeLength / medianEdge(g, points)
	for u := range points {
		points[u].x, points[u].y = points[u].x*scale, points[u].y*scale
	}
}

// lieFlat turns the points so that their long axis runs across the page.
func lieFlat(points []point) {
	var mean point
	for _, p := range points {
		mean.x, mean.y = mean.x+p.x/float64(len(points)), mean.y+p.y/float64(len(points))
	}
	var across, skew float64
	for _, p := range points {
		x, y := p.x-mean.x, p.y-mean.y
		across, skew = across+x*x-y*y, skew+2*x*y
	}
	sin, cos := math.Sincos(math.Atan2(skew, across) / 2)
	for u, p := range points {
		x, y := p.x-mean.x, p.y-mean.y
		points[u] = point{x*cos + y*sin, y*cos - x*sin}
	}
}

func bounds(points []point) (low, high point) {
	low, high = points[0], points[0]
	for _, p := range points {
		low, high = point{min(low.x, p.x), min(low.y, p.y)}, point{max(high.x, p.x), max(high.y, p.y)}
	}
	return low, high
}

// shelves sets one drawing after another in rows.
type shelves struct {
	at            point
	width, bottom float64
}

func (s *shelves) add(points []point, nodesInAll int) {
	low, high := bounds(points)
	width := high.x - low.x + EdgeLength
	if s.width == 0 {
		s.width = max(width, 1.8*EdgeLength*math.Sqrt(float64(nodesInAll)))
	}
	if s.at.x > 0 && s.at.x+width > s.width {
		s.at = point{0, s.bottom}
	}
	for u := range points {
		points[u].x, points[u].y = points[u].x-low.x+s.at.x, points[u].y-low.y+s.at.y
	}
	s.at.x, s.bottom = s.at.x+width, max(s.bottom, s.at.y+high.y-low.y+EdgeLength)
}
