// Package compare is the Compare view.
package compare

import (
	"net/url"

	"github.com/a-h/templ"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/source"
)

// View is the state of the Compare view.
type View struct{}

// New returns the view.
func New(_ *app.Host, _ *source.Panel) *View { return &View{} }

func (*View) Enter(url.Values)        {}
func (*View) Leave()                  {}
func (*View) Handle(*app.Event)       {}
func (*View) Render() templ.Component { return templ.Raw("<h1>Compare</h1>") }
