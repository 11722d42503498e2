// Package mapview is the map that the Explore and Change views share: the graph with its edits,
// a camera, a search, and a card on which to edit what is picked.
//
// The engine holds the atlas. The map holds only what is on screen, and asks again whenever that should change.
package mapview

import (
	"cmp"
	"encoding/json"
	"strings"
	"time"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/plan"
	"github.com/twoforest/twoforest/internal/draw/scene"
	"github.com/twoforest/twoforest/internal/shell/protocol"
)

// Map takes every action that starts with "map.".
type Map struct {
	host  *app.Host
	plan  *plan.Plan
	owner *Owner // nil while no view shows it

	Camera  scene.Camera
	Item    *protocol.Item // what is picked
	Painted protocol.Painted

	opening, painting, picking *app.Task
	laying                     protocol.Progress
	open, merged               bool
	problem                    string

	laid    *uint64  // the hash of the edits, if the painter has a frame that the next need only restyle
	due     bool     // the scene under way is not the one wanted
	resting func()   // cancels the pause between two scenes of a stream
	owed    []func() // actions that wait for the scene

	search
	editor
}

// Owner is the view that shows the map. All but its Name may be nil.
type Owner struct {
	Name   string // begins the ids of the map's elements
	Look   func() protocol.Look
	Opened func(protocol.Findings)
	Picked func(protocol.Item)
	Failed func(error) // the engine has lost the atlas, or could not make it
	Film   Film
}

// Film may take the map over, to show the method on it.
type Film interface {
	Shot() *protocol.Shot // nil while it is not on
	Show(asked protocol.Shot, frame protocol.Frame)
	// Take is offered whatever is picked, or nothing for a click beside the graph. If it takes that, there is no card.
	Take(*protocol.Item) bool
	Pointing() bool // it wants to hear of the edges under the pointer
	Point(line int)
}

// search is the last name that was looked for.
type search struct {
	sought  string
	from    string   // the node that it was to be joined to, if any
	nearest []string // nil unless nothing has that name
	outside bool     // but for something that is not drawn

	match, matches int // the place of what is picked among all that have the name
}

// New returns a map that has yet to be drawn.
func New(host *app.Host, edits *plan.Plan) *Map {
	m := &Map{host: host, plan: edits}
	host.Route("map", m.handle)
	host.Share("map", "the map", m)
	return m
}

func (m *Map) GraphChanged() {
	owner := m.owner
	m.Leave()
	*m = Map{host: m.host, plan: m.plan, owner: owner}
}

func (m *Map) id(name string) string { return m.owner.Name + "-" + name }

// Enter hands the map to a view.
func (m *Map) Enter(owner *Owner) { m.owner = owner }

// Leave ends all that is under way, so that it slows no other view.
func (m *Map) Leave() {
	for _, task := range []*app.Task{m.opening, m.painting, m.picking, m.previewing} {
		task.Drop()
	}
	for _, cancel := range []func(){m.resting, m.typing} {
		if cancel != nil {
			cancel()
		}
	}
	m.owner, m.resting, m.typing, m.owed, m.wanted, m.laid = nil, nil, nil, nil, "", nil
}

// Open has the graph laid out, or finds that it is, and then draws it.
func (m *Map) Open() {
	if m.opening.Running() || m.owner == nil {
		return
	}
	m.problem, m.laying = "", protocol.Progress{Phase: "starting", Fraction: -1}
	m.opening = app.Call(m.host, protocol.Open, app.Request[protocol.None, protocol.Progress, protocol.Findings]{
		Progress: func(p protocol.Progress) { m.laying = p },
		Done: func(found protocol.Findings, _ []byte, err error) {
			if err != nil {
				m.fail(err)
				return
			}
			m.open, m.merged = true, found.Merged > 0
			if m.owner.Opened != nil {
				m.owner.Opened(found)
			} else {
				m.Refresh()
			}
		},
	})
}

// IsOpen reports whether there is a drawing.
func (m *Map) IsOpen() bool { return m.open }

// Opening reports whether the layout is on its way, and how far it has come.
func (m *Map) Opening() (running bool, fraction float64) {
	return m.opening.Running(), m.laying.Fraction
}

// Stop gives up on the layout.
func (m *Map) Stop() { m.opening.Drop() }

// Close is for an engine that has lost the atlas.
func (m *Map) Close() {
	m.Stop()
	m.open, m.laid = false, nil
}

func (m *Map) fail(err error) {
	lost := m.open && protocol.Has(err, protocol.Behind)
	m.Close()
	switch {
	case m.owner.Failed != nil:
		m.owner.Failed(err)
	case lost:
		m.Open()
	default:
		m.problem = plan.Setbacks.Text(protocol.AsError(err))
	}
}

// Refresh brings the drawing and the card up to date.
func (m *Map) Refresh() {
	m.Paint()
	if m.Item != nil && m.open && m.owner != nil && !m.picking.Running() && !m.plan.Playing() {
		m.lookUp(protocol.PickParams{Item: m.Item}, m.take)
	}
}

// EditsChanged is for the owner to pass on.
func (m *Map) EditsChanged() {
	m.forgetOutlook()
	if m.Item != nil && m.picking.Running() { // Its answer would be about the graph as it was.
		m.picking.Drop()
	}
	m.Refresh()
}

// Paint draws the map as its owner now wants it. While a stream plays, it leaves the engine half its time.
func (m *Map) Paint() {
	if !m.open || m.owner == nil {
		return
	}
	if m.due = m.painting.Running() || m.resting != nil; m.due {
		return
	}
	look, began := protocol.Look{}, time.Now()
	if m.owner.Look != nil {
		look = m.owner.Look()
	}
	look.Picked, look.Shot = m.Item, nil
	if m.owner.Film != nil {
		look.Shot = m.owner.Film.Shot()
	}
	hash, shot := m.host.Edits().Hash, look.Shot
	restyles := shot != nil && shot.Stage != protocol.Mend // which draws more lines
	if restyles {
		shot.Restyle = m.laid != nil && *m.laid == hash
	}
	m.painting = app.Call(m.host, protocol.Paint, app.Request[protocol.Look, protocol.None, protocol.Painted]{
		Params: look,
		Done: func(painted protocol.Painted, packed []byte, err error) {
			if err != nil {
				m.fail(err)
				return
			}
			if m.Painted, m.laid = painted, nil; restyles && painted.Frame.Refusal == "" {
				m.laid = &hash
			}
			if shot == nil || !shot.Restyle {
				m.Steer(m.Camera)
			}
			if shot != nil {
				m.owner.Film.Show(*shot, *painted.Frame)
			}
			m.host.ShowScene(m.id("map"), packed)
			if m.plan.Playing() {
				m.resting = m.host.After(time.Since(began), m.painted)
			} else {
				m.painted()
			}
		},
	})
}

func (m *Map) painted() {
	if m.resting = nil; m.due {
		m.Paint()
		return
	}
	for _, action := range m.owed {
		m.host.WhenDrawn(action)
	}
	m.owed = nil
}

// Painting reports whether a scene is on its way.
func (m *Map) Painting() bool { return m.painting.Running() }

// Repaint is Paint, but gives up on a scene that is on its way, since one of the method may take long.
func (m *Map) Repaint() {
	m.painting.Drop()
	m.Paint()
}

// Export downloads the drawing, once that shows all that was asked of it.
func (m *Map) Export(name string, pixels int) {
	export := func() { m.host.PrintFigure(m.id("map"), m.host.FileName(name), pixels) }
	switch {
	case m.owner == nil || m.plan.Later(func() { m.Export(name, pixels) }):
	case m.painting.Running():
		m.owed = append(m.owed, export)
	default:
		export()
	}
}

// Steer moves the camera.
func (m *Map) Steer(camera scene.Camera) {
	if m.Camera = camera; m.open && m.owner != nil {
		m.host.SteerScene(m.id("map"), camera)
	}
}

// Reveal scrolls to the map.
func (m *Map) Reveal() {
	if m.owner != nil {
		m.host.Reveal(m.id("stage"))
	}
}

func (m *Map) handle(e *app.Event) {
	if m.owner == nil || m.host.Graph() == nil {
		return
	}
	switch e.Action {
	case "map.scene":
		if m.handleScene(e); e.Type == "point" {
			return
		}
	case "map.move":
		m.move(e.Arg)
	case "map.key":
		if e.Ctrl || e.Alt || !m.move(e.Key) {
			e.Quiet()
			return
		}
		e.Consume()
	case "map.find":
		m.find(e.Form["name"], "")
	case "map.join":
		if m.Item != nil {
			m.find(e.Form["name"], m.Item.U)
		}
	case "map.nearest":
		m.find(e.Arg, m.from)
		m.host.Focus(m.id("name"))
	case "map.pick":
		var item protocol.Item
		if json.Unmarshal([]byte(e.Arg), &item) == nil {
			m.pick(protocol.PickParams{Item: &item}, true)
		}
	case "map.card":
		m.host.Focus(m.id("picked"))
	case "map.unpick":
		m.letGo()
	case "map.open":
		m.Open()
	default:
		m.handleEditor(e)
	}
	m.host.Save()
}

// handleScene takes a click on a second node for the pair of the two.
func (m *Map) handleScene(e *app.Event) {
	if e.Type == "camera" {
		e.Quiet()
		_ = json.Unmarshal([]byte(e.Value), &m.Camera) // The scene sends only numbers.
		return
	}
	var under protocol.PickParams
	_ = json.Unmarshal([]byte(e.Value), &under)
	switch {
	case e.Type == "point":
		if e.Quiet(); m.pointing() {
			m.owner.Film.Point(*under.Edge)
		}
		return
	case under.Edge != nil:
		under.Node = nil
	case under.Node == nil:
		m.Unpick()
		return
	case m.Item != nil && m.Item.V == "":
		under.From = m.Item.U
	}
	m.pick(under, false)
}

func (m *Map) pointing() bool { return m.owner.Film != nil && m.owner.Film.Pointing() }

func (m *Map) offer(item *protocol.Item) bool {
	return m.owner != nil && m.owner.Film != nil && m.owner.Film.Take(item)
}

// move does what a key says, and reports whether it says anything.
func (m *Map) move(key string) bool {
	c := m.Camera
	c.Zoom = cmp.Or(c.Zoom, 1)
	switch step := 0.12 / c.Zoom; key {
	case "ArrowLeft":
		c.X -= step
	case "ArrowRight":
		c.X += step
	case "ArrowUp":
		c.Y -= step
	case "ArrowDown":
		c.Y += step
	case "+", "=":
		c.Zoom = min(c.Zoom*1.6, 5000)
	case "-":
		c.Zoom = max(c.Zoom/1.6, 0.5)
	case "0", "Home":
		c = scene.Camera{}
	case "Escape":
		m.Unpick()
	default:
		return false
	}
	m.Steer(c)
	return true
}

func (m *Map) find(name, from string) {
	if m.search = (search{sought: strings.TrimSpace(name), from: from}); m.sought != "" {
		m.pick(protocol.PickParams{Search: m.sought, From: from, After: m.Item}, true)
	}
}

func (m *Map) lookUp(params protocol.PickParams, done func(protocol.Picked)) {
	m.picking.Drop()
	m.picking = app.Call(m.host, protocol.Pick, app.Request[protocol.PickParams, protocol.None, protocol.Picked]{
		Params: params,
		Done: func(p protocol.Picked, _ []byte, err error) {
			switch {
			case err == nil:
				done(p)
			case !protocol.Has(err, protocol.Refused):
				m.fail(err)
			case params.Item == m.Item: // It was a new node, and has been undone.
				m.Unpick()
			}
		},
	})
}

// pick marks a node, an edge or a pair. It flies there unless it was picked in the drawing.
func (m *Map) pick(params protocol.PickParams, fly bool) {
	if !m.open {
		return
	}
	m.lookUp(params, func(p protocol.Picked) {
		if m.nearest, m.outside = p.Nearest, p.Outside; p.Nearest != nil {
			m.host.Reveal(m.id("missing"))
			return
		}
		if m.offer(&p.Item) {
			if fly && m.Camera.Zoom > 1 { // While all is in sight, that is what a cut or a path needs.
				m.Steer(p.Camera)
			}
			m.Reveal()
			return
		}
		m.take(p)
		m.match, m.matches = p.Match, p.Matches
		if fly {
			m.Steer(p.Camera)
			m.Reveal()
		}
		m.aside = p.X < m.Camera.X-0.02/cmp.Or(m.Camera.Zoom, 1)
		if params.From != "" && fly || params.Item != nil && p.V != "" && m.from != "" {
			m.host.Focus(m.id("edit"))
		}
		if m.from != "" {
			m.search = search{}
		}
		m.Paint()
		if m.owner.Picked != nil {
			m.owner.Picked(p.Item)
		}
		m.host.Save()
	})
}

// letGo drops what is picked, with its card, and leaves the keyboard on the map.
func (m *Map) letGo() {
	m.Unpick()
	m.host.Focus(m.id("map"))
}

// Unpick drops what is picked.
func (m *Map) Unpick() {
	m.offer(nil)
	m.picking.Drop()
	m.forgetOutlook()
	m.nearest, m.editor = nil, editor{}
	if m.Item != nil {
		m.Item = nil
		m.Paint()
	}
}

// Is reports whether an item is the one picked.
func (m *Map) Is(item protocol.Item) bool { return m.Item != nil && *m.Item == item }

// Arg writes an item for the action "map.pick".
func Arg(item protocol.Item) string {
	text, _ := json.Marshal(item) // It is two strings.
	return string(text)
}
