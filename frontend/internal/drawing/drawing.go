// Package drawing draws a user's graph: as SVG while it is small, and with
// WebGL up to [MaxNodes] and [MaxEdges].
package drawing

import (
	"slices"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/kc/graph"
)

// The sizes that bound each way of drawing. Past MaxNodes or MaxEdges a layout
// takes too long and shows too little.
const (
	MaxNodes = 20_000
	MaxEdges = 100_000

	svgNodes      = 400
	svgEdges      = 1500
	labelledNodes = 40
)

// Fits reports whether a graph of this size is drawn.
func Fits(nodes, edges int) bool { return nodes <= MaxNodes && edges <= MaxEdges }

// Marks is what a view adds to a drawing.
type Marks struct {
	Click    string   // the action of a click on a node, whose name is the Arg
	Selected []string // nodes, by name
	// Stroke says how to draw an edge; the zero Stroke is a plain one. It may
	// be nil, and gives at most 255 different strokes.
	Stroke func(graph.Edge) app.Stroke
}

// Drawing is a graph, its layout and its marks.
type Drawing struct {
	host   *app.Host
	id     string
	graph  *graph.Graph
	edges  []graph.Edge // without loops
	places []float32    // x and y of each node; nil until laid out
	marks  Marks

	sent   bool // WebGL has the current state
	failed bool // there is no WebGL
}

// New returns an empty drawing. The id is that of its svg or its canvas holder.
func New(host *app.Host, id string) *Drawing { return &Drawing{host: host, id: id} }

// Graph returns what is drawn, or nil.
func (d *Drawing) Graph() *graph.Graph { return d.graph }

// IsSVG reports whether the drawing is one that Host.ExportFigure can export.
func (d *Drawing) IsSVG() bool {
	return d.graph != nil && d.graph.Nodes() <= svgNodes && len(d.edges) <= svgEdges
}

// Show lays out and draws a graph that [Fits], or nothing if g is nil.
func (d *Drawing) Show(g *graph.Graph) {
	d.set(g, nil)
	if g != nil {
		d.relax(spread(g))
	}
}

// Update draws a changed graph, and keeps each node that it had before where
// it was. If most nodes are new, it lays the graph out again from there.
func (d *Drawing) Update(g *graph.Graph) {
	if d.places == nil || g == nil {
		d.Show(g)
		return
	}
	places, fresh := carry(d.graph, d.places, g)
	d.set(g, places)
	if fresh > 1 && 10*fresh > g.Nodes() {
		d.relax(places)
	}
}

// Mark replaces the marks. Call it again when what Stroke gives has changed.
func (d *Drawing) Mark(marks Marks) { d.marks, d.sent = marks, false }

// Reenter tells the drawing that its element was off the page, and is empty.
// A view calls it from Enter, and when it shows the drawing after hiding it.
func (d *Drawing) Reenter() { d.sent = false }

func (d *Drawing) set(g *graph.Graph, places []float32) {
	d.graph, d.places, d.edges, d.sent = g, places, nil, false
	if g != nil {
		d.edges = slices.DeleteFunc(slices.Collect(g.All()), func(e graph.Edge) bool { return e.U == e.V })
	}
}

func (d *Drawing) relax(start []float32) {
	g := d.graph
	d.host.Layout(d.id, d.ends(), start, func(places []float32) {
		if d.graph != g {
			return
		}
		if d.places, d.sent = places, false; places == nil {
			d.places = start
		}
	})
}

func (d *Drawing) ends() []int32 {
	ends := make([]int32, 0, 2*len(d.edges))
	for _, e := range d.edges {
		ends = append(ends, e.U, e.V)
	}
	return ends
}

func (d *Drawing) stroke(e graph.Edge) app.Stroke {
	if d.marks.Stroke != nil {
		if stroke := d.marks.Stroke(e); stroke.Colour != "" {
			return stroke
		}
	}
	return plain
}

var plain = app.Stroke{Colour: "edge", Width: 1.25}

// send hands the graph to WebGL once its element is on the page.
func (d *Drawing) send() {
	if d.sent {
		return
	}
	d.sent = true
	scene := app.Scene{Click: d.marks.Click, Selected: []int32{}, Palette: []app.Stroke{plain}, Ends: d.ends(), Places: d.places}
	for u := range int32(d.graph.Nodes()) {
		scene.Names = append(scene.Names, d.graph.Name(u))
		if d.selected(u) {
			scene.Selected = append(scene.Selected, u)
		}
	}
	for _, e := range d.edges {
		stroke := d.stroke(e)
		if !slices.Contains(scene.Palette, stroke) {
			scene.Palette = append(scene.Palette, stroke)
		}
		scene.Tones = append(scene.Tones, byte(slices.Index(scene.Palette, stroke)))
	}
	d.host.WhenDrawn(func() { d.host.ShowScene(d.id, scene, func(error) { d.failed = true }) })
}

func (d *Drawing) selected(u int32) bool { return slices.Contains(d.marks.Selected, d.graph.Name(u)) }
