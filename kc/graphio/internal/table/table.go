package table

import (
	"bytes"
	"slices"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/text"
)

// The most that a sample holds.
const (
	sampleRows  = 1000
	sampleCells = 200_000
)

// Options are the user's choices. Any of them may be empty.
type Options struct {
	Separator, Comment string
	Skip               int
}

// Notes takes a sentence about a guess.
type Notes func(format string, args ...any)

// Table is a Scanner, and a sample of the first rows from which to make guesses
// before scanning begins.
type Table struct {
	Scanner
	Preamble []Row    // the comment lines above the first row, each as one cell
	Rows     Sample   // below the title and header, once these are taken
	Whole    bool     // the sample holds every row
	Header   []string // nil if there is none

	headerQuoted bool
	note         Notes
}

// Open samples a table and works out its dialect.
func Open(in *text.Reader, o Options, note Notes) (*Table, error) {
	head, whole, err := in.Head()
	if err != nil {
		return nil, err
	}
	if end := bytes.LastIndexByte(head, '\n'); !whole && end >= 0 {
		head = head[:end+1]
	}
	t := &Table{note: note}
	t.in, t.skip, t.Comments = in, o.Skip, "#%/"
	if t.Separator, err = separatorNamed(o.Separator); err != nil {
		return nil, err
	}
	t.takeSeparatorLine(head)
	switch o.Comment {
	case "":
		t.Hashtags = t.hasHashtags(head)
	case "none":
		t.Comments = ""
	default:
		t.Comments = o.Comment
	}
	lines := t.sampleLines(head)
	t.Tuples = len(lines) > 0 && !slices.ContainsFunc(lines, func(line []byte) bool { return line[0] != '(' })
	if t.Separator == 0 {
		t.Separator = t.guessSeparator(lines)
	}
	t.sample(head, whole)
	return t, nil
}

// sample reads the first rows. A fault among them ends the sample, and is met
// again by the scan.
func (t *Table) sample(head []byte, whole bool) {
	s := Scanner{Dialect: t.Dialect, in: text.Of(head), skip: t.skip}
	s.OnComment = func(line []byte) {
		if len(t.Rows) == 0 && len(t.Preamble) < sampleRows {
			t.Preamble = append(t.Preamble, Row{Line: s.Line, Cells: []string{string(line)}})
		}
	}
	for cells := 0; len(t.Rows) < sampleRows && (cells < sampleCells || len(t.Rows) < 3); cells += len(s.Cells) {
		if more, err := s.Scan(); !more {
			t.Whole = whole && err == nil
			return
		}
		t.Rows = append(t.Rows, s.row())
	}
}

// row copies the current row.
func (s *Scanner) row() Row {
	row := Row{Line: s.Line, Cells: make([]string, len(s.Cells)), Quoted: make([]bool, len(s.Cells))}
	for i, cell := range s.Cells {
		row.Cells[i], row.Quoted[i] = string(cell.Text), cell.Quoted
	}
	return row
}

// Take removes the first n rows from the sample and from the scan.
func (t *Table) Take(n int) {
	if n == 0 {
		return
	}
	last := t.Rows[n-1]
	t.skip = last.Line
	for _, cell := range last.Cells {
		t.skip += bytes.Count([]byte(cell), []byte{'\n'})
	}
	t.Rows = t.Rows[n:]
}

// Width returns the number of columns.
func (t *Table) Width() int {
	if t.Header != nil {
		return len(t.Header)
	}
	return t.Rows.Width()
}

// Heading returns what the header calls a column. An option may choose one past its end.
func (t *Table) Heading(column int) string {
	if column < len(t.Header) {
		return t.Header[column]
	}
	return ""
}

// Title names a column in a message.
func (t *Table) Title(column int) string {
	if name := t.Heading(column); name != "" {
		return fault.Quote(name)
	}
	return fault.Digits(column + 1)
}
