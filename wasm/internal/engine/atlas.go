package engine

import (
	"cmp"
	"context"
	"sync"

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
	handle(protocol.Paint, (*Engine).paint)
	consult(protocol.Rows, func(_ *loaded, a *atlas.Atlas, c call[protocol.RowsParams, protocol.None]) (protocol.Page, error) {
		return a.Rows(c.Params), nil
	})
	consult(protocol.Pick, func(l *loaded, a *atlas.Atlas, c call[protocol.PickParams, protocol.None]) (protocol.Picked, error) {
		picked, err := a.Pick(c.Params)
		if picked.V == "" {
			picked.Links = removals(l.whole, picked.U)
		} else {
			picked.Weight, picked.Back = weightOf(l.whole, picked.U, picked.V), weightOf(l.whole, picked.V, picked.U)
			picked.Loaded, picked.LoadedBack = weightOf(l.original.whole, picked.U, picked.V), weightOf(l.original.whole, picked.V, picked.U)
		}
		return picked, err
	})
	consult(protocol.Titles, func(_ *loaded, a *atlas.Atlas, c call[[]string, protocol.None]) (map[string]string, error) {
		titles := map[string]string{}
		for _, name := range c.Params {
			titles[name] = a.Title(protocol.Item{U: name})
		}
		return titles, nil
	})
	handle(protocol.Export, (*Engine).exportAtlas)
}

// atlases guards those of all versions. It is locked only for steps that do not poll, so nothing waits long for it.
type atlases struct {
	sync.Mutex
	laid  *atlas.Atlas // the original's, once it is ready
	shown *atlas.Atlas // the one that was painted last
}

// title says what the map calls an item, or nothing if there is no map yet.
func (o *origin) title(item protocol.Item) string {
	o.atlases.Lock()
	defer o.atlases.Unlock()
	if o.atlases.laid == nil {
		return ""
	}
	return o.atlases.laid.Title(item)
}

// mapped is an atlas, and a study with its nodes numbered alike.
type mapped struct {
	*atlas.Atlas
	study *kc.Study
}

func (l *loaded) mapped(ctx context.Context) (mapped, error) {
	return l.atlas.get(ctx, func() (mapped, error) {
		g, study, err := l.part()
		if err != nil {
			return mapped{}, err
		}
		var outlined *chain.Chain
		if w := study.Walk(); w.Graph == nil {
			outlined = usedPart(w.Chain)
		}
		return mapped{atlas.New(g, outlined), study}, nil
	})
}

// withAtlas locks the version's atlas for use. It is ready if the original's is.
func (l *loaded) withAtlas(ctx context.Context, use func(*atlas.Atlas)) error {
	m, err := l.mapped(ctx)
	if err != nil {
		return err
	}
	all := &l.atlases
	all.Lock()
	defer all.Unlock()
	if all.laid != nil && !m.Ready() {
		m.Follow(all.laid, all.shown, l.changes)
	}
	use(m.Atlas)
	return nil
}

func (l *loaded) findings(ctx context.Context) (found protocol.Findings, err error) {
	err = l.withAtlas(ctx, func(a *atlas.Atlas) {
		if found = a.Findings(); a.Ready() && l.nodes == nil { // The notes on a second file came with the load.
			found.Notes = append(found.Notes, l.nodeNotes...)
		}
	})
	return found, err
}

// withReadyAtlas is withAtlas for what needs the drawing.
func (l *loaded) withReadyAtlas(ctx context.Context, use func(*atlas.Atlas) error) error {
	var failed error = &protocol.Error{Code: protocol.Behind, Message: "the graph has not been laid out"}
	err := l.withAtlas(ctx, func(a *atlas.Atlas) {
		if a.Ready() {
			failed = use(a)
		}
	})
	return cmp.Or(err, failed)
}

// consult adds an operation that only reads an open atlas.
func consult[P, R any](op protocol.Op[P, protocol.None, R], read func(*loaded, *atlas.Atlas, call[P, protocol.None]) (R, error)) {
	handle(op, func(e *Engine, ctx context.Context, c call[P, protocol.None]) (result R, err error) {
		l, err := e.loaded(ctx)
		if err == nil {
			err = l.withReadyAtlas(ctx, func(a *atlas.Atlas) (err error) {
				result, err = read(l, a, c)
				return err
			})
		}
		return result, err
	})
}

func (e *Engine) paint(ctx context.Context, c call[protocol.Look, protocol.None]) (told protocol.Painted, err error) {
	l, err := e.loaded(ctx)
	var still *atlas.Still
	if err == nil && c.Params.Shot != nil {
		still, err = e.shoot(ctx, l, *c.Params.Shot)
	}
	if err != nil {
		return told, err
	}
	err = l.withReadyAtlas(ctx, func(a *atlas.Atlas) error {
		painted, frame := a.PaintStill(c.Params, still)
		c.Attach(painted.Pack())
		told, l.atlases.shown = a.Tell(painted), a
		told.Frame = frame
		return nil
	})
	return told, err
}

func (e *Engine) exportAtlas(ctx context.Context, c call[string, protocol.None]) (protocol.None, error) {
	l, err := e.loaded(ctx)
	table := c.Params == "nodes" || c.Params == "edges"
	var network *graphio.Network
	switch {
	case err != nil || table:
	case l == l.original:
		network, err = e.file(ctx, l.origin)
	default:
		network, err = e.editedFile(ctx, l)
	}
	if err != nil {
		return protocol.None{}, err
	}
	return protocol.None{}, l.withReadyAtlas(ctx, func(a *atlas.Atlas) error {
		if table {
			c.Attach(a.CSV(c.Params == "edges"))
			return nil
		}
		data, err := a.Write(network, c.Params)
		c.Attach(data)
		return err
	})
}

// openAtlas lays the original out, once. Every version follows that.
func openAtlas(ctx context.Context, q question, _ protocol.None) (protocol.Findings, error) {
	_, err := q.opened.get(ctx, func() (none protocol.None, err error) {
		q.report(protocol.Progress{Phase: "reading", Fraction: -1})
		m, err := q.original.mapped(ctx)
		if err != nil {
			return none, err
		}
		file, err := q.engine.file(ctx, q.origin)
		if err != nil {
			return none, err
		}
		source, all := atlas.NewSource(file), &q.atlases
		all.Lock()
		m.SetSource(source)
		all.Unlock()
		sheet, err := m.Lay(ctx, func(ctx context.Context, g *graph.Graph, whole bool) ([]float32, error) {
			if whole {
				return q.engine.sharedPlaces(ctx, g, q.report)
			}
			return q.engine.arrange(ctx, g, nil, q.report)
		})
		if err == nil {
			all.Lock()
			defer all.Unlock()
			m.SetSheet(sheet)
			all.laid, all.shown = m.Atlas, m.Atlas
		}
		return none, err
	})
	if err != nil {
		return protocol.Findings{}, err
	}
	return q.findings(ctx)
}

func measure(ctx context.Context, q question, p protocol.MeasureParams) (found protocol.Findings, err error) {
	if p.Question == protocol.ContrastColumn {
		err = contrast(ctx, q, p)
	} else {
		err = q.measure(ctx, p)
	}
	if err != nil {
		return found, err
	}
	return q.findings(ctx)
}

// pageSamples give rougher values than the command's, in half the time or less. They are
// for a graph so large that κ itself was sampled. Elsewhere the library chooses.
const pageSamples, largeGraph = 64, 300_000

// measure adds an answer to the atlas, unless it has that already.
func (q question) measure(ctx context.Context, p protocol.MeasureParams) error {
	o, known := q.options(protocol.AnswerParams{Seed: p.Seed}), false
	err := q.withAtlas(ctx, func(a *atlas.Atlas) {
		if k := a.Explanation(); k != nil && !k.Exact && k.Nodes+k.Edges > largeGraph {
			o.Samples = pageSamples
		}
		known = a.Knows(p)
	})
	if err != nil || known {
		return err
	}
	m, err := q.mapped(ctx)
	if err != nil {
		return err
	}
	add, err := atlas.Ask(ctx, m.study, p, o)
	if err != nil {
		return err
	}
	return q.withAtlas(context.WithoutCancel(ctx), add)
}

func contrast(ctx context.Context, q question, p protocol.MeasureParams) (err error) {
	if _, err := openAtlas(ctx, q, protocol.None{}); err != nil { // It names streets.
		return err
	}
	other := q
	if other.loaded, err = q.version(ctx, q.ledger.extend(protocol.Edits{}, p.Against...)); err != nil {
		return err
	}
	for _, side := range []question{q, other} {
		for _, needed := range []protocol.Question{protocol.AskBottlenecks, protocol.HittingColumn} {
			if err := side.measure(ctx, protocol.MeasureParams{Question: needed, Seed: p.Seed}); err != nil {
				return err
			}
		}
	}
	before, err := other.mapped(ctx)
	if err != nil {
		return err
	}
	return q.withAtlas(ctx, func(a *atlas.Atlas) { a.Contrast(before.Atlas, p.Names) })
}
