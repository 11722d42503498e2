package events

import (
	"errors"
	"strconv"

	"github.com/twoforest/twoforest/kc/graphio/internal/names"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
)

// ErrUnwanted ends a stream whose reader has had enough.
var ErrUnwanted = errors.New("no more updates are wanted")

// StreamUpdates yields each update as its line arrives from source, and at most so
// many. It renames "7.0" to "7" if every name among the first rows is a whole number.
func StreamUpdates(r *reading.Reading, source *Live, most int, yield func(Update) bool) error {
	s, err := openUpdates(r)
	source.pausing = false
	if err != nil {
		return err
	}
	even, noted := true, false
	for _, row := range s.Rows {
		for _, column := range []int{s.Roles[table.Source], s.Roles[table.Target]} {
			_, whole := names.Whole(row.Cell(column))
			even = even && (table.IsMissing(row.Cell(column)) || whole && !row.Quoted[column])
		}
	}
	return s.Each(func() error {
		if most--; most < 0 {
			return s.R.Edges.TooManyEdges(s.Line)
		}
		update, usable, err := readUpdate(s)
		for _, end := range []*string{&update.U, &update.V} {
			if value, whole := names.Whole(*end); whole && even && !s.QuotedName && *end != strconv.Itoa(value) {
				*end = strconv.Itoa(value)
				if !noted {
					s.NoteEvenedNames()
				}
				noted = true
			}
		}
		if usable && !yield(update) {
			return ErrUnwanted
		}
		return err
	})
}
