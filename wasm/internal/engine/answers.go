package engine

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/twoforest/twoforest/internal/shell/answers"
	"github.com/twoforest/twoforest/internal/shell/arcfile"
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
	answer(protocol.Clusters, func(ctx context.Context, q question, p protocol.ClusterParams) (answers.Clustering, error) {
		return answers.Clusters(ctx, q.Study, p.Count, q.options(p.AnswerParams))
	})
	answer(protocol.Removals, func(ctx context.Context, q question, p protocol.RankParams) (answers.NodeEffects, error) {
		o, err := q.rankOptions(p)
		if err != nil {
			return answers.NodeEffects{}, err
		}
		return answers.RemoveNodes(ctx, q.Study, p.Top, o)
	})
	answer(protocol.Reweigh, func(ctx context.Context, q question, p protocol.Entry) (kc.Change, error) {
		return together(ctx, q, protocol.TogetherParams{Edits: []kc.Edit{{U: p.From, V: p.To, Weight: p.Value}}})
	})
	answer(protocol.Passages, func(ctx context.Context, q question, p protocol.AnswerParams) (answers.Passage, error) {
		return answers.Matrix(ctx, q.Study, q.options(p))
	})
	answer(protocol.Absorption, func(ctx context.Context, q question, p protocol.RankParams) (answers.Passage, error) {
		found, err := q.Absorption(ctx, q.options(p.AnswerParams))
		found.Live = answers.First(found.Live, max(p.Top, 0))
		return answers.Ending(found, q.Name), err
	})
	answer(protocol.Together, together)
	answer(protocol.Passage, passage)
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
		l, err := e.loaded(ctx)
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
	arcs := q.Walk().Graph == nil
	if p.By == answers.ByDelta && p.Samples > 0 && !arcs {
		err = errors.New("the changes in κ can't be sampled: leave out samples, or rank by centrality")
	}
	if p.By == "" && arcs {
		p.By = answers.ByDelta
	}
	if err != nil {
		return answers.EdgeEffects{}, err
	}
	edges, err := answers.RankEdges(ctx, q.Study, cmp.Or(p.By, answers.ByCentrality), o)
	if err != nil {
		return answers.EdgeEffects{}, err
	}
	return edges.Head(p.Top), nil
}

func suggest(ctx context.Context, q question, p protocol.SuggestParams) (kc.Suggestions, error) {
	file, err := q.engine.file(ctx, q.origin)
	if err != nil {
		return kc.Suggestions{}, err
	}
	search := kc.Search{Edges: p.Edges, Weight: p.Weight, Within: p.Within, Candidates: p.Candidates, Geographic: file.Geographic}
	search.X, search.Y = arcfile.Places(file, sizeOf(q.Walk()).Nodes, q.Name)
	return q.Suggest(ctx, search, q.options(p.AnswerParams))
}

func together(ctx context.Context, q question, p protocol.TogetherParams) (kc.Change, error) {
	loop := slices.ContainsFunc(p.Edits, func(e kc.Edit) bool { return e.U == e.V && e.Action != kc.RemoveNode })
	if loop && q.Walk().Chain == nil && !q.source.Options.Loops {
		return kc.Change{}, remedy.Errorf("that edge is a loop, and loops are dropped: to keep them, use %s", remedy.Set("loops", true))
	}
	return q.WhatIf(ctx, p.Edits, q.options(protocol.AnswerParams{}))
}

func passage(ctx context.Context, q question, p protocol.PassageParams) (answers.Passage, error) {
	if p.Typed {
		p.From, p.To = q.typedNames(p.From), q.typedNames(p.To)
	}
	return answers.Pass(ctx, q.Study, p.From, p.To, q.options(p.AnswerParams))
}

// typedNames splits each text at its commas, unless it is a name as it stands.
func (q question) typedNames(texts []string) (names []string) {
	for _, text := range texts {
		var found bool
		if w := q.Walk(); w.Chain != nil {
			_, found = w.Chain.Find(text)
		} else {
			_, found = w.Graph.Find(text)
		}
		if found {
			names = append(names, text)
			continue
		}
		for name := range strings.SplitSeq(text, ",") {
			if name = strings.TrimSpace(name); name != "" {
				names = append(names, name)
			}
		}
	}
	return names
}
