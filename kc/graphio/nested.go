//go:build !lite

package graphio

import (
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
)

// ration feeds the text to a parser that holds each piece whole, and stops it
// when one piece is past the limit on lines. It also keeps the input's error,
// which a parser may dress up as its own.
type ration struct {
	*reading
	used int // since the last piece
	err  error
}

func (r *ration) Read(p []byte) (int, error) {
	if r.used > r.options.Limits.Line {
		r.err = r.tooLong()
		return 0, r.err
	}
	n, err := r.text.Read(p[:min(len(p), 4<<10, r.options.Limits.Line)])
	r.used, r.err = r.used+n, err
	return n, err
}

func (r *reading) tooLong() error {
	return fault.Limit(r.text.Number(), "line", "one tag, word or edge is longer than %s bytes", r.options.Limits.Line)
}

func (r *reading) tooDeep(line int) error {
	return fault.Limit(line, "depth", "the file is nested more than %s deep", r.options.Limits.Depth)
}

func (r *reading) noteOtherGraphs() {
	r.note("The file holds more than one graph. Only the first was read.")
}
