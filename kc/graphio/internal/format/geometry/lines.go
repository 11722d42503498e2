// Package geometry makes a graph of lines on a map: a node wherever lines end or
// meet, and an edge along each line from one node to the next.
package geometry

import (
	"math"
	"slices"
	"strconv"

	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
)

// Point is a place. Two lines meet only where their points are equal, but for rounding.
type Point struct{ X, Y float64 }

// String returns the name of the node at a point.
func (p Point) String() string { return "(" + spell(p.X) + ", " + spell(p.Y) + ")" }

// Attributes returns those of the node at a point.
func (p Point) Attributes(geographic bool) []reading.Attribute {
	x, y := "x", "y"
	if geographic {
		x, y = "longitude", "latitude"
	}
	return []reading.Attribute{reading.Attr(x, spell(p.X)), reading.Attr(y, spell(p.Y))}
}

// Feature is one thing on a map, drawn as one line or several.
type Feature struct {
	Line       int // of the file
	Parts      [][]Point
	Weight     float64
	Direction  string // "true" or "false", if the file says whether it is directed
	OneWay     string // what it says of a street, as OpenStreetMap spells that
	Attributes []reading.Attribute
	// Source and Target are what the file calls the ends, if it names them.
	Source, Target string
}

// Lines holds a file's features, since a junction shows only once all have come.
type Lines struct {
	*reading.Reading
	Geographic bool // the points are longitudes and latitudes
	Measured   bool // weights are 1 over the lengths as drawn

	features []Feature
	bytes    int64
	nodes    map[Point]int32 // only if attributes are kept
}

// Add takes a feature.
func (l *Lines) Add(f Feature) error {
	const bytesAPoint = 16
	for _, part := range f.Parts {
		l.bytes += int64(bytesAPoint * len(part))
		if len(part) < 2 {
			return fault.At(f.Line, "a line has fewer than two points").Fix("Complete it, or remove it")
		}
	}
	if limit := l.Options.Limits.Document; l.bytes > limit {
		return fault.Limit(f.Line, "document", "the lines' points take more than %s bytes", limit)
	}
	if len(f.Parts) > 0 {
		l.features = append(l.features, f)
	}
	return l.Edges.Expect(f.Line, 0, len(l.features))
}

// Len returns the number of features so far.
func (l *Lines) Len() int { return len(l.features) }

// Join makes the nodes and the edges.
func (l *Lines) Join() error {
	if l.Measured {
		l.Edges.Weighted = true
		l.NoteWeights("the drawing")
	}
	if len(l.features) == 0 {
		return nil
	}
	l.rejoin()
	l.followOneWays()
	if l.Options.Junctions == "" && l.namesFit() {
		return l.joinByNames()
	}
	l.snap()
	junctions := l.chooseJunctions()
	if l.Options.Junctions == "" {
		l.Review = l.checkMeeting
	}
	for _, f := range l.features {
		whole := l.length(f.Parts...)
		for _, part := range f.Parts {
			for start, end := 0, 1; end < len(part); end++ {
				if end < len(part)-1 && !junctions[part[end]] {
					continue
				}
				if err := l.addEdge(f, l.node(part[start]), l.node(part[end]), part[start:end+1], l.length(part[start:end+1]), whole); err != nil {
					return err
				}
				start = end
			}
		}
	}
	return nil
}

func (l *Lines) node(p Point) int32 {
	known := len(l.Edges.Names.List)
	u := l.Edges.Node([]byte(p.String()))
	if int(u) == known {
		l.place(u, p)
	}
	return u
}

func (l *Lines) place(u int32, p Point) {
	if l.Keeps() {
		if l.nodes == nil {
			l.nodes = map[Point]int32{}
		}
		l.nodes[p] = u
		l.Describe(u, p.Attributes(l.Geographic)...)
	}
}

// DescribeAt gives attributes to the node at a point, if there is one.
func (l *Lines) DescribeAt(p Point, attributes []reading.Attribute) {
	if u, found := l.nodes[p]; found {
		l.Describe(u, attributes...)
	}
}

// addEdge adds a stretch of a feature whose whole length is given. A stretch has
// the feature's strength, but only its share of the feature's length.
func (l *Lines) addEdge(f Feature, u, v int32, stretch []Point, length, whole float64) error {
	weight := f.Weight
	switch {
	case l.Measured:
		weight = 1 / length
	case l.Options.Length != "" && length != whole:
		weight *= whole / length
	}
	attributes := f.Attributes
	if l.Keeps() && len(stretch) > 2 {
		attributes = append(slices.Clip(attributes), reading.Attr(reading.Geometry, WKT(stretch)))
	}
	if f.Direction != "" {
		l.Edges.Direct(f.Direction == "true")
	}
	return l.Link(f.Line, u, v, weight, attributes)
}

// length is in metres on the globe, and otherwise in the file's units.
func (l *Lines) length(parts ...[]Point) (sum float64) {
	for _, part := range parts {
		for i := 1; i < len(part) && l.Options.Length != ""; i++ {
			a, b := part[i-1], part[i]
			if !l.Geographic {
				sum += math.Sqrt(square(a.X-b.X) + square(a.Y-b.Y))
				continue
			}
			sum += Metres(a, b)
		}
	}
	return sum
}

// Metres returns the distance along a great circle between two longitudes and latitudes.
func Metres(a, b Point) float64 {
	const earthRadius, radians = 6371008.8, math.Pi / 180
	haversine := square(math.Sin((a.Y-b.Y)*radians/2)) + float64(math.Cos(a.Y*radians)*math.Cos(b.Y*radians)*square(math.Sin((a.X-b.X)*radians/2)))
	return float64(2 * earthRadius * math.Asin(math.Sqrt(min(haversine, 1))))
}

func square(x float64) float64 { return float64(x * x) }

// spell writes a coordinate with the fewest digits, and −0 as 0.
func spell(x float64) string {
	if x == 0 {
		return "0"
	}
	if size := math.Abs(x); size < 1e-6 || size > 1e15 {
		return strconv.FormatFloat(x, 'g', -1, 64)
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}

// checkMeeting refuses lines that were not drawn to meet.
func (l *Lines) checkMeeting(g *graph.Graph) error {
	if _, sizes := g.Components(); len(l.features) >= 8 && 4*int(slices.Max(sizes)) < g.Nodes() {
		return fault.At(0, "few of the lines share a point, so they fall into %s", fault.Count(len(sizes), "separate piece")).
			Settle("Snap the lines together where they should meet, in QGIS for instance; or use %s to read them as they are", remedy.Set("junctions", "ends"))
	}
	return nil
}
