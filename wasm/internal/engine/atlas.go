package engine

import (
	"context"
	"sync"

	"github.com/twoforest/twoforest/internal/draw/scene"
	"github.com/twoforest/twoforest/internal/shell/atlas"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio"
)

func init() {
	answer(protocol.Open, openAtlas)
	answer(protocol.Measure, measure)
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
	study *kc.Study // with its nodes numbered as in the atlas
	file  *graphio.Network
}

// update changes the atlas, and returns what is then known.
func (a *guardedAtlas) update(change func(*atlas.Atlas)) protocol.Findings {
	a.Lock()
	defer a.Unlock()
	change(a.Atlas)
	return a.Findings()
}

func (l *loaded) guardedAtlas(ctx context.Context) (*guardedAtlas, error) {
	return l.atlas.get(ctx, func() (*guardedAtlas, error) {
		g, study, err := l.part()
		if err != nil {
			return nil, err
		}
		var outlined *chain.Chain
		if w := study.Walk(); w.Graph == nil {
			outlined = usedPart(w.Chain)
		}
		return &guardedAtlas{Atlas: atlas.New(g, outlined), study: study}, nil
	})
}

// consult adds an operation that only reads an open atlas.
func consult[P, R any](op protocol.Op[P, protocol.None, R], read func(*atlas.Atlas, call[P, protocol.None]) (R, error)) {
	handle(op, func(e *Engine, ctx context.Context, c call[P, protocol.None]) (result R, err error) {
		l, err := e.loaded()
		if err != nil {
			return result, err
		}
		a, err := l.guardedAtlas(ctx)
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

func openAtlas(ctx context.Context, q question, _ protocol.None) (found protocol.Findings, err error) {
	a, err := q.guardedAtlas(ctx)
	if err != nil {
		return found, err
	}
	q.report(protocol.Progress{Phase: "reading", Fraction: -1})
	file, err := q.engine.file(ctx, q.loaded)
	if err != nil {
		return found, err
	}
	a.update(func(*atlas.Atlas) {
		if a.file != file {
			a.file = file
			a.SetFile(file)
		}
	})
	sheet, err := a.Lay(ctx, func(ctx context.Context, g *graph.Graph, whole bool) ([]float32, error) {
		if whole {
			return q.engine.sharedPlaces(ctx, g, q.report)
		}
		return q.engine.arrange(ctx, g, nil, q.report)
	})
	if err != nil {
		return found, err
	}
	return a.update(func(*atlas.Atlas) { a.SetSheet(sheet) }), nil
}

// pageSamples give rougher values than the command's, in half the time or less.
const pageSamples = 64

func measure(ctx context.Context, q question, p protocol.MeasureParams) (protocol.Findings, error) {
	a, err := q.guardedAtlas(ctx)
	if err != nil {
		return protocol.Findings{}, err
	}
	o := q.options(protocol.AnswerParams{Seed: p.Seed})
	o.Samples = a.samples()
	add, err := atlas.Ask(ctx, a.study, p, o)
	if err != nil {
		return protocol.Findings{}, err
	}
	return a.update(add), nil
}

// samples is 0, which leaves the choice to the library, unless a graph is so large that κ itself was sampled.
func (a *guardedAtlas) samples() int {
	const large = 300_000
	a.Lock()
	defer a.Unlock()
	if k := a.Explanation(); k != nil && !k.Exact && k.Nodes+k.Edges > large {
		return pageSamples
	}
	return 0
}
