// Package trees shows the method on Explore's map: a tree grows, is cut, is averaged with others, and is mended.
//
// The engine makes every frame, with its caption. This package only says which frame comes next, and when.
package trees

import (
	"cmp"
	"encoding/json"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/mapview"
	"github.com/twoforest/twoforest/internal/draw/scene"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc"
)

// Film is a [mapview.Film]. It takes every action that starts with "trees.".
type Film struct {
	host    *app.Host
	drawing *mapview.Map
	on      bool
	Work

	at          int            // as in a protocol.Shot
	item        *protocol.Item // likewise
	line        *int
	pinned      bool   // the item was picked, so the pointer leaves it alone
	edits, from uint64 // the hashes of those that the film has met, and of those before
	frame       protocol.Frame
	fresh       bool // the frame is of this stage and tree
	path        []kc.Point
	until       int // an average pauses here
	playing     bool
	aiming      bool      // the camera is yet to turn to a mending
	began       time.Time // when the next frame was asked for
	cancel      func()    // of the wait for the next frame
}

// Work is what outlives a reload. Its JSON is a stored format.
type Work struct {
	Stage     protocol.Stage `json:"stage,omitempty"`
	Seed      uint64         `json:"seed,omitempty"`
	Root      string         `json:"root,omitempty"`
	Reference kc.Reference   `json:"reference,omitempty"`
	Tree      int            `json:"tree,omitempty"`
}

// Arg writes the work for the action "method.watch", which opens Explore on it.
func (w Work) Arg() string {
	text, _ := json.Marshal(w) // It has only numbers and strings.
	return string(text)
}

// New returns a film that is not on.
func New(host *app.Host, drawing *mapview.Map) *Film {
	f := &Film{host: host, drawing: drawing}
	host.Route("trees", f.handle)
	return f
}

// Reset forgets all but some work, and turns the film off.
func (f *Film) Reset(w Work) {
	f.pause()
	*f = Film{host: f.host, drawing: f.drawing, Work: w}
	if f.Tree = max(f.Tree, 0); stageOf(f.Stage).Stage != f.Stage {
		f.Stage = ""
	}
}

// Turn puts the film on the map, or takes it off.
func (f *Film) Turn(on bool) {
	switch was := f.on; {
	case on && !was && f.fresh && f.edits == f.host.Edits().Hash: // It stands where it was left.
		f.drawing.Unpick()
		f.on = true
		f.drawing.Repaint()
	case on && !was:
		f.begin(cmp.Or(f.Stage, protocol.Grow))
	case was && !on:
		f.pause()
		f.on = false
		f.drawing.Repaint()
	}
}

// firstPause is the number of trees at which an average first pauses.
const firstPause = 1000

// begin starts a stage. With reduced motion it opens on a late frame, and waits to be played.
func (f *Film) begin(stage protocol.Stage) {
	f.pause()
	f.on = false // so that it is offered nothing
	f.drawing.Unpick()
	if f.Stage == protocol.Mend && stage != f.Stage { // The other stages are about the whole map.
		f.drawing.Steer(scene.Camera{})
	}
	f.on, f.Stage, f.edits, f.until = true, stage, f.host.Edits().Hash, firstPause
	f.at, f.item, f.line, f.pinned, f.fresh, f.aiming, f.path = 0, nil, nil, false, false, false, nil
	if edits := f.host.Edits(); stage == protocol.Mend && edits.Count > 0 {
		earlier, _ := edits.Back()
		f.playMending(earlier.Hash)
	} else if f.films() {
		if f.playing = !f.host.ReducedMotion(); !f.playing {
			f.at = map[protocol.Stage]int{protocol.Grow: math.MaxInt32, protocol.Average: 100}[stage]
		}
	}
	f.drawing.Repaint()
}

// films reports whether the stage has frames to play.
func (f *Film) films() bool { return f.Stage == protocol.Grow || f.Stage == protocol.Average }

// EditsChanged comes before the map hears of it.
func (f *Film) EditsChanged() {
	if !f.on || f.edits == f.host.Edits().Hash {
		return
	}
	if f.Stage != protocol.Mend {
		f.begin(f.Stage)
		return
	}
	f.pause()
	f.playMending(f.edits)
}

// playMending is that from some other edits to the present ones.
func (f *Film) playMending(from uint64) {
	f.from, f.edits, f.at, f.playing, f.aiming = from, f.host.Edits().Hash, 1, !f.host.ReducedMotion(), true
}

func (f *Film) Shot() *protocol.Shot {
	if !f.on {
		return nil
	}
	f.began = time.Now()
	return &protocol.Shot{Stage: f.Stage, Seed: f.Seed, Root: f.Root, Reference: f.Reference, Tree: f.Tree, From: f.from, At: f.at, Item: f.item, Line: f.line}
}

func (f *Film) Show(asked protocol.Shot, frame protocol.Frame) {
	if f.frame, f.fresh = frame, true; f.aiming && asked.At > 0 && frame.Last > 0 {
		f.aiming = false
		f.drawing.Steer(frame.Camera)
	}
	if asked.Line == f.line && asked.Item == f.item && (asked.Line != nil || f.pinned) {
		f.item, f.line = frame.Item, nil
	}
	if asked.At != f.at || f.cancel != nil {
		return
	}
	if frame.Refusal == "" && f.Stage != protocol.Mend {
		f.at = frame.At
	}
	if f.Stage == protocol.Average {
		f.record(frame)
	}
	if f.playing = f.playing && frame.Refusal == "" && !f.atEnd(); f.playing {
		f.cancel = f.host.After(max(f.hold()-time.Since(f.began), 0), func() {
			f.cancel = nil
			f.seek(min(f.at+max(frame.Stride, 1), f.end()))
		})
	}
}

func (f *Film) record(frame protocol.Frame) {
	for len(f.path) > 0 && f.path[len(f.path)-1].Samples >= frame.At {
		f.path = f.path[:len(f.path)-1]
	}
	if frame.Radius >= 0 && frame.Refusal == "" {
		f.path = append(f.path, kc.Point{Samples: frame.At, Kemeny: frame.Kemeny, Low: frame.Kemeny - frame.Radius, High: frame.Kemeny + frame.Radius})
	}
}

func (f *Film) end() int {
	if f.Stage == protocol.Average {
		return f.until
	}
	return f.frame.Last
}

func (f *Film) atEnd() bool { return f.at >= f.end() }

// hold is how long a frame shows. A short film is slower, and so are the first few trees.
func (f *Film) hold() time.Duration {
	switch f.Stage {
	case protocol.Mend:
		return 2500 * time.Millisecond
	case protocol.Average:
		return 110*time.Millisecond + 500*time.Millisecond/time.Duration(max(f.at, 1))
	}
	return min(max(9*time.Second/time.Duration(f.frame.Last+1), 70*time.Millisecond), 450*time.Millisecond)
}

func (f *Film) pause() {
	if f.cancel != nil {
		f.cancel()
	}
	f.playing, f.cancel = false, nil
}

func (f *Film) seek(at int) {
	f.at = max(at, 0)
	f.drawing.Paint()
}

func (f *Film) Take(item *protocol.Item) bool {
	switch {
	case !f.on || f.Stage == protocol.Mend || f.frame.Refusal != "":
		return false
	case item != nil && f.Stage != protocol.Cut:
		if f.Stage == protocol.Average { // whose tree is the one on the screen
			f.Tree = max(f.at-1, 0)
		}
		f.begin(protocol.Cut)
	case item == nil && !f.pinned:
		return true
	}
	f.item, f.line, f.pinned = item, nil, item != nil
	f.drawing.Paint()
	return true
}

func (f *Film) Pointing() bool { return f.on && f.Stage == protocol.Cut && !f.pinned }

func (f *Film) Point(line int) {
	f.line = &line
	f.drawing.Paint()
}

func (f *Film) handle(e *app.Event) {
	if !f.on {
		return
	}
	number, _ := strconv.Atoi(cmp.Or(e.Arg, e.Value)) // Anything else is 0.
	playing := f.playing
	f.pause()
	switch e.Action {
	case "trees.stage":
		f.begin(stageOf(protocol.Stage(e.Arg)).Stage)
	case "trees.play":
		if f.playing = !playing; f.playing {
			f.play()
		}
	case "trees.step":
		if f.Stage == protocol.Grow { // On a large graph, one step of the walk would not show.
			number *= 1 + f.frame.Last/50_000
		}
		f.item, f.line, f.pinned = nil, nil, false
		f.seek(f.at + number)
	case "trees.seek":
		f.seek(number)
	case "trees.roll":
		f.roll()
	case "trees.seed":
		seed, err := strconv.ParseUint(cmp.Or(strings.TrimSpace(e.Value), "0"), 10, 53)
		if err != nil {
			f.host.Notify("The seed can’t be “" + e.Value + "”. Give a whole number, 0 or more.")
		} else if seed != f.Seed {
			f.Seed, f.Tree = seed, 0
			f.begin(f.Stage)
		}
	case "trees.export":
		f.drawing.Export(string(f.Stage)+"."+e.Arg, 2400)
	}
	f.host.Save()
}

// play starts a growth over from its end, and takes an average on to its next pause.
func (f *Film) play() {
	for f.Stage == protocol.Average && f.until <= f.at {
		f.until *= 10
	}
	if f.atEnd() {
		f.at = 0
	}
	f.drawing.Paint()
}

// roll takes the tree after the one on show, or for an average the next seed. What is picked stays so.
func (f *Film) roll() {
	f.Tree = max(f.Tree, f.frame.Shown) + 1
	switch {
	case f.Stage == protocol.Average:
		f.Seed, f.Tree = f.Seed+1, 0
		f.begin(f.Stage)
	case f.Stage == protocol.Mend && f.at > 0:
		f.playMending(f.from)
	case !f.pinned:
		f.begin(f.Stage)
	}
	f.drawing.Repaint()
}
