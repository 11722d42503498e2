// Package answers is what the command and the engine share in asking why a network has its
// constant. It takes a graph or a chain alike, and names the nodes in what comes back.
package answers

import (
	"context"
	"errors"
	"io"

	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/explain"
	"github.com/twoforest/twoforest/kc/graphio"
	"github.com/twoforest/twoforest/kc/hitting"
)

// Bottlenecks explains a graph or a chain.
func Bottlenecks(ctx context.Context, w graphio.Walk, o kc.Options) (explain.Explanation, error) {
	if w.Chain != nil {
		return explain.ChainBottlenecks(ctx, w.Chain, o)
	}
	return explain.Bottlenecks(ctx, w.Graph, o)
}

// Explain is [Bottlenecks] with names.
func Explain(ctx context.Context, w graphio.Walk, o kc.Options) (protocol.Explanation, error) {
	found, err := Bottlenecks(ctx, w, o)
	name := w.Graph.Name
	if w.Chain != nil {
		name = w.Chain.Name
	}
	e := protocol.Explanation{Constant: Constant(found.Estimate), Modes: found.Modes, Notes: found.Notes}
	if found.Bottlenecks != nil {
		e.Bottlenecks = []protocol.Bottleneck{}
	}
	for _, b := range found.Bottlenecks {
		named := protocol.Bottleneck{Share: b.Share, Low: b.Low, High: b.High, Size: protocol.Size{Nodes: len(b.Side), Edges: len(b.Across)}}
		for _, u := range b.Side {
			named.Side = append(named.Side, name(u))
		}
		for _, edge := range b.Across {
			named.Across = append(named.Across, protocol.Link{U: name(edge.U), V: name(edge.V), Weight: edge.Weight})
		}
		e.Bottlenecks = append(e.Bottlenecks, named)
	}
	return e, err
}

// Constant returns the part of a result that the answers repeat.
func Constant(r kc.Result) protocol.Constant {
	return protocol.Constant{
		Kemeny: r.Kemeny, Low: r.Low, High: r.High, Exact: r.Exact, Method: string(r.Method), Seed: r.Seed, Kind: r.Kind,
		Size: protocol.Size{Nodes: r.Nodes, Edges: r.Edges},
	}
}

// Gauge sets κ of a graph or a chain beside what it might have been.
func Gauge(ctx context.Context, w graphio.Walk, o kc.Options) (protocol.Standing, error) {
	var s explain.Standing
	var err error
	if w.Chain != nil {
		s, err = explain.GaugeChain(ctx, w.Chain, o)
	} else {
		s, err = explain.Gauge(ctx, w.Graph, o)
	}
	return protocol.Standing{Constant: Constant(s.Estimate), Floor: s.Floor, Rewired: s.Rewired, Notes: s.Notes}, err
}

// Nodes ranks the nodes of a graph or the states of a chain.
func Nodes(ctx context.Context, w graphio.Walk, o hitting.Options) (hitting.Ranking, error) {
	if w.Chain != nil {
		return hitting.States(ctx, w.Chain, o)
	}
	return hitting.Nodes(ctx, w.Graph, o)
}

// Passage gives the mean time from one node of a graph or a chain to another.
func Passage(ctx context.Context, w graphio.Walk, from, to string, o hitting.Options) (hitting.Passage, error) {
	return kc.NewStudy(kc.Walk(w)).Passage(ctx, from, to, kc.Options{})
}

// Candidates reads pairs of names from any file that holds edges.
func Candidates(ctx context.Context, r io.Reader, name string, o graphio.Options) (pairs [][2]string, report graphio.Report, err error) {
	o.Unweighted, o.Undirected = true, true
	g, report, err := graphio.Read(ctx, r, name, o)
	if err != nil {
		return nil, report, err
	}
	for e := range g.All() {
		pairs = append(pairs, [2]string{g.Name(e.U), g.Name(e.V)})
	}
	if pairs == nil {
		return nil, report, errors.New(name + " lists no pair: write two names on each line")
	}
	return pairs, report, nil
}
