package change

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/track"
)

// refusedSetting is a seed that was typed and is none. The settings themselves are always valid.
type refusedSetting struct{ typed, problem string }

var (
	methodChoices = []widget.Choice{
		{Value: "", Label: "auto: the best"},
		{Value: string(track.Balanced), Label: "balanced: ours"},
		{Value: string(track.ISM), Label: "ism: the paper’s"},
		{Value: string(track.BSM), Label: "bsm: the paper’s"},
		{Value: string(track.Exact), Label: "exact: no trees"},
		{Value: string(track.Deflated), Label: "deflated: one estimate"},
	}
	redrawChoices    = []widget.Choice{{Value: "0.8", Label: "80% of the trees"}, {Value: "", Label: "half the trees"}, {Value: "0.2", Label: "20% of the trees"}, {Value: "0", Label: "never"}}
	estimatorChoices = []widget.Choice{{Value: "", Label: "cut: ours"}, {Value: string(kc.TTF), Label: "ttf: the paper’s"}}
	errorChoices     = []widget.Choice{
		{Value: "0.1", Label: "±10%"}, {Value: "0.05", Label: "±5%"}, {Value: "0.02", Label: "±2%"},
		{Value: "0", Label: "±1%"}, {Value: "0.005", Label: "±0.5%"}, {Value: "0.001", Label: "±0.1%"},
	}

	methodHints = map[track.Method]string{
		"":             "Exact wherever that is cheap. On a larger graph it mends stored trees, or adds exact changes to one estimate.",
		track.Deflated: "One estimate, with the slow modes taken out, and then each edge’s exact effect. It suits large graphs with bottlenecks.",
		track.Balanced: "Every stored tree is offered a swap of one edge, with chances that keep the trees’ weights even.",
		track.ISM:      "A new edge is swapped into some of the trees, and their weights are corrected.",
		track.BSM:      "The trees that an update concerns are drawn anew. They need no weights, and each one costs a whole walk.",
		track.Exact:    "The graph is factored once, and each edge’s exact effect is added. On a large, well-knit graph the start takes long.",
	}
)

// handleSettings estimates the present graph again, and keeps the steps before it.
func (v *View) handleSettings(e *app.Event) {
	if e.Action != "set" {
		return
	}
	switch s := &v.plan.Settings; e.Name {
	case "method":
		if s.Method = track.Method(e.Value); !storesTrees(s.Method) {
			s.Estimator, s.Samples, s.RedrawBelow = "", 0, nil
		}
	case "redraw":
		s.RedrawBelow = nil
		if share, err := strconv.ParseFloat(e.Value, 64); err == nil {
			s.RedrawBelow = &share
		}
	case "estimator":
		s.Estimator = kc.Method(e.Value)
	case "error":
		s.Error, _ = strconv.ParseFloat(e.Value, 64) // the value is one of errorChoices
	case "seed":
		seed, err := strconv.ParseUint(cmp.Or(strings.TrimSpace(e.Value), "0"), 10, 48)
		if err != nil {
			v.refused = refusedSetting{e.Value, "The seed can’t be “" + e.Value + "”. Give a whole number of up to 14 digits, or leave it empty."}
			return
		}
		s.Seed, v.refused = seed, refusedSetting{}
	}
	v.plan.Restate()
}

func (v *View) methods() []widget.Choice {
	return slices.DeleteFunc(slices.Clone(methodChoices), func(c widget.Choice) bool { return v.arcs() && storesTrees(track.Method(c.Value)) })
}

func (v *View) methodHint() string {
	if v.arcs() {
		return "It starts from the exact κ, or from one estimate, and adds the exact effect of each arc’s change."
	}
	return methodHints[v.plan.Settings.Method]
}

func storesTrees(method track.Method) bool {
	return method == track.Balanced || method == track.ISM || method == track.BSM
}

func (v *View) redrawText() string {
	if v.plan.Settings.RedrawBelow == nil {
		return ""
	}
	return widget.Shortest(*v.plan.Settings.RedrawBelow)
}

func (v *View) setting(name, label string) widget.Control {
	return widget.Control{ID: "change-" + name, Name: name, Label: label, Action: "set", Invalid: name == "seed" && v.refused.problem != ""}
}

func (v *View) seedText() string {
	if v.refused.problem != "" || v.plan.Settings.Seed == 0 {
		return v.refused.typed
	}
	return strconv.FormatUint(v.plan.Settings.Seed, 10)
}
