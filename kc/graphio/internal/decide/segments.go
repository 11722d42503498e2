package decide

import (
	"slices"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/number"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
)

// segments proposes that each row is a line between two points.
func (s *sample) segments(all []ends) []Layout {
	l := Layout{Kind: Segments, Tie: NoTie}
	p, bare := s.places, s.Header == nil && s.Width() == 4
	if bare {
		p = table.Places{X: [2]int{0, 2}, Y: [2]int{1, 3}}
	}
	if !s.placed && !bare || slices.ContainsFunc(append(p.X[:], p.Y[:]...), func(column int) bool { return bare && !s.column(column).numeric || s.Rows.Most(column, isWord) }) {
		if column := LineColumn(s.Table); column >= 0 {
			l.Source = []int{column}
			l.add(4, "a column holds lines in well-known text")
			l.addIf(!slices.ContainsFunc(all, func(e ends) bool { return e.source != column && e.target != column && (e.words >= 2.5 || e.partners()) }), certain, "no other columns could be the ends")
			return []Layout{l}
		}
		return nil
	}
	l.Source, l.Target = []int{p.X[0], p.Y[0]}, []int{p.X[1], p.Y[1]}
	points := s.pair(s.joined(l.Source...), s.joined(l.Target...))
	// Where two columns name the points, those names are better.
	names := func(e ends) bool {
		return !p.Holds(e.source) && !p.Holds(e.target) && (e.words >= 2.5 || e.partners()) && s.describes(points, e.pairing)
	}
	joins := share(2*points.rows-points.nodes, 2*points.rows) // the ends that another has met already
	if slices.ContainsFunc(all, names) || bare && (joins < 0.25 || points.loops > 0) {
		return nil
	}
	l.unsure = bare && !s.column(0).fractional
	l.addIf(!l.unsure, 3, "they look like coordinates")
	l.addIf(!bare, 3, "they are named for coordinates")
	l.add(float64(8*joins*trust(s.Rows)), "the lines meet")
	return []Layout{l}
}

// LineColumn returns the column that holds lines in well-known text, or −1.
func LineColumn(t *table.Table) int {
	const mostColumns = 100
	for column := range min(t.Width(), mostColumns) {
		if t.Rows.Most(column, isLine) {
			return column
		}
	}
	return -1
}

func isWord(cell string) bool { return !number.Is(cell) }

func isLine(cell string) bool {
	start := strings.ToUpper(cell[:min(len(cell), 30)])
	return strings.Contains(start, "LINESTRING") && strings.Contains(start, "(")
}
