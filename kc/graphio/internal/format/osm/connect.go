package osm

import (
	"cmp"
	"math"
	"slices"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
)

const withNodes = `Export the ways with their nodes; in Overpass, end the query with "out geom;"`

// segment is the straight piece between two points of a way. Each number is a place in a list of the mesh.
type segment struct {
	ends [2]int32
	way  int32
}

// meeting is what comes together at a point.
type meeting struct {
	count    int32
	segments [2]int32 // the first two
}

// mesh is the chosen ways, as segments that meet at points.
type mesh struct {
	*extract
	points   []point // by rising id
	ways     []way   // likewise, so that the graph does not depend on the file's order
	segments []segment
	meetings []meeting // by point
	cut      fault.Tally
}

// connect finds the points that the ways name. A way is cut at each that the file lacks.
func (e *extract) connect(ways []way) (*mesh, error) {
	m := &mesh{extract: e, points: e.points.Drain(), ways: ways}
	if err := m.sort(); err != nil {
		return nil, err
	}
	refs := 0
	for _, w := range m.ways {
		refs += len(w.refs)
	}
	if max(refs, len(m.points)) > math.MaxInt32 {
		return nil, fault.At(0, "the map has more than %s points", fault.Digits(math.MaxInt32)).Beyond("Export a smaller area")
	}
	m.segments, m.meetings = make([]segment, 0, refs), make([]meeting, len(m.points))
	for i, w := range m.ways {
		if err := e.Ctx.Err(); err != nil {
			return nil, err
		}
		previous, whole := -1, true
		for _, ref := range w.refs {
			at := m.find(ref, previous+1)
			if at >= 0 && previous >= 0 && at != previous {
				m.add(segment{[2]int32{int32(previous), int32(at)}, int32(i)})
			}
			previous, whole = at, whole && at >= 0
		}
		if !whole {
			m.cut.Add(w.line)
		}
	}
	if len(m.segments) == 0 {
		return nil, fault.At(m.ways[0].line, "the file lacks the nodes of way %d, and of any other street", m.ways[0].id).Fix(withNodes)
	}
	return m, nil
}

// sort also drops what is listed again, as in a union of queries.
func (m *mesh) sort() (err error) {
	slices.SortFunc(m.points, func(a, b point) int { return cmp.Compare(a.id, b.id) })
	m.points = slices.CompactFunc(m.points, func(a, b point) bool {
		if a.id == b.id && a != b && err == nil {
			err = history(0, "node %d is in two places", a.id)
		}
		return a.id == b.id
	})
	slices.SortFunc(m.ways, func(a, b way) int { return cmp.Compare(a.id, b.id) })
	m.ways = slices.CompactFunc(m.ways, func(a, b way) bool {
		if a.id == b.id && (a.oneWay != b.oneWay || !slices.Equal(a.refs, b.refs)) && err == nil {
			err = history(max(a.line, b.line), "way %d has two courses", a.id)
		}
		return a.id == b.id
	})
	return err
}

// find returns the place of a point, or −1. A way's points were often made one after another, so it tries a guess first.
func (m *mesh) find(id int64, guess int) int {
	if guess < len(m.points) && m.points[guess].id == id {
		return guess
	}
	if at, found := slices.BinarySearchFunc(m.points, id, func(p point, id int64) int { return cmp.Compare(p.id, id) }); found {
		return at
	}
	return -1
}

func (m *mesh) add(s segment) {
	for _, end := range s.ends {
		at := &m.meetings[end]
		if at.count < 2 {
			at.segments[at.count] = int32(len(m.segments))
		}
		at.count++
	}
	m.segments = append(m.segments, s)
}

// beyond returns a segment's other end.
func (s segment) beyond(end int32) int32 { return s.ends[0] ^ s.ends[1] ^ end }

// onward returns the segment by which a street goes on from a point, or −1 if the point is a node of the graph:
// a junction, a dead end, or a place where the rule of direction changes.
func (m *mesh) onward(from, at int32) int32 {
	here := m.meetings[at]
	if here.count != 2 {
		return -1
	}
	next := here.segments[0] ^ here.segments[1] ^ from
	a, b := m.segments[from], m.segments[next]
	oneWay := m.ways[a.way].oneWay
	if a.beyond(at) == b.beyond(at) || oneWay != m.ways[b.way].oneWay || oneWay && (a.ends[0] == at) == (b.ends[0] == at) {
		return -1
	}
	return next
}
