package svg

import "math"

// Point is a place, or a shift, in a drawing's own units. Y grows downwards.
type Point struct{ X, Y float64 }

// Pt returns the point (x, y).
func Pt(x, y float64) Point { return Point{x, y} }

// Plus returns p + q.
func (p Point) Plus(q Point) Point { return Point{p.X + q.X, p.Y + q.Y} }

// Minus returns p − q.
func (p Point) Minus(q Point) Point { return Point{p.X - q.X, p.Y - q.Y} }

// Times returns p scaled by k.
func (p Point) Times(k float64) Point { return Point{p.X * k, p.Y * k} }

// Length returns the distance of p from the origin.
func (p Point) Length() float64 { return math.Hypot(p.X, p.Y) }

// Unit returns p scaled to length 1. The origin points to the right.
func (p Point) Unit() Point {
	if length := p.Length(); length > 1e-9 {
		return p.Times(1 / length)
	}
	return Point{1, 0}
}

// Normal returns p turned by a right angle.
func (p Point) Normal() Point { return Point{-p.Y, p.X} }

// Toward returns the point that lies the given share of the way from p to q.
func (p Point) Toward(q Point, share float64) Point { return p.Plus(q.Minus(p).Times(share)) }

// Dot returns how far p reaches along q, times the length of q.
func (p Point) Dot(q Point) float64 { return p.X*q.X + p.Y*q.Y }

// DistanceToSegment returns how far p lies from the segment between a and b.
func (p Point) DistanceToSegment(a, b Point) float64 {
	along, offset := b.Minus(a), p.Minus(a)
	share := offset.Dot(along) / max(along.Dot(along), 1e-9)
	return p.Minus(a.Toward(b, min(max(share, 0), 1))).Length()
}

// Polar returns the point at the given distance from the origin, a share of a
// full turn clockwise from the top.
func Polar(distance, turn float64) Point {
	sin, cos := math.Sincos(2 * math.Pi * turn)
	return Point{distance * sin, -distance * cos}
}

// Box is an upright rectangle, given by its top left corner and its size.
type Box struct{ X, Y, W, H float64 }

// Rectangle returns the box with the given corner and size.
func Rectangle(x, y, w, h float64) Box { return Box{x, y, w, h} }

// Centre returns the middle of the box.
func (b Box) Centre() Point { return Point{b.X + b.W/2, b.Y + b.H/2} }

// Inset returns the box with a margin taken off every side.
func (b Box) Inset(margin float64) Box {
	return Box{b.X + margin, b.Y + margin, b.W - 2*margin, b.H - 2*margin}
}

// Around returns the box of the given size whose middle is p.
func Around(p Point, w, h float64) Box { return Box{p.X - w/2, p.Y - h/2, w, h} }

// Meets reports whether two boxes overlap.
func (b Box) Meets(other Box) bool {
	return b.X < other.X+other.W && other.X < b.X+b.W && b.Y < other.Y+other.H && other.Y < b.Y+b.H
}

// Holds reports whether the other box lies wholly in b.
func (b Box) Holds(other Box) bool {
	return b.X <= other.X && other.X+other.W <= b.X+b.W && b.Y <= other.Y && other.Y+other.H <= b.Y+b.H
}

// Clamp returns the point of the box that is nearest to p.
func (b Box) Clamp(p Point) Point {
	return Point{min(max(p.X, b.X), b.X+b.W), min(max(p.Y, b.Y), b.Y+b.H)}
}

// Fit centres the points in the box and scales them, keeping their shape, until
// they fill it or have grown by the factor most.
func (b Box) Fit(points []Point, most float64) []Point {
	low, high := Point{math.Inf(1), math.Inf(1)}, Point{math.Inf(-1), math.Inf(-1)}
	for _, p := range points {
		low, high = Point{min(low.X, p.X), min(low.Y, p.Y)}, Point{max(high.X, p.X), max(high.Y, p.Y)}
	}
	scale := min(most, b.W/max(high.X-low.X, 1e-9), b.H/max(high.Y-low.Y, 1e-9))
	fitted := make([]Point, len(points))
	for i, p := range points {
		fitted[i] = p.Minus(low.Toward(high, 0.5)).Times(scale).Plus(b.Centre())
	}
	return fitted
}
