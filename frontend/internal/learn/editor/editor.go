// Package editor lets a reader draw a small graph, by pointer, keyboard or form.
package editor

import (
	"strings"

	"github.com/twoforest/twoforest/frontend/internal/learn/figure"
	"github.com/twoforest/twoforest/frontend/internal/learn/sketch"
	"github.com/twoforest/twoforest/frontend/internal/learn/svg"
)

// Editor is a sketch being edited.
type Editor struct {
	sketch     sketch.Sketch
	undo, redo []sketch.Sketch

	// selected is a node's letter, an edge's two, or nothing.
	selected string
	press    *press
	form     map[string]string // of an edge, by the fields' names, as the reader has left it

	kemeny, before float64 // of the sketch and the one before it; 0 if there is none
	infinite       string  // why the sketch has none
	status         string  // what the last edit did
	problem        string  // or why it was refused
}

// New returns an editor that starts from a sketch.
func New(s sketch.Sketch) *Editor {
	e := &Editor{form: map[string]string{"from": "A", "to": "B", "weight": "1"}}
	e.show(s, "")
	return e
}

// Sketch returns the graph as it stands.
func (e *Editor) Sketch() sketch.Sketch { return e.sketch }

// Replace puts another sketch in the editor, as an edit that can be undone.
func (e *Editor) Replace(s sketch.Sketch, status string) {
	if !s.Equal(e.sketch) {
		e.undo, e.redo = append(e.undo, e.sketch), nil
		e.show(s, status)
	}
}

// Refuse tells the reader why something could not be done.
func (e *Editor) Refuse(err error) {
	e.status, e.problem = "", strings.ToUpper(err.Error()[:1])+err.Error()[1:]+"."
}

func (e *Editor) show(s sketch.Sketch, status string) {
	e.sketch, e.selected, e.press, e.status, e.problem, e.infinite = s, "", nil, status, "", ""
	kemeny, err := figure.Kemeny(s)
	e.before, e.kemeny = e.kemeny, kemeny
	if err != nil {
		e.infinite = err.Error()
	}
}

// travel takes the last sketch of one stack, and leaves the present one on the other.
func (e *Editor) travel(from, to *[]sketch.Sketch, status string) {
	if last := len(*from) - 1; last >= 0 {
		*to = append(*to, e.sketch)
		e.show((*from)[last], status)
		*from = (*from)[:last]
	}
}

// node returns the node that a name stands for, if it is a node's.
func (e *Editor) node(name string) (int32, bool) { return e.sketch.Node(name) }

// edge returns the ends of the edge that a name stands for, if it is an edge's.
func (e *Editor) edge(name string) (u, v int32, found bool) {
	if len(name) != 2 {
		return 0, 0, false
	}
	u, foundU := e.node(name[:1])
	v, foundV := e.node(name[1:])
	return u, v, foundU && foundV && e.sketch.Weight(u, v) > 0
}

func edgeName(u, v int32) string { return sketch.Name(min(u, v)) + sketch.Name(max(u, v)) }

// pick selects a node or an edge. A second node is joined to the first.
func (e *Editor) pick(name string) {
	u, hadNode := e.node(e.selected)
	v, isNode := e.node(name)
	e.problem = ""
	switch {
	case name == e.selected:
		e.selected, e.status = "", ""
	case hadNode && isNode && e.sketch.Weight(u, v) == 0:
		e.setEdge(u, v, 1)
	case hadNode && isNode:
		e.selected, e.status = edgeName(u, v), "Those two are joined already; their edge is selected."
	case isNode:
		e.selected, e.status = name, name+" is selected. Pick another node, or an empty spot, to join it."
	default:
		e.selected, e.status = name, "The edge is selected. Set its weight, or delete it."
	}
	e.fillForm()
}

// addNode adds a node, joined to the selected one if there is one.
func (e *Editor) addNode(at svg.Point) {
	s, err := e.sketch.WithNode(at)
	added := int32(len(e.sketch.Nodes))
	status := "Added " + sketch.Name(added)
	if u, selected := e.node(e.selected); selected && err == nil {
		s, err = s.WithEdge(u, added, 1)
		status += ", joined to " + e.selected
	}
	if err != nil {
		e.Refuse(err)
		return
	}
	e.Replace(s, status+".")
}

func (e *Editor) setEdge(u, v int32, weight float64) {
	s, err := e.sketch.WithEdge(u, v, weight)
	if err != nil {
		e.Refuse(err)
		return
	}
	status := "Joined " + sketch.EdgeName(u, v) + "."
	if e.sketch.Weight(u, v) > 0 {
		status = "Set the weight of " + sketch.EdgeName(u, v) + "."
	}
	e.Replace(s, status)
	e.selected, e.problem = edgeName(u, v), ""
}

func (e *Editor) remove(name string) {
	if u, found := e.node(name); found {
		status := "Deleted " + name + "."
		if int(u) < len(e.sketch.Nodes)-1 {
			status += " The later nodes moved up one letter."
		}
		e.Replace(e.sketch.WithoutNode(u), status)
	} else if u, v, found := e.edge(name); found {
		e.Replace(e.sketch.WithoutEdge(u, v), "Deleted "+sketch.EdgeName(u, v)+".")
	}
}
