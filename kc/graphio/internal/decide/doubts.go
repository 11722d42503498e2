package decide

import (
	"fmt"
	"slices"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/names"
	"github.com/twoforest/twoforest/kc/graphio/internal/number"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
)

// Ties decides whether each row of an unweighted list is an edge, or a pair that another column marks as
// tied or not. The roles include its ends.
func Ties(t *table.Table, roles table.Roles, l Layout) Verdict {
	s := sampleOf(t)
	e := s.ends(l.Source[0], l.Target[0])
	columns := s.tieColumns(roles, e)
	if len(columns) > 0 && !s.listsEveryPair(e) {
		columns = slices.DeleteFunc(columns, func(column int) bool { return !s.isTieName(column) || !s.Rows.All(column, isBit) })
	} else if len(columns) == 1 && s.Rows.All(columns[0], isBit) && (s.isTieName(columns[0]) || e.loops > 2 && e.loops >= e.a.distinct-1) {
		l.Tie = columns[0]
		return Verdict{Layout: l}
	}
	if len(columns) == 0 {
		return Verdict{Layout: l}
	}
	return s.offerTies(l, columns)
}

// TiesInDoubt is for a list whose whole graph has turned out to be complete.
func TiesInDoubt(t *table.Table, roles table.Roles, l Layout) Verdict {
	s := sampleOf(t)
	if columns := s.tieColumns(roles, s.ends(l.Source[0], l.Target[0])); len(columns) > 0 {
		return s.offerTies(l, columns)
	}
	return Verdict{Layout: l}
}

func (s *sample) offerTies(l Layout, columns []int) (v Verdict) {
	for _, column := range append(slices.Clip(columns[:min(len(columns), mostOffered-1)]), AllTied) {
		l.Tie = column
		v.Rivals = append(v.Rivals, l)
	}
	v.Problem = fmt.Sprintf("the zeros in column %s may mark pairs that are not edges", s.Title(columns[0]))
	return v
}

func (s *sample) isTieName(column int) bool {
	return s.Header != nil && table.IsTieName(s.Heading(column))
}

// tieColumns returns the unused columns of zeros and ones, or of numbers of which many are 0.
func (s *sample) tieColumns(roles table.Roles, e ends) []int {
	return slices.DeleteFunc(s.Free(roles), func(column int) bool {
		zeros, others, bad := 0, 0, 0
		for i, row := range s.Rows {
			x, ok := entry(row.Cell(column))
			switch {
			case e.a.cells[i] == e.b.cells[i] || table.IsMissing(row.Cell(column)):
			case !ok || x < 0:
				bad++
			case x == 0:
				zeros++
			default:
				others++
			}
		}
		return zeros == 0 || 10*(bad-1) > zeros+others || others == 0 && s.Whole || !s.Rows.All(column, isBit) && (10*zeros < 3*(zeros+others) || s.Rows.Counts(column) || s.placed && s.places.Holds(column))
	})
}

// listsEveryPair reports whether the rows come close to all the pairs there are:
// within each group, between two kinds of node, or for the sources so far.
func (s *sample) listsEveryPair(e ends) bool {
	pairs := 0
	for _, size := range e.components {
		pairs += size * (size - 1) / 2
	}
	crossed := e.a.distinct * e.b.distinct
	switch {
	case !s.Whole && e.a.distinct > 2 && e.b.distinct > 2 && 10*(e.edges+e.both*e.both/2) >= 7*crossed:
		return true
	case e.loops == 0 && e.sameTargets():
		return true
	case e.both == 0:
		return min(e.a.distinct, e.b.distinct) > 1 && e.edges >= 6 && 10*e.edges >= 9*crossed
	}
	return e.edges >= e.nodes && 10*e.edges >= 9*pairs
}

// sameTargets reports whether most sources are paired with nearly the same nodes as
// the source before them, as in a study of groups whose members come and go.
func (p pairing) sameTargets() bool {
	var before, targets map[int32]bool
	sources, alike, common := 0, 0, 0
	for i, u := range p.a.cells {
		if i == 0 || u != p.a.cells[i-1] {
			if smaller := min(len(before), len(targets)); smaller >= 5 && 4*common >= 3*smaller {
				alike++
			}
			before, targets, common, sources = targets, map[int32]bool{}, 0, sources+1
		}
		if v := p.b.cells[i]; !targets[v] {
			targets[v] = true
			if before[v] {
				common++
			}
		}
	}
	return alike >= 3 && 2*alike >= sources
}

// Modes decides whether the two columns of a list number the same nodes, or two kinds of node.
func Modes(t *table.Table, l Layout) Verdict {
	a, b := l.Source[0], l.Target[0]
	if t.Header == nil || !table.AreTwoKinds(t.Heading(a), t.Heading(b)) || !t.Rows.Numeric(a) || !t.Rows.Numeric(b) || t.Whole && t.Rows.Overlap(a, b) == 0 {
		return Verdict{Layout: l}
	}
	two, one := l, l
	two.TwoMode, one.TwoMode = "yes", "no"
	return Verdict{Rivals: []Layout{two, one}, Problem: fmt.Sprintf("a number could mean one node in column %s and another in column %s", t.Title(a), t.Title(b))}
}

// entry reads a cell of a matrix, or of a column of ties.
func entry(cell string) (x float64, ok bool) {
	if value, ok := names.Integer(cell); ok {
		return float64(value), true
	}
	if x, ok = number.Truth(cell); ok {
		return x, true
	}
	if x, ok = number.Fraction(cell); ok || !number.Is(cell) {
		return x, ok
	}
	x, ok, _ = new(number.Column).Read([]byte(cell))
	if x == 0 && strings.ContainsAny(cell, "123456789") { // its decimal mark is in doubt
		x, ok, _ = (&number.Column{Mark: "comma"}).Read([]byte(cell))
	}
	return x, ok
}

func isBit(cell string) bool {
	x, ok := entry(cell)
	return ok && (x == 0 || x == 1)
}
