package explore

import (
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/internal/draw/scene"
	"github.com/twoforest/twoforest/internal/shell/protocol"
)

// shown is what the engine last gave for the panel.
type shown struct {
	listing *app.Task
	page    protocol.Page

	all    bool   // every bottleneck is listed
	copied string // the citation, as it is on the clipboard
}

// look is how to draw the map. Suggestions for another version would pass for this one's.
func (v *View) look() protocol.Look {
	look := v.Look
	if v.outdated() {
		look.Proposed = nil
	}
	if look.NodeColour == protocol.ContrastColumn && !v.comparing() {
		look.NodeColour, look.EdgeColour, look.EdgeSize = "", v.worth(), v.worth()
	}
	return look
}

// showPicked turns the table to an item.
func (v *View) showPicked(item protocol.Item) {
	v.turnTo(item.V != "")
	v.list(v.page.First, &item)
	if v.Look.Table.Filter != "" || v.Other != nil && v.Other.Filter != "" {
		v.drawing.Paint()
	}
}

func (v *View) handleLook(e *app.Event) {
	look := &v.Look
	switch e.Action {
	case "part":
		v.Part = e.Arg
		v.list(v.page.First, v.drawing.Item)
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
			v.drawing.Steer(v.findings.Sites[number-1].Camera)
		}
		v.drawing.Reveal()
	case "show":
		look.Bottleneck, look.NodeColour, look.EdgeColour, look.EdgeSize = 0, e.Arg, "", ""
		if e.Arg == v.worth() {
			look.NodeColour, look.EdgeColour, look.EdgeSize = "", e.Arg, e.Arg
		}
		v.turnTo(e.Arg == v.worth())
		look.Table = protocol.Table{Edges: look.Table.Edges, Sort: e.Arg, Ascending: e.Arg == protocol.ClusterColumn}
		v.drawing.Steer(scene.Camera{})
		v.drawing.Reveal()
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
	v.drawing.Paint()
}
