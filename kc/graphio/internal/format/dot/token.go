package dot

import (
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
)

// token is a word or a mark.
type token struct {
	text string
	kind kind
}

type kind int

const (
	end     kind = iota // of the file
	mark                // a bracket, a link or other punctuation
	keyword             // in lower case
	id                  // without its quotes or angle brackets
	quoted              // an id that "+" can join to another
)

func (t token) is(marks ...string) bool {
	return (t.kind == mark || t.kind == keyword) && slices.Contains(marks, t.text)
}

// scanner splits DOT into tokens, as Graphviz's own scan.l does.
type scanner struct {
	*reading.Reading
	word  []byte
	bytes int64
}

// peek returns the next byte, or 0 at the end of the text or at a fault, which next meets again.
func (s *scanner) peek() byte {
	c, _ := s.Text.PeekByte()
	return c
}

// next returns the next byte. The end of the text is an error, since something is open.
func (s *scanner) next() (byte, error) {
	c, err := s.Text.ReadByte()
	switch limit := s.Options.Limits.Document / documentShare; {
	case errors.Is(err, io.EOF):
		return 0, fault.CutShort(s.Text.Number(), "the DOT file ends within a string or a comment")
	case s.bytes >= limit:
		return 0, fault.Limit(0, "document", "the DOT file is larger than %s bytes", limit)
	case len(s.word) > s.Options.Limits.Line:
		return 0, s.TooLong()
	}
	s.bytes++
	return c, err
}

func (s *scanner) scan() (token, error) {
	for {
		if _, err := s.Text.PeekByte(); errors.Is(err, io.EOF) {
			return token{}, nil
		}
		s.word = s.word[:0]
		c, err := s.next()
		switch after := s.peek(); {
		case err != nil:
		case c <= ' ':
		case c == '#' || c == '/' && after == '/':
			err = s.skip(func(byte) bool { return s.peek() == '\n' || s.peek() == 0 })
		case c == '/' && after == '*':
			if _, err = s.next(); err == nil {
				err = s.skip(func(last byte) bool { return last == '*' && s.peek() == '/' })
			}
			if err == nil {
				_, err = s.next()
			}
		case c == '"':
			return s.scanString()
		case c == '<':
			return s.scanHTML()
		case c == '-' && (after == '-' || after == '>'):
			_, err = s.next()
			return token{string([]byte{c, after}), mark}, err
		case isLetter(c) || isDigit(c) || c == '.' || c == '-':
			return s.scanWord(c)
		default:
			return token{string(c), mark}, nil
		}
		if err != nil {
			return token{}, err
		}
	}
}

// skip passes over a comment, until done says so of the last byte.
func (s *scanner) skip(done func(last byte) bool) (err error) {
	for last := byte(0); err == nil && !done(last); {
		last, err = s.next()
	}
	return err
}

func isLetter(c byte) bool { return c >= 0x80 || c == '_' || 'a' <= c|0x20 && c|0x20 <= 'z' }

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// scanWord reads a name or a numeral. Graphviz would split "2b" in two, which is never what was meant.
func (s *scanner) scanWord(c byte) (t token, err error) {
	named := isLetter(c)
	for s.word = append(s.word, c); isLetter(s.peek()) || isDigit(s.peek()) || s.peek() == '.'; s.word = append(s.word, c) {
		if c, err = s.next(); err != nil {
			return t, err
		}
	}
	word := string(s.word)
	digits := strings.Replace(strings.TrimPrefix(word, "-"), ".", "", 1)
	if named && strings.Contains(word, ".") || !named && (digits == "" || strings.Trim(digits, "0123456789") != "") {
		return t, fault.At(s.Text.Number(), "%s is neither a name nor a number in DOT", fault.Quote(word)).Fix("Put it in quotes")
	}
	if lower := strings.ToLower(word); slices.Contains([]string{"strict", "graph", "digraph", "subgraph", "node", "edge"}, lower) {
		return token{lower, keyword}, nil
	}
	return token{word, id}, nil
}

// scanString undoes only two escapes: that of a quote, and that of a line's end.
func (s *scanner) scanString() (token, error) {
	for {
		c, err := s.next()
		if err != nil || c == '"' {
			return token{string(s.word), quoted}, err
		}
		if after := s.peek(); c != '\\' || after != '"' && after != '\n' && after != '\\' {
			s.word = append(s.word, c)
		} else if c, err = s.next(); err != nil {
			return token{}, err
		} else if c != '\n' {
			s.word = append(s.word, map[byte]string{'"': `"`, '\\': `\\`}[c]...)
		}
	}
}

// scanHTML reads to the angle bracket that matches the first. Quotes mean nothing there.
func (s *scanner) scanHTML() (token, error) {
	for depth := 1; ; {
		c, err := s.next()
		switch c {
		case '<':
			depth++
		case '>':
			depth--
		}
		if err != nil || depth == 0 {
			return token{string(s.word), quoted}, err
		}
		s.word = append(s.word, c)
	}
}
