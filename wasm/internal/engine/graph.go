package engine

import (
	"context"
	"errors"
	"math/bits"
	"sync"

	"github.com/twoforest/twoforest/internal/component"
	"github.com/twoforest/twoforest/internal/protocol"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio"
)

func init() {
	handle(protocol.Load, (*Engine).load)
	handle(protocol.Fetch, (*Engine).fetch)
}

var graphFiles = newReader("read.graph", graphio.Read)

// held is the engine's graph.
type held struct {
	sync.Mutex
	split component.Split
	// The file is read again for an export, so that a load need not keep its attributes.
	source protocol.LoadParams
	file   Data
}

// graph returns the whole graph that was loaded last. What a topic derives from
// it is stale once this gives another pointer.
func (e *Engine) graph() (*graph.Graph, error) {
	split, err := e.split()
	return split.Whole, err
}

// split returns that graph with its largest component, which the load copied out.
func (e *Engine) split() (component.Split, error) {
	h := state[held](e)
	h.Lock()
	defer h.Unlock()
	if h.split.Whole == nil {
		return h.split, errors.New("there is no graph yet: load one first")
	}
	return h.split, nil
}

func (e *Engine) load(ctx context.Context, c call[protocol.LoadParams, protocol.Progress]) (protocol.Graph, error) {
	var (
		g      *graph.Graph
		report graphio.Report
		err    error
	)
	if recipe := c.Params.Generator; recipe != nil {
		c.Report(protocol.Progress{Phase: "generating", Fraction: -1})
		g, err = generate(*recipe)
	} else {
		g, report, err = graphFiles.read(ctx, e, c.Params.Name, c.Params.Options, c.Data, c.Report)
	}
	if err != nil {
		return protocol.Graph{}, err
	}
	c.Report(protocol.Progress{Phase: "finding the components", Fraction: -1})
	split := component.Of(g)
	description := describe(split)
	description.Report = report
	// The page cancels a load before it starts another, so this also keeps a
	// slow load from taking the place of a later one.
	if err := ctx.Err(); err != nil {
		return protocol.Graph{}, err
	}
	h := state[held](e)
	h.Lock()
	defer h.Unlock()
	h.split, h.source, h.file = split, c.Params, c.Data
	return description, nil
}

func describe(split component.Split) protocol.Graph {
	g, largest := split.Whole, split.Largest
	description := protocol.Graph{
		Size:       protocol.Size{Nodes: g.Nodes(), Edges: g.Edges()},
		Weighted:   g.Weighted(),
		Components: split.Count,
		Largest:    protocol.Size{Nodes: largest.Nodes(), Edges: largest.Edges()},
	}
	for u := range int32(largest.Nodes()) {
		band := bits.Len(uint(len(largest.Neighbors(u))))
		for len(description.Degrees) < band {
			description.Degrees = append(description.Degrees, 0)
		}
		if band > 0 {
			description.Degrees[band-1]++
		}
	}
	return description
}

func (e *Engine) fetch(_ context.Context, c call[protocol.FetchParams, protocol.None]) (protocol.None, error) {
	split, err := e.split()
	if err != nil {
		return protocol.None{}, err
	}
	g := split.Whole
	if c.Params.Largest {
		g = split.Largest
	}
	data, err := g.MarshalBinary()
	c.Attach(data)
	return protocol.None{}, err
}
