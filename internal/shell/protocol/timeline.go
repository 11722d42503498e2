package protocol

import (
	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/timeline"
)

const (
	// LoadContacts reads the file of contacts that comes with it, and keeps them
	// beside the engine's graph. If it fails, the engine keeps those it had.
	LoadContacts Op[LoadParams, Progress, Contacts] = "timeline.load"

	// Timeline gives a point for each window over the kept contacts.
	Timeline Op[SeriesParams, Progress, []timeline.Point] = "timeline.points"

	// WindowGraph gives back the graph of one window, in its binary form. It
	// needs no Timeline before it, and is quick enough to scrub by.
	WindowGraph Op[WindowParams, None, None] = "timeline.graph"
)

// MostWindows is the longest series that the engine sends to a page.
const MostWindows = 50_000

// Contacts describes the kept contacts.
type Contacts struct {
	Contacts int           `json:"contacts"`
	Nodes    int           `json:"nodes"`
	First    float64       `json:"first"`
	Last     float64       `json:"last"`
	Dates    bool          `json:"dates"` // times are seconds since 1970, in UTC
	Notes    []string      `json:"notes"`
	Advice   []remedy.Text `json:"advice,omitempty"`
	Remedies Remedies      `json:"remedies,omitempty"`
}

// Windows is timeline.Options. Lengths are in the unit of the contacts' times.
type Windows struct {
	Window   float64 `json:"window"`
	Step     float64 `json:"step,omitempty"`
	Weighted bool    `json:"weighted,omitempty"`
}

// SeriesParams has the windows, and how to find κ of each.
type SeriesParams struct {
	Windows
	Settings
}

// WindowParams picks a window by its place in the series.
type WindowParams struct {
	Windows
	Index int `json:"index"`
}
