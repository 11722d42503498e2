//go:build js

package dom

import (
	"encoding/json"
	"time"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/internal/draw/scene"
	"github.com/twoforest/twoforest/internal/shell/jsbridge"
	"github.com/twoforest/twoforest/internal/shell/protocol"
)

var glue = jsbridge.Global("twoforest")

// Browser is the browser that runs the page.
type Browser struct{}

// Listen sends the page's events to dispatch, which reports whether it consumed one.
func Listen(dispatch func(*app.Event) bool) {
	receive, _ := jsbridge.Func(func(args []jsbridge.Value) any {
		event := new(app.Event)
		must(json.Unmarshal([]byte(args[0].Text()), event))
		for _, item := range args[1].Items() {
			event.Files = append(event.Files, &file{item})
		}
		return dispatch(event)
	})
	call("listen", receive)
}

// call is for glue that can fail only through a bug.
func call(name string, args ...any) jsbridge.Value {
	result := glue.Call(name, args...)
	must(result.Err())
	return result
}

func must(err error) {
	if err != nil {
		panic(err)
	}
}

// await is for glue that gives a promise of nothing.
func await(done func(error), name string, args ...any) {
	glue.Call(name, args...).Then(func(outcome jsbridge.Value) { done(outcome.Err()) })
}

func (Browser) Morph(id, html string)                 { call("morph", id, html) }
func (Browser) Address() string                       { return call("address").Text() }
func (Browser) SiteFile(name string) string           { return call("siteFile", name).Text() }
func (Browser) SetAddress(fragment string, push bool) { call("setAddress", fragment, push) }
func (Browser) SetTitle(title string)                 { call("setTitle", title) }
func (Browser) Focus(id string)                       { call("focus", id) }
func (Browser) ScrollTo(id string)                    { call("scrollTo", id) }
func (Browser) Reveal(id string)                      { call("reveal", id) }
func (Browser) ReducedMotion() bool                   { return call("reducedMotion").Truthy() }
func (Browser) Theme() string                         { return call("currentTheme").Text() }
func (Browser) SetTheme(theme string)                 { call("applyTheme", theme) }
func (Browser) Copy(text string, done func(error))    { await(done, "copy", text) }

func (Browser) After(delay time.Duration, fire func()) (cancel func()) {
	var release func()
	pending := true
	end := func() {
		if pending {
			pending = false
			release()
		}
	}
	callback, release := jsbridge.Func(func([]jsbridge.Value) any {
		end()
		fire()
		return nil
	})
	window := jsbridge.Global("window")
	timer := window.Call("setTimeout", callback, delay.Milliseconds())
	return func() {
		window.Call("clearTimeout", timer)
		end()
	}
}

func (Browser) Call(op string, params []byte, data app.File, progress func([]byte), done func(result, data []byte, err error)) (cancel func()) {
	report, release := jsbridge.Func(func(args []jsbridge.Value) any {
		progress([]byte(args[0].Text()))
		return nil
	})
	started := glue.Call("callEngine", op, string(params), valueOf(data), report)
	started.Get("reply").Then(func(reply jsbridge.Value) {
		release()
		if err := reply.Err(); err != nil {
			done(nil, nil, &protocol.Error{Code: protocol.Crashed, Message: "A worker could not start: " + err.Error() + "."})
			return
		}
		done([]byte(reply.Get("result").Text()), reply.Get("data").Bytes(), protocol.ParseError(reply.Get("error").Text()))
	})
	return func() { glue.Call("cancelCall", started) }
}

func (Browser) ShowScene(id string, packed []byte, done func(error)) {
	await(done, "showScene", id, packed)
}

func (Browser) SteerScene(id string, camera scene.Camera) {
	text, err := json.Marshal(camera)
	must(err)
	await(func(error) {}, "steerScene", id, string(text)) // ShowScene reports what fails.
}
