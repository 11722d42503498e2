package change

import (
	"slices"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/drawing"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc/graph"
)

// picture is the drawing of the edited graph.
type picture struct {
	*drawing.Drawing
	edited  *graph.Graph // what is drawn, but for an edge that is only previewed
	current bool         // edited is the present graph, or is on its way
	task    *app.Task
}

var (
	addedStroke    = drawing.Stroke{Colour: "plus", Width: 3}
	proposedStroke = drawing.Stroke{Colour: "walk", Width: 3, Dashed: true}
	pickedStroke   = drawing.Stroke{Colour: "walk", Width: 5}
)

// pair is the names of an edge's ends, in order.
type pair [2]string

func newPair(u, v string) pair { return pair{min(u, v), max(u, v)} }

func (v *View) drawn() bool {
	loaded := v.host.Graph()
	return drawing.Fits(loaded.Nodes, loaded.Edges)
}

// redraw fetches the present graph if it is not the one drawn. A large graph
// waits until the history has come to rest, as each drawing of it takes a while.
func (v *View) redraw() {
	p := &v.picture
	if p.current || p.task.Running() || !v.drawn() || v.advancing() || p.edited != nil && !p.IsSVG() && v.target != v.applied() {
		return
	}
	p.current = true
	ask(v, &p.task, protocol.Edited, func(edits protocol.Edits) protocol.EditedParams {
		return protocol.EditedParams{Edits: edits}
	}, app.Request[protocol.EditedParams, protocol.None, protocol.None]{
		Done: func(_ protocol.None, data []byte, err error) {
			g := new(graph.Graph)
			if err != nil || g.UnmarshalBinary(data) != nil {
				p.current = false // the next step tries again
				return
			}
			p.edited = g
			v.mark()
			v.redraw()
		},
	})
}

// mark brings the drawing up to date with the graph, the pair and the colours.
func (v *View) mark() {
	p := &v.picture
	if p.edited == nil {
		return
	}
	u, w := v.editor.names()
	g := p.edited
	if p.IsSVG() && v.editor.pair != nil && v.editor.pair.Weight == 0 {
		g = withEdge(g, u, w)
	}
	if g != p.Graph() {
		p.Update(g)
	}
	var strokes map[pair]drawing.Stroke
	if v.effects.ranking != nil && p.current && !p.task.Running() && len(v.effects.deltas) == p.edited.Edges() {
		strokes = v.effects.strokes(p.edited)
	}
	picked := newPair(u, w)
	p.Mark(drawing.Marks{Click: "pick", Selected: []string{u, w}, Stroke: func(e graph.Edge) drawing.Stroke {
		switch ends := newPair(g.Name(e.U), g.Name(e.V)); {
		case ends == picked && g != p.edited:
			return proposedStroke
		case ends == picked:
			return pickedStroke
		case strokes != nil:
			return strokes[ends]
		case v.strengthened(ends, e.Weight) && (!v.arcs() || v.original[ends] == 0): // A chain is drawn without its weights.
			return addedStroke
		}
		return drawing.Stroke{}
	}})
}

// withEdge returns g with an edge between two of its nodes, or g itself if it lacks one of them or has the edge.
func withEdge(g *graph.Graph, from, to string) *graph.Graph {
	u, knownU := g.Find(from)
	v, knownV := g.Find(to)
	if !knownU || !knownV || g.Weight(u, v) > 0 {
		return g
	}
	names := make([]string, g.Nodes())
	for i := range names {
		names[i] = g.Name(int32(i))
	}
	more, err := graph.New(g.Nodes(), append(slices.Collect(g.All()), graph.Edge{U: u, V: v, Weight: 1}))
	if err == nil {
		more, err = more.WithNames(names)
	}
	if err != nil {
		return g
	}
	return more
}

// strengthened reports whether an edge weighs more than in the loaded graph.
func (h *history) strengthened(ends pair, weight float64) bool {
	original, edited := h.original[ends]
	return edited && weight > original
}

// exampleName returns the name of the first or the last node, for an empty field to show.
func (v *View) exampleName(end int) string {
	g := v.picture.edited
	if g == nil || g.Nodes() == 0 {
		return ""
	}
	return "such as " + g.Name(int32(end*(g.Nodes()-1)))
}
