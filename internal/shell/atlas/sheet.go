package atlas

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/twoforest/twoforest/internal/draw/layout"
	"github.com/twoforest/twoforest/internal/draw/scene"
	"github.com/twoforest/twoforest/internal/graphs/component"
	"github.com/twoforest/twoforest/kc/graph"
)

// A graph is drawn whole up to the first size. A larger one is merged into clusters until it is within the second.
const (
	mostNodes, mostEdges       = 200_000, 400_000
	mostClusters, clusterLinks = 3000, 9000
)

// Sheet is what is drawn of a graph, and where.
type Sheet struct {
	drawn   *graph.Graph // the graph itself, or that of its clusters
	places  []float32
	cluster []int32 // by node; nil if the graph itself is drawn
	heads   []int32 // by cluster: its node with the most neighbours
	size    [2]float64
	fitting scene.Fitting

	projection layout.Projection // zero unless the file's coordinates have placed the nodes
	courses    [][]float32       // by the file's link: its points, ends included; nil if none bends
}

func (s *Sheet) placed() bool { return s.projection.Scale > 0 }

// Arranger lays out the given graph, which is the atlas's own if whole is set, and else that of its clusters.
type Arranger func(ctx context.Context, g *graph.Graph, whole bool) ([]float32, error)

// Lay finds the sheet. It needs the file, and only reads the atlas, so it may run beside whatever else does not set that.
func (a *Atlas) Lay(ctx context.Context, arrange Arranger) (s *Sheet, err error) {
	x, y := a.file.coordinates()
	s = &Sheet{drawn: a.graph}
	s.places, s.projection = layout.Project(a.graph, x, y, a.file.Geographic)
	if a.graph.Nodes() > mostNodes || a.graph.Edges() > mostEdges {
		if s.drawn, s.cluster, err = layout.Clusters(ctx, a.graph, mostClusters, clusterLinks); err != nil {
			return nil, err
		}
		s.gather(a.graph)
	}
	if !s.placed() {
		if s.places, err = arrange(ctx, s.drawn, s.cluster == nil); err != nil {
			return nil, err
		}
	}
	if s.placed() && s.cluster == nil {
		s.courses = a.file.trace(s.projection)
	}
	s.fitting = scene.Fitting{Side: 1}
	laid, all := &Atlas{linkList: a.linkList, file: a.file, sheet: s}, slices.Clone(s.places)
	for i := range a.links {
		all = append(all, laid.bends(i)...)
	}
	s.fitting = scene.NewFitting(all)
	s.places = s.fitting.Fit(s.places)
	for i, course := range s.courses {
		s.courses[i] = s.fitting.Fit(course)
	}
	low, high := scene.Bounds(all)
	s.size = [2]float64{(high[0] - low[0]) / s.fitting.Side, (high[1] - low[1]) / s.fitting.Side}
	return s, nil
}

// gather finds each cluster's head, and its middle if the nodes have places.
func (s *Sheet) gather(g *graph.Graph) {
	s.heads = slices.Repeat([]int32{-1}, s.drawn.Nodes())
	middles, counts := make([]float32, 2*len(s.heads)), make([]float32, len(s.heads))
	for u, c := range s.cluster {
		if s.heads[c] < 0 || len(g.Neighbors(int32(u))) > len(g.Neighbors(s.heads[c])) {
			s.heads[c] = int32(u)
		}
		counts[c]++
		for axis := int32(0); axis < 2 && s.placed(); axis++ {
			middles[2*c+axis] += (s.places[2*int32(u)+axis] - middles[2*c+axis]) / counts[c]
		}
	}
	s.places = middles
}

// SetSheet makes the atlas ready to be drawn.
func (a *Atlas) SetSheet(s *Sheet) {
	f := &a.findings
	a.sheet, f.Merged, f.Placed, f.Metric = s, len(s.heads), s.placed(), s.placed() && a.file.metres > 0
	if s.placed() {
		f.MedianLength = layout.EdgeLength / s.projection.Scale * cmp.Or(a.file.metres, 1)
	}
}

// metres returns how many there are in a unit of the sheet, or 0 if that is not known.
func (a *Atlas) metres() float64 {
	if !a.findings.Metric {
		return 0
	}
	return a.file.metres * a.sheet.fitting.Side / a.sheet.projection.Scale
}

// bends returns the points between a link's ends, in its direction. A course that does not join them is left out.
func (a *Atlas) bends(i int) []float32 {
	if a.sheet.courses == nil || a.file.links[i] < 0 || len(a.sheet.courses[a.file.links[i]]) == 0 {
		return nil
	}
	course, from, to := a.sheet.courses[a.file.links[i]], a.sheet.places[2*a.links[i].U:], a.sheet.places[2*a.links[i].V:]
	last := course[len(course)-2:]
	there, back := apart(course, from)+apart(last, to), apart(course, to)+apart(last, from)
	inner := course[2 : len(course)-2]
	switch {
	case min(there, back) > apart(from, to)+layout.EdgeLength/a.sheet.fitting.Side:
		return nil
	case there <= back:
		return inner
	}
	turned := make([]float32, 0, len(inner))
	for k := len(inner) - 2; k >= 0; k -= 2 {
		turned = append(turned, inner[k], inner[k+1])
	}
	return turned
}

func apart(p, q []float32) float64 { return math.Hypot(float64(p[0]-q[0]), float64(p[1]-q[1])) }

// Ready reports whether the atlas has its sheet.
func (a *Atlas) Ready() bool { return a.sheet != nil }

// dot returns what is drawn for a node.
func (s *Sheet) dot(u int32) int32 {
	if s.cluster != nil {
		return s.cluster[u]
	}
	return u
}

// nodeAt undoes dot. It gives −1 for a number that the scene does not have.
func (s *Sheet) nodeAt(dot int) int {
	switch {
	case dot < 0 || dot >= s.drawn.Nodes():
		return -1
	case s.cluster != nil:
		return int(s.heads[dot])
	}
	return dot
}

// lines returns what is drawn for each edge: itself, or its place in the All of the clusters' graph.
// That is −1 for an edge that an edit has put between two clusters that had none.
func (a *Atlas) lines() func(i int) int {
	if a.sheet.cluster == nil {
		return func(i int) int { return i }
	}
	place := component.EdgePlaces(a.sheet.drawn)
	return func(i int) int {
		u, v := a.sheet.dot(a.links[i].U), a.sheet.dot(a.links[i].V)
		if a.sheet.drawn.Weight(u, v) == 0 {
			return -1
		}
		return place(min(u, v), max(u, v))
	}
}

// edgeAt returns the foremost edge that a line stands for, or −1.
func (a *Atlas) edgeAt(line int) int {
	lines, worth, best := a.lines(), a.worth(), -1
	for i := range a.links {
		if lines(i) == line && (best < 0 || worth != nil && worth.numbers[i] > worth.numbers[best]) {
			best = i
		}
	}
	return best
}

// around returns a camera that shows some nodes with what lies about them, or all if they are spread widely.
func (s *Sheet) around(nodes []int32) scene.Camera {
	dots := make([]int32, len(nodes))
	for i, u := range nodes {
		dots[i] = s.dot(u)
	}
	return s.aroundDots(dots)
}

func (s *Sheet) aroundDots(dots []int32) scene.Camera {
	var places []float32
	for _, dot := range dots {
		places = append(places, s.places[2*dot:][:2]...)
	}
	low, high := scene.Bounds(places)
	const inSight = 120 // nodes, about, when it is closest
	zoom := math.Sqrt(float64(s.drawn.Nodes()) / inSight)
	for axis, size := range s.size {
		if high[axis] > low[axis] {
			zoom = min(zoom, 0.5*size/(high[axis]-low[axis]))
		}
	}
	if zoom < 1.8 {
		return scene.Camera{}
	}
	return scene.Camera{X: (low[0] + high[0]) / 2, Y: (low[1] + high[1]) / 2, Zoom: zoom}
}
