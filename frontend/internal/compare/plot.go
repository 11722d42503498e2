package compare

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/kc"
	race "github.com/twoforest/twoforest/kc/compare"
)

// look is how a method is shown. Methods built on one idea share a colour, and
// their dashes tell them apart.
type look struct {
	about, colour string
	dash          []int
}

var (
	dashed = []int{8, 4}
	dotted = []int{2, 3}

	looks = map[kc.Method]look{
		kc.Exact:        {"sparse factorisation", "exact", nil},
		kc.Cut:          {"trees and their cuts: ours", "tree", nil},
		kc.Deflated:     {"cut, less slow modes: ours", "tree", dashed},
		kc.TTF:          {"trees to forests: the paper’s", "reference", nil},
		kc.TTFNaive:     {"ttf, path by path", "reference", dashed},
		kc.SpanTree:     {"currents from trees", "reference", dotted},
		kc.LEWalk:       {"loop-erased walks", "walk", nil},
		kc.ForestMC:     {"walks and returns; biased", "walk", dashed},
		kc.DynamicMC:    {"all nodes’ returns; biased", "node", dashed},
		kc.RefinedMC:    {"a few nodes’ returns; biased", "node", dotted},
		kc.ApproxKemeny: {"Laplacian solves", "exact", []int{12, 3, 2, 3}},
	}
)

// dashes is a look's dash as SVG has it.
func (l look) dashes() string {
	var lengths []string
	for _, length := range l.dash {
		lengths = append(lengths, strconv.Itoa(length))
	}
	return strings.Join(lengths, " ")
}

const (
	everyBand, noBand = "all", "none"
	// leastError stands in for an error of 0, which a log axis has no place for.
	leastError = 1e-9
)

// plotted returns the entries that have a line.
func plotted(r *race.Report) []race.Entry {
	return slices.DeleteFunc(slices.Clone(r.Entries), func(e race.Entry) bool { return e.Exact || len(e.Curve) == 0 })
}

// exactSeconds returns when the exact method had its answer, or nil.
func exactSeconds(r *race.Report) *float64 {
	for _, e := range r.Entries {
		if e.Method == kc.Exact && len(e.Curve) > 0 {
			return &e.Curve[0].Seconds
		}
	}
	return nil
}

// errorPlot has errors in percent. Its axes fit the lines and the target, and
// cut the bands off: one lucky run would stretch them by decades.
func errorPlot(r *race.Report, band string) widget.Plot {
	plot := widget.Plot{Height: 400, Marker: exactSeconds(r)}
	first, last, low, high := r.Budget/10, r.Budget, r.Target, r.Target
	if plot.Marker != nil {
		first = min(first, *plot.Marker)
	}
	for _, e := range plotted(r) {
		line := widget.Series{Label: string(e.Method), Colour: looks[e.Method].colour, Dash: looks[e.Method].dash, Points: len(e.Curve) < 3}
		for _, p := range e.Curve {
			line.X, line.Y = append(line.X, p.Seconds), append(line.Y, 100*max(p.Error, leastError))
			if len(e.Runs) > 1 && (band == everyBand || band == string(e.Method)) {
				line.Low, line.High = append(line.Low, 100*max(p.Least, leastError)), append(line.High, 100*max(p.Most, leastError))
			}
			first, last, low, high = min(first, p.Seconds), max(last, p.Seconds), min(low, max(p.Error, leastError)), max(high, p.Error)
		}
		plot.Series = append(plot.Series, line)
	}
	plot.X = widget.Axis{Label: "seconds", Log: true, Range: widget.Values{roundDown(first), last}}
	plot.Y = widget.Axis{Label: "relative error (%)", Log: true, Range: widget.Values{100 * roundDown(low/2), 200 * high}}
	plot.Series = append(plot.Series, widget.Series{Label: "target", Colour: "edge", X: plot.X.Range, Y: widget.Values{100 * r.Target, 100 * r.Target}})
	return plot
}

// roundDown returns a number of one digit just below x, for an axis to start at.
func roundDown(x float64) float64 {
	unit := math.Pow10(int(math.Floor(math.Log10(0.99 * x))))
	return math.Floor(0.99*x/unit) * unit
}

func bandChoices(r *race.Report) []widget.Choice {
	list := []widget.Choice{{Value: noBand, Label: "no method"}, {Value: everyBand, Label: "every method"}}
	for _, e := range plotted(r) {
		list = append(list, widget.Choice{Value: string(e.Method), Label: string(e.Method)})
	}
	return list
}
