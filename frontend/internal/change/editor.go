package change

import (
	"math"
	"net/url"
	"strconv"
	"strings"
	"time"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/drawing"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/track"
)

// editor is the pair of nodes that the user has picked, and what editing the
// edge between them would do.
type editor struct {
	from, to, weight string // as typed

	task    *app.Task
	pair    *protocol.Pair // nil until looked up
	change  *kc.Change     // nil until previewed
	problem string
	typing  func() // cancels the preview that waits for the last keystroke
}

const typingPause = 300 * time.Millisecond

// forget drops what was found out about the pair.
func (ed *editor) forget() {
	ed.task.Drop()
	ed.pair, ed.change, ed.problem = nil, nil, ""
}

func (ed *editor) names() (u, v string) { return strings.TrimSpace(ed.from), strings.TrimSpace(ed.to) }

// update returns the edit that the fields ask for, or else what is wrong with them.
func (ed *editor) update() (u track.Update, problem string) {
	u.U, u.V = ed.names()
	if typed := strings.TrimSpace(ed.weight); typed != "" {
		weight, err := strconv.ParseFloat(typed, 64)
		if err != nil || !(weight > 0) || math.IsInf(weight, 0) {
			return u, "The weight can’t be “" + typed + "”. Give a positive number, or leave it empty."
		}
		u.Weight = weight
	}
	u.Remove = u.Weight == 0 && ed.pair != nil && ed.pair.Weight > 0
	return u, ""
}

func (v *View) handleEditor(e *app.Event) {
	ed := &v.editor
	switch e.Action {
	case "pick":
		name := drawing.Clicked(e)
		if name == "" {
			return
		}
		ed.pick(name)
	case "type":
		if field := map[string]*string{"from": &ed.from, "to": &ed.to, "weight": &ed.weight}[e.Name]; field != nil {
			*field = e.Value
		}
	case "unpick":
		ed.from, ed.to, ed.weight = "", "", ""
	case "edit":
		ed.from, ed.to, ed.weight = e.Form["from"], e.Form["to"], e.Form["weight"]
		v.submit()
		return
	default:
		return
	}
	v.pairChanged(e.Action == "type")
}

// pick takes a click on a node. A third node begins a new pair, and a second
// click on the first lets it go.
func (ed *editor) pick(name string) {
	switch u, v := ed.names(); {
	case u == name && v == "":
		ed.from = ""
	case u != "" && v == "":
		ed.to = name
	default:
		ed.from, ed.to = name, ""
	}
}

func (v *View) pairChanged(typed bool) {
	ed := &v.editor
	ed.forget()
	if ed.typing != nil {
		ed.typing()
	}
	show := func() {
		ed.typing = nil
		v.mark()
		v.preview()
		v.host.Redraw()
	}
	if typed {
		ed.typing = v.host.After(typingPause, show)
	} else {
		show()
	}
}

// Add makes new edges, as the next edits. It passes over any that an edit in force has made already.
func (v *View) Add(edges []track.Update) {
	var edits []entry
	for _, u := range edges {
		if !v.joined(u, v.target, v.arcs()) {
			edits = append(edits, byHand(u))
		}
	}
	v.make(edits...)
	v.host.Go("change", url.Values{})
	v.host.Focus("change-undo")
}

// make puts edits in line behind any that are still on their way, and clears the form for the next.
func (v *View) make(edits ...entry) {
	v.editor.forget()
	v.editor = editor{}
	if v.playing || v.target <= v.applied() {
		v.stay()
	}
	if len(edits) > 0 {
		v.insert(v.target, edits...)
	}
	v.mark()
	v.goTo(v.target+len(edits), false)
	v.host.Save()
}

func (v *View) submit() {
	ed := &v.editor
	update, problem := ed.update()
	switch {
	case update.U == "" || update.V == "":
		ed.problem = "Name both ends of the edge, or click two nodes."
	case problem != "":
		ed.problem = problem
	default:
		edit := byHand(update)
		edit.Either = update.Weight == 0 && (ed.pair == nil || v.busy())
		v.make(edit)
	}
}

// preview looks the pair up and asks what its edit would do, once the graph is at rest.
func (v *View) preview() {
	ed := &v.editor
	update, problem := ed.update()
	if update.U == "" || update.V == "" || ed.pair != nil || ed.task.Running() || v.target != v.applied() || v.advancing() {
		return
	}
	ed.problem = problem
	if problem != "" {
		return
	}
	ask(v, &ed.task, protocol.EditedPair, func(edits protocol.Edits) protocol.PairParams {
		return protocol.PairParams{Edits: edits, U: update.U, V: update.V}
	}, app.Request[protocol.PairParams, protocol.None, protocol.Pair]{
		Done: func(pair protocol.Pair, _ []byte, err error) {
			if err != nil {
				ed.problem = setbacks.Text(protocol.AsError(err))
				return
			}
			ed.pair = &pair
			v.mark()
			v.askWhatIf()
		},
	})
}

func (v *View) askWhatIf() {
	ed := &v.editor
	update, _ := ed.update()
	if v.advancing() { // The step under way ends in another preview.
		return
	}
	if update.U == update.V && ed.pair.Weight == 0 && !v.host.Source().Options.Loops && !(v.arcs() && v.host.Graph().Kind != chain.Directed) {
		ed.problem = "That would be a loop, and this graph is read without loops. Name two different nodes."
		return
	}
	ask(v, &ed.task, protocol.WhatIf, func(edits protocol.Edits) protocol.WhatIfParams {
		return protocol.WhatIfParams{Edits: edits, Update: update}
	}, app.Request[protocol.WhatIfParams, protocol.None, kc.Change]{
		Done: func(change kc.Change, _ []byte, err error) {
			if err != nil {
				ed.problem = setbacks.Text(protocol.AsError(err))
			} else {
				ed.change = &change
			}
		},
	})
}

// verb is the label of the button that makes the edit.
func (ed *editor) verb() string {
	switch update, _ := ed.update(); {
	case ed.pair == nil:
		return "Add or remove"
	case update.Remove:
		return "Remove the edge"
	case ed.pair.Weight > 0:
		return "Add to its weight"
	}
	return "Add the edge"
}

// verdict says in words what the previewed edit would do.
func (ed *editor) verdict() string {
	update, _ := ed.update()
	switch c := ed.change; {
	case c.NodesAfter != c.Nodes:
		return "The largest component would go from " + widget.Count(c.Nodes) + " to " + widget.Plural(c.NodesAfter, "node") + "."
	case c.Delta == 0:
		return "Random trips would take as long as now."
	case c.Delta > 0 && !update.Remove:
		return "Random trips would get longer, though the edge adds a way: Braess’s paradox."
	case c.Delta < 0 && update.Remove:
		return "Random trips would get shorter without this edge."
	case c.Delta > 0:
		return "Random trips would get longer."
	}
	return "Random trips would get shorter."
}
