package engine

import (
	"context"
	"errors"
	"math/bits"
	"sync"

	"github.com/twoforest/twoforest/internal/graphs/component"
	"github.com/twoforest/twoforest/internal/graphs/generators"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio"
)

func init() { handle(protocol.Load, (*Engine).load) }

// held is the engine's graph.
type held struct {
	sync.Mutex
	split component.Split // empty for a chain that is no graph
	chain *chain.Chain    // nil for a graph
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
	switch {
	case h.split.Whole != nil:
		return h.split, nil
	case h.chain != nil:
		return h.split, errors.New("this has no form for a chain or a directed graph: to ignore the directions, read the file as undirected")
	}
	return h.split, errors.New("there is no graph yet: load one first")
}

// chain returns the chain or the directed graph that was loaded last, or nil.
func (e *Engine) chain() *chain.Chain {
	h := state[held](e)
	h.Lock()
	defer h.Unlock()
	return h.chain
}

func (e *Engine) load(ctx context.Context, c call[protocol.LoadParams, protocol.Progress]) (protocol.Graph, error) {
	var (
		walk   graphio.Walk
		report graphio.Report
		err    error
	)
	if recipe := c.Params.Generator; recipe != nil {
		c.Report(protocol.Progress{Phase: "generating", Fraction: -1})
		walk.Graph, err = generate(*recipe)
	} else {
		walk, report, err = e.readWalk(ctx, c)
	}
	if err != nil {
		return protocol.Graph{}, err
	}
	c.Report(protocol.Progress{Phase: "finding the components", Fraction: -1})
	var split component.Split
	var description protocol.Graph
	if walk.Graph != nil {
		split = component.Of(walk.Graph)
		description = describe(split)
	}
	if walk.Chain != nil {
		description = describeChain(walk.Chain, walk.Graph != nil)
		description.Weighted = report.Weighted
	}
	description.Report = report
	// The page cancels a load before it starts another, so this also keeps a
	// slow load from taking the place of a later one.
	if err := ctx.Err(); err != nil {
		return protocol.Graph{}, err
	}
	h := state[held](e)
	h.Lock()
	defer h.Unlock()
	h.split, h.chain, h.source, h.file = split, walk.Chain, c.Params, c.Data
	return description, nil
}

func describe(split component.Split) protocol.Graph {
	g, largest := split.Whole, split.Largest
	return protocol.Graph{
		Size:       protocol.Size{Nodes: g.Nodes(), Edges: g.Edges()},
		Weighted:   g.Weighted(),
		Components: split.Count,
		Largest:    protocol.Size{Nodes: largest.Nodes(), Edges: largest.Edges()},
		Degrees:    degreeBands(largest.Nodes(), func(u int32) int { return len(largest.Neighbors(u)) }),
	}
}

func degreeBands(nodes int, degree func(int32) int) (counts []int) {
	for u := range int32(nodes) {
		band := bits.Len(uint(degree(u)))
		for len(counts) < band {
			counts = append(counts, 0)
		}
		if band > 0 {
			counts[band-1]++
		}
	}
	return counts
}

func generate(recipe protocol.Recipe) (*graph.Graph, error) {
	kind, err := generators.Find(recipe.Kind)
	if err != nil {
		return nil, err
	}
	return kind.Build(recipe.Values, recipe.Seed)
}
