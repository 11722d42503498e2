package engine

import (
	"cmp"
	"context"
	"time"

	"github.com/twoforest/twoforest/internal/shell/answers"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/effect"
)

func init() {
	handle(protocol.Explain, (*Engine).explain)
	handle(protocol.Gauge, (*Engine).gauge)
	handle(protocol.Central, (*Engine).central)
	handle(protocol.Suggest, (*Engine).suggest)
}

// paced passes on a few reports a second, since the page draws itself anew for each.
func paced(report func(protocol.Progress)) func(phase string, fraction float64) {
	var last time.Time
	return func(phase string, fraction float64) {
		if time.Since(last) > time.Second/8 {
			report(protocol.Progress{Phase: phase, Fraction: fraction})
			last = time.Now()
		}
	}
}

func (e *Engine) estimateOptions(p protocol.AnswerParams, report func(protocol.Progress)) kc.Options {
	o := e.options(protocol.Settings{Seed: p.Seed})
	tell := paced(report)
	o.Progress = func(p kc.Progress) { tell(p.Phase, p.Fraction) }
	if p.Exact {
		o.Method = kc.Exact
	}
	return o
}

func (e *Engine) effectOptions(p protocol.AnswerParams, report func(protocol.Progress)) effect.Options {
	tell := paced(report)
	return effect.Options{Exact: p.Exact, Seed: p.Seed, Memory: e.memory(), Progress: func(p effect.Progress) { tell(p.Phase, p.Fraction) }}
}

func (e *Engine) explain(ctx context.Context, c call[protocol.AnswerParams, protocol.Progress]) (protocol.Explanation, error) {
	walk, err := e.walk()
	if err != nil {
		return protocol.Explanation{}, err
	}
	return answers.Explain(ctx, walk, e.estimateOptions(c.Params, c.Report))
}

func (e *Engine) gauge(ctx context.Context, c call[protocol.AnswerParams, protocol.Progress]) (protocol.Standing, error) {
	walk, err := e.walk()
	if err != nil {
		return protocol.Standing{}, err
	}
	return answers.Gauge(ctx, walk, e.estimateOptions(c.Params, c.Report))
}

func (e *Engine) central(ctx context.Context, c call[protocol.CentralParams, protocol.Progress]) (protocol.EdgeEffects, error) {
	g, err := e.graph()
	if err := cmp.Or(err, checkRanking(c.Params)); err != nil {
		return protocol.EdgeEffects{}, err
	}
	o := e.effectOptions(protocol.AnswerParams{Exact: c.Params.Exact, Seed: c.Params.Seed}, c.Report)
	o.Samples = c.Params.Samples
	found, err := effect.Centrality(ctx, g, o)
	return protocol.NameCentral(g, found, cmp.Or(c.Params.Top, len(found.Edges))), err
}

func (e *Engine) suggest(ctx context.Context, c call[protocol.SuggestParams, protocol.Progress]) (found effect.Suggestions, err error) {
	g, err := e.graph()
	if err != nil {
		return found, err
	}
	d, err := e.drawn()
	if err != nil {
		return found, err
	}
	search := effect.Search{Edges: c.Params.Edges, Weight: c.Params.Weight, Within: c.Params.Within, Candidates: c.Params.Candidates}
	network, err := e.file(ctx, d)
	if err != nil {
		return found, err
	}
	search.X, search.Y, search.Geographic = network.X, network.Y, network.Geographic
	return effect.Suggest(ctx, g, search, e.effectOptions(c.Params.AnswerParams, c.Report))
}
