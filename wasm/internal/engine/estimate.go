package engine

import (
	"context"

	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc"
)

func init() {
	handle(protocol.Estimate, (*Engine).estimate)
	serve(protocol.Sample, kc.Serve)
}

// options adds the engine's workers and memory to the user's settings.
func (e *Engine) options(s protocol.Settings) kc.Options {
	options := s.Options()
	options.Workers, options.Memory, options.Remote = e.workers(options.Workers), e.memory(), e.remotes(protocol.Sample)
	return options
}

func (e *Engine) estimate(ctx context.Context, c call[protocol.Settings, kc.Progress]) (kc.Result, error) {
	l, err := e.loaded(ctx)
	if err != nil {
		return kc.Result{}, err
	}
	options := e.options(c.Params)
	options.Progress, options.Lag = c.Report, l.lag
	return l.Estimate(ctx, options)
}
