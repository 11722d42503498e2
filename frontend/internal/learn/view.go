// Package learn is the Learn view: a lesson of live figures, and a playground.
//
// This package places the figures among the text and connects them to the shell.
// Package figure makes them from traces of the library, out of the parts in draw
// and svg; player moves through them; sketch and editor hold and change their
// graphs; and link writes it all into an address.
package learn

import (
	"strings"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/learn/editor"
	"github.com/twoforest/twoforest/frontend/internal/learn/link"
)

// View is the state of the Learn view.
type View struct {
	host     *app.Host
	editor   *editor.Editor
	drawings drawings
	stages   map[string]*stage // by place

	at, embed string // as in link.State
	address   string // the query that stands for this state
	// linked reports that the editor's graph came with the address. It is shown in place
	// of the reader's own, but is not saved as that unless they edit it.
	linked bool

	guesses    map[string]int // by the place of a prediction: the option taken
	presenting string         // the place that fills the screen, if any
	poll       poll
}

// New returns the view. It works nothing out until it is entered.
func New(host *app.Host) *View {
	v := &View{host: host, editor: editor.New(firstSketch()), drawings: drawings{own: firstSketch()}, guesses: map[string]int{}, poll: poll{host: host}}
	host.Route("playground", func(*app.Event) {
		host.Go("learn", nil)
		v.adoptLoaded()
	})
	return v
}

// Leave stops every figure.
func (v *View) Leave() {
	v.presenting = ""
	v.poll.task.Drop()
	for _, s := range v.stages {
		s.seek(s.player.Pause())
	}
}

// Standalone reports whether one figure fills the page.
func (v *View) Standalone() bool { return v.embed != "" || v.presenting != "" }

// Handle takes an event. Its action is a place, or "editor", then a hyphen and a verb.
func (v *View) Handle(e *app.Event) {
	owner, verb, _ := strings.Cut(e.Action, "-")
	switch s := v.stages[owner]; {
	case v.presenting != "" && e.Type == "key" && v.presentKey(e):
		e.Consume()
	case e.Action == "lesson-go" && link.IsPlace(e.Arg) && !e.Ctrl && !e.Shift:
		e.Consume()
		v.goTo(e.Arg)
	case e.Action == "lesson-loaded":
		v.adoptLoaded()
	case e.Action == "lesson-present":
		v.present(e.Arg, false)
	case e.Action == "lesson-print":
		v.print()
	case e.Action == "lesson-poll":
		v.poll.start()
	case e.Action == "lesson-stop":
		v.poll.task.Drop()
	case e.Action == "lesson-drawing":
		v.bringBack(e.Value)
	case s != nil && verb == "guess":
		v.guess(s, e)
	case owner == editor.ID:
		v.edit(verb, e)
	case s != nil && verb == "edit":
		v.takeToPlayground(s)
	case s != nil:
		s.handle(verb, e)
	}
}

// goTo brings the chapter that starts with a place into sight, and the keyboard with it.
func (v *View) goTo(place string) {
	v.touched(place)
	v.host.Focus(chapterID(place))
	v.host.ScrollTo(chapterID(place))
}
