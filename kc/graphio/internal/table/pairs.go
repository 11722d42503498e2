package table

import (
	"slices"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/number"
)

// Pair is two columns whose names go together.
type Pair struct {
	A, B int
	Bond Bond
	// Stem is what the names have in common, folded.
	Stem string
}

// Bond is what makes two names a pair.
type Bond int

// The bonds, from the weakest.
const (
	// Run is two of a longer series, such as V1, V2, V3.
	Run Bond = iota
	// Letters is a pair that nodes' own names often form: "a" and "b", or "n0" and "n1".
	Letters
	// Twins is "u" and "v", "Vertex 1" and "Vertex 2", or "gene_a" and "gene_b".
	Twins
	// Opposites is "send_col" and "receive_col", or "ego" and "alter".
	Opposites
)

// The words that headers put for one end of an edge, and for the other.
const (
	tails = `source from src origin orig sender send start begin init tail head ego parent citing pre presynaptic exporter
		predator prey consumer resource host regulator follower caller winner home donor nominator departure dep pickup left upstream subject`
	heads = `target to dst dest destination tgt trg receiver receive recipient end stop term head tail alter child cited post postsynaptic importer
		predator prey consumer resource parasite followee followed callee loser away acceptor nominee arrival arr dropoff right downstream object`
)

// Pairs lists the pairs among a header's first names, from the left. Two names are
// a pair if one becomes the other when a word, letter or digit gives way to its opposite.
func Pairs(header []string) (pairs []Pair) {
	const mostColumns, longestName = 100, 60
	folded, places := make([]string, min(len(header), mostColumns)), map[string]int{}
	for i := range slices.Backward(folded) {
		if len(header[i]) <= longestName {
			folded[i] = Fold(header[i])
			places[folded[i]] = i
		}
	}
	ones, others := strings.Fields(tails), strings.Fields(heads)
	for a, name := range folded {
		try := func(one, other string, bond func(before, after string) Bond) {
			for _, at := range []int{strings.Index(name, one), strings.LastIndex(name, one)} {
				if at < 0 {
					return
				}
				before, after := name[:at], name[at+len(one):]
				b, found := places[before+other+after]
				if found && b != a && !number.Is(header[a]) && !slices.ContainsFunc(pairs, func(p Pair) bool { return p.A+p.B == a+b && (p.A == a || p.A == b) }) {
					pairs = append(pairs, Pair{a, b, bond(before, after), before + after})
				}
			}
		}
		for _, one := range ones {
			for i := 0; i < len(others) && strings.Contains(name, one); i++ {
				try(one, others[i], func(_, _ string) Bond { return Opposites })
			}
		}
		for _, marks := range [...]string{"123", "012", "abc", "uv ", "ij ", "ft ", "od "} {
			try(marks[:1], marks[1:2], func(before, after string) Bond {
				_, third := places[before+marks[2:]+after]
				_, zeroth := places[before+"0"+after]
				switch stem := len(before + after); {
				case third || zeroth && marks == "123":
					return Run
				case marks == "123" && after == "", marks == "abc" && stem > 1 && after == "", stem == 0 && (marks == "uv " || marks == "ij "):
					return Twins
				}
				return Letters
			})
		}
	}
	return pairs
}

// plainPairs returns the pairs that mark a row as a header.
func plainPairs(cells []string) []Pair {
	return slices.DeleteFunc(Pairs(cells), func(p Pair) bool { return p.Bond == Letters || p.Bond == Run && !strings.HasSuffix(cells[p.A], "1") })
}

// Places holds the columns of the coordinates of an edge's two ends.
type Places struct {
	X, Y       [2]int
	Geographic bool // they are longitudes and latitudes
}

// Axis returns 'x' or 'y' for the name of a coordinate, and the rest of that name.
func Axis(name string) (axis byte, rest string, geographic bool) {
	name = strings.ReplaceAll(strings.ReplaceAll(Fold(name), "coordinate", ""), "coord", "")
	for i, word := range [...]string{"longitude", "latitude", "long", "lat", "lon", "lat", "lng", "lat", "easting", "northing", "x", "y"} {
		rest, found := strings.CutSuffix(name, word)
		if !found {
			rest, found = strings.CutPrefix(name, word)
		}
		if found {
			return "xy"[i%2], rest, i < 8
		}
	}
	return 0, "", false
}

// PlacesIn finds columns such as x1, y1, x2 and y2, or from_lon, from_lat, to_lon and to_lat.
func PlacesIn(header []string) (p Places, found bool) {
	const mostColumns = 100
	var sides []string
	xs, ys := map[string]int{}, map[string]int{}
	for i, name := range header[:min(len(header), mostColumns)] {
		switch axis, side, _ := Axis(name); axis {
		case 'x':
			xs[side], sides = i, append(sides, side)
		case 'y':
			ys[side] = i
		}
	}
	sides = slices.DeleteFunc(slices.Compact(sides), func(side string) bool { _, found := ys[side]; return !found })
	if len(sides) < 2 || sides[0] == sides[1] {
		return p, false
	}
	if pairs := Pairs(sides); len(pairs) > 0 && pairs[0].Bond != Run {
		sides = []string{sides[pairs[0].A], sides[pairs[0].B]}
	}
	_, _, p.Geographic = Axis(header[xs[sides[0]]])
	p.X, p.Y = [2]int{xs[sides[0]], xs[sides[1]]}, [2]int{ys[sides[0]], ys[sides[1]]}
	return p, len(sides) == 2
}

// Holds reports whether a column is one of the four.
func (p Places) Holds(column int) bool {
	return slices.Contains(p.X[:], column) || slices.Contains(p.Y[:], column)
}
