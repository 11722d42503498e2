package graphio

import (
	"context"
	"io"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio/internal/annotated"
	"github.com/twoforest/twoforest/kc/graphio/internal/nodetable"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
)

// Network is a graph with all else that its file says.
type Network struct {
	Graph *graph.Graph

	// NodeAttributes hold a value for each node. If the file has both ids and labels,
	// those that the nodes do not go by are here, as "id" or "label".
	NodeAttributes []Attribute
	// X and Y are the nodes' coordinates, with NaN for a node that has none. They are
	// nil if no node has. Geographic reports that they are longitudes and latitudes.
	X, Y       []float64
	Geographic bool

	// Link i goes from node From[i] to node To[i]. The links are the edges as the file
	// lists them, before repeats are merged, without those that Graph leaves out.
	From, To []int32
	// Weights is nil if the file gives none.
	Weights []float64
	// Directed reports which links the file declares to be arcs. It is nil if none is.
	Directed []bool
	// LinkAttributes hold a value for each link. The course of a bent line is
	// "geometry", in well-known text.
	LinkAttributes []Attribute

	// These let an export open where the file came from. GraphAttributes hold one value each, such as "crs", or
	// "attribution" for whom to credit. LinkIDs is nil, or has GraphML's id of each link.
	// Types has those that GraphML declares, under keys such as "edge length".
	GraphAttributes []Attribute
	LinkIDs         []string
	Types           map[string]string
}

// Attribute is a named value of each node, or of each link, as the file spells it.
type Attribute struct {
	Name string
	// Values has "" where there is no value.
	Values []string
}

// ReadNetwork is [Read] for those who want more than the graph. It takes longer,
// and more memory. If an archive or a workbook has a table of nodes beside the edges, it
// applies that as [Network.WithNodes] does.
func ReadNetwork(ctx context.Context, r io.Reader, name string, o Options) (*Network, Report, error) {
	return runFor(ctx, r, name, o, func(r *reading.Reading) { r.Kept = new(reading.Kept) }, func(r *reading.Reading) (*Network, error) {
		g, err := readGraph(r)
		if err != nil {
			return nil, err
		}
		n, err := nodetable.ApplyBeside(r, annotated.Of(g, r.Kept))
		if err != nil {
			return nil, err
		}
		return networkOf(n), nil
	})
}

// Edited returns the network for g, which is its graph after some changes. Nodes are
// matched by name, and the nodes and edges that remain keep what they had. In a
// directed network, a new edge is an arc each way.
func (n *Network) Edited(g *graph.Graph) *Network { return networkOf(n.inward().Edited(g)) }

func networkOf(n *annotated.Network) *Network {
	convert := func(list []reading.Values) (attributes []Attribute) {
		for _, values := range list {
			attributes = append(attributes, Attribute(values))
		}
		return attributes
	}
	return &Network{n.Graph, convert(n.Nodes), n.X, n.Y, n.Geographic, n.From, n.To, n.Weights, n.Directed, convert(n.Links), convert(n.Whole), n.IDs, n.Types}
}

func (n *Network) inward() *annotated.Network {
	convert := func(attributes []Attribute) (list []reading.Values) {
		for _, a := range attributes {
			list = append(list, reading.Values(a))
		}
		return list
	}
	return &annotated.Network{
		Graph: n.Graph, Nodes: convert(n.NodeAttributes), X: n.X, Y: n.Y, Geographic: n.Geographic,
		From: n.From, To: n.To, Weights: n.Weights, Directed: n.Directed, Links: convert(n.LinkAttributes),
		Whole: convert(n.GraphAttributes), IDs: n.LinkIDs, Types: n.Types,
	}
}
