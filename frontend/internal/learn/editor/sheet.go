package editor

import (
	"math"
	"strconv"

	"github.com/twoforest/twoforest/frontend/internal/learn/draw"
	"github.com/twoforest/twoforest/frontend/internal/learn/sketch"
	"github.com/twoforest/twoforest/frontend/internal/learn/svg"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/internal/text/digits"
)

// sheet draws the sketch, every node and edge a button.
func (e *Editor) sheet() *svg.Element {
	s := e.shown()
	edges, nodes := svg.Group(""), svg.Group("")
	for _, edge := range s.Edges {
		name, a, b := edgeName(edge.U, edge.V), s.Nodes[edge.U], s.Nodes[edge.V]
		line := svg.Group("handle", svg.Line("sense", a, b), svg.Line("edge"+svg.If(name == e.selected, "far"), a, b))
		edges.Add(e.button(line, name, "Edge "+sketch.EdgeName(edge.U, edge.V)+", weight "+draw.Number(edge.Weight)))
	}
	for u, at := range s.Nodes {
		name := sketch.Name(int32(u))
		node := svg.Group("handle", svg.Circle("reach", draw.Radius+5), draw.Node(int32(u), svg.If(name == e.selected, "far")))
		nodes.Add(e.button(node.At(at), name, "Node "+s.Label(int32(u))))
	}
	return svg.Document("plate sheet", sketch.Width, sketch.Height, edges, draw.Labels(s), nodes).Key("sheet").Set(
		"data-pointer", ID+"-pointer", "data-key", ID+"-key", "tabindex", "0",
		"role", "group", "aria-label", "Your graph", "aria-describedby", ID+"-help")
}

func (e *Editor) button(shape *svg.Element, name, label string) *svg.Element {
	return shape.Key(name).Set("data-arg", name, "tabindex", "0", "role", "button",
		"aria-label", label, "aria-pressed", strconv.FormatBool(name == e.selected))
}

// constant writes κ, to more digits than a figure has room for.
func (e *Editor) constant() string {
	switch {
	case len(e.sketch.Nodes) < 2:
		return "0"
	case e.infinite != "":
		return "∞"
	}
	return digits.Significant(e.kemeny, 7)
}

// summary gives the sketch's size, and what the last edit did to κ.
func (e *Editor) summary() string {
	text := widget.Plural(len(e.sketch.Nodes), "node") + ", " + widget.Plural(len(e.sketch.Edges), "edge")
	if change := e.kemeny - e.before; e.kemeny > 0 && e.before > 0 && math.Abs(change) > 1e-9 {
		text += "; κ moved by " + draw.Signed(change)
	}
	return text
}

// fillForm puts what the reader has picked in the form for an edge.
func (e *Editor) fillForm() {
	if u, v, found := e.edge(e.selected); found {
		e.form = map[string]string{"from": sketch.Name(u), "to": sketch.Name(v), "weight": strconv.FormatFloat(e.sketch.Weight(u, v), 'f', -1, 64)}
	} else if _, found := e.node(e.selected); found {
		if e.form["to"] == e.selected {
			e.form["to"] = e.form["from"]
		}
		e.form["from"] = e.selected
	}
}

// Letters returns the nodes of a sketch as the choices of a list.
func Letters(s sketch.Sketch) []widget.Choice {
	choices := make([]widget.Choice, len(s.Nodes))
	for u := range choices {
		choices[u] = widget.Choice{Value: sketch.Name(int32(u)), Label: s.Label(int32(u))}
	}
	return choices
}

// Presets returns the presets as the choices of a list, after a first of its own.
func Presets(first widget.Choice) []widget.Choice {
	choices := []widget.Choice{first}
	for _, preset := range sketch.Presets {
		choices = append(choices, widget.Choice{Value: preset.ID, Label: preset.Title})
	}
	return choices
}

// preset returns the ID of the preset that the sketch is, if it is one.
func (e *Editor) preset() string {
	for _, preset := range sketch.Presets {
		if preset.Sketch.Equal(e.sketch) {
			return preset.ID
		}
	}
	return ""
}
