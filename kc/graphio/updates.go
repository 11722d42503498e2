package graphio

import (
	"cmp"
	"context"
	"errors"
	"io"
	"iter"
	"math"

	"github.com/twoforest/twoforest/kc/graphio/internal/events"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
)

// Update adds or removes the edge between two named nodes.
type Update struct {
	Remove bool   `json:"remove"`
	U      string `json:"u"`
	V      string `json:"v"`
	// Weight is 0 if the row gives none.
	Weight float64 `json:"weight,omitempty"`
	// Line is where the file has it.
	Line int `json:"line"`
}

// ReadUpdates reads a table of changes to a graph, with rows such as "+ u v",
// "+ u v 2.5" and "- u v". The sign may be in any column, and may be a word such
// as "add" or "remove". The table is found as by [Read].
func ReadUpdates(ctx context.Context, r io.Reader, name string, o Options) ([]Update, Report, error) {
	read, report, err := run(ctx, r, name, o, events.ReadUpdates)
	var updates []Update
	for _, u := range read {
		updates = append(updates, Update(u))
	}
	return updates, report, err
}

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
		source, quiet := events.Listen(ctx, r), o
		quiet.Progress = nil
		source.AwaitRows(o.Encoding, func(lines io.Reader) ([][]string, error) {
			_, report, err := ReadUpdates(ctx, lines, name, quiet)
			return report.Rows, err
		})
		told := 0
		_, report, err := run(ctx, source, name, o, func(r *reading.Reading) (struct{}, error) {
			return struct{}{}, events.StreamUpdates(r, source, o.Limits.Edges, func(u events.Update) bool {
				for ; told < len(r.Report.Notes); told++ {
					note(r.Report.Notes[told].String())
				}
				return yield(Update(u), nil)
			})
		})
		if errors.Is(err, events.ErrUnwanted) {
			return
		}
		for ; told < len(report.Notes); told++ {
			note(report.Notes[told])
		}
		if err != nil {
			yield(Update{}, err)
		}
	}
}
