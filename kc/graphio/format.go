package graphio

import "github.com/twoforest/twoforest/kc/graphio/internal/format"

// Format is a kind of file that [Read] takes.
type Format struct {
	// Name is the value for [Options.Format].
	Name string `json:"name"`
	// Title is what people call it.
	Title string `json:"title"`
	// Extensions are its usual file endings, with the dot.
	Extensions []string `json:"extensions"`
}

// Formats lists the formats that [Read] takes.
func Formats() []Format {
	var formats []Format
	for _, f := range format.All() {
		formats = append(formats, Format(f))
	}
	return formats
}
