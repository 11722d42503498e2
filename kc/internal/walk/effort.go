package walk

import (
	"cmp"

	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/task"
)

// Effort is how a question is to be answered: the options of package kc, with their defaults filled in.
type Effort struct {
	Limits  factor.Limits // on memory and goroutines
	Exact   bool          // a factor is insisted on
	Samples int           // if positive, and Exact is not set, so many are insisted on
	Seed    uint64
	Report  task.Progress // never nil
	Timer   *task.Timer   // that times what is reported
}

// UpTo bounds the work too, unless a factor is insisted on.
func (e Effort) UpTo(work float64) factor.Limits {
	limits := e.Limits
	if !e.Exact {
		limits.Work, limits.Hasty = work, true
	}
	return limits
}

// MayFactor reports whether a factor is to be tried.
func (e Effort) MayFactor() bool { return e.Exact || e.Samples <= 0 }

// Blocks returns the number of blocks of samples to draw, given the usual number of samples.
func (e Effort) Blocks(usual int) int { return kernel.Blocks(cmp.Or(max(e.Samples, 0), usual)) }

// Scores has a value for each node of a walk, or for each edge in the order of [graph.Graph.All].
type Scores struct {
	Values, Low, High []float64 // one slice, if they are exact
	Kemeny            float64
	Samples           int // 0 if they are exact
	Note              string
}

// Exactly returns scores that have no error.
func Exactly(values []float64, kemeny float64) Scores {
	return Scores{Values: values, Low: values, High: values, Kemeny: kemeny}
}

// NewSampled returns so many scores, all 0.
func NewSampled(count, samples int) Scores {
	return Scores{Values: make([]float64, count), Low: make([]float64, count), High: make([]float64, count), Samples: samples}
}

// Set gives a score that can't be negative its value, and the half-width of its interval.
func (s Scores) Set(i int, value, radius float64) {
	s.Values[i], s.Low[i], s.High[i] = max(value, 0), max(value-radius, 0), max(value+radius, 0)
}

// Times returns the scores, and κ, in another unit. It changes their lists.
func (s Scores) Times(unit float64) Scores {
	for i := range s.Values { // The three may be one slice.
		s.Values[i], s.Low[i], s.High[i] = s.Values[i]*unit, s.Low[i]*unit, s.High[i]*unit
	}
	s.Kemeny *= unit
	return s
}
