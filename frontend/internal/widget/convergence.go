package widget

import (
	"slices"

	"github.com/twoforest/twoforest/kc"
)

// Convergence plots the estimate and its band against the samples drawn. The exact value may be nil.
func Convergence(path []kc.Point, method kc.Method, unit string, exact *kc.Result, height int) Plot {
	line := Series{Label: string(method), Colour: "tree", Points: len(path) == 1}
	if method == kc.TTF || method == kc.TTFNaive {
		line.Colour = "reference"
	}
	// The first few estimates swing so far, in so little width, that they would draw a wall.
	path = path[slices.IndexFunc(path, func(p kc.Point) bool { return 50*p.Samples >= path[len(path)-1].Samples }):]
	for _, p := range path {
		line.X, line.Y = append(line.X, float64(p.Samples)), append(line.Y, p.Kemeny)
		line.Low, line.High = append(line.Low, p.Low), append(line.High, p.High)
	}
	plot := Plot{
		X:      Axis{Label: unit + "s", Whole: true},
		Y:      Axis{Label: "κ", Range: window(path, exact)},
		Series: []Series{line},
		Height: height,
	}
	if exact != nil {
		level := Series{Label: "exact", Colour: "exact", Dash: []int{6, 4}, X: line.X}
		for range path {
			level.Y = append(level.Y, exact.Kemeny)
		}
		plot.Series = append(plot.Series, level)
	}
	return plot
}

// window fits the y axis to all but the start of the run. The first intervals
// are so wide that they would flatten the rest.
func window(path []kc.Point, exact *kc.Result) Values {
	last := path[len(path)-1]
	low, high := last.Low, last.High
	if exact != nil {
		low, high = min(low, exact.Kemeny), max(high, exact.Kemeny)
	}
	for _, p := range path {
		if 8*p.Samples >= last.Samples {
			low, high = min(low, p.Low), max(high, p.High)
		}
	}
	margin := max((high-low)/10, high*1e-6)
	return Values{low - margin, high + margin}
}
