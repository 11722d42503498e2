package engine

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/twoforest/twoforest/internal/shell/answers"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/effect"
	"github.com/twoforest/twoforest/kc/graphio"
	"github.com/twoforest/twoforest/kc/hitting"
)

func init() {
	handle(protocol.Tables, (*Engine).tables)
	handle(protocol.Nodes, (*Engine).nodes)
	handle(protocol.Passage, (*Engine).passage)
	handle(protocol.Reweigh, (*Engine).reweigh)
}

// walk returns the loaded graph or chain.
func (e *Engine) walk() (w graphio.Walk, err error) {
	w.Graph, err = e.graph()
	if e.chain() != nil {
		w.Chain, err = e.chain(), nil
	}
	return w, err
}

func (e *Engine) hittingOptions(exact bool, report func(protocol.Progress)) hitting.Options {
	return hitting.Options{Exact: exact, Memory: e.memory(), Progress: paced(report)}
}

func checkRanking(p protocol.NodesParams) error {
	if p.Top < 0 || p.Samples < 0 || p.Exact && p.Samples > 0 {
		return errors.New("top and samples must be positive, and samples does not go with exact")
	}
	return nil
}

func (e *Engine) nodes(ctx context.Context, c call[protocol.NodesParams, protocol.Progress]) (hitting.Ranking, error) {
	walk, err := e.walk()
	if err != nil {
		return hitting.Ranking{}, err
	}
	if err := checkRanking(c.Params); err != nil {
		return hitting.Ranking{}, err
	}
	o := e.hittingOptions(c.Params.Exact, c.Report)
	o.Samples, o.Seed = c.Params.Samples, c.Params.Seed
	ranking, err := answers.Nodes(ctx, walk, o)
	if c.Params.Top > 0 {
		ranking.Top = ranking.Top[:min(c.Params.Top, len(ranking.Top))]
	}
	return ranking, err
}

func (e *Engine) passage(ctx context.Context, c call[protocol.PassageParams, protocol.Progress]) (hitting.Passage, error) {
	walk, err := e.walk()
	if err != nil {
		return hitting.Passage{}, err
	}
	return answers.Passage(ctx, walk, c.Params.From, c.Params.To, e.hittingOptions(c.Params.Exact, c.Report))
}

func (e *Engine) reweigh(ctx context.Context, c call[protocol.Entry, effect.Progress]) (effect.Change, error) {
	walk := e.chain()
	if walk == nil {
		return effect.Change{}, errors.New("this is an undirected graph, which has no arcs: read it as directed, or track a change of an edge")
	}
	return effect.Arc(ctx, walk, c.Params.From, c.Params.To, c.Params.Value, effect.Options{Memory: e.memory(), Progress: c.Report})
}

func (e *Engine) tables(ctx context.Context, _ call[protocol.None, protocol.None]) (m protocol.Matrices, err error) {
	c := e.chain()
	if c == nil || c.States() > protocol.MostTabled {
		return m, errors.New("only a small chain is shown in tables")
	}
	for u := range int32(c.States()) {
		row := make([]float64, c.States())
		targets, weights := c.Row(u)
		for i, v := range targets {
			row[v] = weights[i]
			if c.Kind() == chain.Steps {
				row[v] /= c.Total(u)
			}
		}
		m.Names, m.Entries = append(m.Names, c.Name(u)), append(m.Entries, row)
	}
	used, times, err := hitting.Table(ctx, c)
	var ranking hitting.Ranking
	if err == nil {
		ranking, err = hitting.States(ctx, c, hitting.Options{Exact: true})
	}
	if err != nil {
		return m, ctx.Err() // The estimate says what is wrong, and the entries are what can mend it.
	}
	finite := func(time float64) float64 {
		if math.IsInf(time, 0) {
			return -1
		}
		return time
	}
	for u, name := range used {
		state := ranking.Top[slices.IndexFunc(ranking.Top, func(s hitting.State) bool { return s.Name == name })]
		m.Times, m.Stationary, m.Hitting = append(m.Times, convert(times[u], finite)), append(m.Stationary, state.Stationary), append(m.Hitting, finite(state.Hitting))
	}
	m.Used = used
	return m, nil
}
