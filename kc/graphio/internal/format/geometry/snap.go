package geometry

import (
	"math"
	"slices"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
)

// snap makes one point of those that differ only by the rounding of a projection: by
// a millimetre on a map of the world. Wider gaps are the user's to close, and get a note.
func (l *Lines) snap() {
	var size float64
	var spans []float64
	for part := range l.parts() {
		for _, p := range part {
			size = max(size, math.Abs(p.X), math.Abs(p.Y))
		}
		spans = append(spans, distance(part[0], part[len(part)-1]))
	}
	slices.Sort(spans)
	usual := spans[len(spans)/2]
	rounding, gaps := newGrid(min(1e-10*size, 1e-4*usual)), newGrid(1e-3*usual)
	moved, near := 0, map[Point]bool{}
	for part := range l.parts() {
		for i, p := range part {
			if part[i] = rounding.nearby(p); part[i] != p {
				moved++
			}
		}
		for _, end := range []Point{part[0], part[len(part)-1]} {
			if gaps.nearby(end) != end {
				near[end] = true
			}
		}
	}
	if moved > 0 {
		l.Note("Moved %s onto others from which they differ only by rounding.", fault.Count(moved, "point"))
	}
	if len(near) > 0 {
		l.Note("Found %s very close to another end, but not on it. If those lines should meet, snap them together first.", fault.Count(len(near), "end"))
	}
}

// grid remembers one point in each square of a given side.
type grid struct {
	side   float64
	points map[Point]Point // by square
}

func newGrid(side float64) grid { return grid{side, map[Point]Point{}} }

// nearby returns an earlier point that is no further than a side away on either axis, or else p.
func (g grid) nearby(p Point) Point {
	if g.side == 0 {
		return p
	}
	square := Point{math.Floor(p.X / g.side), math.Floor(p.Y / g.side)}
	for _, step := range [...]Point{{0, 0}, {-1, -1}, {-1, 0}, {-1, 1}, {0, -1}, {0, 1}, {1, -1}, {1, 0}, {1, 1}} {
		if other, found := g.points[Point{square.X + step.X, square.Y + step.Y}]; found && max(math.Abs(other.X-p.X), math.Abs(other.Y-p.Y)) <= g.side {
			return other
		}
	}
	g.points[square] = p
	return p
}
