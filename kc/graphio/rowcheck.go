package graphio

import (
	"bytes"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
)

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
	if len(line) < 2 || line[1] == ' ' || s.r.options.Comment != "" {
		return
	}
	trial := table.Scanner{Dialect: s.Dialect}
	if trial.Split(line) && len(trial.Cells) == s.width && (s.Line > s.Rows[0].Line || s.Separator != table.Blanks && !table.NamesEnd(string(trial.Cells[1].Text))) {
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
