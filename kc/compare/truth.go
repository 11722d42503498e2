package compare

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"time"

	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/internal/afford"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/modes"
)

// Truth is the value that errors are measured against.
type Truth struct {
	Kemeny float64 `json:"kemeny"`
	// Source is "exact", "cut" for a long run of kc.Cut, or "given" for Options.Truth.
	Source string `json:"source"`
	// Error is the half-width of that run's 95% interval, as a share of Kemeny.
	// Smaller errors in the race are not to be trusted.
	Error   float64 `json:"error"`
	Samples int     `json:"samples"`
	Seconds float64 `json:"seconds"`
	// Modes is the number of slow modes that were taken out of that run, as by kc.Deflated.
	Modes int `json:"modes,omitempty"`
}

// String gives the value and says how it is known.
func (t Truth) String() string {
	if t.Source == string(kc.Cut) {
		return fmt.Sprintf("%s (not exact: a long cut run of %d trees, 95%%)", digits.PlusMinus(t.Kemeny, t.Error*t.Kemeny), t.Samples)
	}
	return fmt.Sprintf("%s (%s)", digits.Exact(t.Kemeny), t.Source)
}

func (r *race) findTruth(ctx context.Context) error {
	if r.Truth > 0 {
		r.truth = Truth{Kemeny: r.Truth, Source: "given"}
		return nil
	}
	if r.exactTruth(ctx) {
		return nil
	}
	return r.sampledTruth(ctx)
}

// exactTruth reports whether the exact method gave the truth. Why it did not is
// of no matter: sampling comes next, and fails in its turn if ctx has ended.
func (r *race) exactTruth(ctx context.Context) bool {
	limits := factor.Limits{Work: afford.SlowSecond * r.TruthBudget.Seconds(), Bytes: r.Memory}
	progress := func(_ string, fraction float64) {
		r.tell(Progress{Phase: "truth", Method: kc.Exact, Fraction: fraction})
	}
	if _, err := factor.Analyze(ctx, r.graph, limits, progress); err != nil {
		return false
	}
	result, err := kc.Estimate(ctx, r.graph, kc.Options{
		Method: kc.Exact, Memory: r.Memory, Timeout: r.TruthBudget,
		Progress: func(p kc.Progress) { progress(p.Phase, p.Fraction) },
	})
	r.truth = Truth{Kemeny: result.Kemeny, Source: string(kc.Exact), Seconds: result.Seconds}
	return err == nil
}

func (r *race) sampledTruth(ctx context.Context) error {
	began := time.Now()
	result, err := r.longRun(ctx, kc.Deflated, began)
	if err != nil && ctx.Err() == nil {
		result, err = r.longRun(ctx, kc.Cut, began)
	}
	switch {
	case ctx.Err() != nil:
		return fmt.Errorf("stopped while finding the truth: %w", ctx.Err())
	case err != nil && time.Since(began) < r.TruthBudget:
		return fmt.Errorf("finding the truth: %w", err)
	case err != nil || math.IsInf(result.High, 1):
		return fmt.Errorf("%v was too short to find the truth: give it a longer budget, or give its value", r.TruthBudget)
	}
	r.truth = Truth{result.Kemeny, string(kc.Cut), (result.High - result.Kemeny) / result.Kemeny, result.Samples, time.Since(began).Seconds(), result.Modes}
	r.notes = append(r.notes, fmt.Sprintf("The exact value was out of reach in %v, so the truth is itself an estimate. Errors below %.2g%% mean nothing.", r.TruthBudget, 100*r.truth.Error))
	return nil
}

// longRun samples until the truth's budget ends. Finding the slow modes may take half
// of it, so that time remains for a run without them.
func (r *race) longRun(ctx context.Context, method kc.Method, began time.Time) (kc.Result, error) {
	ctx, giveUp := context.WithCancel(ctx)
	defer giveUp()
	// No run of the race uses the seed r.Seed − 1. Nothing else is running,
	// so the truth may have every core.
	o := r.estimateOptions(method, r.Seed-1)
	o.Samples, o.Timeout, o.Workers = math.MaxInt32, max(r.TruthBudget-time.Since(began), 1), max(r.Workers, runtime.GOMAXPROCS(0))
	o.RelativeError /= 10 // It decides how many modes are worth finding.
	o.Progress = func(p kc.Progress) {
		fraction := min(time.Since(began).Seconds()/r.TruthBudget.Seconds(), 1)
		if p.Phase == modes.Phase && fraction > 0.5 {
			giveUp()
		}
		r.tell(Progress{Phase: "truth", Method: kc.Cut, Fraction: fraction})
	}
	return kc.Estimate(ctx, r.graph, o)
}
