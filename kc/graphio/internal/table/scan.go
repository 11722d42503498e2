// Package table reads rows and columns from text, and works out what the person
// or program that saved them meant: the separator, the title, the header and the
// role of each column.
package table

import (
	"bytes"
	"errors"
	"io"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/text"
)

// Blanks is the separator that stands for any run of spaces and tabs.
const Blanks = ' '

// The most that one row may span, when its quoted cells hold line breaks.
const (
	spanLines = 200
	spanBytes = 1 << 20
)

// Cell is a cell's text, without its quotes or, if it has none, the spaces
// around it.
type Cell struct {
	Text   []byte
	Quoted bool
}

// Dialect says how lines split into cells.
type Dialect struct {
	Separator byte
	Comments  string // the characters that begin a comment line
	Hashtags  bool   // "#name" is a name, and only "# " begins a comment
	Tuples    bool   // "(0, 1)" is one cell, as NetworkX names a grid's nodes
}

// Scanner reads the rows of a table, past comments and blank rows.
type Scanner struct {
	Dialect
	Cells []Cell // of the current row; they last until the next
	Line  int    // where it begins
	// OnComment, if set, sees each comment line.
	OnComment func(line []byte)

	in        *text.Reader
	skip      int    // the lines to pass over
	unescaped []byte // backs the cells that had quotes within quotes
	joined    []byte // backs a row of several lines
}

// Scan moves to the next row, and reports whether there is one.
func (s *Scanner) Scan() (bool, error) {
	for {
		line, err := s.in.Line()
		if err != nil {
			if errors.Is(err, io.EOF) {
				err = nil
			}
			return false, err
		}
		if s.Line = s.in.Number(); s.Line <= s.skip || len(line) == 0 {
			continue
		}
		if (line[0] < '0' || line[0] > '9') && s.passOver(line) {
			continue
		}
		if !s.Split(line) {
			if err := s.joinLines(line); err != nil {
				return false, err
			}
		}
		for _, cell := range s.Cells {
			if len(cell.Text) > 0 {
				return true, nil
			}
		}
	}
}

// Unfinished reports whether the text ends within the current row's last line.
func (s *Scanner) Unfinished() bool { return s.in.Unfinished() }

// passOver reports whether a line is a comment, or a rule or fence that came
// along with a pasted table.
func (s *Scanner) passOver(line []byte) bool {
	if line = text.Trim(line); len(line) == 0 {
		return true
	}
	if !s.isComment(line) {
		return bytes.HasPrefix(line, []byte("```")) ||
			len(bytes.TrimLeft(line, "-=|:+ ")) == 0 && bytes.Contains(line, []byte("---"))
	}
	if s.OnComment != nil {
		s.OnComment(line)
	}
	return true
}

func (s *Scanner) isComment(line []byte) bool {
	switch {
	case strings.IndexByte(s.Comments, line[0]) < 0:
		return false
	case line[0] == '/':
		return len(line) > 1 && line[1] == '/'
	case line[0] == '#':
		return !(s.Hashtags && isHashtag(line) || isSheetError(line))
	}
	return true
}

func isHashtag[T string | []byte](cell T) bool {
	return len(cell) > 1 && cell[0] == '#' && cell[1] > ' ' && cell[1] != '#'
}

// joinLines reads on until the quoted cell that is open at the end of first closes.
func (s *Scanner) joinLines(first []byte) error {
	s.joined = append(s.joined[:0], first...)
	for lines := 1; lines < spanLines && len(s.joined) < spanBytes; lines++ {
		line, err := s.in.Line()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return err
		}
		s.joined = append(append(s.joined, '\n'), line...)
		if bytes.IndexByte(line, '"') >= 0 && s.Split(s.joined) {
			return nil
		}
	}
	return fault.At(s.Line, "a quote opens here and is not closed").
		Fix(`Close it, or check that the file is not cut short; a quote within a quoted name is written twice ("")`)
}
