package graphio

import (
	"slices"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/number"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
)

// rows is a table with an edge in each row: what edge lists, updates and
// contacts share.
type rows struct {
	*table.Table
	r       *reading
	roles   table.Roles
	numbers number.Column

	width      int
	needed     []need
	optional   table.Role // a role whose cell a row may lack
	ragged     bool       // rows may have more cells than the table has columns
	bareWords  bool       // names are words without quotes, so NA may be one
	weighted   bool       // some update in the sample, or so far, has a weight
	quotedName bool       // some name had quotes

	incomplete, short, headers, commented fault.Tally
}

// need is a cell that a row can't do without.
type need struct {
	role   table.Role
	column int
}

// openTable works out a table's dialect, and passes over its title.
func (r *reading) openTable(titled bool) (*rows, error) {
	o := r.options
	if o.Separator == "" && o.Format == "tsv" {
		o.Separator = "tab"
	}
	t, err := table.Open(r.text, table.Options{Separator: o.Separator, Comment: o.Comment, Skip: o.Skip}, r.note)
	if err != nil {
		return nil, err
	}
	if titled && o.Header != "no" && o.Header != "counts" && o.Skip == 0 {
		t.TakeTitle()
	}
	s := &rows{Table: t, r: r, roles: table.Roles{}, numbers: number.Column{Mark: o.Decimal}}
	s.show()
	if len(t.Rows) == 0 {
		return nil, s.empty()
	}
	return s, nil
}

// empty explains why the sample has no rows.
func (s *rows) empty() error {
	switch more, err := s.Scan(); {
	case err != nil:
		return err
	case more:
		return fault.At(s.Line, "the table begins too far down to be recognised").Fix("Remove the lines above it")
	case s.Header != nil:
		return fault.At(0, "the table has a header but no rows").Use("header", "If its one row is data, use --header no")
	case len(s.Preamble) > 0:
		return fault.At(0, "the file holds only comments").Use("comment", "If names begin with # or %, use --comment none")
	}
	return fault.At(0, "the file is empty").Fix("Give one that lists edges, such as \"a b\" on each line")
}

// takeHeader finds the header, and gives the user's columns their roles.
func (s *rows) takeHeader(choices map[table.Role]string) error {
	s.TakeHeader(s.r.options.Header)
	s.show()
	if len(s.Rows) == 0 {
		return s.empty()
	}
	choices[table.Source], choices[table.Target] = s.r.options.Source, s.r.options.Target
	s.ragged = s.r.options.Source != "" && s.r.options.Target != "" && s.Header == nil
	for _, role := range []table.Role{table.Source, table.Target, table.Weight, table.Time} {
		if choice := choices[role]; role != table.Weight || choice != none {
			if err := s.Choose(s.roles, role, choice); err != nil {
				return err
			}
		}
	}
	return nil
}

// show puts the table, as far as it is understood, in the report.
func (s *rows) show() {
	report := &s.r.report
	report.Separator, report.Header = table.SeparatorName(s.Separator), "no"
	if s.Header != nil {
		report.Header = "yes"
	}
	if !s.r.sheet {
		report.Format = tableFormat(s.Separator)
	}
	report.Rows = nil
	width := len(s.Header)
	for _, row := range s.Rows[:min(len(s.Rows), previewRows)] {
		s.r.preview(row.Cells...)
		width = max(width, len(row.Cells))
	}
	report.Columns = make([]Column, min(width, previewColumns))
	for i := range report.Columns {
		if role := s.roles.Of(i); role != table.Weight || s.r.wantsWeights() {
			report.Columns[i].Role = string(role)
		}
		if i < len(s.Header) {
			report.Columns[i].Name = fault.Clip(s.Header[i], previewCell)
		}
	}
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
func (s *rows) prepare() {
	s.show()
	s.width = s.Width()
	for _, role := range []table.Role{table.Change, table.Source, table.Target, table.Weight, table.Time, table.Clock} {
		column, found := s.roles[role]
		if found && role != s.optional {
			s.needed = append(s.needed, need{role, column})
		}
		if found {
			s.width = max(s.width, column+1)
		}
	}
	for _, row := range s.Rows {
		for _, column := range []int{s.roles[table.Source], s.roles[table.Target]} {
			cell := row.Cell(column)
			s.bareWords = s.bareWords || !table.IsMissing(cell) && !row.Quoted[column] && !number.Is(cell)
		}
	}
	if column, found := s.roles[table.Weight]; found {
		s.learnNumbers(s.Rows.Column(column))
	}
}

// learnNumbers looks ahead for the decimal mark. Semicolons come from countries
// where 1.234 is a thousand, which it may be if it stands among whole numbers.
func (s *rows) learnNumbers(cells []string) {
	for _, cell := range cells {
		s.numbers.Learn(cell)
	}
	s.numbers.Wary = s.Separator == ';' && slices.ContainsFunc(cells, table.IsInteger)
}
