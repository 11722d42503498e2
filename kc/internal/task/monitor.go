// Package task runs long arithmetic: it polls for cancellation, reports progress,
// and shares independent pieces among goroutines. Work is counted in
// multiplications, and never timed, so that a count may decide a result.
package task

import (
	"context"
	"time"
)

// Progress hears how much of a phase is done, from 0 to 1. It is called on the
// calling goroutine, when a phase begins and then at most 20 times a second.
// It may be nil.
type Progress = func(phase string, fraction float64)

const (
	// WorkPerPoll is about a millisecond.
	WorkPerPoll = 2e6

	// WorkPerLookup is what an entry costs that is looked up, not streamed.
	WorkPerLookup = 32

	reportInterval = 50 * time.Millisecond
)

// Monitor polls a context and reports progress as work gets done. Its methods
// return the context's error. It is for one goroutine.
type Monitor struct {
	ctx                 context.Context
	progress            Progress
	phase               string
	done, total, polled float64
	ahead               float64 // see Expect
	fraction            float64
	reported            time.Time
}

// NewMonitor returns a monitor of no phase yet.
func NewMonitor(ctx context.Context, progress Progress) *Monitor {
	return &Monitor{ctx: ctx, progress: progress}
}

// Context returns the context that is polled.
func (m *Monitor) Context() context.Context { return m.ctx }

// Begin starts a phase that has the given work in all.
func (m *Monitor) Begin(phase string, total float64) error {
	*m = Monitor{ctx: m.ctx, progress: m.progress, phase: phase, total: total}
	return m.Report(0)
}

// Expect is for a phase whose total is not known. Progress is reported as if so
// much work were always still to come, so it nears the end without reaching it.
func (m *Monitor) Expect(work float64) { m.ahead = work }

// Done returns the work of the phase so far.
func (m *Monitor) Done() float64 { return m.done }

// Advance counts work towards the phase's total.
func (m *Monitor) Advance(work float64) error {
	m.done += work
	if m.done-m.polled < WorkPerPoll {
		return nil
	}
	m.polled = m.done
	return m.Report(m.done / max(m.total, m.done+m.ahead))
}

// Report says that at least this share of the phase is done.
func (m *Monitor) Report(fraction float64) error {
	m.fraction = max(m.fraction, min(fraction, 1))
	if m.progress != nil && time.Since(m.reported) >= reportInterval {
		m.progress(m.phase, m.fraction)
		m.reported = time.Now()
	}
	return m.ctx.Err()
}
