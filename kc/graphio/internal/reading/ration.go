package reading

import (
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
)

// Ration feeds the text to a parser that holds each piece whole, and stops it
// when one piece is past the limit on lines.
type Ration struct {
	*Reading
	Used int   // the bytes since the last piece; the parser's user resets it
	Err  error // the input's error, which a parser may dress up as its own
}

func (r *Ration) Read(p []byte) (int, error) {
	if r.Used > r.Options.Limits.Line {
		r.Err = r.TooLong()
		return 0, r.Err
	}
	n, err := r.Text.Read(p[:min(len(p), 4<<10, r.Options.Limits.Line)])
	r.Used, r.Err = r.Used+n, err
	return n, err
}

// TooLong is the error for the limit on lines, in a format that ignores line ends.
func (r *Reading) TooLong() error {
	return fault.Limit(r.Text.Number(), "line", "one tag, word or edge is longer than %s bytes", r.Options.Limits.Line)
}

// TooDeep is the error for the limit on nesting.
func (r *Reading) TooDeep(line int) error {
	return fault.Limit(line, "depth", "the file is nested more than %s deep", r.Options.Limits.Depth)
}

// NoteOtherGraphs says that only the file's first graph was read.
func (r *Reading) NoteOtherGraphs() {
	r.Note("The file holds more than one graph. Only the first was read.")
}
