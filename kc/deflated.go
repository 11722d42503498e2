package kc

import (
	"context"
	"fmt"
	"math"
	"runtime"

	"github.com/twoforest/twoforest/kc/internal/core"
	"github.com/twoforest/twoforest/kc/internal/modes"
	"github.com/twoforest/twoforest/kc/internal/random"
)

func (r *run) deflated(ctx context.Context) (Result, error) {
	if err := r.findModes(ctx); err != nil {
		return Result{}, err
	}
	return r.sample(ctx, Deflated, nil)
}

// findModes deflates by all the slow modes of the core, in which no bridge is left to make one.
func (r *run) findModes(ctx context.Context) error {
	if err := r.makeCore(ctx); err != nil || r.core.Nodes() == 1 {
		return err
	}
	if r.finder = r.newFinder(); r.finder == nil {
		return fmt.Errorf("the slow modes of this graph need at least %d MB, and %d MB are allowed: allow more memory, or use the cut method",
			modes.LeastBytes(r.core.Nodes())/1e6+1, r.Memory/1e6)
	}
	if err := r.finder.Improve(ctx, func() bool { return false }, r.report); err != nil {
		return err
	}
	return r.deflate(ctx)
}

// newFinder returns nil if there is no memory for any mode.
func (r *run) newFinder() *modes.Finder {
	most := modes.Fitting(r.core.Nodes(), r.Memory)
	if most == 0 {
		return nil
	}
	c, target := r.core, r.RelativeError
	return modes.NewFinder(walkOn(c), modes.Options{
		Slow: func(found float64) float64 { return slowTime(c, target, found) },
		Most: most, Bytes: r.Memory, Goroutines: r.goroutines(), Source: random.New(r.Seed, modesStream),
	})
}

// slowTime returns the time from which a mode is worth finding, given the sum of
// those found. A mode adds about its own time to the deviation of a score, and so
// (2·time/error)² to the number of trees. Finding it costs about as much as scoring
// one tree, and a tree takes about 2κ steps besides.
func slowTime(c *core.Core, relativeError, found float64) float64 {
	const (
		least      = 10  // below this, a mode is hardly slower than any other
		mostDearer = 100 // beyond this, solves take the place of trees
	)
	kemeny := float64(c.Nodes()) + found // The other modes have a time of about 1.
	dearer := min(1+2*kemeny*workPerStep/scoringWork(c.Graph), mostDearer)
	return max(relativeError*(c.Bridges+kemeny)/2/math.Sqrt(dearer), least)
}

// deflate makes all later samples leave out the modes that the finder has.
func (r *run) deflate(ctx context.Context) (err error) {
	r.deflation = modes.Deflation{} // Its memory may be needed.
	found := r.finder.Modes()
	if r.finder.Done() {
		r.finder = nil
	}
	r.deflation, err = modes.Deflate(ctx, walkOn(r.core), found.Vectors, r.goroutines())
	return err
}

func walkOn(c *core.Core) modes.Walk { return modes.Walk{Graph: c.Graph, Degrees: c.Degrees()} }

// goroutines is for work that stays in this process. Workers may count Remotes.
func (r *run) goroutines() int { return min(r.Workers, runtime.GOMAXPROCS(0)) }
