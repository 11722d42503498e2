package engine

import (
	"context"
	"errors"
	"math"

	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/hitting"
)

func init() { handle(protocol.Tables, (*Engine).tables) }

func (e *Engine) tables(ctx context.Context, _ call[protocol.None, protocol.None]) (m protocol.Matrices, err error) {
	l, err := e.loaded(ctx)
	if err != nil {
		return m, err
	}
	c := l.Walk().Chain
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
	var scores kc.Scores
	if err == nil {
		scores, err = l.Hitting(ctx, kc.Options{Method: kc.Exact})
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
	for _, row := range times {
		m.Times = append(m.Times, convert(row, finite))
	}
	m.Used, m.Stationary, m.Hitting = used, scores.Stationary, convert(scores.Values, finite)
	return m, nil
}
