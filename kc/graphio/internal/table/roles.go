package table

import (
	"slices"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/names"
	"github.com/twoforest/twoforest/kc/graphio/internal/number"
	"github.com/twoforest/twoforest/kc/graphio/internal/stamp"
)

// mostGuessed is how many columns are weighed against each other for a role.
const mostGuessed = 12

// Roles holds the column, from 0, of each role that has one.
type Roles map[Role]int

// Of returns the role of a column, or "".
func (r Roles) Of(column int) Role {
	for role, c := range r {
		if c == column {
			return role
		}
	}
	return ""
}

// Has reports whether a role has a column.
func (r Roles) Has(role Role) bool {
	_, found := r[role]
	return found
}

// Choose gives a role to the column that the user named, if any.
func (t *Table) Choose(roles Roles, role Role, choice string) error {
	if choice == "" {
		return nil
	}
	column := slices.Index(t.Header, choice)
	if column < 0 {
		column = slices.IndexFunc(t.Header, func(name string) bool { return strings.EqualFold(name, choice) })
	}
	if position, ok := names.Integer(strings.TrimPrefix(choice, "#")); ok && (column < 0 || choice[0] == '#') {
		column = position - 1
	}
	if column < 0 || column >= t.widest() {
		remedy := "Give --" + string(role) + " a position from 1 to " + fault.Digits(t.widest())
		if t.Header != nil {
			remedy += ", or one of " + fault.List(t.Header)
		}
		return fault.At(0, "there is no column %s", fault.Quote(choice)).Use(string(role), remedy)
	}
	if other := roles.Of(column); other != "" {
		return fault.At(0, "column %s can't be both the %s and the %s", t.Title(column), other, role).
			Use(string(role), "Give --"+string(role)+" another column")
	}
	roles[role] = column
	return nil
}

func (t *Table) widest() int {
	width := len(t.Header)
	for _, row := range t.Rows {
		width = max(width, len(row.Cells))
	}
	return width
}

// ByName gives a role that has no column to the one whose name fits it best.
func (t *Table) ByName(roles Roles, role Role) error {
	columns := slices.DeleteFunc(named(t.Header, role), func(column int) bool {
		return roles.Of(column) != "" || role != Source && role != Target && t.isEmpty(column)
	})
	if role == Source || role == Target {
		// "start" and "end" also name the times of an edge.
		columns = slices.DeleteFunc(columns, func(column int) bool { return len(t.Header) > 3 && t.Rows.All(column, stamp.Is) })
	}
	if roles.Has(role) || len(columns) == 0 {
		return nil
	}
	if len(columns) > 1 && fold(t.Header[columns[0]]) == fold(t.Header[columns[1]]) {
		return fault.At(0, "columns %d and %d are both named %s", columns[0]+1, columns[1]+1, t.Title(columns[0])).
			Settle(string(role), "Give --"+string(role)+" the position of the right one")
	}
	roles[role] = columns[0]
	return nil
}

// isEmpty reports whether a column is known to have no values.
func (t *Table) isEmpty(column int) bool { return t.Whole && len(t.Rows.Column(column)) == 0 }

// Free returns the first few columns that have values and no role.
func (t *Table) Free(roles Roles) []int {
	var free []int
	for column := 0; column < t.Width() && len(free) < mostGuessed; column++ {
		hasText := slices.ContainsFunc(t.Rows, func(row Row) bool { return row.Cell(column) != "" })
		if roles.Of(column) == "" && hasText {
			free = append(free, column)
		}
	}
	return free
}

// FindEnds gives columns to the source and the target.
func (t *Table) FindEnds(roles Roles) error {
	for _, role := range []Role{Source, Target} {
		if err := t.ByName(roles, role); err != nil {
			return err
		}
	}
	if a, b, found := twins(t.Header); found && !roles.Has(Source) && !roles.Has(Target) && roles.Of(a)+roles.Of(b) == "" {
		roles[Source], roles[Target] = a, b
	}
	missing := slices.DeleteFunc([]Role{Source, Target}, roles.Has)
	if len(missing) == 0 {
		return nil
	}
	columns, err := t.likelyEnds(t.Free(roles), len(missing))
	if err != nil {
		return err
	}
	for i, role := range missing {
		roles[role] = columns[i]
	}
	if t.Width() > 2 && (t.Header != nil || roles[Source] != 0 || roles[Target] != 1) {
		t.note("Took columns %s and %s for the ends of the edges. To choose others, use --source and --target.",
			t.Title(roles[Source]), t.Title(roles[Target]))
	}
	return nil
}

// likelyEnds orders the free columns so that the first `need` hold nodes.
func (t *Table) likelyEnds(free []int, need int) ([]int, error) {
	line := t.Rows[0].Line
	if len(t.Header) > 1 && fold(t.Header[0]) == "id" && fold(t.Header[1]) == "label" && need == 2 {
		return nil, fault.At(line-1, "this is a table of nodes, not of edges").
			Use("source", "Give the table that has a source and a target in each row, or name those columns with --source and --target")
	}
	for i := 0; i < len(free) && len(free) > need; i++ {
		if t.holdsNoNodes(free, i) {
			free = slices.Delete(free, i, i+1)
			i--
		}
	}
	switch {
	case len(free) < need && t.Width() > 1:
		return nil, fault.At(line, "no column is left for the other end of the edges").Use("target", "Name the two columns with --source and --target")
	case len(free) < need:
		return nil, fault.At(line, "%s is not an edge: it has one column", fault.Quote(strings.Join(t.Rows[0].Cells, " "))).
			Use("separator", "Write two node names on each line, or say what parts them with --separator")
	case len(free) == need || need == 2 && (t.Rows.Overlap(free[0], free[1]) > 0 || t.Header == nil && number.Is(t.Rows[0].Cell(free[2]))):
		return free, nil
	}
	if need == 2 {
		if pair := t.overlapping(free); pair != nil {
			return pair, nil
		}
		if t.Header == nil || !slices.ContainsFunc(free[2:], func(c int) bool { return !t.Rows.Numeric(c) }) && !t.Rows.Numeric(free[1]) {
			return free, nil
		}
	}
	return nil, fault.At(line, "it is not clear which columns hold the ends of the edges").
		Settle("source", "Name them with --source and --target")
}

// overlapping returns the one pair of columns of names that share values.
func (t *Table) overlapping(free []int) (pair []int) {
	for i, a := range free {
		for _, b := range free[i+1:] {
			// Columns of small numbers share a few by chance.
			if overlap := t.Rows.Overlap(a, b); overlap >= 0.5 || overlap > 0 && !t.Rows.Numeric(a) {
				if pair != nil {
					return nil
				}
				pair = []int{a, b}
			}
		}
	}
	return pair
}

// holdsNoNodes reports whether free[i] is an index, a time, a weight or an arrow.
func (t *Table) holdsNoNodes(free []int, i int) bool {
	column := free[i]
	if t.Header != nil {
		name := t.Header[column : column+1]
		if isIndexName(name[0]) || len(named(name, Weight)) > 0 || len(named(name, Time)) > 0 {
			return true
		}
	}
	arrow := func(cell string) bool { return strings.Trim(cell, "-<>=–—→↔") == "" }
	sharesNames := func(other int) bool { return other != column && t.Rows.Overlap(column, other) > 0 }
	if t.Rows.All(column, arrow) || t.Rows.All(column, stamp.Is) && (t.Header != nil || column > 1 || !slices.ContainsFunc(free, sharesNames)) {
		return true
	}
	if i > 0 || len(free) < 3 {
		return false
	}
	// A first column of numbers, before two of another kind.
	if t.Rows.All(column, stamp.IsEpoch) {
		return !t.Rows.Most(free[1], stamp.IsEpoch) && t.Rows.Overlap(free[1], free[2]) > 0
	}
	return t.Rows.Numeric(column) && !t.Rows.Most(free[1], number.Is) && !t.Rows.Most(free[2], isValue)
}
