package draw

import (
	"math"
	"slices"

	"github.com/twoforest/twoforest/frontend/internal/learn/svg"
	"github.com/twoforest/twoforest/kc/graph"
)

// parted moves the two sides of a forest until a straight lane runs between them.
// It takes the direction in which they travel least and have to shrink least.
func parted(home []svg.Point, far []bool) (best []svg.Point) {
	const directions, lane, leastShift = 16, 90, 64
	outwards, least := middle(home, far, true).Minus(middle(home, far, false)).Unit(), math.Inf(1)
	for i := range directions {
		way := svg.Polar(1, float64(i)/directions)
		nearEnd, farStart := math.Inf(-1), math.Inf(1)
		for u, p := range home {
			if far[u] {
				farStart = min(farStart, p.Dot(way))
			} else {
				nearEnd = max(nearEnd, p.Dot(way))
			}
		}
		shift, moved := max(nearEnd-farStart+lane, leastShift), slices.Clone(home)
		for u := range moved {
			if far[u] {
				moved[u] = moved[u].Plus(way.Times(shift))
			}
		}
		fitted := stage.Inset(24).Fit(moved, 1)
		scale := fitted[0].Minus(fitted[1]).Length() / moved[0].Minus(moved[1]).Length()
		if cost := shift/Width + 1 - scale - way.Dot(outwards)/4; cost < least {
			best, least = fitted, cost
		}
	}
	return spaced(best)
}

// middle returns the mean place of the far side, or of the near.
func middle(at []svg.Point, far []bool, side bool) svg.Point {
	var sum svg.Point
	var count float64
	for u, p := range at {
		if far[u] == side {
			sum, count = sum.Plus(p), count+1
		}
	}
	return sum.Times(1 / count)
}

// spaced pushes apart the nodes that a crowded or shrunken drawing has too close.
func spaced(at []svg.Point) []svg.Point {
	const least, rounds = 2*Radius + 6, 60
	for round, moved := 0, true; moved && round < rounds; round++ {
		moved = false
		for u := range at {
			for v := range u {
				if gap := at[u].Minus(at[v]); gap.Dot(gap) < (least-1)*(least-1) {
					push := gap.Unit().Times((least - gap.Length()) / 2)
					at[u], at[v], moved = stage.Inset(Radius).Clamp(at[u].Plus(push)), stage.Inset(Radius).Clamp(at[v].Minus(push)), true
				}
			}
		}
	}
	return at
}

// Halves draws each edge of a tree as two halves. Those of an edge that a split
// has broken spring back to their nodes, and grow together when it is whole again.
func (s *Scene) Halves(tree []graph.Edge, far []bool) {
	for _, e := range tree {
		for _, half := range [][2]int32{{e.U, e.V}, {e.V, e.U}} {
			from, to, class := s.at[half[0]], s.at[half[1]], "near"
			tip := from.Toward(to, 0.5)
			if far != nil && far[half[0]] {
				class = "far"
			}
			if along := to.Minus(from).Unit(); far != nil && far[e.U] != far[e.V] {
				tip = from.Plus(along.Times(Radius + 14)).Plus(along.Normal().Times(9))
			}
			s.marks = append(s.marks, svg.Line("edge half "+class, from, tip))
		}
	}
}

// Gather sends the nodes' tags to the foot of the panel, and returns what stands
// there: each side's volume, below that side, and their product.
func (s *Scene) Gather(far []bool, nearVolume, farVolume float64) *svg.Element {
	const y = Height - 34
	x := map[bool]float64{false: 60, true: 180}
	if middle(s.at, far, true).X < middle(s.at, far, false).X {
		x = map[bool]float64{false: 180, true: 60}
	}
	for i, t := range s.tags {
		s.tags[i].sent = &svg.Point{X: x[far[t.node]], Y: y}
	}
	side := func(isFar bool, class, name string, volume float64) *svg.Element {
		return svg.Group("volume "+class, Reading(x[isFar], y, Number(volume), name))
	}
	return svg.Group("gathered", side(false, "near", "● volume", nearVolume), side(true, "far", "■ volume", farVolume),
		svg.Text("mid large soft", 120, y, "×"), svg.Text("mid large soft", 240, y, "="), Reading(300, y, Number(nearVolume*farVolume), "worth")).Key("gathered")
}
