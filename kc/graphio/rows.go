package graphio

import (
	"bytes"
	"slices"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/names"
	"github.com/twoforest/twoforest/kc/graphio/internal/number"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
	"github.com/twoforest/twoforest/kc/graphio/internal/text"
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

// each calls visit at every row that has what its roles need.
func (s *rows) each(visit func() error) error {
	s.prepare()
	s.OnComment = s.noticeComment
	for {
		more, err := s.Scan()
		if !more {
			s.noteOddRows()
			return err
		}
		usable, err := s.check()
		if usable {
			err = visit()
		}
		if err != nil {
			return fault.OnLine(s.Line, err)
		}
	}
}

// check reports whether the current row is one to use.
func (s *rows) check() (bool, error) {
	if s.Header != nil && s.RepeatsHeader() {
		s.headers.Add(s.Line)
		return false, nil
	}
	for _, n := range s.needed {
		if s.lacks(n) {
			return false, s.passIncomplete(n)
		}
	}
	if len(s.Cells) != s.width {
		if err := s.checkWidth(); err != nil {
			return false, err
		}
	}
	return true, nil
}

func (s *rows) lacks(n need) bool {
	if n.column >= len(s.Cells) || len(s.Cells[n.column].Text) == 0 {
		return true
	}
	cell := s.Cells[n.column]
	if c := cell.Text[0]; '0' <= c && c <= '9' || cell.Quoted || !table.IsMissing(cell.Text) {
		return false
	}
	if n.role == table.Weight {
		return s.r.options.SkipIncomplete // otherwise it is reported as no number
	}
	return n.role == table.Time || !s.bareWords || cell.Text[0] == '#' || cell.Text[0] == '<'
}

// passIncomplete lets a row with a missing cell be left out, if it may be.
func (s *rows) passIncomplete(n need) error {
	first := strings.ToLower(strings.TrimSuffix(string(s.Cells[0].Text), ":"))
	if s.r.options.SkipIncomplete || n.role != table.Weight && len(s.Cells) > 2 && (first == "total" || first == "sum") {
		s.incomplete.Add(s.Line)
		return nil
	}
	f := fault.At(s.Line, "%s has no %s", s.quoteRow(), n.role)
	switch {
	case s.Unfinished() && n.column >= len(s.Cells):
		return f.Use("skip_incomplete", "The file may be cut short. If not, complete the row, or leave it out with --skip-incomplete")
	case n.role == table.Weight && s.Header == nil && s.Separator == table.Blanks:
		return f.Use("unweighted", "Give every edge a weight, or ignore the weights with --unweighted; if each line is a node and its neighbours, use --format adjlist")
	case n.role == table.Weight:
		return f.Use("unweighted", "Give every edge a weight, ignore the weights with --unweighted, or leave out such rows with --skip-incomplete")
	}
	return f.Use("skip_incomplete", "Complete the row, or leave out such rows with --skip-incomplete")
}

// checkWidth looks into a row with more or fewer cells than the table has
// columns. Its cells may have slipped, as when a name holds the separator.
func (s *rows) checkWidth() error {
	count := len(s.Cells)
	for count > s.width && len(s.Cells[count-1].Text) == 0 {
		count--
	}
	column, optional := s.roles[s.optional]
	switch {
	case count == s.width || s.ragged || count < s.width && s.r.sheet && s.Separator == '\t' || optional && count == column && s.width == column+1:
		return nil
	case count < s.width && s.Separator != table.Blanks && !s.Unfinished():
		s.short.Add(s.Line)
		return nil
	}
	f := fault.At(s.Line, "%s has %s where the table has %d", s.quoteRow(), fault.Count(count, "column"), s.width)
	switch {
	case s.Separator == table.Blanks:
		return f.Settle("source", "Put quotes around names with spaces. To ignore the other columns, name two with --source and --target; "+
			"if each line is a node and its neighbours, use --format adjlist")
	case count < s.width:
		return f.Fix("The file may be cut short. If not, complete the row")
	}
	return f.Use("separator", "Put quotes around a name or number that holds the separator, or choose another with --separator")
}

func (s *rows) quoteRow() string {
	var cells [][]byte
	for _, cell := range s.Cells[:min(len(s.Cells), previewColumns)] {
		cells = append(cells, cell.Text)
	}
	return fault.Quote(bytes.Join(cells, []byte{s.Separator}))
}

// noticeComment counts the comments among the rows that could as well be rows.
func (s *rows) noticeComment(line []byte) {
	if len(line) < 2 || line[1] == ' ' || s.r.options.Comment != "" || s.Header == nil && s.Line < s.Rows[0].Line {
		return
	}
	trial := table.Scanner{Dialect: s.Dialect}
	if trial.Split(line) && len(trial.Cells) == s.width && !bytes.HasSuffix(line, []byte(strings.Join(s.Header, string(rune(s.Separator))))) || s.Header == nil && len(trial.Cells) == s.width {
		s.commented.Add(s.Line)
	}
}

func (s *rows) noteOddRows() {
	for _, odd := range []struct {
		tally        fault.Tally
		noun, format string
	}{
		{s.incomplete, "incomplete row", "Left out %s."},
		{s.short, "row", "Found %s with fewer columns than the rest."},
		{s.headers, "repeat", "Skipped %s of the header."},
		{s.commented, "comment", "Skipped %s with the shape of a row. If names begin with # or %%, use --comment none."},
	} {
		if odd.tally.N > 0 {
			s.r.note(odd.format, odd.tally.Of(odd.noun))
		}
	}
	if s.numbers.SawComma() {
		s.r.note("Read commas in numbers as decimal marks.")
	}
}

// name returns the node's name in a column of the current row.
func (s *rows) name(column int) ([]byte, error) {
	cell := s.Cells[column]
	s.quotedName = s.quotedName || cell.Quoted
	return text.Compose(text.Restore(cell.Text))
}

// node returns the number of the node in a column of the current row.
func (s *rows) node(column int) (int32, error) {
	if value, ok := names.Integer(s.Cells[column].Text); ok {
		return s.r.edges.names.NumberOfInteger(value), nil
	}
	name, err := s.name(column)
	return s.r.edges.node(name), err
}

// ends returns the nodes in two columns of the current row.
func (s *rows) ends(source, target int) (u, v int32, err error) {
	if u, err = s.node(source); err == nil {
		v, err = s.node(target)
	}
	return u, v, err
}

// weight reads a cell of the current row as a weight.
func (s *rows) weight(cell []byte) (float64, error) {
	x, ok, err := s.numbers.Read(cell)
	if err != nil && s.r.wantsWeights() {
		return 0, err
	}
	return s.r.checkWeight(s.Line, cell, x, ok && err == nil)
}

// finishNames merges the names that pandas spelled in two ways, and points out
// those that may be slips.
func (s *rows) finishNames() {
	e := &s.r.edges
	if !s.quotedName {
		if renumber := e.names.MergeWhole(); renumber != nil {
			e.from.update(func(u int32) int32 { return renumber[u] })
			e.to.update(func(u int32) int32 { return renumber[u] })
			s.noteEvenedNames()
		}
	}
	if a, b, found := e.names.Lookalikes(); found {
		s.r.note("%s and %s are different nodes. If they are one, spell them alike.", fault.Quote(a), fault.Quote(b))
	}
	for _, name := range []string{"NA", "N/A", "n/a", "NaN", "nan", "NULL", "null", "None"} {
		if _, found := e.names.Find(name); found {
			s.r.note("%s was read as the name of a node. If it marks a missing value, remove those rows.", fault.Quote(name))
		}
	}
}

func (s *rows) noteEvenedNames() {
	s.r.note("Every name is a whole number, so names such as 1.0 were read as 1.")
}

// noteUnusedNumbers points out the named columns that could have been weights.
func (s *rows) noteUnusedNumbers() {
	var titles []string
	for _, column := range s.Free(s.roles) {
		if title := s.Header[column]; title != "" && !strings.EqualFold(title, "id") && s.Rows.Numeric(column) && !s.Rows.Counts(column) {
			titles = append(titles, title)
		}
	}
	if len(titles) > 0 {
		s.r.noteUnusedNumbers(fault.List(titles))
	}
}
