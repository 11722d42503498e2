package main

import (
	"cmp"
	"io"
	"time"

	"github.com/schollz/progressbar/v3"

	"github.com/twoforest/twoforest/internal/text/safe"
	"github.com/twoforest/twoforest/kc"
)

const (
	barDelay    = 200 * time.Millisecond // a quicker run shows no bar
	barInterval = 100 * time.Millisecond
	barSteps    = 1000
	barWidth    = 16
	barMargin   = barWidth + 14 // the bar with its percentage and its ends
)

// bar is the line of progress on a terminal.
type bar struct {
	to      io.Writer
	columns func() int
	shown   *progressbar.ProgressBar // nil while the line is clear
	due     time.Time
}

func newBar(to io.Writer, columns func() int) *bar {
	return &bar{to: to, columns: columns, due: time.Now().Add(barDelay)}
}

// progress shows how much of some work is done, from 0 to 1, if anyone is watching.
func (c *console) progress(what string, fraction float64) {
	b := c.bar
	if b == nil || time.Now().Before(b.due) {
		return
	}
	b.due = time.Now().Add(barInterval)
	if b.shown == nil {
		b.shown = progressbar.NewOptions(barSteps, progressbar.OptionSetWriter(b.to), progressbar.OptionSetWidth(barWidth),
			progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false), progressbar.OptionShowDescriptionAtLineEnd())
	}
	// A full bar would count as finished, and draw no later phase.
	_ = b.shown.Set(min(max(int(fraction*barSteps), 0), barSteps-1)) // Progress is not worth failing for.
	// A line that wrapped could not be drawn over.
	text := []rune(safe.Terminal(what, ""))
	b.shown.Describe(string(text[:min(len(text), max(cmp.Or(b.columns(), 80)-barMargin, 0))]))
}

// estimateProgress is for kc.Options.Progress.
func (c *console) estimateProgress(p kc.Progress) {
	what := p.Phase
	if p.Result.Samples > 0 {
		what = p.Result.String()
	}
	if p.SecondsLeft >= 0 {
		what += ", " + timeLeft(p.SecondsLeft) + " left"
	}
	c.progress(what, p.Fraction)
}

func timeLeft(seconds float64) string {
	if seconds > 48*60*60 {
		return "days"
	}
	return (time.Duration(seconds+1) * time.Second).String()
}

func (c *console) clearProgress() {
	if b := c.bar; b != nil && b.shown != nil {
		_ = b.shown.Clear() // Progress is not worth failing for.
		b.shown = nil
	}
}
