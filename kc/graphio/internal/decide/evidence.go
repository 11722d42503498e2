package decide

import (
	"slices"
	"strconv"

	"github.com/twoforest/twoforest/kc/graphio/internal/names"
	"github.com/twoforest/twoforest/kc/graphio/internal/number"
	"github.com/twoforest/twoforest/kc/graphio/internal/stamp"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
	"github.com/twoforest/twoforest/kc/internal/disjoint"
)

// sample is a table's first rows, with each different value numbered so that
// columns are quick to compare.
type sample struct {
	*table.Table
	values  names.Table
	columns map[int]*column
	places  table.Places
	placed  bool // the header names those coordinates
}

func sampleOf(t *table.Table) *sample {
	s := &sample{Table: t, columns: map[int]*column{}}
	s.places, s.placed = table.PlacesIn(t.Header)
	return s
}

// column is a column of a sample, or several taken as one.
type column struct {
	cells    []int32 // by row; −1 if missing
	distinct int
	filled   int

	numeric    bool // nearly all values are numbers
	fractional bool // and some are not whole
	bits       bool // or they are 0 and 1
	dates      bool
	measure    bool // by its values and its name
}

func (s *sample) column(index int) *column {
	if s.columns[index] == nil {
		c := s.joined(index)
		values := s.Rows.Column(index)
		others := len(slices.DeleteFunc(slices.Clone(values), number.Is))
		// A bad cell must not change what a column is, or it would go unreported.
		c.numeric, c.dates = 5*others < len(values), s.Rows.All(index, stamp.Is)
		c.fractional = c.numeric && slices.ContainsFunc(values, func(cell string) bool { return number.Is(cell) && !isWhole(cell) })
		c.bits = c.distinct > 1 && c.numeric && !slices.ContainsFunc(values, func(cell string) bool { return number.Is(cell) && !isBit(cell) })
		c.measure = (c.numeric || c.dates) && index < len(s.Header) && s.namesMeasure(index)
		s.columns[index] = c
	}
	return s.columns[index]
}

func isWhole(cell string) bool {
	x, ok := number.Plain(cell)
	return ok && x == float64(int64(x))
}

// joined takes the cells of several columns for one value, as coordinates are.
func (s *sample) joined(indexes ...int) *column {
	c := &column{cells: make([]int32, len(s.Rows))}
	var key []byte
	for i, row := range s.Rows {
		key, c.cells[i] = key[:0], -1
		for k, index := range indexes {
			if k > 0 {
				key = append(key, ' ')
			}
			if value, ok := names.Whole(row.Cell(index)); ok {
				key = strconv.AppendInt(key, int64(value), 10)
			} else {
				key = append(key, row.Cell(index)...)
			}
		}
		if !table.IsMissing(key) {
			c.cells[i] = s.values.Number(key)
			c.filled++
		}
	}
	for _, count := range s.count(c) {
		c.distinct += min(count, 1)
	}
	return c
}

// count returns how often each value is in some columns.
func (s *sample) count(columns ...*column) []int {
	counts := make([]int, len(s.values.List))
	for _, c := range columns {
		for _, value := range c.cells {
			if value >= 0 {
				counts[value]++
			}
		}
	}
	return counts
}

// pairing is the graph that two columns give, taken for the ends of edges.
type pairing struct {
	a, b                      *column
	rows, loops, edges, nodes int
	both                      int     // the nodes that are in both columns
	chance                    float64 // the loops to expect if the two were unrelated
	components                []int   // their sizes
}

func (s *sample) pair(a, b *column) pairing {
	p := pairing{a: a, b: b}
	parent := disjoint.New(len(s.values.List))
	edges := map[int]bool{}
	for i, u := range a.cells {
		v := b.cells[i]
		if u < 0 || v < 0 {
			continue
		}
		p.rows++
		if u == v {
			p.loops++
		} else {
			edges[int(min(u, v))*len(parent)+int(max(u, v))], parent[parent.Find(u)] = true, parent.Find(v)
		}
	}
	inA, inB, sizes := s.count(a), s.count(b), make([]int, len(parent))
	for u := range parent {
		if inA[u]+inB[u] > 0 {
			p.nodes++
			p.both += min(inA[u], inB[u], 1)
			p.chance += share(inA[u]*inB[u], p.rows)
			sizes[parent.Find(int32(u))]++
		}
	}
	p.edges, p.components = len(edges), slices.DeleteFunc(sizes, func(size int) bool { return size == 0 })
	return p
}

// shared is from 0 to 1 as the columns draw on one set of names. Half of it goes
// by the column with fewer, because the top of a sorted file has few sources.
func (p pairing) shared() float64 {
	return float64((share(p.both, p.nodes) + share(p.both, min(p.a.distinct, p.b.distinct))) / 2)
}

func (p pairing) numeric() bool { return p.a.numeric && p.b.numeric }

// byChance reports that two columns of numbers agree within a row about as often
// as unrelated ones would. The ends of an edge seldom do.
func (p pairing) byChance() bool { return p.numeric() && p.loops > 0 && float64(p.loops) >= p.chance/3 }

// partners reports that the columns share names in a way that chance does not explain.
func (p pairing) partners() bool {
	if p.a.numeric || p.b.numeric {
		return !p.byChance() && share(p.both, p.nodes) >= 0.3
	}
	return p.both > 0 && 2*p.loops < p.rows
}

// largest returns the share of the nodes that κ would be about.
func (p pairing) largest() float64 { return share(slices.Max(append(p.components, 0)), p.nodes) }

// describes reports whether a pair of columns is a property of another pair's
// nodes: a node has the same value beside it, at whichever end it stands.
func (s *sample) describes(p, other pairing) bool {
	beside := slices.Repeat([]int32{-1}, len(s.values.List))
	first := make([]int, len(beside)) // the end at which each node came first
	var agree, differ [2]int          // at that end, and at the other
	for side, columns := range [...][2]*column{{other.a, p.a}, {other.b, p.b}} {
		for i, node := range columns[0].cells {
			switch value := columns[1].cells[i]; {
			case node < 0 || value < 0:
			case beside[node] < 0:
				beside[node], first[node] = value, side
			case beside[node] == value:
				agree[side^first[node]]++
			default:
				differ[side^first[node]]++
			}
		}
	}
	return 20*differ[0] <= agree[0] && 20*differ[1] <= agree[1] && (agree[1] >= 3 || p.nodes == other.nodes)
}

// ordered reports whether one column of numbers or dates never passes another, as
// the start of a spell never passes its end.
func (s *sample) ordered(a, b int) bool {
	if s.column(a).dates && s.column(b).dates {
		return true
	}
	return s.column(a).numeric && s.column(b).numeric && !slices.ContainsFunc(s.Rows, func(row table.Row) bool {
		x, _ := number.Plain(row.Cell(a))
		y, ok := number.Plain(row.Cell(b))
		return ok && x > y
	})
}
