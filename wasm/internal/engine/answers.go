package engine

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/twoforest/twoforest/internal/shell/answers"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/hitting"
)

func init() {
	answer(protocol.Explain, func(ctx context.Context, q question, p protocol.AnswerParams) (answers.Explanation, error) {
		return answers.Explain(ctx, q.Study, q.options(p))
	})
	answer(protocol.Gauge, func(ctx context.Context, q question, p protocol.AnswerParams) (answers.Standing, error) {
		return answers.Gauge(ctx, q.Study, q.options(p))
	})
	answer(protocol.Passage, func(ctx context.Context, q question, p protocol.PassageParams) (kc.Passage, error) {
		return q.Passage(ctx, []string{p.From}, []string{p.To}, q.options(p.AnswerParams))
	})
	answer(protocol.Reweigh, func(ctx context.Context, q question, p protocol.Entry) (kc.Change, error) {
		if p.From == p.To && q.Walk().Chain == nil && !q.source.Options.Loops {
			return kc.Change{}, remedy.Errorf("that edge is a loop, and loops are dropped: to keep them, use %s", remedy.Set("loops", true))
		}
		return q.WhatIf(ctx, []kc.Edit{{U: p.From, V: p.To, Weight: p.Value}}, q.options(protocol.AnswerParams{}))
	})
	answer(protocol.Nodes, nodes)
	answer(protocol.Central, central)
	answer(protocol.Suggest, suggest)
}

// question is one call that asks something of the loaded walk.
type question struct {
	*loaded
	engine *Engine
	report func(protocol.Progress)
}

// answer adds such an operation.
func answer[P, R any](op protocol.Op[P, protocol.Progress, R], ask func(context.Context, question, P) (R, error)) {
	handle(op, func(e *Engine, ctx context.Context, c call[P, protocol.Progress]) (result R, err error) {
		l, err := e.loaded()
		if err != nil {
			return result, err
		}
		return ask(ctx, question{l, e, c.Report}, c.Params)
	})
}

// paced passes on the start of each phase and a few reports a second, since the page draws itself anew for each.
func paced(report func(protocol.Progress)) func(kc.Progress) {
	var last time.Time
	var phase string
	return func(p kc.Progress) {
		if p.Phase != phase || time.Since(last) > time.Second/8 {
			report(protocol.Progress{Phase: p.Phase, Fraction: p.Fraction, SecondsLeft: p.SecondsLeft})
			last, phase = time.Now(), p.Phase
		}
	}
}

func (q question) options(p protocol.AnswerParams) kc.Options {
	o := q.engine.options(protocol.Settings{Seed: p.Seed})
	o.Progress = paced(q.report)
	if p.Exact {
		o.Method = kc.Exact
	}
	return o
}

func (q question) rankOptions(p protocol.RankParams) (kc.Options, error) {
	o := q.options(p.AnswerParams)
	o.Samples = p.Samples
	if p.Top < 0 || p.Samples < 0 || p.Exact && p.Samples > 0 {
		return o, errors.New("top and samples must be positive, and samples does not go with exact")
	}
	return o, nil
}

func nodes(ctx context.Context, q question, p protocol.RankParams) (hitting.Ranking, error) {
	o, err := q.rankOptions(p)
	if err != nil {
		return hitting.Ranking{}, err
	}
	times, err := q.Hitting(ctx, o)
	ranking := hitting.Rank(q.Study, times)
	ranking.Top = answers.First(ranking.Top, p.Top)
	return ranking, err
}

func central(ctx context.Context, q question, p protocol.CentralParams) (answers.EdgeEffects, error) {
	o, err := q.rankOptions(p.RankParams)
	if !slices.Contains([]string{"", "centrality", "delta"}, p.By) {
		err = fmt.Errorf("edges can't be ranked by %q: choose centrality or delta", p.By)
	}
	if p.By == "delta" && p.Samples > 0 {
		err = errors.New("the changes in κ can't be sampled: leave out samples, or rank by centrality")
	}
	if err != nil {
		return answers.EdgeEffects{}, err
	}
	edges, err := answers.RankEdges(ctx, q.Study, p.By == "delta", o)
	return edges.Head(p.Top), err
}

func suggest(ctx context.Context, q question, p protocol.SuggestParams) (kc.Suggestions, error) {
	if q.Walk().Graph == nil {
		return kc.Suggestions{}, kc.ErrDirected
	}
	file, err := q.engine.file(ctx, q.loaded)
	if err != nil {
		return kc.Suggestions{}, err
	}
	search := kc.Search{Edges: p.Edges, Weight: p.Weight, Within: p.Within, Candidates: p.Candidates, X: file.X, Y: file.Y, Geographic: file.Geographic}
	return q.Suggest(ctx, search, q.options(p.AnswerParams))
}
