package geometry

import (
	"math"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/number"
)

// ParseWKT reads a LINESTRING or a MULTILINESTRING in well-known text, as the Open
// Geospatial Consortium's "Simple Feature Access" has it. Heights are ignored.
func ParseWKT(text string) ([][]Point, error) {
	kind, rest, _ := strings.Cut(strings.TrimSpace(text), "(")
	valid := strings.Contains(strings.ToUpper(kind), "LINESTRING") && strings.Count(rest, ")") == strings.Count(rest, "(")+1
	var parts [][]Point
	for part := range strings.SplitSeq(rest, ")") {
		if part = strings.TrimLeft(part, ", ("); part == "" {
			continue
		}
		var points []Point
		for position := range strings.SplitSeq(part, ",") {
			words := append(strings.Fields(position), "", "")
			p, ok := ParsePoint(words[0], words[1])
			points, valid = append(points, p), valid && ok
		}
		parts = append(parts, points)
	}
	if !valid {
		return nil, fault.At(0, "%s is not a line such as LINESTRING (0 0, 1 2)", fault.Quote(text)).Fix("Mend the row, or remove it")
	}
	return parts, nil
}

// ParsePoint reports whether two coordinates are finite numbers.
func ParsePoint(x, y string) (p Point, ok bool) {
	p.X, ok = number.Plain(x)
	if ok {
		p.Y, ok = number.Plain(y)
	}
	return p, ok && !math.IsNaN(p.X+p.Y) && !math.IsInf(p.X+p.Y, 0)
}

// WKT writes a line in well-known text.
func WKT(points []Point) string {
	positions := make([]string, len(points))
	for i, p := range points {
		positions[i] = spell(p.X) + " " + spell(p.Y)
	}
	return "LINESTRING (" + strings.Join(positions, ", ") + ")"
}
