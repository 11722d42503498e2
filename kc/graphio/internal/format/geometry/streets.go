package geometry

import (
	"math"
	"slices"
	"strings"

	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
)

// LooksGeographic reports whether the points fit longitudes and latitudes, and most lines are shorter than a degree, as streets are.
func (l *Lines) LooksGeographic() bool {
	short, all := 0, 0
	for part := range l.parts() {
		for i, p := range part {
			if math.Abs(p.X) > 180 || math.Abs(p.Y) > 90 {
				return false
			}
			if i > 0 && distance(p, part[i-1]) < 0.5 {
				short++
			}
		}
		all += len(part) - 1
	}
	return 2*short > all
}

// rejoin mends the lines that were cut where they cross 180°, as RFC 7946 advises.
func (l *Lines) rejoin() {
	for i := 0; l.Geographic && i < len(l.features); i++ {
		var parts [][]Point
		for _, part := range l.features[i].Parts {
			crossing := math.Abs(part[0].X) == 180
			for k := range part {
				if part[k].X == -180 {
					part[k].X = 180
				}
			}
			if last := len(parts) - 1; last >= 0 && crossing && parts[last][len(parts[last])-1] == part[0] {
				parts[last] = append(parts[last], part[1:]...)
			} else {
				parts = append(parts, part)
			}
		}
		l.features[i].Parts = parts
	}
}

// followOneWays gives directions to the streets of a map that marks its one-way ones, if directions are asked for. Any
// other street goes both ways, unless the file has a line for the way back.
func (l *Lines) followOneWays() {
	if l.Options.As != chain.Directed || !slices.ContainsFunc(l.features, func(f Feature) bool { return f.OneWay != "" }) {
		return
	}
	drawn, count := map[[2]Point]bool{}, 0
	ways := make([]int, len(l.features)) // 1 along the line, and −1 against it
	for i, f := range l.features {
		ways[i] = map[string]int{"yes": 1, "true": 1, "1": 1, "ft": 1, "-1": -1, "reverse": -1, "tf": -1}[strings.ToLower(f.OneWay)]
		drawn[f.ends()] = drawn[f.ends()] || ways[i] == 0
	}
	for i := range l.features {
		f := &l.features[i]
		ends := f.ends()
		f.Direction = "false"
		if ways[i] != 0 || ends[0] != ends[1] && drawn[[2]Point{ends[1], ends[0]}] {
			f.Direction, count = "true", count+ways[i]*ways[i]
		}
		if ways[i] < 0 {
			f.Source, f.Target = f.Target, f.Source
			slices.Reverse(f.Parts)
			for _, part := range f.Parts {
				slices.Reverse(part)
			}
		}
	}
	l.Note("Followed the direction of %s.", fault.Count(count, "one-way street"))
}
