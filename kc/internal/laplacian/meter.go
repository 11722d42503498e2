package laplacian

import (
	"context"
	"time"
)

// Progress hears how much of a phase is done, from 0 to 1. It is called on the
// calling goroutine, when a phase begins and then at most 20 times a second.
// It may be nil.
type Progress = func(phase string, fraction float64)

const (
	// workPerPoll is about a millisecond, in multiplications.
	workPerPoll = 2e6

	// workPerEntry is what an entry that is looked up, not streamed, costs.
	workPerEntry = 32

	reportInterval = 50 * time.Millisecond
)

// meter polls the context and reports progress as work gets done.
type meter struct {
	ctx                 context.Context
	progress            Progress
	phase               string
	done, total, polled float64
	fraction            float64
	reported            time.Time
}

func newMeter(ctx context.Context, progress Progress) *meter {
	return &meter{ctx: ctx, progress: progress}
}

func (m *meter) begin(phase string, total float64) error {
	*m = meter{ctx: m.ctx, progress: m.progress, phase: phase, total: total}
	return m.report(0)
}

// advance counts work towards the phase's total.
func (m *meter) advance(work float64) error {
	m.done += work
	if m.done-m.polled < workPerPoll {
		return nil
	}
	m.polled = m.done
	return m.report(m.done / m.total)
}

func (m *meter) report(fraction float64) error {
	m.fraction = max(m.fraction, min(fraction, 1))
	if m.progress != nil && time.Since(m.reported) >= reportInterval {
		m.progress(m.phase, m.fraction)
		m.reported = time.Now()
	}
	return m.ctx.Err()
}
