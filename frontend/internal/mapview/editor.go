package mapview

import (
	"cmp"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/plan"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/track"
)

// editor is the card of what is picked, and what editing that would do.
type editor struct {
	picked *protocol.Picked
	at     uint64 // the hash of the edits that it was looked up in
	aside  bool   // the card lies on the right, since the item is on the left
	weight string // as typed
	both   bool   // an arc's edit is for the way back too
	asked  bool   // for the effect, which a very large graph gives only then
	wanted string // the action of an edit that waits until the card is up to date

	previewing *app.Task
	typing     func() // cancels the preview that waits for the last keystroke
	outlook    *kc.Change
	unknown    string // why there is none
}

const typingPause = 300 * time.Millisecond

// edit is something that the card offers.
type edit struct {
	doing, done string // as in "Closing it" and "closed Old Bridge"
	updates     []track.Update
	together    []kc.Edit // the same, for a preview of more than one update
	problem     string
}

func shown(weight float64) string { return strconv.FormatFloat(weight, 'g', 6, 64) }

// take puts an item on the card. If it is there already, what was typed stays.
func (m *Map) take(p protocol.Picked) {
	hash := m.host.Edits().Hash
	if hash != m.at {
		m.forgetOutlook()
	}
	if was := m.picked; was == nil || was.Item != p.Item || was.Weight != p.Weight {
		m.forgetOutlook()
		m.weight = shown(cmp.Or(p.Weight, p.Loaded, p.Usual, 1))
		m.both = p.TwoWay && p.U != p.V && (p.Weight > 0 && p.Back > 0 || p.Weight == 0 && (p.Loaded == 0 || p.LoadedBack > 0))
		if was == nil || was.Item != p.Item {
			m.asked, m.wanted = false, ""
		}
	}
	m.picked, m.Item, m.at = &p, &p.Item, hash
	m.preview()
}

// removal closes an edge, or takes a node out.
func (ed *editor) removal() edit {
	p := ed.picked
	if p.V == "" {
		return edit{doing: "Taking it out", done: "took out " + p.Title, updates: p.Links, together: []kc.Edit{{U: p.U, Action: kc.RemoveNode}}}
	}
	return ed.set(edit{doing: "Closing it", done: "closed " + p.Title}, 0)
}

// set adds the updates that give the pair a weight.
func (ed *editor) set(e edit, weight float64) edit {
	add := func(u, v string, now float64) {
		update := track.Update{U: u, V: v, Remove: weight < now, Weight: math.Abs(weight - now)}
		if weight == 0 || weight == 1 && now == 0 {
			update.Weight = 0 // as a user would write it
		}
		if weight != now {
			e.updates, e.together = append(e.updates, update), append(e.together, kc.Edit{U: u, V: v, Weight: weight})
		}
	}
	add(ed.picked.U, ed.picked.V, ed.picked.Weight)
	if ed.both {
		add(ed.picked.V, ed.picked.U, ed.picked.Back)
	}
	return e
}

// weighing gives a pair the weight that is in its field. It has no updates while that is as it was.
func (m *Map) weighing() edit {
	p, typed, g := m.picked, strings.TrimSpace(m.weight), m.host.Graph()
	weight, err := strconv.ParseFloat(typed, 64)
	for _, exact := range []float64{p.Weight, p.Loaded} { // The field has only six of their digits.
		if exact > 0 && typed == shown(exact) {
			weight = exact
			break
		}
	}
	switch {
	case p.V == "" || weight == p.Weight && weight > 0:
		return edit{}
	case err != nil || !(weight > 0 || weight == 0 && p.Weight > 0) || math.IsInf(weight, 0):
		return edit{problem: "The weight can’t be “" + typed + "”. Give a positive number."}
	case p.U == p.V && p.Weight == 0 && p.Loaded == 0 && !m.host.Source().Options.Loops && (!g.OneWay || g.Kind != chain.Steps):
		return edit{problem: "That would be a loop, and this graph is read without loops. Pick two different nodes."}
	case weight == 0:
		return m.removal()
	case p.Weight > 0:
		return m.set(edit{doing: "With the weight " + typed, done: "gave " + p.Title + " the weight " + typed}, weight)
	case p.Loaded > 0:
		return m.set(edit{doing: "Opening it again", done: "opened " + p.Title}, weight)
	}
	return m.set(edit{doing: "Joining them", done: "joined " + p.Title}, weight)
}

// offered is the edit whose effect the card shows.
func (m *Map) offered() edit {
	if e := m.weighing(); e.updates != nil || e.problem != "" {
		return e
	}
	return m.removal()
}

func (m *Map) handleEditor(e *app.Event) {
	if m.picked == nil {
		return
	}
	switch e.Action {
	case "map.type":
		if e.Name == "both" {
			m.both = e.Checked
		} else {
			m.weight = e.Value
		}
		m.forgetOutlook()
		m.typing = m.host.After(typingPause, func() {
			m.typing = nil
			m.preview()
			m.host.Redraw()
		})
	case "map.ask":
		m.asked = true
		m.preview()
	case "map.weigh":
		m.weight = e.Form["weight"]
		fallthrough
	case "map.remove":
		m.wanted = e.Action
		m.preview()
	}
}

func (m *Map) forgetOutlook() {
	if m.previewing.Drop(); m.typing != nil {
		m.typing()
	}
	m.outlook, m.unknown, m.typing = nil, "", nil
}

// preview asks what the offered edit would do, or makes the one that is wanted, once the graph is at rest.
func (m *Map) preview() {
	switch {
	case m.picked == nil || m.owner == nil:
	case m.plan.Moving():
		if m.wanted != "" {
			m.plan.Pause()
		}
		m.plan.WhenStill(m.Refresh)
	case m.at != m.host.Edits().Hash:
		m.Refresh()
	case m.wanted != "":
		m.make()
	case m.outlook == nil && m.unknown == "" && m.typing == nil && !m.previewing.Running() && (m.asked || !m.merged):
		m.ask(m.offered())
	}
}

func (m *Map) ask(e edit) {
	done := func(change kc.Change, _ []byte, err error) {
		switch {
		case protocol.Has(err, protocol.Crashed):
			m.fail(err)
		case err != nil:
			m.unknown = plan.Setbacks.Text(protocol.AsError(err))
		default:
			if m.outlook = &change; change.Known { // The tracker's start is then cheap.
				m.plan.Prepare()
			}
		}
	}
	switch {
	case len(e.updates) == 1 && m.picked.V != "":
		m.previewing = app.Call(m.host, protocol.WhatIf, app.Request[track.Update, protocol.None, kc.Change]{Params: e.updates[0], Done: done})
	case len(e.updates) > 0:
		m.previewing = app.Call(m.host, protocol.Together, app.Request[protocol.TogetherParams, protocol.Progress, kc.Change]{Params: protocol.TogetherParams{Edits: e.together}, Done: done})
	}
}

func (m *Map) make() {
	e := m.weighing()
	if m.wanted == "map.remove" {
		e = m.removal()
	}
	if m.wanted = ""; e.updates == nil {
		m.preview()
		return
	}
	// The edit goes first, so that κ does not wait for the drawing.
	m.forgetOutlook()
	m.Item, m.editor, m.search = nil, editor{}, search{}
	m.plan.Make(e.done, e.updates...)
	m.host.Focus(m.id("map"))
	m.plan.WhenStill(m.Paint)
}

// verdict says in words what the previewed edit would do.
func (m *Map) verdict(e edit) string {
	c, removes := m.outlook, e.updates[0].Remove
	node, _ := digits.Parts(string(m.host.Graph().Kind))
	lost := c.Nodes - c.NodesAfter
	if m.picked.V == "" {
		lost--
	}
	switch {
	case m.host.Graph().Reducible():
		return "This chain has no κ as a whole. The change is only for the " + widget.Plural(c.Nodes, node) + " that can all reach each other."
	case lost > 0:
		return "That cuts off " + widget.Plural(lost, node) + ". κ would be that of the rest, and fewer " + node + "s alone lower it."
	case c.NodesAfter > c.Nodes:
		return "That brings in " + widget.Plural(-lost, node) + ", and more " + node + "s alone raise κ."
	case c.Delta == 0:
		return "Random trips would take as long as now."
	case c.Delta > 0 && !removes && m.picked.Weight > 0:
		return "Random trips would get longer, though this widens a way: Braess’s paradox."
	case c.Delta > 0 && !removes:
		return "Random trips would get longer, though this adds a way: Braess’s paradox."
	case c.Delta < 0 && m.picked.V == "":
		return "Random trips would get shorter, with one " + node + " fewer to reach."
	case c.Delta > 0:
		return "Random trips would get longer."
	}
	return "Random trips would get shorter."
}

// weighLabel is that of the button beside the weight.
func (ed *editor) weighLabel() string {
	switch {
	case ed.picked.Weight > 0:
		return "Set"
	case ed.picked.Loaded > 0:
		return "Open it again"
	}
	return "Join them"
}

// cells returns the places of those that the card shows. The outlook and the form have the rest.
func (ed *editor) cells() (places []int) {
	const most = 3
	p := ed.picked
	for i, cell := range p.Cells {
		key := p.Columns[i].Key
		said := key == protocol.RemovalColumn || key == protocol.DeltaColumn || key == "cut_off" || p.Columns[i].Label == "Weight"
		if cell != "" && cell != p.Title && !said && len(places) < most {
			places = append(places, i)
		}
	}
	return places
}
