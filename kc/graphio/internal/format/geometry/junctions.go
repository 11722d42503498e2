package geometry

import (
	"iter"
	"math"
	"slices"

	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
)

// chooseJunctions returns the points within lines at which these are cut. In a map
// made for routing, lines meet only at their ends, and one that crosses another
// passes over it. In a raw map a street runs on through its junctions, so its lines
// hardly hold together by their ends.
func (l *Lines) chooseJunctions() map[Point]bool {
	if l.Options.Junctions == "ends" {
		return nil
	}
	junctions := l.innerJunctions()
	switch {
	case len(junctions) == 0 || l.Options.Junctions == "vertices":
	case l.holdTogether():
		l.Note("Joined the lines at their ends only, though they also share %s. To join them there too, use %s.", fault.Count(len(junctions), "other point"), remedy.Set("junctions", "vertices"))
		return nil
	default:
		l.Note("Cut the lines at %s where others meet them. To join them at their ends only, use %s.", fault.Count(len(junctions), "point"), remedy.Set("junctions", "ends"))
	}
	return junctions
}

// innerJunctions returns the points within lines at which another line ends, or from
// which more than two ways lead. A street drawn once in each direction makes none.
func (l *Lines) innerJunctions() map[Point]bool {
	beside, junctions := map[Point][2]Point{}, map[Point]bool{}
	for part := range l.parts() {
		for i := 1; i < len(part)-1; i++ {
			before, p, after := part[i-1], part[i], part[i+1]
			if p == before || p == after { // a point that was digitised twice
				before, after = neighboursOf(part, i)
			}
			if ways, found := beside[p]; !found {
				beside[p] = [2]Point{before, after}
			} else if ways != [2]Point{before, after} && ways != [2]Point{after, before} {
				junctions[p] = true
			}
		}
	}
	for part := range l.parts() {
		for _, end := range []Point{part[0], part[len(part)-1]} {
			if ways, found := beside[end]; found && ways[0] != end && ways[1] != end {
				junctions[end] = true
			}
		}
	}
	return junctions
}

// neighboursOf returns the nearest different points on either side of one, or that
// point itself where there is none nearby.
func neighboursOf(part []Point, i int) (before, after Point) {
	const mostRepeats = 8
	before, after = part[i], part[i]
	for step := 1; step <= mostRepeats; step++ {
		if before == part[i] {
			before = part[max(i-step, 0)]
		}
		if after == part[i] {
			after = part[min(i+step, len(part)-1)]
		}
	}
	return before, after
}

func (l *Lines) parts() iter.Seq[[]Point] {
	return func(yield func([]Point) bool) {
		for _, f := range l.features {
			for _, part := range f.Parts {
				if !yield(part) {
					return
				}
			}
		}
	}
}

// holdTogether reports whether the ends alone connect nine in ten of them.
func (l *Lines) holdTogether() bool {
	numbers := map[Point]int32{}
	var ends [2][]int32
	for part := range l.parts() {
		for side, p := range []Point{part[0], part[len(part)-1]} {
			if _, found := numbers[p]; !found {
				numbers[p] = int32(len(numbers))
			}
			ends[side] = append(ends[side], numbers[p])
		}
	}
	g, err := graph.FromArrays(len(numbers), ends[0], ends[1], nil)
	if err != nil {
		return false
	}
	_, sizes := g.Components()
	return 10*int(slices.Max(sizes)) >= 9*len(numbers)
}

// namesFit reports whether every feature names its ends, and the names are those of
// places. The "from" and "to" of a street are often the streets that cross it.
func (l *Lines) namesFit() bool {
	if slices.ContainsFunc(l.features, func(f Feature) bool { return f.Source == "" || f.Target == "" }) {
		return false
	}
	if l.Options.Source != "" {
		return true
	}
	first, again, apart := map[string]Feature{}, 0, 0
	for _, f := range l.features {
		for _, name := range []string{f.Source, f.Target} {
			other, found := first[name]
			if !found {
				first[name] = f
				continue
			}
			again++
			if !f.touches(other) {
				apart++
			}
		}
	}
	return again > 0 && 10*apart <= again
}

func (f Feature) ends() [2]Point {
	last := f.Parts[len(f.Parts)-1]
	return [2]Point{f.Parts[0][0], last[len(last)-1]}
}

func distance(a, b Point) float64 { return math.Abs(a.X-b.X) + math.Abs(a.Y-b.Y) }

// touches reports whether two features have ends that are close, for their size.
func (f Feature) touches(other Feature) bool {
	a, b := f.ends(), other.ends()
	gap := min(distance(a[0], b[0]), distance(a[0], b[1]), distance(a[1], b[0]), distance(a[1], b[1]))
	return 4*gap <= max(distance(a[0], a[1]), distance(b[0], b[1]))
}

// joinByNames makes one edge of each feature.
func (l *Lines) joinByNames() error {
	l.Note("The lines name their ends, and were joined by those names. To join them by their points, use %s.", remedy.Set("junctions", "ends"))
	for _, f := range l.features {
		u, v := l.Edges.Node([]byte(f.Source)), l.Edges.Node([]byte(f.Target))
		l.place(u, f.ends()[0])
		l.place(v, f.ends()[1])
		length := l.length(f.Parts...) // without the gaps between its parts
		if err := l.addEdge(f, u, v, slices.Concat(f.Parts...), length, length); err != nil {
			return err
		}
	}
	return nil
}
