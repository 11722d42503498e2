package decide

import (
	"slices"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/number"
	"github.com/twoforest/twoforest/kc/graphio/internal/stamp"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
)

// candidates returns the columns that could hold the `need` ends that have none
// yet: the first few, and any pairs that the header names further right.
func (s *sample) candidates(roles table.Roles, need int) []int {
	const mostCandidates = 20
	free := s.Free(roles)
	for i := 0; i < len(free) && len(free) > need; i++ {
		if s.holdsNoNodes(free, i) {
			free = slices.Delete(free, i, i+1)
			i--
		}
	}
	for _, p := range table.Pairs(s.Header) {
		for _, c := range []int{p.A, p.B} {
			if p.Bond > table.Run && len(free) < mostCandidates && c > slices.Max(append(free, 0)) && roles.Of(c) == "" && !s.isMeasure(c) {
				free = append(free, c)
			}
		}
	}
	return free
}

// holdsNoNodes reports whether free[i] is plainly an index, a time, a weight or an arrow.
func (s *sample) holdsNoNodes(free []int, i int) bool {
	column := free[i]
	if s.Header != nil {
		name := s.Heading(column)
		if name == "" || strings.HasPrefix(name, "Unnamed") || table.NamesRole(name, table.Weight) || table.NamesRole(name, table.Time) {
			return true
		}
	}
	arrow := func(cell string) bool { return strings.Trim(cell, "-<>=–—→↔") == "" }
	sharesNames := func(other int) bool { return other != column && s.Rows.Overlap(column, other) > 0 }
	if s.Rows.All(column, arrow) || s.column(column).dates && (s.Header != nil || column > 1 || !slices.ContainsFunc(free, sharesNames)) {
		return true
	}
	if i > 0 || len(free) < 3 {
		return false
	}
	// A first column of numbers, before two of another kind.
	if s.Rows.All(column, stamp.IsEpoch) {
		return !s.Rows.Most(free[1], stamp.IsEpoch) && s.Rows.Overlap(free[1], free[2]) > 0
	}
	isValue := func(cell string) bool { return number.Is(cell) || stamp.Is(cell) }
	return s.column(column).numeric && !s.Rows.Most(free[1], number.Is) && !s.Rows.Most(free[2], isValue) &&
		(s.Header == nil || s.Rows.Overlap(free[1], free[2]) > 0 || s.isIndex(column))
}

// isIndex reports whether a column seems to number the rows. A tree listed by
// child and parent has such a column too.
func (s *sample) isIndex(column int) bool {
	if s.Header != nil {
		return table.IsIndexName(s.Heading(column)) && s.column(column).distinct == len(s.Rows)
	}
	width, rows := s.Width(), len(s.Rows)
	return column == 0 && (width > 3 && rows >= 5 || width == 3 && rows >= 12 && s.Separator != table.Blanks) &&
		s.Rows.Counts(0) && !s.Rows[:rows-1].Steps(1) && s.Rows.All(1, table.IsInteger) && s.Rows.All(2, table.IsInteger) && s.Rows.Overlap(1, 2) > 0
}

// isMeasure reports whether a column holds a quantity or a coordinate.
func (s *sample) isMeasure(column int) bool { return s.column(column).measure }

// namesMeasure reports whether a column's name is that of a quantity or a coordinate.
func (s *sample) namesMeasure(column int) bool {
	axis, side, _ := table.Axis(s.Heading(column))
	// x1 and x2 are R's names for any two columns, unless there is a y1.
	coordinate := axis != 0 && side != "" && slices.ContainsFunc(s.Header[:min(len(s.Header), 100)], func(name string) bool {
		other, otherSide, _ := table.Axis(name)
		return other != 0 && other != axis && otherSide == side
	})
	return table.IsMeasureName(s.Heading(column)) || coordinate || s.placed && s.places.Holds(column)
}

// isConstant reports whether a whole column has one value. The first rows alone can't show that, since a
// long file may begin with all the edges of one hub.
func (s *sample) isConstant(column int) bool {
	return s.Whole && len(s.Rows) > 3 && s.column(column).distinct == 1
}
