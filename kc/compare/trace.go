package compare

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/internal/sampling"
)

// trace is the course of one run.
//
// Workers deliver samples in batches, and the size of a batch says nothing about
// a method. So only the first and the last sample are timed, and those between
// are taken to have come at a steady rate.
type trace struct {
	seed          uint64
	first, end    float64 // the times of those two samples
	marks         []mark  // at counts that grow by a few percent, and at the last
	squares       float64 // of the samples' distances from their mean
	exact, biased bool
	notes         []string
}

// mark is the estimate after some number of samples.
type mark struct {
	samples int
	mean    float64
}

// tick is the least time that counts: a browser's clock may read no time at all.
const tick = 1e-6

// run gives a method its budget once. A run that fails has no marks, and a note.
func (r *race) run(ctx context.Context, method kc.Method, seed uint64, progress func(share float64)) trace {
	t, began := trace{seed: seed}, time.Now()
	o := r.estimateOptions(method, seed)
	o.Samples, o.Timeout = math.MaxInt32, r.Budget
	o.Progress = func(p kc.Progress) {
		// The result's own notes would add that it fell short of that many samples.
		t.notes = p.Result.Notes
		progress(min(time.Since(began).Seconds()/r.Budget.Seconds(), 1))
	}
	observe := func(v sampling.Value) {
		if elapsed := time.Since(began); elapsed <= r.Budget {
			t.add(v.F, elapsed.Seconds())
		}
	}
	result, err := kc.Estimate(sampling.WithObserver(ctx, observe), r.graph, o)
	switch {
	case errors.Is(err, context.DeadlineExceeded) || err == nil && !result.Exact && t.empty():
		return trace{seed: seed, notes: []string{fmt.Sprintf("No answer after %v. Try a longer budget.", r.Budget)}}
	case err != nil:
		return trace{seed: seed, notes: []string{fmt.Sprintf("Failed: %v.", err)}}
	case result.Exact:
		seconds := max(result.Seconds, tick)
		return trace{seed: seed, first: seconds, end: seconds, marks: []mark{{result.Samples, result.Kemeny}}, exact: true, notes: result.Notes}
	}
	t.biased = result.Biased
	return t
}

// add takes the next sample, by Welford's method.
func (t *trace) add(value, seconds float64) {
	t.end = max(seconds, tick)
	if t.empty() {
		t.first = t.end
	}
	before := t.last()
	now := mark{before.samples + 1, before.mean + (value-before.mean)/float64(before.samples+1)}
	t.squares += float64((value - before.mean) * (value - now.mean))
	if n := len(t.marks); n >= 2 && before.samples-t.marks[n-2].samples <= before.samples/32 {
		t.marks = t.marks[:n-1]
	}
	t.marks = append(t.marks, now)
}

func (t trace) empty() bool { return len(t.marks) == 0 }

func (t trace) last() mark {
	if t.empty() {
		return mark{}
	}
	return t.marks[len(t.marks)-1]
}

// meanAt returns the estimate at a time no earlier than the first sample.
func (t trace) meanAt(seconds float64) float64 {
	if seconds >= t.end {
		return t.last().mean
	}
	samples := 1 + int(float64(t.last().samples-1)*(seconds-t.first)/(t.end-t.first))
	next, _ := slices.BinarySearchFunc(t.marks, samples+1, func(m mark, samples int) int { return m.samples - samples })
	return t.marks[next-1].mean
}
