// Package template takes the place of html/template in the page's binary. It has
// only the names that templ's adapters mention, and the page calls none.
package template

import "io"

type (
	// HTML stands for html/template's.
	HTML string
	// Template stands for html/template's.
	Template struct{}
)

func (*Template) Execute(io.Writer, any) error { panic("the page is built without html/template") }
