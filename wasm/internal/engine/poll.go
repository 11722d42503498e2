package engine

import (
	"context"

	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc"
)

func init() { handle(protocol.Poll, (*Engine).poll) }

func (e *Engine) poll(ctx context.Context, c call[protocol.Settings, kc.Progress]) (kc.Result, error) {
	g, err := sentGraph(c.Data)
	if err != nil {
		return kc.Result{}, err
	}
	options := e.options(c.Params)
	options.Progress = c.Report
	return kc.Estimate(ctx, g, options)
}
