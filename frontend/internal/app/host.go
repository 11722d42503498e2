package app

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/a-h/templ"

	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/internal/text/safe"
)

// Host is the shell, and what a view may ask of it.
type Host struct {
	browser Browser
	tabs    []Tab
	parts   []part
	current *Tab
	queries map[string]string // the last query of each tab, for its link
	routes  map[string]func(*Event)

	depth   int // of nested turns
	dirty   bool
	patches []patch
	drawn   []func() // to run after the next drawing

	notices []notice
	offline bool
	shelf   shelf
	work    work

	arrivals []*arrival // the user's files, until they have gone where they belong
	takers   map[protocol.FileKind]func(File)
}

type patch struct {
	id        string
	component func() templ.Component
}

// New returns a shell that has no views yet.
func New(browser Browser) *Host {
	h := &Host{browser: browser, queries: map[string]string{}, routes: map[string]func(*Event){}}
	h.takers = map[protocol.FileKind]func(File){workFile: h.OpenWork, protocol.NodeFile: h.addNodes}
	h.Route("app", h.handle)
	return h
}

// Start shows the view that the address names, or else the first, and brings
// back the saved work.
func (h *Host) Start(tabs ...Tab) {
	h.turn(func() {
		h.tabs = tabs
		for _, tab := range tabs {
			h.Share(tab.Name, "the "+tab.Title+" view", tab.View)
		}
		h.followAddress()
		if h.standalone() {
			return
		}
		h.restoreStored()
		// Without a service worker, as on plain HTTP, the footer just does not promise to work offline.
		h.After(time.Second, func() { h.browser.GoOffline(func(error) {}) })
	})
}

// Dispatch hands an event to its owner, and reports whether that consumed it.
func (h *Host) Dispatch(e *Event) (consumed bool) {
	h.turn(func() {
		prefix, _, _ := strings.Cut(e.Action, ".")
		if handle, claimed := h.routes[prefix]; claimed {
			handle(e)
		} else {
			h.current.View.Handle(e)
		}
		h.dirty = h.dirty || !e.quiet
	})
	return e.consumed
}

// Route sends every action that starts with prefix and a dot to handle,
// whichever view is on screen. It is for parts that several views show.
func (h *Host) Route(prefix string, handle func(*Event)) { h.routes[prefix] = handle }

// Redraw asks for the whole page to be drawn again when this turn ends. Events
// and the engine's replies do so by themselves; timers don't.
func (h *Host) Redraw() { h.dirty = true }

// Patch asks for one element to be drawn again when this turn ends, which costs
// less than a Redraw. The component is that element, id and all.
func (h *Host) Patch(id string, component func() templ.Component) {
	if !slices.ContainsFunc(h.patches, func(p patch) bool { return p.id == id }) {
		h.patches = append(h.patches, patch{id, component})
	}
}

// WhenDrawn runs fn once the page shows what this turn has changed.
func (h *Host) WhenDrawn(fn func()) { h.drawn = append(h.drawn, fn) }

// After calls fire once, after the delay, unless it is cancelled first.
func (h *Host) After(delay time.Duration, fire func()) (cancel func()) {
	return h.browser.After(delay, func() { h.turn(fire) })
}

// Focus moves the keyboard to an element, once it is drawn.
func (h *Host) Focus(id string) { h.WhenDrawn(func() { h.browser.Focus(id) }) }

// ScrollTo brings an element into sight, once it is drawn.
func (h *Host) ScrollTo(id string) { h.WhenDrawn(func() { h.browser.ScrollTo(id) }) }

// Reveal scrolls no further than it takes to show an element whole, once it is drawn.
func (h *Host) Reveal(id string) { h.WhenDrawn(func() { h.browser.Reveal(id) }) }

// ReducedMotion reports whether the user has asked for less movement.
func (h *Host) ReducedMotion() bool { return h.browser.ReducedMotion() }

// turn runs one response to the outside world, and then draws what it changed.
func (h *Host) turn(respond func()) {
	h.depth++
	defer func() { h.depth-- }()
	respond()
	for h.depth == 1 && (h.dirty || len(h.patches)+len(h.drawn) > 0) {
		patches, drawn := h.patches, h.drawn
		if h.dirty {
			patches = []patch{{"app", h.page}}
		}
		h.dirty, h.patches, h.drawn = false, nil, nil
		for _, p := range patches {
			h.browser.Morph(p.id, render(p.component()))
		}
		for _, fn := range drawn {
			fn()
		}
	}
}

// resume runs a callback of the browser as a turn that ends in a redraw.
func (h *Host) resume(respond func()) {
	h.turn(func() {
		respond()
		h.dirty = true
	})
}

func render(component templ.Component) string {
	var html strings.Builder
	if err := component.Render(context.Background(), &html); err != nil {
		panic(err) // a builder takes every write, so the component is at fault
	}
	return safe.Page(html.String())
}

// oneFile is the whole page, to download.
const oneFile = "twoforest.html"

// handle takes the shell's own events.
func (h *Host) handle(e *Event) {
	switch e.Action {
	case "app.address":
		h.followAddress()
	case "app.skip":
		e.Consume()
		h.Focus("view")
	case "app.theme":
		h.browser.SetTheme(e.Arg)
	case "app.dismiss":
		h.dismiss(e.Arg)
	case "app.offline":
		h.offline = true
	case "app.waiting":
		h.show(notice{topic: "upgrade", text: "A new version of TwoForest is ready. It starts the next time you open the page.", button: "Reload into it now", action: "app.upgrade"})
	case "app.upgrade":
		h.upgrade()
	case "app.store":
		e.Quiet()
		h.storeIfDue()
	case "app.save":
		h.downloadWork()
	case "app.open":
		h.Receive(e, workFile)
	case "app.take":
		h.takeOffer()
	case "app.one-file":
		e.Consume()
		h.browser.DownloadSiteFile(oneFile, h.notifyFailure("The page as one file is not stored for use offline, and could not be fetched. Try again with a connection"))
	case "app.confirm-clear":
		h.show(notice{topic: "storage", text: "Forget this graph and all recent ones, with their edits, settings and results? This can't be undone.", button: "Forget them", action: "app.clear"})
	case "app.clear":
		h.clearWork()
	default:
		h.handleRecent(e)
	}
}
