package engine

import (
	"context"
	"fmt"
	"sync"

	"github.com/twoforest/twoforest/internal/draw/scene"
	"github.com/twoforest/twoforest/internal/shell/answers"
	"github.com/twoforest/twoforest/internal/shell/atlas"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/effect"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio"
)

func init() {
	handle(protocol.Open, (*Engine).openAtlas)
	handle(protocol.Measure, (*Engine).measure)
	consult(protocol.Paint, func(a *atlas.Atlas, c call[protocol.Look, protocol.None]) ([]scene.Key, error) {
		painted := a.Paint(c.Params)
		c.Attach(painted.Pack())
		return painted.Legend, nil
	})
	consult(protocol.Rows, func(a *atlas.Atlas, c call[protocol.RowsParams, protocol.None]) (protocol.Page, error) {
		return a.Rows(c.Params), nil
	})
	consult(protocol.Pick, func(a *atlas.Atlas, c call[protocol.PickParams, protocol.None]) (protocol.Picked, error) {
		return a.Pick(c.Params)
	})
	consult(protocol.Export, func(a *atlas.Atlas, c call[string, protocol.None]) (protocol.None, error) {
		if c.Params == "nodes" || c.Params == "edges" {
			c.Attach(a.CSV(c.Params == "edges"))
			return protocol.None{}, nil
		}
		data, err := a.Write(c.Params)
		c.Attach(data)
		return protocol.None{}, err
	})
}

// guardedAtlas is locked only for steps that do not poll, so nothing waits long for it.
type guardedAtlas struct {
	sync.Mutex
	*atlas.Atlas
	walk graphio.Walk // with its nodes numbered as in the atlas
	file *graphio.Network
}

// update changes the atlas, and returns what is then known.
func (a *guardedAtlas) update(change func()) protocol.Findings {
	a.Lock()
	defer a.Unlock()
	change()
	return a.Findings()
}

func (e *Engine) atlas(ctx context.Context) (*drawn, *guardedAtlas, error) {
	d, err := e.drawn()
	if err != nil {
		return nil, nil, err
	}
	a, err := d.atlas.get(ctx, func() (*guardedAtlas, error) {
		split, _ := e.split() // A chain may have none.
		g, walk := split.Largest, graphio.Walk{Graph: split.Largest, Chain: d.chain}
		if g == nil {
			g = d.whole
		}
		if d.chain != nil && d.chain.Kind() == chain.Directed {
			walk.Chain, _ = d.chain.Largest()
		}
		var outlined *chain.Chain
		if walk.Graph == nil {
			outlined = walk.Chain
		}
		return &guardedAtlas{Atlas: atlas.New(g, outlined), walk: walk}, nil
	})
	return d, a, err
}

// consult adds an operation that only reads an open atlas.
func consult[P, R any](op protocol.Op[P, protocol.None, R], read func(*atlas.Atlas, call[P, protocol.None]) (R, error)) {
	handle(op, func(e *Engine, ctx context.Context, c call[P, protocol.None]) (result R, err error) {
		_, a, err := e.atlas(ctx)
		if err != nil {
			return result, err
		}
		a.Lock()
		defer a.Unlock()
		if !a.Ready() {
			return result, &protocol.Error{Code: protocol.Behind, Message: "the graph has not been laid out"}
		}
		return read(a.Atlas, c)
	})
}

func (e *Engine) openAtlas(ctx context.Context, c call[protocol.None, protocol.Progress]) (found protocol.Findings, err error) {
	d, a, err := e.atlas(ctx)
	if err != nil {
		return found, err
	}
	c.Report(protocol.Progress{Phase: "reading", Fraction: -1})
	file, err := e.file(ctx, d)
	if err != nil {
		return found, err
	}
	a.update(func() {
		if a.file != file {
			a.file = file
			a.SetFile(file)
		}
	})
	sheet, err := a.Lay(ctx, func(ctx context.Context, g *graph.Graph, whole bool) ([]float32, error) {
		if whole {
			return e.sharedPlaces(ctx, g, c.Report)
		}
		return e.arrange(ctx, g, nil, c.Report)
	})
	if err != nil {
		return found, err
	}
	return a.update(func() { a.SetSheet(sheet) }), nil
}

// pageSamples give rougher values than the command's, in half the time or less.
const pageSamples = 64

func (e *Engine) measure(ctx context.Context, c call[protocol.MeasureParams, protocol.Progress]) (protocol.Findings, error) {
	_, a, err := e.atlas(ctx)
	if err != nil {
		return protocol.Findings{}, err
	}
	p := protocol.AnswerParams{Seed: c.Params.Seed}
	var keep func()
	switch c.Params.Question {
	case protocol.AskBottlenecks:
		found, failed := answers.Bottlenecks(ctx, a.walk, e.estimateOptions(p, c.Report))
		keep, err = func() { a.SetBottlenecks(found) }, failed
	case protocol.AskEdges:
		o := e.effectOptions(p, c.Report)
		o.Samples = a.samples()
		found, failed := effect.Centrality(ctx, a.walk.Graph, o)
		keep, err = func() { a.SetCentralities(found) }, failed
	case protocol.AskNodes:
		o := e.hittingOptions(false, c.Report)
		o.Seed, o.Samples = p.Seed, a.samples()
		found, failed := answers.Nodes(ctx, a.walk, o)
		keep, err = func() { a.SetHitting(found) }, failed
	case protocol.AskGauge:
		found, failed := answers.Gauge(ctx, a.walk, e.estimateOptions(p, c.Report))
		keep, err = func() { a.SetStanding(found) }, failed
	default:
		err = fmt.Errorf("there is no question %q", c.Params.Question)
	}
	if err != nil {
		return protocol.Findings{}, err
	}
	return a.update(keep), nil
}

// samples is 0, which leaves the choice to the library, unless a graph is so large that κ itself was sampled.
func (a *guardedAtlas) samples() int {
	const large = 300_000
	a.Lock()
	defer a.Unlock()
	if k := a.Constant(); k != nil && !k.Exact && k.Nodes+k.Edges > large {
		return pageSamples
	}
	return 0
}
