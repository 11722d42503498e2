// Package standings ranks the methods of a race and puts their figures into
// words, for the command and the page alike.
package standings

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/kc/compare"
)

// None stands for a figure that there is none of.
const None = "–"

// Ranked returns the entries with the quickest to the target first. Those that
// did not reach it follow by their last error, and then those with no answer.
func Ranked(r compare.Report) []compare.Entry {
	key := func(e compare.Entry) (reached, last float64) {
		if len(e.Curve) == 0 {
			return math.Inf(1), math.Inf(1)
		}
		return cmp.Or(e.Reached, math.Inf(1)), Last(e).Error
	}
	ranked := slices.Clone(r.Entries)
	slices.SortStableFunc(ranked, func(a, b compare.Entry) int {
		aReached, aLast := key(a)
		bReached, bLast := key(b)
		return cmp.Or(cmp.Compare(aReached, bReached), cmp.Compare(aLast, bLast))
	})
	return ranked
}

// Last returns the last point of a curve, or the zero Point.
func Last(e compare.Entry) compare.Point {
	last, _ := e.At(math.Inf(1))
	return last
}

// Reached says when a method reached the target, or why it has no such time.
func Reached(e compare.Entry) string {
	switch {
	case len(e.Runs) == 0:
		return "not run"
	case len(e.Curve) == 0:
		return "no answer"
	case e.Reached == 0:
		return "not reached"
	}
	return Seconds(e.Reached)
}

// ErrorAt gives a method's error at a time.
func ErrorAt(e compare.Entry, seconds float64) string {
	p, found := e.At(seconds)
	switch {
	case !found:
		return None
	case e.Exact && p.Error < 1e-9:
		return "exact"
	}
	return Percent(p.Error)
}

// Spread gives the least and the most error of a method's runs at their end.
func Spread(e compare.Entry) string {
	if len(e.Curve) == 0 || len(e.Runs) < 2 || e.Exact {
		return None
	}
	return Percent(Last(e).Least) + " to " + Percent(Last(e).Most)
}

// Samples gives the mean number of samples in a run.
func Samples(e compare.Entry) string {
	var samples int
	for _, run := range e.Runs {
		samples += run.Samples
	}
	if samples == 0 {
		return None
	}
	return strconv.Itoa((samples + len(e.Runs)/2) / len(e.Runs))
}

// Seconds writes a time with two significant digits, and 0 as [None].
func Seconds(seconds float64) string {
	if seconds == 0 {
		return None
	}
	return digits.Seconds(seconds)
}

// Percent writes a share with two significant digits.
func Percent(share float64) string { return digits.Percent(share, 2) }
