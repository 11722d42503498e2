package table

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/names"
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

// Choose gives a role to the column that the user named with an option, if any.
func (t *Table) Choose(roles Roles, role Role, option, choice string) error {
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
		advice := remedy.Sprintf("Give %s a position from 1 to %s", remedy.Name(option), fault.Digits(t.widest()))
		if t.Header != nil {
			advice = remedy.Sprintf("%s, or one of %s", advice, fault.List(t.Header))
		}
		return fault.At(0, "there is no column %s", fault.Quote(choice)).Use("%s", advice)
	}
	if other := roles.Of(column); other != "" {
		return fault.At(0, "column %s can't be both the %s and the %s", t.Title(column), other, option).
			Use("Give %s another column", remedy.Name(option))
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
		columns = slices.DeleteFunc(columns, func(column int) bool {
			return len(t.Header) > 3 && Fold(t.Header[column]) != string(role) && t.Rows.All(column, stamp.Is)
		})
	}
	if roles.Has(role) || len(columns) == 0 {
		return nil
	}
	if len(columns) > 1 && Fold(t.Header[columns[0]]) == Fold(t.Header[columns[1]]) {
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

// Option names a column so that a shell needs no quotes: by name if that is a plain word of its own, and else by position.
func (t *Table) Option(column int) string {
	position := strconv.Itoa(column + 1)
	if slices.Contains(t.Header, position) {
		position = "#" + position
	}
	odd := func(r rune) bool {
		return r > 'z' || !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' && r != '.'
	}
	if name := t.Heading(column); name != "" && len(name) < 40 && name != "none" && !IsInteger(name) && !strings.ContainsFunc(name, odd) && slices.Index(t.Header, name) == column {
		return name
	}
	return position
}
