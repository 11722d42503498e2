package main

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
)

// axis shows one column of a table.
type axis struct {
	column, label string
	log           bool
}

var (
	secondsAxis = axis{"seconds", "seconds", true}
	errorAxis   = axis{"error", "relative error", true}
	graphAxis   = axis{column: "graph"}
)

// value returns a row's place on the axis, or NaN if it has none.
func (a axis) value(t *table, row []any) float64 {
	var x float64
	switch cell := t.cell(row, a.column).(type) {
	case string:
		return float64(slices.Index(t.distinct(a.column), cell))
	case int:
		x = float64(cell)
	case float64:
		x = cell
	}
	if math.IsInf(x, 0) || a.log && x <= 0 {
		return math.NaN()
	}
	return x
}

// apply styles a plot's axis once its data are in. A log axis spans at least a
// decade, so it has a label, and a linear one starts at 0.
func (a axis) apply(to *plot.Axis) {
	to.Label.Text, to.Label.TextStyle.Font.Size, to.Tick.Label.Font.Size, to.Tick.Length = a.label, 9, 8, 4
	if to.Min > to.Max { // There are no data.
		to.Min, to.Max = 1, 1
	}
	if !a.log {
		to.Min = min(to.Min, 0)
		return
	}
	margin := max(1.1, math.Sqrt(10*to.Min/to.Max))
	to.Min, to.Max = to.Min/margin, to.Max*margin
	to.Scale, to.Tick.Marker = plot.LogScale{}, plot.TickerFunc(decades)
}

// decades labels the powers of ten, and over a short range their triples too.
func decades(low, high float64) []plot.Tick {
	var ticks []plot.Tick
	for power := int(math.Floor(math.Log10(low))); math.Pow10(power) <= high; power++ {
		for digit := 1.0; digit < 10; digit++ {
			tick := plot.Tick{Value: digit * math.Pow10(power)}
			if digit == 1 || digit == 3 && high < 100*low {
				tick.Label = strconv.FormatFloat(tick.Value, 'f', max(-power, 0), 64)
			}
			if low <= tick.Value && tick.Value <= high {
				ticks = append(ticks, tick)
			}
		}
	}
	return ticks
}

func categories(to *plot.Axis, names []string) {
	var ticks plot.ConstantTicks
	for i, name := range names {
		ticks = append(ticks, plot.Tick{Value: float64(i), Label: name})
	}
	to.Min, to.Max, to.Tick.Marker = -0.5, float64(len(names))-0.5, ticks
}
