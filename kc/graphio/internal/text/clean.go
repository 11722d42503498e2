package text

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"unicode/utf8"

	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
)

const (
	firstChunk = 4 << 10
	fullChunk  = 64 << 10
)

// cleaner yields valid UTF-8 in which every line ends with "\n" alone.
type cleaner struct {
	in         io.Reader
	strict     bool   // the user said UTF-8, so other bytes are an error
	legacy     bool   // every byte is Windows-1252
	transcoded string // the encoding that in decodes, if any

	raw, recoded []byte // buffers
	ready        []byte // clean, and not yet handed on
	partial      []byte // the start of a character that the last chunk cut
	afterReturn  bool
	lines        int
	guessedOn    int // the first line with bytes that were taken for Windows-1252
	err          error
}

func (c *cleaner) Read(p []byte) (int, error) {
	for len(c.ready) == 0 {
		if c.err != nil {
			return 0, c.err
		}
		c.err = c.fill()
	}
	n := copy(p, c.ready)
	c.ready = c.ready[n:]
	return n, nil
}

func (c *cleaner) fill() error {
	if len(c.raw) < fullChunk {
		c.raw = make([]byte, max(firstChunk, 4*len(c.raw)))
	}
	kept := copy(c.raw, c.partial)
	n, readErr := c.in.Read(c.raw[kept:])
	chunk := c.raw[:kept+n]
	whole := len(chunk)
	if !errors.Is(readErr, io.EOF) {
		whole = wholeCharacters(chunk)
	}
	c.partial = slices.Clone(chunk[whole:])
	chunk = c.unifyLineEnds(chunk[:whole])
	if i := bytes.IndexByte(chunk, 0); i >= 0 {
		return fault.At(c.lineOf(chunk, i), "this is not text: it holds a zero byte").
			Use("Export the graph as CSV, an edge list or GraphML; if it is text, name its encoding with %s", remedy.Name("encoding"))
	}
	chunk, err := c.recode(chunk)
	if err != nil {
		return err
	}
	c.lines += bytes.Count(chunk, []byte{'\n'})
	c.ready = chunk
	return readErr
}

func (c *cleaner) lineOf(chunk []byte, i int) int {
	return c.lines + bytes.Count(chunk[:i], []byte{'\n'}) + 1
}

// wholeCharacters returns the length of chunk without a last, unfinished character.
func wholeCharacters(chunk []byte) int {
	for i := len(chunk) - 1; i >= max(0, len(chunk)-utf8.UTFMax); i-- {
		if utf8.RuneStart(chunk[i]) {
			if !utf8.FullRune(chunk[i:]) {
				return i
			}
			break
		}
	}
	return len(chunk)
}

func (c *cleaner) unifyLineEnds(chunk []byte) []byte {
	if !c.afterReturn && bytes.IndexByte(chunk, '\r') < 0 {
		return chunk
	}
	kept := chunk[:0]
	for _, b := range chunk {
		switch {
		case b == '\r':
			kept = append(kept, '\n')
		case b != '\n' || !c.afterReturn:
			kept = append(kept, b)
		}
		c.afterReturn = b == '\r'
	}
	return kept
}

// recode takes the bytes that are not UTF-8 for Windows-1252. If the code page
// is another, names look wrong but stay distinct, so the graph is right.
func (c *cleaner) recode(chunk []byte) ([]byte, error) {
	if c.transcoded != "" {
		// A decoder writes U+FFFD for anything it can't read, which would merge names.
		if i := bytes.Index(chunk, []byte("\ufffd")); i >= 0 {
			return nil, notEncodedIn(c.lineOf(chunk, i), c.transcoded)
		}
	}
	if !c.legacy && utf8.Valid(chunk) {
		return chunk, nil
	}
	c.recoded = c.recoded[:0]
	for i := 0; i < len(chunk); {
		r, size := utf8.DecodeRune(chunk[i:])
		switch invalid := r == utf8.RuneError && size == 1; {
		case invalid && c.strict:
			return nil, notEncodedIn(c.lineOf(chunk, i), utf8Name)
		case invalid && !c.legacy && c.guessedOn == 0:
			c.guessedOn = c.lineOf(chunk, i)
			fallthrough
		case invalid || c.legacy:
			r, size = fromWindows1252(chunk[i]), 1
		}
		c.recoded = utf8.AppendRune(c.recoded, r)
		i += size
	}
	return c.recoded, nil
}

// fromWindows1252 keeps the five unassigned bytes distinct, which the table in
// x/text does not.
func fromWindows1252(b byte) rune {
	if b < 0x80 || b >= 0xa0 {
		return rune(b)
	}
	return [...]rune{
		'€', 0x81, '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', 0x8d, 'Ž', 0x8f,
		0x90, '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', 0x9d, 'ž', 'Ÿ',
	}[b-0x80]
}
