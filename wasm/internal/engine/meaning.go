package engine

import (
	"context"
	"errors"

	"github.com/twoforest/twoforest/internal/shell/answers"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/graphio"
)

func init() { handle(protocol.Lags, (*Engine).lags) }

// reread reads the loaded file in another way.
func (e *Engine) reread(ctx context.Context, l *loaded, o graphio.Options) (graphio.Walk, error) {
	walk, _, err := walkFiles.read(ctx, e, l.source.Name, o, l.data, nil)
	return graphio.Walk(walk), err
}

func (e *Engine) alternatives(ctx context.Context, l *loaded, report graphio.Report) []answers.Alternative {
	var reread func(graphio.Options) (graphio.Walk, error)
	if len(report.Alternatives) > 0 && l.data.Size() <= answers.CheapBytes {
		reread = func(o graphio.Options) (graphio.Walk, error) { return e.reread(ctx, l, o) }
	}
	return answers.Alternatives(ctx, graphio.Walk(l.Walk()), report, reread)
}

// lags halves the chosen lag down to 1, and doubles it until the runs are too short or have forgotten their starts.
func (e *Engine) lags(ctx context.Context, _ call[protocol.None, protocol.None]) (points []protocol.Lagged, err error) {
	l, err := e.loaded(ctx)
	if err != nil {
		return nil, err
	}
	if !l.source.Options.Sequence || l.lag == 0 {
		return nil, errors.New("only a sequence of states can be counted at other lags")
	}
	lags := []int{l.lag, 2 * l.lag, 4 * l.lag, 8 * l.lag, 16 * l.lag, 32 * l.lag}
	for lag := l.lag / 2; lag > 0; lag /= 2 {
		lags = append([]int{lag}, lags...)
	}
	var power *chain.Chain // the loaded chain, at this lag
	if part, err := l.Largest(); err == nil {
		power = part.Walk().Chain
	}
	for _, lag := range lags {
		o, options := l.source.Options, e.options(protocol.Settings{})
		o.Lag, options.Lag = lag, lag
		walk, err := e.reread(ctx, l, o)
		if err != nil {
			break
		}
		if lag > l.lag {
			power = squared(power)
		}
		r, err := kc.NewStudy(kc.Walk(walk)).Estimate(ctx, options)
		if err != nil || r.DataHigh == 0 || r.DataHigh > 1e6*r.Kemeny {
			continue
		}
		steps := float64(lag)
		point := protocol.Lagged{Lag: lag, Kemeny: steps * r.Kemeny, Low: steps * r.DataLow, High: steps * r.DataHigh}
		if lag >= l.lag && power != nil {
			if predicted, err := kc.EstimateChain(ctx, power, e.options(protocol.Settings{})); err == nil {
				point.Predicted = steps * predicted.Kemeny
			}
		}
		if points = append(points, point); lag > 2*l.lag && r.Kemeny < 1.05*float64(r.Nodes-1) {
			break
		}
	}
	return points, ctx.Err()
}

// squared returns the chain that takes two steps at a time, or nil if that would be large.
func squared(c *chain.Chain) *chain.Chain {
	const most = 300
	if c == nil || c.States() > most {
		return nil
	}
	rows, totals := make([][]float64, c.States()), make([]float64, c.States())
	for u := range rows {
		rows[u], totals[u] = make([]float64, len(rows)), c.Total(int32(u))
	}
	for a := range c.All() {
		share := a.Weight / totals[a.From] / totals[a.To]
		targets, weights := c.Row(a.To)
		for i, v := range targets {
			rows[a.From][v] += float64(share * weights[i])
		}
	}
	square, _ := chain.FromMatrix(chain.Steps, rows) // It is nil with any error.
	return square
}
