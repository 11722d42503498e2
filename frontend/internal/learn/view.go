// Package learn is the Learn view.
package learn

import (
	"net/url"

	"github.com/a-h/templ"

	"github.com/twoforest/twoforest/frontend/internal/app"
)

// View is the state of the Learn view.
type View struct{}

// New returns the view.
func New(_ *app.Host) *View { return &View{} }

func (*View) Enter(url.Values)        {}
func (*View) Leave()                  {}
func (*View) Handle(*app.Event)       {}
func (*View) Render() templ.Component { return templ.Raw("<h1>Learn</h1>") }
