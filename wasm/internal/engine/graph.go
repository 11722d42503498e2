package engine

import (
	"context"
	"errors"
	"math/bits"
	"sync"
	"sync/atomic"

	"github.com/twoforest/twoforest/internal/graphs/generators"
	"github.com/twoforest/twoforest/internal/shell/atlas"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio"
)

func init() {
	handle(protocol.Load, (*Engine).load)
	handle(protocol.Fetch, (*Engine).fetch)
}

// origin is what was loaded, and all that its versions share. Each part is made when first needed.
type origin struct {
	original *loaded
	// The file is read again for its attributes, so that a load need not keep them.
	source      protocol.LoadParams
	data, nodes Data     // the second is nil, or has a table of nodes
	nodeNotes   []string // on reading that, or one beside the edges; set with file

	file     lazy[*graphio.Network]
	places   lazy[[]float32]
	opened   lazy[protocol.None]
	atlases  atlases
	ledger   ledger
	versions versions
	reel     reel
}

// loaded is one version of the engine's graph or chain.
type loaded struct {
	*kc.Study
	*origin
	whole   kc.Walk // the graph, or if there is none the chain; that is what an edit changes
	hash    uint64  // of its edits
	changes []atlas.Change
	lag     int // as in kc.Options

	drawn func() (*graph.Graph, error) // the whole graph, or a chain's outline
	atlas lazy[mapped]
}

func newLoaded(o *origin, w kc.Walk) *loaded {
	l := &loaded{Study: kc.NewStudy(w), origin: o, whole: w, drawn: sync.OnceValues(func() (*graph.Graph, error) { return outline(w) })}
	if w.Graph != nil {
		l.whole.Chain = nil
	}
	return l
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

// origin returns what was loaded last.
func (e *Engine) origin() (*origin, error) {
	if o := state[atomic.Pointer[origin]](e).Load(); o != nil {
		return o, nil
	}
	return nil, errors.New("there is no graph yet: load one first")
}

// graph is for what has no directed form.
func (e *Engine) graph(ctx context.Context) (*graph.Graph, error) {
	l, err := e.loaded(ctx)
	switch {
	case err != nil:
		return nil, err
	case l.whole.Graph == nil:
		return nil, kc.ErrDirected
	}
	return l.whole.Graph, nil
}

func (e *Engine) fetch(ctx context.Context, c call[protocol.FetchParams, protocol.None]) (protocol.None, error) {
	l, err := e.loaded(ctx)
	if err != nil {
		return protocol.None{}, err
	}
	g, err := l.drawn()
	if c.Params.Largest {
		g, _, err = l.part()
	}
	if err != nil {
		return protocol.None{}, err
	}
	data, err := g.MarshalBinary()
	c.Attach(data)
	return protocol.None{}, err
}

func (e *Engine) load(ctx context.Context, c call[protocol.LoadParams, protocol.Progress]) (protocol.Graph, error) {
	var (
		walk   graphio.Walk
		report graphio.Report
		err    error
	)
	o := &origin{source: c.Params, data: c.Data}
	if table := c.Params.Nodes; table != nil {
		if table.Size < 0 || table.Size > c.Data.Size() {
			return protocol.Graph{}, errors.New("the table of nodes is cut short: open the graph's file again")
		}
		o.data, o.nodes = c.Data.Slice(0, c.Data.Size()-table.Size), c.Data.Slice(c.Data.Size()-table.Size, c.Data.Size())
		c.Data = o.data
	}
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
	l := newLoaded(o, kc.Walk(walk))
	if o.original = l; o.nodes != nil { // A table that does not fit is refused now, and not when the graph is first drawn.
		if _, err := e.file(ctx, o); err != nil {
			return protocol.Graph{}, err
		}
		report.Notes = append(report.Notes, o.nodeNotes...)
	}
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
	state[atomic.Pointer[origin]](e).Store(o)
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
