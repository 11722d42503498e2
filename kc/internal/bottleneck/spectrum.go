package bottleneck

import (
	"context"
	"errors"
	"math"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
	"github.com/twoforest/twoforest/kc/internal/laplacian/batch"
	"github.com/twoforest/twoforest/kc/internal/modes"
	"github.com/twoforest/twoforest/kc/internal/random"
	"github.com/twoforest/twoforest/kc/internal/task"
	"github.com/twoforest/twoforest/kc/internal/walk"
)

// spectrum is the slow modes, the slowest first.
type spectrum struct {
	modes.Modes
	times []float64 // only of those that are slow
	slack []float64 // by how much each may be short
	more  bool      // there was no room for all
}

const (
	// A mode is slow if it has this share of κ, and takes so many steps.
	leastShare, leastTime = 0.01, 2

	// So are any number that are all this many times slower than the rest, if together they have
	// the first share and each the second.
	gap, leastJointShare, leastOwnShare = 4, 0.05, 1e-4

	// A vector's rounding alone gives it a σ of about 10⁻³², so a time above this has few digits.
	mostTime = 1e24

	// modesStream is none that an estimate uses.
	modesStream = -100
)

// countSlow returns how many of the modes are slow.
func countSlow(values []float64, kemeny float64) (count int) {
	var sum float64
	kemeny = atLeast(kemeny, values)
	for j, value := range values {
		time := 1 / value
		sum += time
		apart := j+1 < len(values) && values[j+1] >= gap*value && sum >= leastJointShare*kemeny && time >= leastOwnShare*kemeny
		if time >= leastTime && (time >= leastShare*kemeny || apart) {
			count = j + 1
		}
	}
	return count
}

// atLeast raises κ to the sum of the modes' times. The graph of a chain's flows may be far slower than the chain.
func atLeast(kemeny float64, values []float64) float64 {
	var sum float64
	for _, value := range values {
		sum += 1 / value
	}
	return max(kemeny, sum)
}

// apart reports whether a clear gap follows mode j, or one of those after it that take more than a step or so.
func (s spectrum) apart(j int) bool {
	const clear = 1.6
	for ; j+1 < len(s.Values) && 1/s.Values[j] >= leastTime; j++ {
		if s.Values[j+1] >= clear*s.Values[j] {
			return true
		}
	}
	return false
}

// crowded reports whether the modes are so alike, and so slow, that they may be only the first of many.
func crowded(values []float64, kemeny float64) bool {
	last := len(values) - 1
	return 1/values[last] >= max(atLeast(kemeny, values)/4/modes.Most, 50) && values[last] < 1.5*values[last/2]
}

// findSpectrum takes the graph's factor, or nil to find rough modes without one.
func findSpectrum(ctx context.Context, g *graph.Graph, degrees []float64, kemeny float64, exact *laplacian.Triangle, o walk.Effort) (s spectrum, err error) {
	w, bytes := modes.Walk{Graph: g, Degrees: degrees}, o.Limits.Bytes
	options := modes.Options{
		Slow: func(found float64) float64 { return max(leastShare*max(kemeny, found)/3, leastTime) },
		Most: modes.Fitting(g.Nodes(), bytes), Bytes: bytes, Goroutines: o.Limits.Workers, Source: random.New(o.Seed, modesStream),
	}
	if kemeny > mostTime {
		return s, errors.New("κ is above 10²⁴ steps, so the times of the modes are too far apart to keep their digits: for where it lies, ask for the clusters")
	}
	if err := batch.Fit(modes.LeastBytes(g.Nodes()), bytes); err != nil {
		return s, err
	}
	if exact != nil {
		s.Modes, err = exactModes(ctx, w, batch.Factored(g, exact), kemeny, options, o.Report)
		s.slack = make([]float64, len(s.Values))
	} else if s.Modes, err = modes.Find(ctx, w, options, o.Report); err == nil {
		s.slack, err = modes.Slack(ctx, w, s.Modes, options.Goroutines)
	}
	if err != nil {
		return s, err
	}
	count := countSlow(s.Values, kemeny)
	// Where the list ends among modes that are all alike and very slow, no gap can be seen.
	if s.more = len(s.Values) >= options.Most && options.Most < g.Nodes()-1 && crowded(s.Values, kemeny); s.more {
		count = len(s.Values)
	}
	for _, value := range s.Values[:count] {
		s.times = append(s.times, 1/value)
	}
	return s, nil
}

// exactModes iterates until the slow modes' times stand still. It keeps a block more than those,
// since the last vectors are slow to settle.
func exactModes(ctx context.Context, w modes.Walk, solver *batch.Solver, kemeny float64, o modes.Options, report task.Progress) (found modes.Modes, err error) {
	const (
		leastRounds, mostRounds = 5, 100
		settled                 = 1e-9
	)
	it := modes.NewIteration(task.NewMonitor(ctx, nil), w, o.Goroutines, o.Source, solver.SolveTightly)
	var before []float64
	for count, round := min(2*kernel.Lanes, o.Most), 1; round <= mostRounds; round++ {
		report(modes.Phase, float64(round)/float64(round+10))
		if found, err = it.Round(count); err != nil {
			return found, err
		}
		slow, moved := countSlow(found.Values, kemeny), len(before) != len(found.Values)
		for j := 0; j < slow && !moved; j++ {
			moved = math.Abs(found.Values[j]-before[j]) > settled*before[j]
		}
		before = append(before[:0], found.Values...)
		wanted := kernel.Lanes * kernel.Blocks(slow+kernel.Lanes/2)
		if round >= 3 && crowded(found.Values, kemeny) {
			wanted = 2 * count
		}
		if wanted = min(wanted, o.Most); wanted > count {
			count, round = wanted, 0
		} else if round >= leastRounds && !moved {
			break
		}
	}
	return found, ctx.Err()
}
