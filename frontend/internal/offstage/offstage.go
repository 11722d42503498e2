// Package offstage is an app.Browser with no browser behind it. Tests drive a
// view with it, and the site builder draws the page's first paint with it.
// Nothing happens by itself: the caller answers the engine's calls and moves
// the clock.
package offstage

import (
	"cmp"
	"encoding/json"
	"slices"
	"time"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/internal/draw/scene"
	"github.com/twoforest/twoforest/internal/shell/protocol"
)

// Browser records what the page asks of it.
type Browser struct {
	Fragment  string            // of the address, without "#"
	HTML      map[string]string // what was last drawn, by id; the whole page is "app"
	Focused   string
	Scene     []byte // the last that was shown
	Camera    scene.Camera
	Clipboard string
	Calm      bool    // whether reduced motion is asked for
	Calls     []*Call // to the engine, oldest first
	Downloads []*File // an exported figure is an empty file
	Works     []Work  // what is stored, the latest first
	Blocked   error   // what storage fails with

	own    string // the id of this tab's work
	theme  string
	now    time.Duration
	timers []*timer
}

// New returns a browser at the address with the given fragment, such as "/learn".
func New(fragment string) *Browser { return &Browser{Fragment: fragment, HTML: map[string]string{}} }

// Call is a request to the engine.
type Call struct {
	Op        string
	Version   *protocol.Version
	Params    []byte
	Data      app.File
	Cancelled bool

	progress func([]byte)
	done     func(result, data []byte, err error)
}

// Report sends progress.
func (c *Call) Report(update any) { c.progress(mustMarshal(update)) }

// Reply ends the call with a result, and perhaps bytes.
func (c *Call) Reply(result any, data []byte) { c.done(mustMarshal(result), data, nil) }

// Fail ends the call with an error.
func (c *Call) Fail(err error) { c.done(nil, nil, err) }

func mustMarshal(value any) []byte {
	text, err := json.Marshal(value)
	if err != nil {
		panic(err)
	}
	return text
}

// Last returns the latest call of an operation, or nil.
func Last[Op ~string](b *Browser, op Op) *Call {
	for _, call := range slices.Backward(b.Calls) {
		if call.Op == string(op) {
			return call
		}
	}
	return nil
}

func (b *Browser) Call(address string, params []byte, data app.File, progress func([]byte), done func(result, data []byte, err error)) func() {
	op, version, _ := protocol.ParseAddress(address) // The page wrote it.
	call := &Call{Op: op, Version: version, Params: params, Data: data, progress: progress, done: done}
	b.Calls = append(b.Calls, call)
	return func() { call.Cancelled = true }
}

type timer struct {
	due  time.Duration
	fire func()
}

func (b *Browser) After(delay time.Duration, fire func()) func() {
	t := &timer{b.now + delay, fire}
	b.timers = append(b.timers, t)
	return func() { b.timers = slices.DeleteFunc(b.timers, func(other *timer) bool { return other == t }) }
}

// Advance moves the clock on and runs the callbacks that fall due. Advance(0)
// runs those that wait only for their turn.
func (b *Browser) Advance(elapsed time.Duration) {
	end := b.now + elapsed
	for {
		slices.SortStableFunc(b.timers, func(s, t *timer) int { return cmp.Compare(s.due, t.due) })
		if len(b.timers) == 0 || b.timers[0].due > end {
			b.now = end
			return
		}
		next := b.timers[0]
		b.timers, b.now = b.timers[1:], next.due
		next.fire()
	}
}

func (b *Browser) soon(done func(error), err error) { b.After(0, func() { done(err) }) }

func (b *Browser) Morph(id, html string)              { b.HTML[id] = html }
func (b *Browser) Address() string                    { return "https://example.org/#" + b.Fragment }
func (b *Browser) SiteFile(name string) string        { return name }
func (b *Browser) SetAddress(fragment string, _ bool) { b.Fragment = fragment }
func (b *Browser) SetTitle(string)                    {}
func (b *Browser) Focus(id string)                    { b.Focused = id }
func (b *Browser) ScrollTo(string)                    {}
func (b *Browser) Reveal(string)                      {}
func (b *Browser) ReducedMotion() bool                { return b.Calm }
func (b *Browser) Theme() string                      { return b.theme }
func (b *Browser) SetTheme(theme string)              { b.theme = theme }
func (b *Browser) GoOffline(done func(error))         { b.soon(done, nil) }
func (b *Browser) Upgrade(func(error))                {}

func (b *Browser) Copy(text string, done func(error)) {
	b.Clipboard = text
	b.soon(done, nil)
}

func (b *Browser) ShowScene(_ string, packed []byte, done func(error)) {
	b.Scene = packed
	b.soon(done, nil)
}

func (b *Browser) SteerScene(_ string, camera scene.Camera) { b.Camera = camera }
