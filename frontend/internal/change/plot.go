package change

import (
	"math"

	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/kc/track"
)

// mostPoints is about a plot's width in pixels.
const mostPoints = 600

// thinned returns the steps to plot: all of them, or one from each of some even
// stretches. That is a restart if the stretch has any, as those stand out.
func (v *View) thinned() (steps []track.Step) {
	stride := len(v.plan.Series)/mostPoints + 1
	for i, step := range v.plan.Series {
		switch last := len(steps) - 1; {
		case i%stride == 0 || i == len(v.plan.Series)-1:
			steps = append(steps, step)
		case step.Restart != "" && last > 0:
			steps[last] = step
		}
	}
	return steps
}

// line is a series of one figure of each step.
func line(steps []track.Step, s widget.Series, figure func(track.Step) float64) widget.Series {
	for _, step := range steps {
		s.X, s.Y = append(s.X, float64(step.Step)), append(s.Y, figure(step))
	}
	return s
}

func (v *View) plot(y widget.Axis, height int, series ...widget.Series) widget.Plot {
	x := widget.Axis{Label: "step", Whole: true, Range: widget.Values{0, float64(max(len(v.plan.Entries), 4))}}
	return widget.Plot{X: x, Y: y, Series: series, Height: height}
}

func (v *View) kemenyPlot() widget.Plot {
	steps := v.thinned()
	kemeny := line(steps, widget.Series{Label: "κ", Colour: "tree", Points: len(v.plan.Entries) < 40 || len(steps) == 1}, func(s track.Step) float64 { return s.Kemeny })
	for _, step := range steps {
		kemeny.Low, kemeny.High = append(kemeny.Low, step.Low), append(kemeny.High, step.High)
	}
	if v.plan.Now().Method == track.Exact {
		kemeny.Colour = "exact"
	}
	return v.plot(widget.Axis{Label: "κ"}, 300, kemeny)
}

func (v *View) effectivePlot() widget.Plot {
	steps, most := v.thinned(), 1
	for _, step := range steps {
		most = max(most, step.Samples)
	}
	return v.plot(widget.Axis{Label: "trees", Range: widget.Values{0, 1.05 * float64(most)}}, 180,
		line(steps, widget.Series{Label: "effective", Colour: "tree"}, func(s track.Step) float64 { return gapAtZero(math.Round(s.EffectiveSamples)) }),
		line(steps, widget.Series{Label: "stored", Colour: "muted", Dash: []int{6, 4}}, func(s track.Step) float64 { return gapAtZero(float64(s.Samples)) }))
}

func (v *View) costPlot() widget.Plot {
	// A browser's clock may tick only every 0.1 ms, and a logarithm has no place for 0.
	milliseconds := func(seconds float64) float64 { return max(math.Round(1e4*seconds), 1) / 10 }
	steps := v.thinned()
	return v.plot(widget.Axis{Label: "ms", Log: true}, 180,
		line(steps[1:], widget.Series{Label: "update", Colour: "tree", NoLine: true}, func(s track.Step) float64 { return milliseconds(s.Seconds) }),
		line(steps, widget.Series{Label: "starting over", Colour: "muted", Dash: []int{6, 4}}, func(s track.Step) float64 { return milliseconds(s.FreshSeconds) }))
}

func gapAtZero(x float64) float64 {
	if x == 0 {
		return math.NaN()
	}
	return x
}
