package learn

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"

	"github.com/twoforest/twoforest/frontend/internal/learn/editor"
	"github.com/twoforest/twoforest/frontend/internal/learn/link"
	"github.com/twoforest/twoforest/frontend/internal/learn/sketch"
	"github.com/twoforest/twoforest/frontend/internal/widget"
)

// drawings are the graphs that the reader has made. One that gives way to a link's, a preset or a loaded graph is kept.
type drawings struct {
	own     sketch.Sketch   // the latest
	earlier []sketch.Sketch // the oldest first
}

// set makes a sketch the latest. With afresh, the one before it is kept; otherwise this is an edit of that.
func (d *drawings) set(s sketch.Sketch, afresh bool) {
	if afresh {
		d.keep(d.own)
	}
	d.own = s
}

func (d *drawings) keep(s sketch.Sketch) {
	if isDrawn(s) && !slices.ContainsFunc(d.earlier, s.Equal) {
		d.earlier = append(d.earlier, s)
	}
}

// isDrawn reports whether there is any of the reader's work in a sketch.
func isDrawn(s sketch.Sketch) bool {
	return len(s.Nodes) > 0 && !slices.ContainsFunc(sketch.Presets, func(p sketch.Preset) bool { return p.Sketch.Equal(s) })
}

func (d *drawings) all() []sketch.Sketch {
	return append(slices.DeleteFunc(slices.Clone(d.earlier), d.own.Equal), d.own)
}

// choices lists those that are not on the sheet, the latest first, after a first choice that does nothing.
func (d *drawings) choices(shown sketch.Sketch) []widget.Choice {
	choices := []widget.Choice{{Label: "Bring one back…"}}
	for i, s := range slices.Backward(d.all()) {
		if isDrawn(s) && !s.Equal(shown) {
			choices = append(choices, widget.Choice{Value: strconv.Itoa(i), Label: widget.Plural(len(s.Nodes), "node") + ", " + widget.Plural(len(s.Edges), "edge")})
		}
	}
	return choices
}

// bringBack takes one of the choices.
func (v *View) bringBack(choice string) {
	if i, err := strconv.Atoi(choice); err == nil && i >= 0 && i < len(v.drawings.all()) {
		v.replace(v.drawings.all()[i], "This is your drawing.")
	}
}

// savedSketch is the view's part of the saved work, a stored format. The graph is
// written as in a link.
type savedSketch struct {
	Version string        `json:"version"`
	Nodes   string        `json:"nodes"`
	Edges   string        `json:"edges"`
	Names   []string      `json:"names,omitempty"`
	Earlier []savedSketch `json:"earlier,omitempty"`
	// Guesses are the answers to the predictions: by place, the option's number.
	Guesses map[string]int `json:"guesses,omitempty"`
}

func save(s sketch.Sketch) savedSketch {
	nodes, edges := s.Text()
	return savedSketch{Version: link.Version, Nodes: nodes, Edges: edges, Names: s.Names}
}

func (saved savedSketch) parse() (sketch.Sketch, error) {
	if saved.Version != link.Version {
		return sketch.Sketch{}, fmt.Errorf("its graph has version %.20q, and this page reads version %s", saved.Version, link.Version)
	}
	s, err := sketch.Parse(saved.Nodes, saved.Edges)
	if err != nil {
		return s, err
	}
	return s.WithNames(saved.Names)
}

// Saved returns the reader's graphs and answers, if there are any.
func (v *View) Saved() any {
	if v.drawings.own.Equal(firstSketch()) && len(v.drawings.earlier)+len(v.guesses) == 0 {
		return nil
	}
	saved := save(v.drawings.own)
	saved.Guesses = v.guesses
	for _, s := range v.drawings.earlier {
		saved.Earlier = append(saved.Earlier, save(s))
	}
	return saved
}

// Restore adds the saved graphs and answers to those that the reader has. If the address brought
// another, that stays on the sheet, and the saved one is an undo away.
func (v *View) Restore(data json.RawMessage) error {
	if data == nil {
		return nil
	}
	var saved savedSketch
	if err := json.Unmarshal(data, &saved); err != nil {
		return err
	}
	var restored []sketch.Sketch
	for _, one := range append(saved.Earlier, saved) {
		s, err := one.parse()
		if err != nil {
			return err
		}
		restored = append(restored, s)
	}
	v.recall(saved.Guesses)
	if len(restored) == 1 && restored[0].Equal(firstSketch()) {
		return nil // Answers alone push no drawing aside.
	}
	for _, s := range restored {
		v.drawings.set(s, true)
	}
	v.showOwn()
	return nil
}

func (v *View) Forget() {
	v.drawings, v.linked = drawings{own: firstSketch()}, false
	clear(v.guesses)
	v.showOwn()
}

func (v *View) showOwn() {
	shown, own := v.editor.Sketch(), v.drawings.own
	if own.Equal(shown) {
		v.linked = false
		return
	}
	v.editor = editor.New(own)
	if v.linked {
		v.editor.Replace(shown, "")
		return
	}
	v.refreshOwn()
	if v.address != "" && v.host.Showing(v) {
		v.writeAddress()
	}
}
