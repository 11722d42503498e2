package table

import (
	"slices"
	"strings"

	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/number"
	"github.com/twoforest/twoforest/kc/graphio/internal/stamp"
)

// mostTitleRows is how far down a header is looked for.
const mostTitleRows = 30

// namedHeader returns the first row that names a source and a target, or −1.
func (s Sample) namedHeader() int {
	return slices.IndexFunc(s[:min(len(s), mostTitleRows)], func(row Row) bool { return NamesEnds(row.Cells) })
}

// TakeTitle passes over the rows above the table proper, but for any that is known to be data.
func (t *Table) TakeTitle(isData func(Row) bool) {
	n := t.Rows.headerBelowTitle()
	if n < 0 {
		width := t.Rows.Width()
		for n = 0; n < min(mostTitleRows, len(t.Rows)/2) && t.isTitle(t.Rows[n], t.Rows[n+1:], width); {
			n++
		}
	}
	if first := slices.IndexFunc(t.Rows[:n], isData); first >= 0 {
		n = first
	}
	if n > 0 {
		t.note("Skipped %s above the table, from %s on line %d.",
			fault.Count(n, "row"), fault.Quote(strings.Join(t.Rows[0].Filled(), " ")), t.Rows[0].Line)
		t.Take(n)
	}
}

// headerBelowTitle returns the row that is plainly a header, provided that no
// row above it is an edge of the graph below, or −1.
func (s Sample) headerBelowTitle() int {
	width := s.Width()
	for i, row := range s[:min(len(s), mostTitleRows)] {
		below := s[i+1:]
		fits := len(row.Cells) >= width-1 && (len(row.Cells) <= width || len(below) == 0 || !below[0].NamesColumns(below[1:]))
		if fits && row.NamesColumns(below) {
			isData := func(above Row) bool {
				if NamesEnds(row.Cells) {
					return above.recursIn(below) || above.sharesWith(row)
				}
				return above.recursIn(s[i:]) || len(below) == 0 || slices.ContainsFunc(row.Cells, Sample{above}.Holds)
			}
			if slices.ContainsFunc(s[:i], isData) {
				return -1
			}
			return i
		}
	}
	return -1
}

// NamesColumns reports whether a row has the words of a header.
func (r Row) NamesColumns(below Sample) bool {
	if NamesEnds(r.Cells) {
		return true
	}
	return slices.ContainsFunc(plainPairs(r.Cells), func(p Pair) bool {
		return !below.Holds(r.Cells[p.A]) && !below.Holds(r.Cells[p.B]) && !below.resembles(p.A, r.Cells[p.A])
	})
}

// resembles reports whether a column's values are like a name such as "node1".
func (s Sample) resembles(column int, name string) bool {
	stem := name[:len(name)-1]
	return s.Most(column, func(cell string) bool { return strings.HasPrefix(cell, stem) && len(stem) > 0 })
}

// recursIn reports whether one of a row's first two cells comes again below, as
// a node does and a heading does not.
func (r Row) recursIn(below Sample) bool {
	filled := r.Filled()
	return len(filled) >= 2 && (below.Holds(filled[0]) || below.Holds(filled[1]) && !number.Is(filled[1]))
}

// sharesWith reports whether a row is as wide as another, and has a cell of it.
func (r Row) sharesWith(other Row) bool {
	return len(r.Filled()) == len(other.Cells) && slices.ContainsFunc(r.Cells[:min(len(r.Cells), 2)], Sample{other}.Holds)
}

func (t *Table) isTitle(row Row, below Sample, width int) bool {
	filled := row.Filled()
	switch {
	case width < 2:
		return false
	case len(filled) == 1 && len(row.Cells) == 1 && IsInteger(filled[0]):
		return !below[:1].Holds(filled[0]) || len(below) > 1 // a lone count
	case Every(strings.Fields(strings.Join(filled, " ")), number.Is):
		return false
	case slices.ContainsFunc(filled[:min(len(filled), 100)], func(cell string) bool { return !number.Is(cell) && below.Holds(cell) }):
		return false
	case len(filled) == 1:
		return true
	case len(row.Cells) == width-1 && row.Quoted[0]: // R's header, above row names
		return false
	case len(row.Cells) == width-1 && width > 3 && !number.Is(below[0].Cells[0]) && Every(below[0].Cells[1:], number.Is): // the same, with no quotes
		return false
	}
	return len(row.Cells) < width-1 || t.Separator == Blanks && len(row.Cells) != width && !number.Is(filled[len(filled)-1])
}

// TakeHeader takes the first row for the columns' names if the option is "yes",
// or if it is empty and the row looks like names.
func (t *Table) TakeHeader(option string) {
	if len(t.Rows) == 0 || option != "" && option != "yes" {
		return
	}
	first, below := t.Rows[0], t.Rows[1:]
	switch {
	case option == "yes" || slices.ContainsFunc(first.Cells, func(cell string) bool { return strings.EqualFold(cell, "wkt") }):
	case first.NamesColumns(below):
		if first.recursIn(below) {
			t.note("Took line %d for a header, though its words come again below. If it is data, use %s.", first.Line, remedy.Set("header", "no"))
		}
	case t.takeCommentHeader():
		return
	case first.StandsOut(below):
		t.note("Took line %d for a header. If it is data, use %s.", first.Line, remedy.Set("header", "no"))
	default:
		return
	}
	t.Header, t.headerQuoted = first.Cells, first.Quoted[0]
	t.Take(1)
	// R's write.table gives the column of row names no heading.
	if len(below) > 0 && below.Width() == len(t.Header)+1 && (below.Counts(0) || first.Quoted[0] && below[0].Quoted[0]) {
		t.Header = slices.Insert(t.Header, 0, "")
	}
}

// StandsOut reports whether a row differs from those below as a header would.
func (r Row) StandsOut(below Sample) bool {
	if len(below) == 0 {
		return false
	}
	if r.Cells[0] == "" && len(r.Filled()) >= 2 && below.All(0, IsInteger) { // pandas, above its index
		return true
	}
	if r.recursIn(below) || len(r.Filled()) < 2 {
		return false
	}
	if IsSequence(r.Cells, 0) && !below.Most(0, isValue) && !below.Most(1, isValue) { // pandas, above names
		return true
	}
	words := 0
	for i, cell := range r.Cells[:min(len(r.Cells), 100)] {
		switch {
		case isValue(cell) && below.Most(i, isValue):
			return false
		case !IsMissing(cell) && below.Most(i, isValue):
			words++
		}
	}
	return words > 0 || len(named(r.Cells, Weight)) > 0 && len(r.Cells) > 2 || IsIndexName(r.Cells[0]) && Fold(r.Cell(1)) == "label"
}

func isValue(cell string) bool { return number.Is(cell) || stamp.Is(cell) }

// takeCommentHeader finds the columns' names in the last comment above them, as
// SNAP and NumPy write it.
func (t *Table) takeCommentHeader() bool {
	if len(t.Preamble) == 0 {
		return false
	}
	line := strings.TrimLeft(t.Preamble[len(t.Preamble)-1].Cells[0], t.Comments)
	s := Scanner{Dialect: t.Dialect}
	s.Split([]byte(line))
	cells := s.row().Cells
	if len(cells) != t.Rows.Width() {
		cells = words(line)
	}
	if len(cells) != t.Rows.Width() || !NamesEnds(cells) && len(plainPairs(cells)) == 0 {
		return false
	}
	t.Header = cells
	return true
}

// RepeatsHeader reports whether the current row is the header again, as in
// files that were joined end to end.
func (t *Table) RepeatsHeader() bool {
	if len(t.Header) != len(t.Cells) {
		return false
	}
	for i, cell := range t.Cells {
		if string(cell.Text) != t.Header[i] || cell.Quoted != t.headerQuoted {
			return false
		}
	}
	return true
}
