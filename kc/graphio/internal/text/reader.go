package text

import (
	"bytes"
	"errors"
	"io"
	"slices"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
)

// headSize is how much of a file its format and layout are guessed from.
const headSize = 1 << 20

// ErrPause is what a live source gives in place of waiting, while the layout of its
// text is being worked out. Reading may go on after it.
var ErrPause = errors.New("no more has arrived yet")

// Reader hands out decoded text by the line, the byte or the block, and keeps
// count of the lines.
type Reader struct {
	in      io.Reader
	cleaner *cleaner
	limit   int

	buffer []byte // buffer[next:] is unread
	next   int
	err    error // what ended in

	ended   int  // the line ends passed
	midLine bool // something was read since the last of them
}

// Of returns a Reader of text that is decoded already.
func Of(decoded []byte) *Reader {
	return &Reader{buffer: decoded, err: io.EOF, limit: len(decoded), cleaner: &cleaner{}}
}

// Encoding names the encoding. If some bytes so far were taken for Windows-1252
// on a guess, guessedOn is the first line that has them.
func (r *Reader) Encoding() (name string, guessedOn int) {
	switch c := r.cleaner; {
	case c.transcoded != "":
		return c.transcoded, 0
	case c.legacy || c.guessedOn > 0:
		return windows1252, c.guessedOn
	}
	return utf8Name, 0
}

// Head returns the start of the text, and whether that is all of it, without
// consuming it. The bytes last until the first read.
func (r *Reader) Head() (head []byte, whole bool, err error) {
	for len(r.buffer) < headSize && r.err == nil {
		r.fill()
	}
	if errors.Is(r.err, ErrPause) {
		r.err, r.cleaner.err = nil, nil
	}
	if r.err != nil && !errors.Is(r.err, io.EOF) {
		return nil, false, r.err
	}
	return r.buffer, r.err != nil, nil
}

// Number returns the number of the line last read from.
func (r *Reader) Number() int {
	if r.midLine {
		return r.ended + 1
	}
	return max(r.ended, 1)
}

// Unfinished reports whether the line last read had no line end.
func (r *Reader) Unfinished() bool { return r.midLine }

// Line returns the next line without its end, or io.EOF. The bytes last until
// the next read.
func (r *Reader) Line() ([]byte, error) {
	for searched := 0; ; r.fill() {
		rest := r.buffer[r.next:]
		end := bytes.IndexByte(rest[searched:], '\n')
		switch {
		case searched+end > r.limit || end < 0 && len(rest) > r.limit:
			return nil, fault.Limit(r.ended+1, "line", "the line is longer than %s bytes", r.limit)
		case end >= 0:
			r.next += searched + end + 1
			r.ended++
			return rest[:searched+end], nil
		case len(rest) > 0 && errors.Is(r.err, io.EOF):
			r.next, r.midLine = len(r.buffer), true
			return rest, nil
		case r.err != nil:
			return nil, r.err
		}
		searched = len(rest)
	}
}

// ReadByte returns the next byte.
func (r *Reader) ReadByte() (byte, error) {
	b, err := r.PeekByte()
	if err != nil {
		return 0, err
	}
	r.next++
	if r.midLine = b != '\n'; !r.midLine {
		r.ended++
	}
	return b, nil
}

// PeekByte returns the next byte without consuming it.
func (r *Reader) PeekByte() (byte, error) {
	for r.next == len(r.buffer) {
		if r.err != nil {
			return 0, r.err
		}
		r.fill()
	}
	return r.buffer[r.next], nil
}

// Read reads no further than the end of a line, so that Number follows a parser
// that keeps a buffer of its own.
func (r *Reader) Read(p []byte) (int, error) {
	if _, err := r.PeekByte(); err != nil || len(p) == 0 {
		return 0, err
	}
	rest := r.buffer[r.next:min(len(r.buffer), r.next+len(p))]
	end := bytes.IndexByte(rest, '\n')
	if r.midLine = end < 0; !r.midLine {
		rest = rest[:end+1]
		r.ended++
	}
	r.next += len(rest)
	return copy(p, rest), nil
}

func (r *Reader) fill() {
	if r.next > 0 {
		r.buffer, r.next = r.buffer[:copy(r.buffer, r.buffer[r.next:])], 0
	}
	if len(r.buffer) == cap(r.buffer) {
		r.buffer = slices.Grow(r.buffer, max(firstChunk, len(r.buffer)))
	}
	var n int
	n, r.err = r.in.Read(r.buffer[len(r.buffer):cap(r.buffer)])
	r.buffer = r.buffer[:len(r.buffer)+n]
}

// Each calls visit with every line that is left.
func (r *Reader) Each(visit func(line []byte) error) error {
	for {
		line, err := r.Line()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		if err := visit(line); err != nil {
			return fault.OnLine(r.Number(), err)
		}
	}
}
