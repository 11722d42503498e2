package compare

import (
	"slices"
	"strings"

	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/internal/shell/standings"
	"github.com/twoforest/twoforest/kc"
	race "github.com/twoforest/twoforest/kc/compare"
)

func (v *View) durationText() string {
	runs := len(v.Settings.Methods) * v.Settings.Seeds
	return widget.Plural(runs, "run") + ", up to " + widget.Seconds(float64(runs)*v.budget()) + " in all. Leaving this view stops the race."
}

func progressText(p race.Progress) string {
	switch {
	case p.Phase == "":
		return "Starting…"
	case p.Phase == "racing":
		return "Running " + string(p.Method) + "…"
	case p.Method == kc.Exact:
		return "Finding the exact value to measure against…"
	}
	return "The exact value is out of reach. Finding the truth by a long run of cut…"
}

var setbacks = widget.Setbacks{
	Stopped: "Stopped before the first run was complete.",
	Crashed: "The complete runs are kept. Race again with fewer methods or workers.",
}

// verdict says who won, and by how much.
func verdict(r *race.Report) string {
	ranked, target := standings.Ranked(*r), standings.Percent(r.Target)
	ranked = slices.DeleteFunc(ranked, func(e race.Entry) bool { return e.Reached == 0 })
	if len(ranked) == 0 && r.Short {
		return "No run so far has come within " + target + "."
	}
	if len(ranked) == 0 {
		return "No method has come within " + target + " in " + standings.Seconds(r.Budget) + "."
	}
	text := "First within " + target + ": " + string(ranked[0].Method) + ", in " + standings.Seconds(ranked[0].Reached) + "."
	if len(ranked) > 1 {
		text += " Next is " + string(ranked[1].Method) + ", in " + standings.Seconds(ranked[1].Reached) + "."
	}
	return text
}

func truthText(t race.Truth) string {
	if t.Source == string(kc.Cut) {
		return "± " + widget.Radius(t.Error*t.Kemeny) + ", itself an estimate: a long run of cut, with " + widget.Plural(t.Samples, "tree")
	}
	return "(" + t.Source + ")"
}

func caption(r *race.Report) string {
	text := "Each line is the root mean square of a method’s errors over its runs. A shaded band reaches from its best run to its worst. The level line is the target."
	if exactSeconds(r) != nil {
		text += " The upright line is when exact had every digit."
	}
	return text
}

// notes lists the race's notes and then the methods', each once.
func notes(r *race.Report) []string {
	var texts []string
	methods := map[string][]string{}
	for _, e := range r.Entries {
		for _, note := range e.Notes {
			if methods[note] == nil {
				texts = append(texts, note)
			}
			methods[note] = append(methods[note], string(e.Method))
		}
	}
	for i, note := range texts {
		texts[i] = strings.Join(methods[note], ", ") + ": " + note
	}
	return slices.Concat(r.Notes, texts)
}
