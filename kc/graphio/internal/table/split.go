package table

import (
	"bytes"

	"github.com/twoforest/twoforest/kc/graphio/internal/text"
)

// mostCells bounds a row's cells, which cost far more memory than their text.
// The rest of a wider row is one cell, which no reader takes for valid.
const mostCells = 1 << 20

// Split sets Cells to the cells of a line. It reports false if a quote is still
// open at the end.
//
// It is more forgiving than encoding/csv, and allocates nothing: it takes runs
// of blanks for a separator, R's backslashes before quotes, and the Python
// dictionary with which NetworkX ends a line.
func (s *Scanner) Split(line []byte) bool {
	s.Cells, s.unescaped = s.Cells[:0], s.unescaped[:0]
	for i := 0; ; i++ {
		for i < len(line) && s.isPadding(line[i]) {
			i++
		}
		if i == len(line) {
			if s.Separator != Blanks {
				s.Cells = append(s.Cells, Cell{})
			}
			return true
		}
		var cell Cell
		if c := line[i]; '0' <= c && c <= '9' && len(s.Cells) < mostCells {
			end := s.cellEnd(line, i)
			cell.Text, i = text.Trim(line[i:end]), end
		} else if s.startsRemark(line[i:]) {
			return true
		} else if cell, i = s.cellAt(line, i); i < 0 {
			return false
		}
		s.Cells = append(s.Cells, cell)
		if i == len(line) {
			return true
		}
	}
}

func (s *Scanner) isPadding(c byte) bool { return c == ' ' || c == '\t' && s.Separator != '\t' }

// startsRemark reports whether the rest of a line is a comment after an edge.
func (s *Scanner) startsRemark(rest []byte) bool {
	return s.Separator == Blanks && len(s.Cells) >= 2 && (rest[0] == '#' || rest[0] == '%') && s.isComment(rest)
}

// cellEnd returns the place of the first separator from i on, or the line's length.
func (s *Scanner) cellEnd(line []byte, i int) int {
	one, other := s.Separator, s.Separator
	if one == Blanks {
		other = '\t'
	}
	for i < len(line) && line[i] != one && line[i] != other {
		i++
	}
	return i
}

// cellAt returns the cell that starts at i and its end, or −1 if it is unclosed.
func (s *Scanner) cellAt(line []byte, i int) (Cell, int) {
	from := i
	switch c := line[i]; {
	case len(s.Cells) >= mostCells,
		c == '{' && len(s.Cells) >= 2 && line[len(line)-1] == '}':
		from = len(line)
	case c == '(' && s.Tuples && len(s.Cells) < 2:
		from += max(0, bytes.IndexByte(line[i:], ')'))
	case c == '"':
		cell, end, closed := s.quoted(line, i, '"')
		if end >= 0 {
			return cell, end
		}
		if cell, end, _ := s.quoted(line, i, '\\'); end >= 0 {
			return cell, end
		}
		// Text follows the closing quote, as in: "Red" Adair. The quotes are
		// part of the name, unless a stray one has swallowed other lines.
		if !closed || bytes.IndexByte(cell.Text, '\n') >= 0 {
			return Cell{}, -1
		}
	}
	end := s.cellEnd(line, from)
	return Cell{Text: text.Trim(line[i:end])}, end
}

// quoted reads the cell whose quote opens at i, and in which a quote is written
// after the given escape. Its end is −1 unless a separator follows the closing quote.
func (s *Scanner) quoted(line []byte, i int, escape byte) (cell Cell, end int, closed bool) {
	start := len(s.unescaped)
	for i++; i < len(line); i++ {
		if line[i] == escape && i+1 < len(line) && line[i+1] == '"' {
			i++
		} else if line[i] == '"' {
			if end = s.cellEnd(line, i+1); len(text.Trim(line[i+1:end])) > 0 {
				end = -1
			}
			return Cell{Text: s.unescaped[start:], Quoted: true}, end, true
		}
		s.unescaped = append(s.unescaped, line[i])
	}
	return Cell{}, -1, false
}
