package events

import (
	"bytes"
	"context"
	"io"
	"time"

	"github.com/twoforest/twoforest/kc/graphio/internal/text"
	"github.com/twoforest/twoforest/kc/graphio/internal/unpack"
)

// Live reads on a goroutine of its own, so that it can tell a pause, and stop waiting.
type Live struct {
	ctx     context.Context
	chunks  chan chunk
	arrived []byte
	err     error
	pausing bool // give text.ErrPause in place of waiting
}

type chunk struct {
	data []byte
	err  error
}

// Listen starts to read r, until the context ends.
func Listen(ctx context.Context, r io.Reader) *Live {
	s := &Live{ctx: ctx, chunks: make(chan chunk)}
	go func() {
		buffer := make([]byte, 64<<10)
		for err := error(nil); err == nil; {
			var n int
			n, err = r.Read(buffer)
			select {
			case s.chunks <- chunk{bytes.Clone(buffer[:n]), err}:
			case <-ctx.Done():
				return
			}
		}
	}()
	return s
}

// receive waits for more, and reports whether that came before the timer fired.
func (s *Live) receive(timer <-chan time.Time) bool {
	select {
	case c := <-s.chunks:
		s.arrived, s.err = append(s.arrived, c.data...), c.err
	case <-s.ctx.Done():
		s.err = s.ctx.Err()
	case <-timer:
		return false
	}
	return true
}

const (
	// pause is a silence after which the writer may be waiting for an answer.
	pause = 100 * time.Millisecond
	// mostAwaited bytes, or mostAwaitedRows lines with no update among them, are enough to go on.
	mostAwaited, mostAwaitedRows = 1 << 20, 10
)

// AwaitRows gathers the start of the text, until it pauses with an update in it.
// try reads the lines so far as a whole file, and returns the rows that it showed.
func (s *Live) AwaitRows(encoding string, try func(lines io.Reader) ([][]string, error)) {
	for began := time.Now(); s.err == nil && len(s.arrived) < mostAwaited; {
		// A steady trickle never pauses, so the first rows get no longer than a few pauses.
		if time.Since(began) < 5*pause && s.receive(time.After(pause)) {
			continue
		}
		if unpack.Packing(s.arrived) != "" || bytes.IndexByte(s.arrived, 0) >= 0 || text.Transcoded(encoding) {
			return // The decoders of these can't go on after a pause, so they are read as a file is.
		}
		lines := s.arrived[:bytes.LastIndexAny(s.arrived, "\n\r")+1]
		shown, err := try(bytes.NewReader(lines))
		if s.pausing = err == nil || len(shown) >= mostAwaitedRows || startsWithChange(shown); s.pausing {
			return
		}
		s.receive(nil)
		began = time.Now()
	}
}

func startsWithChange(rows [][]string) bool {
	return len(rows) > 0 && len(rows[len(rows)-1]) > 0 && isChange(rows[len(rows)-1][0])
}

func (s *Live) Read(p []byte) (int, error) {
	for len(s.arrived) == 0 {
		switch {
		case s.err != nil:
			return 0, s.err
		case s.pausing:
			return 0, text.ErrPause
		}
		s.receive(nil)
	}
	n := copy(p, s.arrived)
	s.arrived = s.arrived[n:]
	return n, nil
}
