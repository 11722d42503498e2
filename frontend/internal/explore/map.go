package explore

import (
	"cmp"
	"encoding/json"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/internal/draw/scene"
	"github.com/twoforest/twoforest/internal/shell/protocol"
)

// shown is what the engine last gave for the screen.
type shown struct {
	painting, listing, picking *app.Task

	legend []scene.Key
	page   protocol.Page
	picked *protocol.Picked

	sought  string   // a name that nothing has
	nearest []string // to it
	outside bool     // but for something that is not drawn
	all     bool     // every bottleneck is listed
	copied  string   // the citation, as it is on the clipboard
}

// refresh brings the drawing, the table and what is picked up to date.
func (v *View) refresh() {
	if !v.open || !v.host.Showing(v) {
		return
	}
	v.paint()
	v.list(v.page.First, nil)
	if v.Look.Picked != nil && !v.picking.Running() {
		consult(v, &v.picking, protocol.Pick, protocol.PickParams{Item: v.Look.Picked}, func(p protocol.Picked, _ []byte) { v.picked = &p })
	}
}

func (v *View) paint() {
	if !v.open {
		return
	}
	consult(v, &v.painting, protocol.Paint, v.Look, func(legend []scene.Key, packed []byte) {
		v.legend = legend
		v.host.SteerScene(sceneID, v.Camera)
		v.host.ShowScene(sceneID, packed)
	})
}

func (v *View) steer(camera scene.Camera) {
	v.Camera = camera
	if v.open {
		v.host.SteerScene(sceneID, camera)
	}
}

func (v *View) handleMap(e *app.Event) {
	switch e.Action {
	case "map":
		v.handleScene(e)
	case "move":
		v.move(e.Arg)
	case "key":
		if e.Ctrl || e.Alt || !v.move(e.Key) {
			e.Quiet()
			return
		}
		e.Consume()
	case "find":
		v.find(e.Form["name"])
	case "nearest":
		v.find(e.Arg)
		v.host.Focus("explore-name")
	case "pick":
		var item protocol.Item
		if json.Unmarshal([]byte(e.Arg), &item) == nil {
			v.pick(protocol.PickParams{Item: &item}, true)
		}
	case "unpick":
		v.unpick()
		v.host.Focus(sceneID)
	}
}

func (v *View) handleScene(e *app.Event) {
	if e.Type == "camera" {
		e.Quiet()
		_ = json.Unmarshal([]byte(e.Value), &v.Camera) // The scene sends only numbers.
		return
	}
	var under protocol.PickParams
	_ = json.Unmarshal([]byte(e.Value), &under)
	if under.Edge != nil {
		under.Node = nil
	}
	if under.Node == nil && under.Edge == nil {
		v.unpick()
		return
	}
	v.pick(under, false)
}

// move does what a key says, and reports whether it says anything.
func (v *View) move(key string) bool {
	c := v.Camera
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
		v.unpick()
	default:
		return false
	}
	v.steer(c)
	return true
}

func (v *View) find(name string) {
	v.sought, v.nearest = strings.TrimSpace(name), nil
	if v.sought != "" {
		v.pick(protocol.PickParams{Search: v.sought}, true)
	}
}

// pick marks a node or an edge, and turns the table to it. It flies there unless it was picked in the drawing.
func (v *View) pick(params protocol.PickParams, fly bool) {
	if !v.open {
		return
	}
	consult(v, &v.picking, protocol.Pick, params, func(p protocol.Picked, _ []byte) {
		v.nearest, v.outside = p.Nearest, p.Outside
		if p.Nearest != nil {
			v.host.Reveal("explore-missing")
			return
		}
		v.picked, v.Look.Picked = &p, &p.Item
		v.turnTo(p.V != "")
		if fly {
			v.steer(p.Camera)
			v.host.Reveal("explore-stage")
		}
		v.paint()
		v.list(v.page.First, &p.Item)
		v.host.Save()
	})
}

func (v *View) unpick() {
	v.picking.Drop()
	v.nearest = nil
	if v.Look.Picked != nil {
		v.picked, v.Look.Picked = nil, nil
		v.paint()
	}
}

func (v *View) handleLook(e *app.Event) {
	look := &v.Look
	switch e.Action {
	case "part":
		v.Part = e.Arg
		v.list(v.page.First, look.Picked)
		return
	case "all":
		v.all = !v.all
		return
	case "bottleneck":
		number, _ := strconv.Atoi(e.Arg) // Anything else is none.
		if number == look.Bottleneck || number < 0 || number > len(v.findings.Sites) {
			number = 0
		}
		look.Bottleneck = number
		if number > 0 {
			v.steer(v.findings.Sites[number-1].Camera)
		}
		v.host.Reveal("explore-stage")
	case "show":
		look.Bottleneck, look.NodeColour, look.EdgeColour, look.EdgeSize = 0, e.Arg, "", ""
		if e.Arg == v.worth() {
			look.NodeColour, look.EdgeColour, look.EdgeSize = "", e.Arg, e.Arg
		}
		v.turnTo(e.Arg == v.worth())
		look.Table = protocol.Table{Edges: look.Table.Edges, Sort: e.Arg, Ascending: e.Arg == protocol.ClusterColumn}
		v.steer(scene.Camera{})
		v.host.Reveal("explore-stage")
	case "code":
		field := map[string]*string{"node-colour": &look.NodeColour, "node-size": &look.NodeSize, "edge-colour": &look.EdgeColour, "edge-size": &look.EdgeSize}[e.Name]
		if field == nil {
			look.NoNames = !e.Checked
		} else {
			*field = e.Value
		}
		if strings.HasSuffix(e.Name, "colour") {
			look.Bottleneck = 0 // whose sides would hide the colours
		}
	default:
		return
	}
	v.Guided = true
	v.paint()
}
