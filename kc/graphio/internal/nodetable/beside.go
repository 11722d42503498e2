//go:build !lite

package nodetable

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/annotated"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
)

// ApplyBeside is [Apply] for a table that lies beside the edges, if one does. Nobody asked for
// that, so it never fails a reading, nor moves a node: one note says what came of it.
func ApplyBeside(r *reading.Reading, n *annotated.Network) (*annotated.Network, error) {
	if r.Beside == nil {
		return n, nil
	}
	var with *annotated.Network
	var notes []string
	err := r.Beside.Open(func(beside *reading.Reading) (err error) {
		with, err = Apply(beside, n)
		for _, note := range beside.Report.Notes {
			notes = append(notes, note.String())
		}
		return err
	})
	name := fault.Quote(r.Beside.Name)
	switch f, isFault := errors.AsType[*fault.Fault](err); {
	case isFault && f.Line > 0:
		r.Note("Did not use the table of nodes %s: on line %d, %s.", name, f.Line, f.Problem.String())
	case isFault:
		r.Note("Did not use the table of nodes %s: %s.", name, f.Problem.String())
	case err != nil:
		return nil, err
	case n.X != nil && !(slices.EqualFunc(n.X, with.X, same) && slices.EqualFunc(n.Y, with.Y, same)):
		r.Note("Did not use the table of nodes %s, since the graph has coordinates of its own.", name)
	default:
		r.Note("Read %s too. %s", name, strings.Join(notes, " "))
		return with, nil
	}
	return n, nil
}

// same takes one NaN for another.
func same(a, b float64) bool { return cmp.Compare(a, b) == 0 }
