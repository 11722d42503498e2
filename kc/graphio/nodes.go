package graphio

import (
	"context"
	"io"

	"github.com/twoforest/twoforest/kc/graphio/internal/nodetable"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
	"github.com/twoforest/twoforest/kc/graphio/internal/unpack"
)

// WithNodes returns a copy of the network, with the coordinates and the attributes in a
// table that has a row for each node. The copy shares with n what the table leaves alone.
//
// A column such as id, node or name is matched with the nodes' names. Columns such as lon
// and lat, or else x and y, give the coordinates. One named label, or else name, becomes
// the attribute "label". The report's notes count the nodes that were matched, as does its
// Nodes, and the rows that name none. It is an error if no row names a node.
//
// The options describe the table, and not the graph's file. Those that apply are Encoding,
// Member, Sheet, Separator, Header, Skip, Comment, Decimal, Limits and Progress.
func (n *Network) WithNodes(ctx context.Context, r io.Reader, name string, o Options) (*Network, Report, error) {
	return runFor(ctx, r, name, o, func(r *reading.Reading) { r.WantsNodes = true }, func(r *reading.Reading) (*Network, error) {
		with, err := nodetable.Apply(r, n.inward())
		if err != nil {
			return nil, err
		}
		return networkOf(with), nil
	})
}

// IsNodeTable reports whether a file is plainly a table for [Network.WithNodes], and not a
// list of edges. It reads the first 64 KiB, which is all that r needs to hold; so it is false
// for a workbook or a zip archive that is larger, or that the lite build can't open.
func IsNodeTable(ctx context.Context, r io.Reader, name string) bool {
	return unpack.IsNodeTable(reading.New(ctx, name, Options{}.inward()), r)
}
