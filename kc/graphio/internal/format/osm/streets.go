package osm

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/format/geometry"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
)

// leastLength is in metres. Two points that are closer have the same position in the file.
const leastLength = 0.01

// street is the run of segments between two nodes of the graph.
type street struct {
	points, segments []int32
	course           []geometry.Point
}

// addStreets hands the reading an edge for each street.
func (m *mesh) addStreets() error {
	if m.Options.Length == reading.Geometry {
		m.Options.Weight = "length"
	}
	m.Edges.Distinct = true
	var s street
	var rings, short fault.Tally
	done := make([]bool, len(m.segments))
	for i := range int32(len(m.segments)) {
		if done[i] {
			continue
		}
		isRing := m.trace(&s, i)
		for _, passed := range s.segments {
			done[passed] = true
		}
		if isRing {
			rings.Add(m.ways[m.segments[i].way].line)
		} else if err := cmp.Or(m.Ctx.Err(), m.addStreet(&s, &short)); err != nil {
			return err
		}
	}
	if m.Edges.Listed == 0 {
		return fault.At(rings.First, "the streets are only rings, with no junction or dead end").Fix("Export a larger area")
	}
	if m.cut.N > 0 {
		m.Note("Cut %s at nodes that the file lacks, as at the border of an extract.", m.cut.Of("way"))
	}
	if rings.N > 0 {
		m.Note("Left out %s that no other street joins.", rings.Of("ring"))
	}
	if short.N > 0 && m.Options.Length != "" {
		m.Note("Gave the length of 1 cm to %s with both ends in one place.", short.Of("street"))
	}
	return nil
}

// trace finds the street that holds a segment, in that segment's direction, and reports whether it is a ring with no node.
func (m *mesh) trace(s *street, first int32) (isRing bool) {
	s.points, s.segments = s.points[:0], append(s.segments[:0], first)
	for side, at := range m.segments[first].ends {
		s.points = append(s.points, at)
		for next := m.onward(first, at); next >= 0; next = m.onward(next, at) {
			if next == first {
				return true
			}
			at = m.segments[next].beyond(at)
			s.points, s.segments = append(s.points, at), append(s.segments, next)
		}
		if side == 0 {
			slices.Reverse(s.points)
			slices.Reverse(s.segments)
		}
	}
	return false
}

// measure returns a street's length, and the ways that make up most of it: of all, and of those with a name.
func (m *mesh) measure(s *street) (length float64, main, named way) {
	s.course = s.course[:0]
	for _, at := range s.points {
		s.course = append(s.course, m.points[at].degrees())
	}
	stretch, longest, longestNamed := 0.0, -1.0, -1.0
	for i, at := range s.segments {
		w := m.segments[at].way
		if i > 0 && w != m.segments[s.segments[i-1]].way {
			stretch = 0
		}
		step := geometry.Metres(s.course[i], s.course[i+1])
		length, stretch = length+step, stretch+step
		if stretch > longest {
			main, longest = m.ways[w], stretch
		}
		if stretch > longestNamed && m.ways[w].name != "" {
			named, longestNamed = m.ways[w], stretch
		}
	}
	return length, main, named
}

func (m *mesh) addStreet(s *street, short *fault.Tally) error {
	length, main, named := m.measure(s)
	if length == 0 {
		short.Add(main.line)
	}
	// The weight is from the length as written, so that an export gives the same one.
	metres := strconv.FormatFloat(math.Round(max(length, leastLength)*1000)/1000, 'f', -1, 64)
	attributes := []reading.Attribute{reading.Attr("name", named.name), reading.Attr("length", metres), reading.Attr("highway", main.highway)}
	u, v := m.node(s.points[0]), m.node(s.points[len(s.points)-1])
	m.PreviewRecord(m.Edges.Names.List[u], m.Edges.Names.List[v], attributes)
	weight, _, err := m.WeightAmong(main.line, attributes[1:2]) // A name may be a number too.
	if err != nil {
		return err
	}
	if m.Keeps() && len(s.course) > 2 {
		attributes = append(attributes, reading.Attr(reading.Geometry, geometry.WKT(s.course)))
	}
	m.Edges.Direct(main.oneWay)
	return m.Link(main.line, u, v, weight, attributes)
}

func (m *mesh) node(at int32) int32 {
	var digits [20]byte
	p, known := m.points[at], len(m.Edges.Names.List)
	u := m.Edges.Node(strconv.AppendInt(digits[:0], p.id, 10))
	if int(u) == known && m.Keeps() {
		m.Describe(u, p.degrees().Attributes(true)...)
	}
	return u
}
