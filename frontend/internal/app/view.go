// Package app is the page's shell: it routes addresses and events to the views,
// draws them, keeps the graph that they share, and saves their work.
//
// A view is plain Go: a state, functions that change it, and templ components
// that draw it. It reaches the browser only through its [Host], so `go test`
// covers it with package offstage. Everything runs on one goroutine and nothing
// blocks: whatever takes time ends in a callback.
package app

import (
	"encoding/json"
	"net/url"

	"github.com/a-h/templ"
)

// View is one of the page's tabs.
type View interface {
	// Enter is called when the view comes on screen, and when the user changes
	// its address. query follows the "?" of "#/name?query".
	Enter(query url.Values)
	// Leave is called when another view takes its place.
	Leave()
	// Handle takes an event of an element that the view drew. The page is
	// redrawn afterwards, unless the view calls [Event.Quiet].
	Handle(*Event)
	// Render draws the view. It must not change the state.
	Render() templ.Component
}

// GraphUser is a view that works on the shared graph.
type GraphUser interface {
	// GraphChanged is called, on screen or not, when another graph has been
	// loaded or the work has been cleared. [Host.Graph] may then be nil.
	GraphChanged()
}

// MatrixUser is a [GraphUser] that tells an edit of the loaded chain from another graph.
type MatrixUser interface {
	// EntriesChanged is called in place of GraphChanged after [Host.Edit].
	EntriesChanged()
}

// EditUser is a view that shows the graph with its edits.
type EditUser interface {
	// EditsChanged is called when [Host.Edits] or their name has changed, but only while the view is on screen. Enter must look for itself.
	EditsChanged()
}

// Saver is a view whose work outlives a reload. It calls [Host.Save] when there
// is something new to keep.
type Saver interface {
	// Saved returns the work as a value for encoding/json, or nil for none.
	// What it returns is a stored format: later releases must still read it.
	Saved() any
	// Restore takes back what Saved gave, or nil if the work has nothing of this view's.
	// It follows the GraphChanged of the graph that was saved with it.
	Restore(saved json.RawMessage) error
}

// Forgetter is a [Saver] with work that belongs to no graph, such as a drawing.
// That stays when other work is opened which has none of its own.
type Forgetter interface {
	// Forget drops it, because the user is clearing all work.
	Forget()
}

// Summarizer is a view with work that the list of recent graphs should mention.
type Summarizer interface {
	// Summary is a few words, such as "3 edits", or none if there is no such work.
	Summary() string
}

// Standalone is a view that can fill an iframe, without the shell around it.
type Standalone interface {
	Standalone() bool
}

// Tab is a view and its place in the page.
type Tab struct {
	Name  string // in the address
	Title string
	View  View
}

// part is a view, or something that several views show, under its name in the saved work.
type part struct {
	name, title string
	is          any
}

// Share adds something that several views show. It may be a [GraphUser], a [Saver] and a [Summarizer], and hears of things before they do.
func (h *Host) Share(name, title string, is any) { h.parts = append(h.parts, part{name, title, is}) }
