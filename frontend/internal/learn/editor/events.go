package editor

import (
	"cmp"
	"errors"
	"strings"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/learn/sketch"
	"github.com/twoforest/twoforest/frontend/internal/learn/svg"
)

// ID is that of the editor's element. Its actions start with this and a hyphen.
const ID = "editor"

// SheetID is that of the drawing, which can take the keyboard.
const SheetID = ID + "-sheet"

// press is a pointer that is down on the sheet.
type press struct {
	target   string
	from, to svg.Point
	dragging bool
}

// Handle takes an event of the editor, whose action ends in the verb.
func (e *Editor) Handle(verb string, event *app.Event) {
	switch verb {
	case "pointer":
		e.point(event)
	case "key":
		e.key(event)
	case "type":
		e.form[event.Name] = event.Value
	case "edge":
		u, foundU := e.node(event.Form["from"])
		v, foundV := e.node(event.Form["to"])
		if !foundU || !foundV {
			e.Refuse(errors.New("an edge needs two nodes: add them first"))
			return
		}
		e.setEdge(u, v, sketch.ParseWeight(event.Form["weight"]))
	case "preset":
		if preset, found := sketch.Find(event.Value); found {
			e.Replace(preset.Sketch, "Loaded the graph “"+preset.Title+"”.")
		}
	default:
		e.command(verb)
	}
}

func (e *Editor) command(verb string) {
	switch verb {
	case "add":
		at := svg.Pt(sketch.Width/2, sketch.Height/2)
		if u, selected := e.node(e.selected); selected {
			at = e.sketch.Nodes[u].Plus(svg.Pt(60, 30))
		}
		e.addNode(at)
	case "delete":
		e.remove(e.selected)
	case "clear":
		e.Replace(sketch.Sketch{}, "Cleared the sheet.")
	case "undo":
		e.travel(&e.undo, &e.redo, "Undone.")
	case "redo":
		e.travel(&e.redo, &e.undo, "Redone.")
	}
}

func (e *Editor) point(event *app.Event) {
	const slack = 5 // a finger never holds quite still
	at, p := svg.Pt(event.X, event.Y), e.press
	switch {
	case event.Type == "down":
		e.press = &press{target: event.Target, from: at, to: at}
	case p == nil:
	case event.Type == "move":
		p.to, p.dragging = at, p.dragging || at.Minus(p.from).Length() > slack
	case event.Type == "cancel":
		e.press = nil
	case p.dragging:
		e.Replace(e.shown(), "Moved "+p.target+".")
		e.press = nil
	case p.target == "":
		e.press = nil
		e.addNode(at)
	default:
		e.press = nil
		e.pick(p.target)
	}
}

// shown returns the sketch with a node that is being dragged under the pointer.
func (e *Editor) shown() sketch.Sketch {
	if p := e.press; p != nil && p.dragging {
		if u, found := e.node(p.target); found {
			return e.sketch.Moved(u, e.sketch.Nodes[u].Plus(p.to.Minus(p.from)))
		}
	}
	return e.sketch
}

var nudges = map[string]svg.Point{"ArrowLeft": {X: -10}, "ArrowRight": {X: 10}, "ArrowUp": {Y: -10}, "ArrowDown": {Y: 10}}

func (e *Editor) key(event *app.Event) {
	target := cmp.Or(event.Target, e.selected)
	u, onNode := e.node(target)
	nudge, isArrow := nudges[event.Key]
	switch key := strings.ToLower(event.Key); {
	case event.Ctrl && (key == "y" || key == "z" && event.Shift):
		e.command("redo")
	case event.Ctrl && key == "z":
		e.command("undo")
	case event.Ctrl || event.Alt:
		return
	case (key == "enter" || key == " ") && event.Target != "":
		e.pick(event.Target)
	case key == "delete" || key == "backspace":
		e.remove(target)
	case key == "n":
		e.command("add")
	case key == "escape":
		e.selected, e.status = "", ""
	case isArrow && onNode:
		selected := e.selected
		e.Replace(e.sketch.Moved(u, e.sketch.Nodes[u].Plus(nudge)), "Moved "+target+".")
		e.selected = selected
	default:
		return
	}
	event.Consume()
}

// Has reports whether the sketch has a node or an edge of that name.
func (e *Editor) Has(name string) bool {
	_, isNode := e.node(name)
	_, _, isEdge := e.edge(name)
	return isNode || isEdge
}
