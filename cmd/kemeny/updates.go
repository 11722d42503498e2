package main

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"
	"iter"

	"github.com/twoforest/twoforest/kc/graphio"
)

// updateStream gives the updates of a file or a pipe, one at a time.
type updateStream struct {
	pull  func() (graphio.Update, error, bool)
	close func()
	ahead *graphio.Update // read, but not yet given
	notes []string
	lines int // of a plain file, to show progress by; else 0
}

// openUpdates reads the first update of a file at once, so that one that is not a
// table of updates is refused before the long start. A pipe may have nothing yet.
func (t *trackCommand) openUpdates(ctx context.Context, c *console) (*updateStream, error) {
	s, in, size, closeFile := new(updateStream), c.in, int64(0), func() error { return nil }
	if t.Updates != "-" {
		file, fileSize, err := openInput(t.Updates)
		if err != nil {
			return nil, err
		}
		in, size, closeFile = file, fileSize, file.Close
		if size > 0 && c.bar != nil {
			s.lines = countLines(io.NewSectionReader(file, 0, size))
		}
	}
	pull, stop := iter.Pull2(graphio.StreamUpdates(ctx, in, t.updatesName(), t.updateOptions(), func(note string) {
		s.notes = append(s.notes, t.updatesName()+": "+note)
	}))
	s.pull, s.close = pull, func() {
		stop()
		_ = closeFile() // It was only read.
	}
	if size > 0 {
		first, more, err := s.next()
		if err != nil && ctx.Err() == nil {
			s.close()
			return nil, err
		}
		if more && err == nil {
			s.ahead = &first
		}
	}
	return s, nil
}

func countLines(file io.Reader) (count int) {
	for lines := bufio.NewScanner(file); lines.Scan(); count++ {
		if bytes.IndexByte(lines.Bytes(), 0) >= 0 {
			return 0 // It is packed.
		}
	}
	return count
}

func (s *updateStream) next() (u graphio.Update, more bool, err error) {
	if s.ahead != nil {
		u, s.ahead = *s.ahead, nil
		return u, true, nil
	}
	if u, err, more = s.pull(); errors.Is(err, graphio.ErrOption) {
		err = usageError{err}
	}
	return u, more, err
}

func (s *updateStream) takeNotes() (notes []string) {
	notes, s.notes = s.notes, nil
	return notes
}

func (s *updateStream) showProgress(c *console, done graphio.Update) {
	if s.lines > 0 {
		c.progress("Updating", min(float64(done.Line)/float64(s.lines), 1))
	}
}
