package draw

import (
	"math"

	"github.com/twoforest/twoforest/frontend/internal/learn/svg"
)

// Chart maps values to a box. Values beyond its range are drawn on its border.
type Chart struct {
	Box       svg.Box
	Low, High svg.Point
	Log       bool // whether x, which then starts at 1, is logarithmic
}

// Running returns a chart for means that settle as a count grows.
func Running(count int, low, high float64) Chart {
	return Chart{svg.Rectangle(42, 36, Width-64, 238), svg.Pt(1, low), svg.Pt(float64(max(count, 10)), high), true}
}

// At returns the place of a pair of values.
func (c Chart) At(x, y float64) svg.Point {
	across := (x - c.Low.X) / (c.High.X - c.Low.X)
	if c.Log {
		across = math.Log(x) / math.Log(c.High.X)
	}
	return c.Box.Clamp(svg.Pt(c.Box.X+c.Box.W*across, c.Box.Y+c.Box.H*(c.High.Y-y)/(c.High.Y-c.Low.Y)))
}

// XAxis returns the base line with its ticks and its title.
func (c Chart) XAxis(title string) *svg.Element {
	base := c.Box.Y + c.Box.H
	axis := svg.Group("", svg.Line("axis", c.At(c.Low.X, c.Low.Y), c.At(c.High.X, c.Low.Y)),
		svg.Text("small soft mid", c.Box.Centre().X, base+35, title))
	values := ticks(c.Low.X, c.High.X)
	if c.Log {
		values = nil
		for x := 1.0; x <= c.High.X; x *= 10 {
			values = append(values, x)
		}
	}
	for _, x := range values {
		p := c.At(x, c.Low.Y)
		axis.Add(svg.Line("axis", p, p.Plus(svg.Pt(0, 4))), svg.Text("small soft mid", p.X, base+15, Number(x)))
	}
	return axis
}

// YAxis returns level lines with their values.
func (c Chart) YAxis() *svg.Element {
	axis := svg.Group("")
	for _, y := range ticks(c.Low.Y, c.High.Y) {
		p := c.At(c.Low.X, y)
		axis.Add(svg.Line("rule", p, c.At(c.High.X, y)), svg.Text("small soft end", p.X-7, p.Y, Short(y)))
	}
	return axis
}

// Kemeny returns a level line at the exact constant, with its key in the panel's
// top corner.
func (c Chart) Kemeny(kemeny float64) *svg.Element {
	return svg.Group("", svg.Line("level", c.At(c.Low.X, kemeny), c.At(c.High.X, kemeny)),
		svg.Line("level", svg.Pt(Width-112, 10), svg.Pt(Width-90, 10)),
		svg.Text("strong", Width-84, 10, "κ = "+Number(kemeny)))
}

// Means returns the line through running means, at each of the counts that they
// reach, with a dot at its end.
func (c Chart) Means(class string, means []float64, counts []int) *svg.Element {
	var values []svg.Point
	for _, count := range counts {
		if count <= len(means) {
			values = append(values, svg.Pt(float64(count), means[count-1]))
		}
	}
	return c.Series(class, values)
}

// Series returns the line through pairs of values, with a dot at its end.
func (c Chart) Series(class string, values []svg.Point) *svg.Element {
	var points []svg.Point
	for _, value := range values {
		points = append(points, c.At(value.X, value.Y))
	}
	if points == nil {
		return svg.Group("")
	}
	return svg.Group("", svg.Line("series "+class, points...), svg.Circle("spot "+class, 3).At(points[len(points)-1]))
}

// Bar returns a bar from the base line up to y, between two values of x.
func (c Chart) Bar(class string, from, to, y float64) *svg.Element {
	corner, opposite := c.At(from, y), c.At(to, c.Low.Y)
	return svg.Rect("bar "+class, svg.Rectangle(corner.X, corner.Y, opposite.X-corner.X, opposite.Y-corner.Y), 1)
}

// ticks returns two to six round values in a range.
func ticks(low, high float64) []float64 {
	unit := math.Pow10(int(math.Floor(math.Log10((high - low) / 5))))
	step := unit
	for _, multiple := range []float64{2, 5, 10} {
		if (high-low)/step > 5.5 {
			step = unit * multiple
		}
	}
	var values []float64
	for i := math.Ceil(low / step); i*step <= high; i++ {
		values = append(values, i*step)
	}
	return values
}
