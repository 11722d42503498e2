package estimate

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc"
)

// form is the one change to the settings that was refused, if there is one. The
// settings themselves are always valid.
type form struct {
	name, typed, problem string
}

// A number is a setting that is typed. Its zero is the default, shown as a placeholder.
type number struct {
	name, label, placeholder string
	low, high                float64
	whole                    bool
	remedy                   string
	get                      func(protocol.Settings) float64
	set                      func(*protocol.Settings, float64)
}

var (
	errorField = number{
		"error", "Error (%)", "1", 0.0001, 99, false, "a percentage between 0.0001 and 99, such as 1",
		func(s protocol.Settings) float64 { return 100 * s.Error },
		func(s *protocol.Settings, x float64) { s.Error = x / 100 },
	}
	confidenceField = number{
		"confidence", "Confidence (%)", "95", 50, 99.9999, false, "a percentage from 50 to below 100, such as 95",
		func(s protocol.Settings) float64 { return 100 * s.Confidence },
		func(s *protocol.Settings, x float64) { s.Confidence = x / 100 },
	}
	seedField = number{
		"seed", "Seed", "0", 0, 999_999_999_999_999, true, "a whole number of up to 15 digits",
		func(s protocol.Settings) float64 { return float64(s.Seed) },
		func(s *protocol.Settings, x float64) { s.Seed = uint64(x) },
	}
	workersField = number{
		"workers", "Workers", "all cores", 1, 64, true, "a whole number from 1 to 64",
		func(s protocol.Settings) float64 { return float64(s.Workers) },
		func(s *protocol.Settings, x float64) { s.Workers = int(x) },
	}
	samplesField = number{
		"samples", "Number of samples", "as needed", 1, 1e9, true, "a whole number from 1 to a billion",
		func(s protocol.Settings) float64 { return float64(s.Samples) },
		func(s *protocol.Settings, x float64) { s.Samples = int(x) },
	}
	timeoutField = number{
		"timeout", "Time limit (s)", "none", 0.001, 1e6, false, "a positive number of seconds, such as 30",
		func(s protocol.Settings) float64 { return s.Timeout },
		func(s *protocol.Settings, x float64) { s.Timeout = x },
	}

	numbers = []number{errorField, confidenceField, seedField, workersField, samplesField, timeoutField}
)

// set applies the change of one control, and reports whether it was valid.
func (f *form) set(settings *protocol.Settings, e *app.Event) bool {
	changed := *settings
	problem := apply(&changed, e)
	if err := changed.Options().Validate(); problem == "" && err != nil {
		problem = widget.Sentence(err.Error())
	}
	if problem != "" {
		*f = form{e.Name, e.Value, problem}
		return false
	}
	*f, *settings = form{}, changed
	return true
}

func apply(s *protocol.Settings, e *app.Event) (problem string) {
	switch e.Name {
	case "method":
		s.Method = kc.Method(e.Value)
	case "reference":
		s.Reference = kc.Reference(e.Value)
	case "root":
		s.Root = e.Value
	case "guarantee":
		s.Guarantee = e.Checked
	}
	for _, n := range numbers {
		if n.name != e.Name {
			continue
		}
		typed := strings.TrimSpace(strings.TrimSuffix(strings.TrimSpace(e.Value), "%"))
		x, err := strconv.ParseFloat(cmp.Or(typed, "0"), 64)
		if typed != "" && (err != nil || !(x >= n.low && x <= n.high) || n.whole && x != math.Trunc(x)) {
			return n.label + " can't be “" + e.Value + "”. Give " + n.remedy + ", or leave it empty."
		}
		n.set(s, x)
	}
	return ""
}

// folded names the settings in force that are under “More settings”.
func folded(s protocol.Settings) string {
	var set []string
	for _, setting := range []struct {
		on   bool
		name string
	}{
		{s.Samples > 0, "number of samples"}, {s.Timeout > 0, "time limit"}, {s.Root != "", "root"},
		{s.Reference != "", "reference tree"}, {s.Guarantee, "a proven interval"},
	} {
		if setting.on {
			set = append(set, setting.name)
		}
	}
	if set == nil {
		return ""
	}
	return " (set: " + strings.Join(set, ", ") + ")"
}

func (f *form) control(name, label string) widget.Control {
	return widget.Control{ID: "estimate-" + name, Name: name, Label: label, Action: "set", Invalid: f.name == name}
}

// text is what a number's field shows.
func (f *form) text(n number, s protocol.Settings) string {
	switch {
	case f.name == n.name:
		return f.typed
	case n.get(s) == 0:
		return ""
	}
	return strconv.FormatFloat(n.get(s), 'g', 15, 64)
}

var methodTitles = map[kc.Method]string{
	kc.Auto:     "auto: the fastest way",
	kc.Exact:    "exact: no sampling",
	kc.Cut:      "cut: our estimator",
	kc.Deflated: "deflated: for bottlenecks",
	kc.TTF:      "ttf: the paper’s",
}

func methodChoices() (choices []widget.Choice) {
	for _, method := range kc.Methods() {
		choices = append(choices, widget.Choice{Value: string(method), Label: cmp.Or(methodTitles[method], string(method))})
	}
	return choices
}

var referenceChoices = []widget.Choice{
	{Value: "", Label: "breadth-first"},
	{Value: string(kc.DepthFirst), Label: "depth-first"},
	{Value: string(kc.RandomTree), Label: "random"},
}
