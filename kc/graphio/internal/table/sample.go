package table

import (
	"slices"

	"github.com/twoforest/twoforest/kc/graphio/internal/names"
	"github.com/twoforest/twoforest/kc/graphio/internal/number"
)

// Row is a row of a sample.
type Row struct {
	Line   int
	Cells  []string
	Quoted []bool
}

// Cell returns a cell, which is empty past the end of the row.
func (r Row) Cell(column int) string {
	if column < len(r.Cells) {
		return r.Cells[column]
	}
	return ""
}

// Filled returns the cells that are not empty.
func (r Row) Filled() []string {
	return slices.DeleteFunc(slices.Clone(r.Cells), func(cell string) bool { return cell == "" })
}

// Sample is some rows of a table.
type Sample []Row

// Width returns the commonest number of cells; of several, the one that got
// there first.
func (s Sample) Width() int {
	width, rows := 0, map[int]int{}
	for _, row := range s {
		if rows[len(row.Cells)]++; rows[len(row.Cells)] > rows[width] {
			width = len(row.Cells)
		}
	}
	return width
}

// Column returns the values in a column, without the missing ones.
func (s Sample) Column(column int) []string {
	var values []string
	for _, row := range s {
		if cell := row.Cell(column); !IsMissing(cell) {
			values = append(values, cell)
		}
	}
	return values
}

// All reports whether a column has values, and they all pass a test.
func (s Sample) All(column int, test func(string) bool) bool {
	values := s.Column(column)
	return len(values) > 0 && Every(values, test)
}

// Most reports whether a column has values, and half or more pass a test. A bad
// cell must not change a column's role, or it would go unreported.
func (s Sample) Most(column int, test func(string) bool) bool {
	values, passed := s.Column(column), 0
	for _, value := range values {
		if test(value) {
			passed++
		}
	}
	return passed > 0 && 2*passed >= len(values)
}

// Holds reports whether any cell has the given text.
func (s Sample) Holds(cell string) bool {
	return cell != "" && slices.ContainsFunc(s, func(row Row) bool { return slices.Contains(row.Cells, cell) })
}

// Overlap returns the share of two columns' values that are in both. The two
// ends of edges mostly name the same nodes; other pairs of columns seldom agree.
func (s Sample) Overlap(a, b int) float64 {
	const inA, inB = 1, 2
	where := map[string]int{}
	for _, value := range s.Column(a) {
		where[value] |= inA
	}
	both := 0
	for _, value := range s.Column(b) {
		if where[value] == inA {
			both++
		}
		where[value] |= inB
	}
	return float64(both) / float64(max(1, len(where)))
}

// Counts reports whether a column numbers the rows, from 0 or 1.
func (s Sample) Counts(column int) bool {
	return len(s) > 1 && s.Steps(column) && (s[0].Cell(column) == "0" || s[0].Cell(column) == "1")
}

// Steps reports whether a column's numbers rise by 1 from row to row.
func (s Sample) Steps(column int) bool {
	first, _ := names.Integer(s[0].Cell(column))
	for i, row := range s {
		if value, ok := names.Integer(row.Cell(column)); !ok || value != first+i {
			return false
		}
	}
	return true
}

// Numeric reports whether every value in a column is a number.
func (s Sample) Numeric(column int) bool { return s.All(column, number.Is) }

// Every reports whether all cells pass a test.
func Every(cells []string, test func(string) bool) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return !test(cell) })
}

// IsInteger reports whether a cell is a whole number in its usual spelling.
func IsInteger(cell string) bool {
	_, ok := names.Integer(cell)
	return ok
}

// IsSequence reports whether cells count up from a number.
func IsSequence(cells []string, first int) bool {
	for i, cell := range cells {
		if value, ok := names.Integer(cell); !ok || value != first+i {
			return false
		}
	}
	return true
}

// IsMissing reports whether a cell is empty, or is how R, pandas, SQL or a
// spreadsheet writes that it has no value.
func IsMissing[T string | []byte](cell T) bool {
	switch string(cell) {
	case "", "NA", "N/A", "n/a", "<NA>", "NaN", "nan", "NULL", "null", "None", `\N`:
		return true
	}
	return isSheetError(cell)
}

func isSheetError[T string | []byte](cell T) bool {
	if len(cell) == 0 || cell[0] != '#' {
		return false
	}
	for _, e := range [...]string{"#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!"} {
		if len(cell) >= len(e) && string(cell[:len(e)]) == e {
			return true
		}
	}
	return false
}
