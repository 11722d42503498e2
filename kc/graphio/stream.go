package graphio

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"iter"
	"math"
	"strconv"
	"time"

	"github.com/twoforest/twoforest/kc/graphio/internal/names"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
	"github.com/twoforest/twoforest/kc/graphio/internal/text"
)

// StreamUpdates is [ReadUpdates] for a file of any length, or for a pipe: it yields
// each update as soon as its line has arrived, and keeps none. It stops after an error.
//
// The layout of the table is worked out from the rows that have come by the first
// pause. note hears what a [Report] would say, as soon as that is known. Only limits
// that the options set bound the length.
func StreamUpdates(ctx context.Context, r io.Reader, name string, o Options, note func(string)) iter.Seq2[Update, error] {
	return func(yield func(Update, error) bool) {
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()
		o.Limits.Bytes, o.Limits.Edges = cmp.Or(o.Limits.Bytes, math.MaxInt64/2), cmp.Or(o.Limits.Edges, math.MaxInt)
		source := listen(ctx, r)
		source.awaitRows(name, o)
		told := 0
		tell := func(notes []string) {
			for ; told < len(notes); told++ {
				note(notes[told])
			}
		}
		_, report, err := run(ctx, source, name, o, func(r *reading) (struct{}, error) {
			s, err := r.openUpdates()
			if source.pausing = false; err != nil {
				return struct{}{}, err
			}
			return struct{}{}, s.streamUpdates(o.Limits.Edges, func(u Update) bool {
				tell(r.report.Notes)
				return yield(u, nil)
			})
		})
		if errors.Is(err, errUnwanted) {
			return
		}
		if tell(report.Notes); err != nil {
			yield(Update{}, err)
		}
	}
}

var errUnwanted = errors.New("no more updates are wanted")

// streamUpdates renames "7.0" to "7" if every name among the first rows is a whole number.
func (s *rows) streamUpdates(most int, yield func(Update) bool) error {
	even, noted := true, false
	for _, row := range s.Rows {
		for _, column := range []int{s.roles[table.Source], s.roles[table.Target]} {
			_, whole := names.Whole(row.Cell(column))
			even = even && (table.IsMissing(row.Cell(column)) || whole && !row.Quoted[column])
		}
	}
	return s.each(func() error {
		if most--; most < 0 {
			return s.r.edges.tooManyEdges(s.Line)
		}
		update, usable, err := readUpdate(s)
		for _, end := range []*string{&update.U, &update.V} {
			if value, whole := names.Whole(*end); whole && even && !s.quotedName && *end != strconv.Itoa(value) {
				if *end = strconv.Itoa(value); !noted {
					s.noteEvenedNames()
				}
				noted = true
			}
		}
		if usable && !yield(update) {
			return errUnwanted
		}
		return err
	})
}

// liveSource reads on a goroutine of its own, so that it can tell a pause, and stop waiting.
type liveSource struct {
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

func listen(ctx context.Context, r io.Reader) *liveSource {
	s := &liveSource{ctx: ctx, chunks: make(chan chunk)}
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
func (s *liveSource) receive(timer <-chan time.Time) bool {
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

// awaitRows gathers the start of the text, until it pauses with an update in it.
func (s *liveSource) awaitRows(name string, o Options) {
	o.Progress = nil
	for began := time.Now(); s.err == nil && len(s.arrived) < mostAwaited; {
		// A steady trickle never pauses, so the first rows get no longer than a few pauses.
		if time.Since(began) < 5*pause && s.receive(time.After(pause)) {
			continue
		}
		if packingOf(s.arrived) != "" || bytes.IndexByte(s.arrived, 0) >= 0 || text.Transcoded(o.Encoding) {
			return // The decoders of these can't go on after a pause, so they are read as a file is.
		}
		lines := s.arrived[:bytes.LastIndexAny(s.arrived, "\n\r")+1]
		_, report, err := ReadUpdates(s.ctx, bytes.NewReader(lines), name, o)
		if s.pausing = err == nil || len(report.Rows) >= mostAwaitedRows || startsWithChange(report.Rows); s.pausing {
			return
		}
		s.receive(nil)
		began = time.Now()
	}
}

func startsWithChange(rows [][]string) bool {
	return len(rows) > 0 && len(rows[len(rows)-1]) > 0 && isChange(rows[len(rows)-1][0])
}

func (s *liveSource) Read(p []byte) (int, error) {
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
