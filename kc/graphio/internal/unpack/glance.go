package unpack

import (
	"bytes"
	"io"

	"github.com/twoforest/twoforest/kc/graphio/internal/nodetable"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
	"github.com/twoforest/twoforest/kc/graphio/internal/text"
)

// IsNodeTable reports whether the start of a file shows a table of nodes. It uses up r.
func IsNodeTable(r *reading.Reading, in io.Reader) (is bool) {
	head, err := io.ReadAll(io.LimitReader(in, nodetable.Glance))
	if err != nil {
		return false
	}
	in, r.Trial = bytes.NewReader(head), true
	if len(head) == nodetable.Glance {
		in = io.MultiReader(in, pause{})
	}
	err = Open(r, in, func() error {
		is = nodetable.Recognise(r) != nodetable.No
		return nil
	})
	return is && err == nil
}

// pause stands for the rest of a file, so that its start is not taken for a damaged whole.
type pause struct{}

func (pause) Read([]byte) (int, error) { return 0, text.ErrPause }
