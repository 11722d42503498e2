package atlas

import (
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
	placed  bool // by the file's coordinates
}

// Arranger lays out the given graph, which is the atlas's own if whole is set, and else that of its clusters.
type Arranger func(ctx context.Context, g *graph.Graph, whole bool) ([]float32, error)

// Lay finds the sheet. It needs the file, and only reads the atlas, so it may run beside whatever else does not set that.
func (a *Atlas) Lay(ctx context.Context, arrange Arranger) (s *Sheet, err error) {
	x, y := a.file.coordinates()
	s = &Sheet{drawn: a.graph, places: layout.Project(a.graph, x, y, a.file.Geographic)}
	s.placed = s.places != nil
	if a.graph.Nodes() > mostNodes || a.graph.Edges() > mostEdges {
		if s.drawn, s.cluster, err = layout.Clusters(ctx, a.graph, mostClusters, clusterLinks); err != nil {
			return nil, err
		}
		s.gather(a.graph)
	}
	if !s.placed {
		if s.places, err = arrange(ctx, s.drawn, s.cluster == nil); err != nil {
			return nil, err
		}
	}
	s.places = scene.Fit(s.places)
	low, high := scene.Bounds(s.places)
	s.size = [2]float64{high[0] - low[0], high[1] - low[1]}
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
		for axis := int32(0); axis < 2 && s.placed; axis++ {
			middles[2*c+axis] += (s.places[2*int32(u)+axis] - middles[2*c+axis]) / counts[c]
		}
	}
	s.places = middles
}

// SetSheet makes the atlas ready to be drawn.
func (a *Atlas) SetSheet(s *Sheet) {
	f := &a.findings
	a.sheet, f.Merged, f.Placed, f.Geographic = s, len(s.heads), s.placed, a.file.Geographic
	if !s.placed {
		return
	}
	x, y := a.file.coordinates()
	x, y = slices.DeleteFunc(x, math.IsNaN), slices.DeleteFunc(y, math.IsNaN)
	width, height := slices.Max(x)-slices.Min(x), slices.Max(y)-slices.Min(y)
	f.Span = math.Hypot(width, height)
	if f.Geographic {
		const metresPerDegree = 111_195
		f.Span = metresPerDegree * math.Hypot(width*math.Cos(y[0]*math.Pi/180), height)
	}
}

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
func (a *Atlas) lines() func(i int) int {
	if a.sheet.cluster == nil {
		return func(i int) int { return i }
	}
	place := component.EdgePlaces(a.sheet.drawn)
	return func(i int) int {
		u, v := a.sheet.dot(a.links[i].U), a.sheet.dot(a.links[i].V)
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
	var places []float32
	for _, u := range nodes {
		places = append(places, s.places[2*s.dot(u):][:2]...)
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
