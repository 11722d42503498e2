package task

import "time"

// Timer guesses the time that is left in a phase, from the time that it has taken.
type Timer struct {
	Phase string
	// Foreseen is the seconds that the next phase should take, if anyone knows. It serves
	// for the first tenth of that phase.
	Foreseen float64

	began    time.Time
	foreseen float64
}

// Left hears of progress, and returns the seconds left, or −1 if it can't tell.
func (t *Timer) Left(phase string, fraction float64) float64 {
	if phase != t.Phase || fraction == 0 {
		t.began = time.Now()
	}
	if phase != t.Phase {
		t.Phase, t.foreseen, t.Foreseen = phase, t.Foreseen, 0
	}
	switch seconds := time.Since(t.began).Seconds(); {
	case t.foreseen > 0 && (fraction <= 0.1 || seconds <= 0.1):
		return t.foreseen * (1 - fraction)
	case fraction > 0 && seconds > 0.1:
		return seconds * (1 - fraction) / fraction
	}
	return -1
}
