package change

import (
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/internal/shell/answers"
	"github.com/twoforest/twoforest/kc/track"
)

// arcs reports whether an edit has a direction.
func (v *View) arcs() bool { return v.host.Graph().OneWay }

// worded says "arc" for "edge" where it has.
func (v *View) worded(text string) string {
	if v.arcs() {
		return strings.NewReplacer("edge", "arc", "One node", "From", "The other", "To").Replace(text)
	}
	return text
}

func radius(step *track.Step) float64 { return step.High - step.Kemeny }

// signed writes a change with its sign, to four digits.
func signed(delta float64) string {
	if delta > 0 {
		return "+" + widget.Digits(delta, 4)
	}
	return widget.Digits(delta, 4)
}

var setbacks = widget.Setbacks{
	Stopped: "Stopped. The graph is as it was before the step under way.",
	Crashed: "Your edits are kept. If memory ran out, allow a wider error.",
}

func progressText(phase string, secondsLeft float64) string {
	text := phase
	if text == "sampling" {
		text = "drawing trees"
	}
	if secondsLeft >= 1 {
		text += ", about " + widget.Seconds(secondsLeft) + " left"
	}
	return widget.Sentence(text + "…")
}

// place says where the next entry of a stream comes from.
func (h *history) place(e entry) string {
	if e.Line > 0 {
		return h.Stream + ", line " + strconv.Itoa(e.Line)
	}
	return "Update " + strconv.Itoa(h.applied()+1)
}

// position says how far the history has come, and what the last step did.
func (h *history) position(arcs bool) string {
	at := h.applied()
	switch {
	case len(h.Entries) == 0:
		return "The graph as it was loaded."
	case at == 0:
		return "The graph as it was loaded, with " + widget.Plural(len(h.Entries), "update") + " to come."
	}
	e := h.Entries[at-1]
	did := "changed the weight of"
	switch {
	case e.Before == e.After:
		did = "did nothing to"
	case e.Before == 0:
		did = "added"
	case e.After == 0:
		did = "removed"
	}
	return "Update " + widget.Count(at) + " of " + widget.Count(len(h.Entries)) + " " + did + " " + e.U + answers.Joint(arcs) + e.V + "."
}

func notes(step *track.Step) []string {
	notes := step.Notes
	if step.Restart != "" {
		notes = append(notes[:len(notes):len(notes)], "It started over, because "+step.Restart+".")
	}
	return notes
}

// totals sums up the steps after the first.
func (h *history) totals() (seconds, fresh float64, restarts int) {
	for _, step := range h.Series[1:] {
		seconds, fresh = seconds+step.Seconds, fresh+step.FreshSeconds
		if step.Restart != "" {
			restarts++
		}
	}
	return seconds, fresh, restarts
}

func (h *history) costText() string {
	seconds, fresh, restarts := h.totals()
	return widget.Plural(h.applied(), "update") + " took " + widget.Seconds(seconds) + ", with " + widget.Plural(restarts, "fresh start") +
		". Starting over each time would have taken about " + widget.Seconds(fresh) + "."
}
