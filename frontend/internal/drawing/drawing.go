// Package drawing draws a user's graph beside other things: as SVG while it is small, and as a
// scene up to [MaxNodes] and [MaxEdges]. The engine says where the nodes lie.
package drawing

import (
	"encoding/binary"
	"slices"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/internal/draw/layout"
	"github.com/twoforest/twoforest/internal/draw/scene"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc/graph"
)

// The sizes that bound each way of drawing. Past MaxNodes or MaxEdges, marking a
// graph would hold up the page's thread.
const (
	MaxNodes = 20_000
	MaxEdges = 100_000

	svgNodes      = 400
	svgEdges      = 1500
	labelledNodes = 40
)

// Fits reports whether a graph of this size is drawn.
func Fits(nodes, edges int) bool { return nodes <= MaxNodes && edges <= MaxEdges }

// Stroke is how an edge is drawn.
type Stroke struct {
	Colour string // a custom property of tokens.css, without its dashes
	Width  float64
}

// Drawing is a graph, its layout and its marks.
type Drawing struct {
	host   *app.Host
	id     string
	graph  *graph.Graph
	edges  []graph.Edge // without loops
	places []float32    // x and y of each node; nil until laid out
	marks  func(graph.Edge) Stroke

	own     bool // its graphs are not the loaded one, nor edits of it
	task    *app.Task
	problem string
	sent    bool // the scene on the page has the current state
}

// New returns an empty drawing of the loaded graph, or of a part or an edit of it. Every such
// drawing has a node in the same place. The id is that of its svg or its scene.
func New(host *app.Host, id string) *Drawing { return &Drawing{host: host, id: id} }

// NewOwn is [New] for graphs that have nothing to do with the loaded one.
func NewOwn(host *app.Host, id string) *Drawing { return &Drawing{host: host, id: id, own: true} }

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
		d.lay(nil)
	}
}

// Update draws a changed graph, and keeps each node that it had before where
// it was. If most nodes are new, it lays the graph out again from there.
func (d *Drawing) Update(g *graph.Graph) {
	if d.places == nil || g == nil {
		d.Show(g)
		return
	}
	places, fresh := layout.Carry(d.graph, d.places, g)
	d.set(g, places)
	if fresh > 1 && 10*fresh > g.Nodes() {
		d.lay(places)
	}
}

// Mark says how to draw each edge, in at most 255 different strokes; the zero Stroke is a plain one.
func (d *Drawing) Mark(marks func(graph.Edge) Stroke) { d.marks, d.sent = marks, false }

// Reenter tells the drawing that its element was off the page, and is empty.
// A view calls it from Enter, and when it shows the drawing after hiding it.
func (d *Drawing) Reenter() { d.sent = false }

func (d *Drawing) set(g *graph.Graph, places []float32) {
	d.task.Drop()
	d.graph, d.places, d.edges, d.sent, d.problem = g, places, nil, false, ""
	if g != nil {
		d.edges = slices.DeleteFunc(slices.Collect(g.All()), func(e graph.Edge) bool { return e.U == e.V })
	}
}

// lay finds the places. A drawing made by [NewOwn] moves on from those in start, if there are any.
func (d *Drawing) lay(start []float32) {
	params := protocol.LayoutParams{Own: d.own}
	if d.own {
		params.Start = start
	}
	d.task = Lay(d.host, d.graph, params, func(places []float32, err error) {
		if err != nil {
			d.problem = "The graph could not be laid out (" + err.Error() + "). The numbers do not depend on it."
			return
		}
		d.places, d.sent = places, false
	})
}

// Lay asks the engine for x and y of each of a graph's nodes. With an error there are none.
func Lay(host *app.Host, g *graph.Graph, params protocol.LayoutParams, done func(places []float32, err error)) *app.Task {
	data, _ := g.MarshalBinary() // It came in that form.
	return app.Call(host, protocol.Layout, app.Request[protocol.LayoutParams, protocol.Progress, protocol.None]{
		Params: params,
		Data:   host.NewFile("graph", data),
		Done: func(_ protocol.None, data []byte, err error) {
			places := make([]float32, 2*g.Nodes())
			if err == nil {
				_, err = binary.Decode(data, binary.LittleEndian, places)
			}
			if err != nil {
				places = nil
			}
			done(places, err)
		},
	})
}

func (d *Drawing) stroke(e graph.Edge) Stroke {
	if d.marks != nil {
		if stroke := d.marks(e); stroke.Colour != "" {
			return stroke
		}
	}
	return plain
}

var plain = Stroke{Colour: "edge", Width: 1.25}

// send hands the scene to the painter once its element is on the page.
func (d *Drawing) send() {
	if d.sent {
		return
	}
	d.sent = true
	s := scene.Scene{Places: scene.NewFitting(d.places).Fit(d.places)}
	for u := range int32(d.graph.Nodes()) {
		s.Named, s.Names = append(s.Named, u), append(s.Names, d.graph.Name(u))
		s.Nodes.Add(scene.Style{Colour: "node", Size: 1.1})
	}
	for _, e := range d.edges {
		stroke := d.stroke(e)
		s.Ends = append(s.Ends, e.U, e.V)
		s.Edges.Add(scene.Style{Colour: stroke.Colour, Size: stroke.Width / plain.Width, Layer: int(4 * stroke.Width)})
	}
	d.host.ShowScene(d.id, s.Pack())
}
