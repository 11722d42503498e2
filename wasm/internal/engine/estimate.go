package engine

import (
	"context"
	"slices"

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

// estimate hands the library the component that is already copied out, and so
// has to speak for the rest of the graph itself.
func (e *Engine) estimate(ctx context.Context, c call[protocol.Settings, kc.Progress]) (kc.Result, error) {
	options := e.options(c.Params)
	if walk := e.chain(); walk != nil {
		options.Progress = c.Report
		return kc.EstimateChain(ctx, walk, options)
	}
	split, err := e.split()
	if err == nil && c.Params.Root != "" {
		_, err = split.Root(c.Params.Root)
	}
	if err != nil {
		return kc.Result{}, err
	}
	notes := split.Notes()
	options.Progress = func(p kc.Progress) {
		p.Result.Notes = slices.Concat(notes, p.Result.Notes)
		c.Report(p)
	}
	result, err := kc.Estimate(ctx, split.Largest, options)
	result.Notes = slices.Concat(notes, result.Notes)
	return result, err
}
