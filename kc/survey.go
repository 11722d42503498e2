package kc

import (
	"errors"
	"fmt"
	"math"

	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/kc/internal/afford"
	"github.com/twoforest/twoforest/kc/internal/sampling"
)

// survey consumes a run's values, and reports on them.
type survey struct {
	run    *run
	method Method
	biased bool
	modes  int
	notes  []string
	tally  *sampling.Tally
	budget *budget
	over   bool // the budget

	path      []Point
	nextPoint int64
}

func (s *survey) Add(value sampling.Value) (stop bool) {
	met := s.tally.Add(value)
	if count := s.tally.Count(); s.run.Progress != nil && (met || count >= s.nextPoint) {
		if point := s.point(); !math.IsInf(point.High, 1) {
			s.path = append(s.path, point)
		}
		s.nextPoint = count + count/32 + 1
	}
	s.over = !met && s.budget != nil && s.budget.exceeded(s.tally)
	return met || s.over
}

func (s *survey) Forecast() float64 { return s.tally.Forecast() }

func (s *survey) Progress(loads []sampling.Load) {
	s.report(loads, float64(s.tally.Count())/s.tally.Forecast())
}

func (s *survey) report(loads []sampling.Load, fraction float64) {
	if s.run.Progress == nil {
		return
	}
	progress := s.run.advance("sampling", fraction)
	if s.tally.Count() > 0 {
		progress.Result = s.result()
	}
	progress.Path, s.path = s.path, nil
	for _, load := range loads {
		progress.Workers = append(progress.Workers, WorkerProgress{int(load.Samples), load.Seconds})
	}
	s.run.Progress(progress)
}

func (s *survey) point() Point {
	mean, radius := s.tally.Mean(), s.tally.Radius()
	step := s.run.walk.Step
	return Point{int(s.tally.Count()), mean * step, max(mean-radius, min(mean, 0)) * step, (mean + radius) * step}
}

func (s *survey) result() Result {
	result, point := s.run.result(s.method), s.point()
	result.Samples, result.Kemeny, result.Low, result.High = point.Samples, point.Kemeny, point.Low, point.High
	result.Modes = s.modes
	result.Biased, result.Notes = s.biased, append(result.Notes, s.notes...)
	return result
}

// conclude keeps whatever estimate there is.
func (s *survey) conclude(outcome sampling.Outcome, err error) (Result, error) {
	switch {
	case s.over || errors.Is(err, sampling.ErrStalled):
		return s.result(), afford.ErrOverBudget
	case s.tally.Count() == 0 && errors.Is(err, sampling.ErrNoWorkers) && s.run.Remote == nil:
		return Result{}, outcome.Lost[0] // Goroutines don't die: the method itself failed.
	case s.tally.Count() == 0:
		return Result{}, err
	case err == nil:
		s.report(outcome.Loads, 1)
	default:
		s.Progress(outcome.Loads)
	}
	result := s.result()
	if len(outcome.Lost) > 0 {
		result.Notes = append(result.Notes, s.run.lossNote(outcome.Lost, errors.Is(err, sampling.ErrNoWorkers)))
	}
	if result.Short = err != nil; result.Short {
		result.Notes = append(result.Notes, s.run.shortNote(result.Samples))
	}
	return result, nil
}

func (r *run) lossNote(lost []error, all bool) string {
	switch {
	case !all:
		return fmt.Sprintf("%s failed (%v). The others took over, and the answer is unchanged.", digits.Counted(len(lost), "worker"), lost[0])
	case r.Remote == nil:
		return fmt.Sprintf("Sampling failed (%v). Try another method.", lost[0])
	}
	return fmt.Sprintf("Every worker failed (%v). Try again with fewer workers, which need less memory.", lost[0])
}

func (r *run) shortNote(samples int) string {
	if r.Samples > 0 {
		return fmt.Sprintf("Stopped short of its target, after %d of %d samples.", samples, r.Samples)
	}
	note := fmt.Sprintf("Stopped short of its target of ±%.3g%%.", 100*r.RelativeError)
	if samples < sampling.MinSamples {
		note += " An interval from so few samples is only a rough guide."
	}
	return note
}
