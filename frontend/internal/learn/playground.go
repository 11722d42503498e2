package learn

import (
	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/drawing"
	"github.com/twoforest/twoforest/frontend/internal/learn/draw"
	"github.com/twoforest/twoforest/frontend/internal/learn/editor"
	"github.com/twoforest/twoforest/frontend/internal/learn/link"
	"github.com/twoforest/twoforest/frontend/internal/learn/sketch"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc/graph"
)

// firstSketch is what the editor holds before any edit.
func firstSketch() sketch.Sketch {
	house, _ := sketch.Find("house")
	return house.Sketch
}

func (v *View) edit(verb string, e *app.Event) {
	before := v.editor.Sketch()
	v.editor.Handle(verb, e)
	e.Quiet()
	if e.Type == "down" || e.Type == "move" {
		v.host.Patch(editor.SheetID, v.editor.Sheet)
	} else {
		v.host.Patch(editor.ID, v.workbench)
	}
	if e.Type == "key" && e.Target != "" && !v.editor.Has(e.Target) {
		v.host.Focus(editor.SheetID)
	}
	if !v.editor.Sketch().Equal(before) {
		v.edited(verb == "preset" || verb == "clear")
	}
}

// replace puts another graph in the editor, for the reader to make their own.
func (v *View) replace(s sketch.Sketch, status string) {
	v.editor.Replace(s, status)
	v.edited(true)
}

// edited follows a change that the reader made to the editor's graph, or a fresh start.
func (v *View) edited(afresh bool) {
	v.drawings.set(v.editor.Sketch(), afresh || v.linked)
	v.linked = false
	v.refreshOwn()
	v.touched(link.Playground)
	if v.embed == "" {
		v.host.Save()
	}
}

// refreshOwn starts over every figure that shows the editor's graph. Those out of
// sight wait until they are seen, so an edit costs the same however many there are.
func (v *View) refreshOwn() {
	own := v.editor.Sketch()
	for _, s := range v.stages {
		if s.setting.Graph != link.Own {
			continue
		}
		if len(own.Nodes) != len(s.sketch.Nodes) {
			s.setting.Root, s.setting.Node = 0, 0
		}
		s.setting.Tree = 0
		s.rewind()
		if s.visible || s.place == link.Playground {
			s.refresh()
		}
	}
}

// takeToPlayground opens a figure's graph in the editor, with the figure below it.
func (v *View) takeToPlayground(from *stage) {
	v.replace(from.sketch, "Undo brings back the graph that was here.")
	playground := v.stages[link.Playground]
	playground.setting.Figure, playground.setting.Choice = from.setting.Figure, from.setting.Choice
	playground.rewind()
	playground.refresh()
	v.goTo(link.Playground)
}

// loadedFits reports whether the graph that the views share is small enough to draw.
func (v *View) loadedFits() bool {
	return v.host.Graph() != nil && v.host.Graph().Nodes <= sketch.MaxNodes
}

// adoptLoaded puts the graph that the views share in the editor, as they draw it.
func (v *View) adoptLoaded() {
	app.Call(v.host, protocol.Fetch, app.Request[protocol.FetchParams, protocol.None, protocol.None]{
		Done: func(_ protocol.None, data []byte, err error) {
			var g graph.Graph
			if err == nil {
				err = g.UnmarshalBinary(data)
			}
			if err != nil {
				v.adopt(sketch.Sketch{}, 1, err)
				return
			}
			drawing.Lay(v.host, &g, protocol.LayoutParams{}, func(places []float32, _ error) {
				v.adopt(sketch.FromGraph(&g, places)) // Without places, a ring will do.
			})
		},
	})
}

func (v *View) adopt(s sketch.Sketch, divisor float64, err error) {
	if !v.host.Showing(v) {
		return
	}
	var status string
	if divisor != 1 {
		status = "Its weights are divided by " + draw.Number(divisor) + ", which leaves κ as it is. "
	}
	if len(s.Names) > 0 {
		status += "The figures speak of its nodes by their letters."
	}
	if err != nil {
		v.editor.Refuse(err)
	} else {
		v.replace(s, status)
	}
	if v.embed == "" {
		v.goTo(link.Playground)
	}
}
