package engine

import (
	"context"

	"github.com/twoforest/twoforest/internal/protocol"
	"github.com/twoforest/twoforest/kc"
)

func init() {
	handle(protocol.Estimate, (*Engine).estimate)
	serve(protocol.Sample, kc.Serve)
}

func (e *Engine) estimate(ctx context.Context, c call[protocol.Settings, kc.Progress]) (kc.Result, error) {
	g, err := e.graph()
	if err != nil {
		return kc.Result{}, err
	}
	options := c.Params.Options()
	options.Workers, options.Memory = e.workers(options.Workers), e.memory()
	options.Progress, options.Remote = c.Report, e.remotes(protocol.Sample)
	return kc.Estimate(ctx, g, options)
}
