// Package rows reads tables that have an edge in each row, which is what edge
// lists, updates and contacts share. It checks each row against the table's layout.
package rows

import (
	"slices"
	"strings"

	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/number"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
)

// Reader is a table whose columns have, or are about to get, their roles.
type Reader struct {
	*table.Table
	R       *reading.Reading
	Roles   table.Roles
	Numbers number.Column

	Optional   table.Role // a role whose cell a row may lack
	Ragged     bool       // rows may have more cells than the table has columns
	QuotedName bool       // some name had quotes
	Incomplete fault.Tally

	width     int
	needed    []need
	bareWords bool // names are words without quotes, so NA may be one

	short, headers, commented fault.Tally
}

// need is a cell that a row can't do without.
type need struct {
	role   table.Role
	column int
}

// Open works out a table's dialect, and passes over its title.
func Open(r *reading.Reading, titled bool) (*Reader, error) {
	return OpenBelow(r, func(table.Row) bool { return !titled })
}

// OpenBelow is [Open] for a reader that can tell some rows from a title.
func OpenBelow(r *reading.Reading, isData func(table.Row) bool) (*Reader, error) {
	if r.Arrays != nil {
		return nil, fault.At(0, "this is a file of NumPy's, not a table").Fix("Save it as CSV").Blame("format")
	}
	if r.PBF != nil {
		return nil, fault.At(0, "this is a map of OpenStreetMap's, not a table").Fix("Read it as a graph")
	}
	o := r.Options
	if o.Separator == "" && o.Format == "tsv" {
		o.Separator = "tab"
	}
	t, err := table.Open(r.Text, table.Options{Separator: o.Separator, Comment: o.Comment, Skip: o.Skip}, r.Note)
	if err != nil {
		return nil, err
	}
	for _, comment := range t.Preamble {
		r.FindAttribution(strings.TrimLeft(comment.Cells[0], "# "))
	}
	if o.Header != "no" && o.Header != "counts" && o.Skip == 0 {
		t.TakeTitle(isData)
	}
	s := &Reader{Table: t, R: r, Roles: table.Roles{}, Numbers: number.Column{Mark: o.Decimal}}
	s.Show()
	if len(t.Rows) == 0 {
		return nil, s.empty()
	}
	return s, nil
}

// empty explains why the sample has no rows.
func (s *Reader) empty() error {
	switch more, err := s.Scan(); {
	case err != nil:
		return err
	case more:
		return fault.At(s.Line, "the table begins too far down to be recognised").Fix("Remove the lines above it")
	case s.Header != nil:
		return fault.At(0, "the table has a header but no rows").Use("If its one row is data, use %s", remedy.Set("header", "no"))
	case len(s.Preamble) > 0:
		return fault.At(0, "the file holds only comments").Use("If names begin with # or %%, use %s", remedy.Set("comment", "none"))
	}
	return fault.At(0, "the file is empty").Fix("Give one that lists edges, such as \"a b\" on each line")
}

// Begin finds the header, and gives the user's columns their roles.
func (s *Reader) Begin(choices map[table.Role]string) error {
	s.TakeHeader(s.R.Options.Header)
	s.Show()
	if len(s.Rows) == 0 {
		return s.empty()
	}
	if s.R.Options.Length == reading.Geometry {
		delete(choices, table.Weight)
	}
	choices[table.Source], choices[table.Target] = s.R.Options.Source, s.R.Options.Target
	s.Ragged = s.R.Options.Source != "" && s.R.Options.Target != "" && s.Header == nil
	for _, role := range []table.Role{table.Source, table.Target, table.Weight, table.Time} {
		if choice := choices[role]; role != table.Weight || choice != reading.None {
			if err := s.Choose(s.Roles, role, string(s.shown(role)), choice); err != nil {
				return err
			}
		}
	}
	return nil
}

// Show puts the table, as far as it is understood, in the report.
func (s *Reader) Show() {
	report := &s.R.Report
	report.Separator, report.Header = table.SeparatorName(s.Separator), "no"
	if s.Header != nil {
		report.Header = "yes"
	}
	s.R.SetFormat(tableFormat(s.Separator))
	report.Rows = nil
	width := len(s.Header)
	for _, row := range s.Rows[:min(len(s.Rows), reading.PreviewRows)] {
		s.R.Preview(row.Cells...)
		width = max(width, len(row.Cells))
	}
	report.Columns = make([]reading.Column, min(width, reading.PreviewColumns))
	for i := range report.Columns {
		if role := s.Roles.Of(i); role != table.Weight || s.R.WantsWeights() {
			report.Columns[i].Role = string(s.shown(role))
		}
		if i < len(s.Header) {
			report.Columns[i].Name = fault.Clip(s.Header[i], reading.PreviewCell)
		}
	}
}

// shown returns what the user calls a role.
func (s *Reader) shown(role table.Role) table.Role {
	if role == table.Weight && s.R.Options.Length != "" {
		return table.Length
	}
	return role
}

func tableFormat(separator byte) string {
	switch separator {
	case table.Blanks:
		return "edges"
	case '\t':
		return "tsv"
	}
	return "csv"
}

// prepare fixes what each row must hold, once the roles are given.
func (s *Reader) prepare() {
	s.Show()
	s.width = s.Width()
	for _, role := range []table.Role{table.Change, table.Source, table.Target, table.Weight, table.Time, table.Clock} {
		column, found := s.Roles[role]
		if found && role != s.Optional {
			s.needed = append(s.needed, need{role, column})
		}
		if found {
			s.width = max(s.width, column+1)
		}
	}
	for _, row := range s.Rows {
		for _, column := range []int{s.Roles[table.Source], s.Roles[table.Target]} {
			cell := row.Cell(column)
			s.bareWords = s.bareWords || !table.IsMissing(cell) && !row.Quoted[column] && !number.Is(cell)
		}
	}
	if column, found := s.Roles[table.Weight]; found {
		s.LearnNumbers(s.Rows.Column(column))
	}
}

// LearnNumbers looks ahead for the decimal mark. Semicolons come from countries
// where 1.234 is a thousand, which it may be if it stands among whole numbers.
func (s *Reader) LearnNumbers(cells []string) {
	for _, cell := range cells {
		s.Numbers.Learn(cell)
	}
	s.Numbers.Wary = s.Separator == ';' && slices.ContainsFunc(cells, table.IsInteger)
}
