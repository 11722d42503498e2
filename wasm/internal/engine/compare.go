package engine

import (
	"context"

	"github.com/twoforest/twoforest/internal/protocol"
	"github.com/twoforest/twoforest/kc/compare"
)

func init() { handle(protocol.Race, (*Engine).race) }

func (e *Engine) race(ctx context.Context, c call[protocol.RaceSettings, compare.Progress]) (compare.Report, error) {
	g, err := e.graph()
	if err != nil {
		return compare.Report{}, err
	}
	p := c.Params
	options := compare.Options{
		Methods: p.Methods, Budget: protocol.Settings{Timeout: p.Budget}.Options().Timeout, Seeds: p.Seeds, Target: p.Target,
		Workers: p.Workers, Memory: e.memory(), Progress: c.Report,
	}
	// On one core the coordinator samples. A worker's start would be the same
	// for every method, and hide their first tenth of a second.
	if p.Workers > 1 {
		options.Workers, options.Remote = e.workers(p.Workers), e.remotes(protocol.Sample)
	}
	return compare.Race(ctx, g, options)
}
