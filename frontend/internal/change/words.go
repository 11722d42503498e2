package change

import (
	"slices"

	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/kc/track"
)

// arcs reports whether an edit has a direction.
func (v *View) arcs() bool { return v.host.Graph().OneWay }

func radius(step *track.Step) float64 { return step.High - step.Kemeny }

// position says how far the scenario has come, and what the last step did.
func (v *View) position() string {
	at := v.plan.Applied()
	switch {
	case len(v.plan.Entries) == 0:
		return "The graph as it was loaded."
	case at == 0:
		return "The graph as it was loaded, with " + widget.Plural(len(v.plan.Entries), "update") + " to come."
	}
	return "Update " + widget.Count(at) + " of " + widget.Count(len(v.plan.Entries)) + " " + v.plan.Entries[at-1].Did(v.arcs()) + "."
}

func (v *View) notes(step *track.Step) []string {
	notes := slices.Clip(step.Notes)
	if caveat := v.plan.Caveat(); caveat != "" {
		notes = append(notes, caveat)
	}
	if step.Restart != "" {
		notes = append(notes, "It started over, because "+step.Restart+".")
	}
	return notes
}

// totals sums up the steps after the first.
func (v *View) totals() (seconds, fresh float64, restarts int) {
	for _, step := range v.plan.Series[1:] {
		seconds, fresh = seconds+step.Seconds, fresh+step.FreshSeconds
		if step.Restart != "" {
			restarts++
		}
	}
	return seconds, fresh, restarts
}

func (v *View) costText() string {
	seconds, fresh, restarts := v.totals()
	return widget.Plural(v.plan.Applied(), "update") + " took " + widget.Seconds(seconds) + ", with " + widget.Plural(restarts, "fresh start") +
		". Starting over each time would have taken about " + widget.Seconds(fresh) + "."
}
