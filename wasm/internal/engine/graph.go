package engine

import (
	"context"
	"errors"
	"math/bits"
	"sync"
	"sync/atomic"

	"github.com/twoforest/twoforest/internal/graphs/generators"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio"
)

func init() { handle(protocol.Load, (*Engine).load) }

// loaded is the engine's graph or chain, and all that is derived from it. Each part is made when first needed.
type loaded struct {
	*kc.Study
	// The file is read again for its attributes, so that a load need not keep them.
	source protocol.LoadParams
	data   Data
	lag    int // as in kc.Options

	drawn  func() (*graph.Graph, error) // the whole graph, or a chain's outline
	file   lazy[*graphio.Network]
	places lazy[[]float32]
	atlas  lazy[*guardedAtlas]
}

// part returns what is drawn of the largest component, and a study with the same nodes.
func (l *loaded) part() (*graph.Graph, *kc.Study, error) {
	study, err := l.Largest()
	if w := l.Walk(); err != nil { // A chain with no constant is still drawn, and a question about it says what is wrong.
		if w.Graph != nil {
			w.Graph, _ = w.Graph.Largest()
		}
		study = kc.NewStudy(w)
	}
	if g := study.Walk().Graph; g != nil {
		return g, study, nil
	}
	g, err := l.drawn()
	return g, study, err
}

// loaded returns what was loaded last.
func (e *Engine) loaded() (*loaded, error) {
	if l := state[atomic.Pointer[loaded]](e).Load(); l != nil {
		return l, nil
	}
	return nil, errors.New("there is no graph yet: load one first")
}

// editedWalk has the graph, or if there is none the chain. What a topic derives from it is stale once this gives another.
func (l *loaded) editedWalk() kc.Walk {
	w := l.Walk()
	if w.Graph != nil {
		w.Chain = nil
	}
	return w
}

// graph is for what has no directed form.
func (e *Engine) graph() (*graph.Graph, error) {
	l, err := e.loaded()
	switch {
	case err != nil:
		return nil, err
	case l.Walk().Graph == nil:
		return nil, kc.ErrDirected
	}
	return l.Walk().Graph, nil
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
	l := &loaded{Study: kc.NewStudy(kc.Walk(walk)), source: c.Params, data: c.Data}
	l.drawn = sync.OnceValues(func() (*graph.Graph, error) { return outline(walk) })
	var description protocol.Graph
	if walk.Chain != nil {
		description = describeChain(l.Study)
		description.Weighted = report.Weighted
	} else if description, err = describe(l.Study); err != nil {
		return protocol.Graph{}, err
	}
	description.Report, description.Remedies = report, remedies(report)
	if len(c.Params.Entries) == 0 { // An edited chain is no longer the file's.
		l.lag, description.Alternatives = report.Lag, e.alternatives(ctx, l, report)
	}
	// The page cancels a load before it starts another, so this also keeps a
	// slow load from taking the place of a later one.
	if err := ctx.Err(); err != nil {
		return protocol.Graph{}, err
	}
	state[atomic.Pointer[loaded]](e).Store(l)
	return description, nil
}

func describe(study *kc.Study) (protocol.Graph, error) {
	part, err := study.Largest()
	if err != nil {
		return protocol.Graph{}, err
	}
	g, largest := study.Walk().Graph, part.Walk().Graph
	return protocol.Graph{
		Size:       protocol.Size{Nodes: g.Nodes(), Edges: g.Edges()},
		Weighted:   g.Weighted(),
		Components: study.Components(),
		Largest:    protocol.Size{Nodes: largest.Nodes(), Edges: largest.Edges()},
		Degrees:    degreeBands(largest.Nodes(), func(u int32) int { return len(largest.Neighbors(u)) }),
	}, nil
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
