package engine

import (
	"context"
	"time"

	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/compare"
	"github.com/twoforest/twoforest/kc/graph"
)

func init() { handle(protocol.Race, (*Engine).race) }

func (e *Engine) race(ctx context.Context, c call[protocol.RaceSettings, compare.Progress]) (compare.Report, error) {
	g, err := e.graph(ctx)
	if err != nil {
		return compare.Report{}, err
	}
	p := c.Params
	options := compare.Options{
		Methods: p.Methods, Budget: protocol.Settings{Timeout: p.Budget}.Options().Timeout, Seeds: p.Seeds, Target: p.Target,
		Seed: p.Seed, Truth: p.Truth, Workers: p.Workers, Memory: e.memory(), Progress: sparingly(c.Report),
	}
	// On one core the coordinator samples. A worker's start would be the same
	// for every method, and hide their first tenth of a second.
	if p.Workers > 1 {
		options.Workers, options.Remote = e.workers(p.Workers), e.remotes(protocol.Sample)
	}
	if err := options.Validate(); err != nil {
		return compare.Report{}, err
	}
	warmUp(ctx, p.Methods)
	return compare.Race(ctx, g, options)
}

// sparingly passes on every report of a race, but only a few of the ticks
// between them: a page that redraws takes time from the run that it shows.
func sparingly(report func(compare.Progress)) func(compare.Progress) {
	var due time.Time
	return func(p compare.Progress) {
		if p.Report != nil || time.Now().After(due) {
			report(p)
			due = time.Now().Add(400 * time.Millisecond)
		}
	}
}

// warmUp runs the methods briefly on a small graph. A browser optimises code
// only once it has run, which would slow whichever method came first.
func warmUp(ctx context.Context, methods []kc.Method) {
	options := compare.Options{Methods: methods, Budget: 15 * time.Millisecond, Seeds: 2, Target: 0.1}
	_, _ = compare.Race(ctx, graph.Grid(20, 20), options) // If it is stopped, so is the race.
}
