// Package ratio lets a benchmark set a measured ratio beside its target. Both
// sides of a ratio come from one run, so it carries from machine to machine
// better than a time does. `./build.sh bench` runs every benchmark whose name
// starts with BenchmarkTarget, once, and collects the lines printed here.
package ratio

import (
	"fmt"
	"math"
	"time"
)

// AtLeast reports a figure that should reach its target.
func AtLeast(what string, measured, target float64) {
	report(what, measured, fmt.Sprintf("≥ %g", target), verdict(measured >= target))
}

// AtMost reports a figure that should stay within its target.
func AtMost(what string, measured, target float64) {
	report(what, measured, fmt.Sprintf("≤ %g", target), verdict(measured <= target))
}

// Figure reports a measurement that has no target.
func Figure(what string, measured float64) { report(what, measured, "", "") }

// Fastest runs each job in turn, for the given number of rounds, and returns
// the least time of each in seconds. Taking turns spreads a passing load on the
// machine over both sides of a ratio.
func Fastest(rounds int, jobs ...func()) []float64 {
	seconds := make([]float64, len(jobs))
	for i := range seconds {
		seconds[i] = math.Inf(1)
	}
	for range rounds {
		for i, job := range jobs {
			start := time.Now()
			job()
			seconds[i] = min(seconds[i], time.Since(start).Seconds())
		}
	}
	return seconds
}

func verdict(met bool) string {
	if met {
		return "met"
	}
	return "MISSED"
}

func report(what string, measured float64, target, verdict string) {
	fmt.Printf("\n| %s | %.4g | %s | %s |\n", what, measured, target, verdict)
}
