package graphio

import (
	"context"
	"io"

	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio/internal/format"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
)

// Walk is whatever a file says that a random walk moves on. At least one of the two is set. Both
// are if the file was taken for a chain that is just the walk on its undirected graph.
type Walk struct {
	Graph *graph.Graph
	Chain *chain.Chain
}

// ReadWalk is [Read], but gives a chain if the options ask for one, or if the file is one:
//
//   - a square matrix, not of 0s and 1s alone, whose rows, or else columns, each sum to 1 or to
//     100, to within their rounding;
//   - a list whose column is named for probabilities, and sums so for each source;
//   - or rates: a matrix whose rows sum to 0, and only whose diagonal is negative.
//
// A matrix that misses this by one row is an error that names the row.
func ReadWalk(ctx context.Context, r io.Reader, name string, o Options) (Walk, Report, error) {
	return run(ctx, r, name, o, func(r *reading.Reading) (w Walk, err error) {
		read, err := format.Choose(r)
		if err == nil {
			w.Graph, w.Chain, err = r.Walk(read)
		}
		return w, err
	})
}
