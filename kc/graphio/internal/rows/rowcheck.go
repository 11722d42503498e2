package rows

import (
	"bytes"
	"strings"

	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
)

// Each calls visit at every row that has what its roles need.
func (s *Reader) Each(visit func() error) error {
	s.prepare()
	s.OnComment = s.noticeComment
	for {
		more, err := s.Scan()
		if !more {
			s.NoteOddRows()
			return err
		}
		usable, err := s.Check()
		if usable {
			err = visit()
		}
		if err != nil {
			return fault.OnLine(s.Line, err)
		}
	}
}

// Check reports whether the current row is one to use.
func (s *Reader) Check() (bool, error) {
	if s.Header != nil && s.RepeatsHeader() {
		s.headers.Add(s.Line)
		return false, nil
	}
	for _, n := range s.needed {
		if s.lacks(n) {
			return false, s.PassIncomplete(n.role, n.column)
		}
	}
	if len(s.Cells) != s.width {
		if err := s.checkWidth(); err != nil {
			return false, err
		}
	}
	return true, nil
}

func (s *Reader) lacks(n need) bool {
	if n.column >= len(s.Cells) || len(s.Cells[n.column].Text) == 0 {
		return true
	}
	cell := s.Cells[n.column]
	if c := cell.Text[0]; '0' <= c && c <= '9' || cell.Quoted || !table.IsMissing(cell.Text) {
		return false
	}
	if n.role == table.Weight {
		return s.R.Options.SkipIncomplete // otherwise it is reported as no number
	}
	return n.role == table.Time || !s.bareWords || cell.Text[0] == '#' || cell.Text[0] == '<'
}

// PassIncomplete lets a row with a missing cell be left out, if it may be.
func (s *Reader) PassIncomplete(role table.Role, column int) error {
	first := strings.ToLower(strings.TrimSuffix(string(s.Cells[0].Text), ":"))
	if s.R.Options.SkipIncomplete || role != table.Weight && len(s.Cells) > 2 && (first == "total" || first == "sum") {
		s.Incomplete.Add(s.Line)
		return nil
	}
	f := fault.At(s.Line, "%s has no %s", s.quoteRow(), s.shown(role))
	switch {
	case s.Unfinished() && column >= len(s.Cells):
		return f.Use("The file may be cut short. If not, complete the row, or leave it out with %s", remedy.Set("skip_incomplete", true))
	case s.shown(role) == table.Length:
	case role == table.Weight && s.Header == nil:
		return f.Use("Give every edge a weight, or ignore the weights with %s; if each line is a node and its neighbours, use %s", remedy.Set("unweighted", true), remedy.Set("format", "adjlist"))
	case role == table.Weight:
		return f.Use("Give every edge a weight, ignore the weights with %s, or leave out such rows with %s", remedy.Set("unweighted", true), remedy.Set("skip_incomplete", true))
	}
	return f.Use("Complete the row, or leave out such rows with %s", remedy.Set("skip_incomplete", true))
}

// checkWidth looks into a row with more or fewer cells than the table has
// columns. Its cells may have slipped, as when a name holds the separator.
func (s *Reader) checkWidth() error {
	count := len(s.Cells)
	for count > s.width && len(s.Cells[count-1].Text) == 0 {
		count--
	}
	column, optional := s.Roles[s.Optional]
	switch {
	case count == s.width || s.Ragged || count < s.width && s.R.Sheet && s.Separator == '\t' || optional && count == column && s.width == column+1:
		return nil
	case count < s.width && s.Separator != table.Blanks && !s.Unfinished():
		s.short.Add(s.Line)
		return nil
	}
	f := fault.At(s.Line, "%s has %s where the table has %d", s.quoteRow(), fault.Count(count, "column"), s.width)
	switch {
	case s.Separator == table.Blanks:
		return f.Settle("Put quotes around names with spaces. To ignore the other columns, name two with %s and %s; if each line is a node and its neighbours, use %s", remedy.Name("source"), remedy.Name("target"), remedy.Set("format", "adjlist"))
	case count < s.width:
		return f.Fix("The file may be cut short. If not, complete the row")
	}
	return f.Use("Put quotes around a name or number that holds the separator, or choose another with %s; if each line is a node and its neighbours, use %s", remedy.Name("separator"), remedy.Set("format", "adjlist"))
}

func (s *Reader) quoteRow() string {
	var cells [][]byte
	for _, cell := range s.Cells[:min(len(s.Cells), reading.PreviewColumns)] {
		cells = append(cells, cell.Text)
	}
	return fault.Quote(bytes.Join(cells, []byte{s.Separator}))
}

// noticeComment counts the comments among the rows that could as well be rows.
func (s *Reader) noticeComment(line []byte) {
	if len(line) < 2 || line[1] == ' ' || s.R.Options.Comment != "" {
		return
	}
	trial := table.Scanner{Dialect: s.Dialect}
	if trial.Split(line) && len(trial.Cells) == s.width && (s.Line > s.Rows[0].Line || s.Separator != table.Blanks && !table.NamesEnd(string(trial.Cells[1].Text))) {
		s.commented.Add(s.Line)
	}
}

// NoteOddRows reports the rows that were passed over or were unlike the rest.
func (s *Reader) NoteOddRows() {
	for _, odd := range []struct {
		tally        fault.Tally
		noun, format string
	}{
		{s.Incomplete, "incomplete row", "Left out %s."},
		{s.short, "row", "Found %s with fewer columns than the rest."},
		{s.headers, "repeat", "Skipped %s of the header."},
	} {
		if odd.tally.N > 0 {
			s.R.Note(odd.format, odd.tally.Of(odd.noun))
		}
	}
	if s.commented.N > 0 {
		s.R.Note("Skipped %s with the shape of a row. If names begin with # or %%, use %s.", s.commented.Of("comment"), remedy.Set("comment", "none"))
	}
	if s.Numbers.SawComma() {
		s.R.Note("Read commas in numbers as decimal marks.")
	}
}
