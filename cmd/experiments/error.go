package main

import (
	"context"
	"math"
	"strings"
	"time"

	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/compare"
)

// errorAgainstTime is the paper's experiment I, on one core.
func errorAgainstTime(ctx context.Context, s *study) error {
	curves := s.table("error", "graph", "method", "seconds", "error", "least", "most")
	curves.chart = &chart{panels: "graph", series: "method", x: secondsAxis, y: []axis{errorAxis}, across: 3}
	summary := s.table("error-summary", "graph", "method", "budget", "error", "reached", "predicted", "deviation", "cost", "truth", "notes")
	methods := append([]kc.Method{kc.Exact}, samplers...)
	return s.eachGraph(len(methods)*s.Seeds, func(d *dataset, budget time.Duration) error {
		report, err := d.race(ctx, compare.Options{Methods: methods, Budget: budget, Seeds: s.Seeds})
		if err != nil {
			return err
		}
		for _, e := range report.Entries {
			last := math.NaN()
			for _, p := range e.Curve {
				last = p.Error
				if !e.Exact {
					curves.add(d.name, e.Method, p.Seconds, p.Error, p.Least, p.Most)
				}
			}
			summary.add(d.name, e.Method, report.Budget, last, measured(e.Reached), measured(e.Predicted),
				measured(e.Deviation), measured(e.Cost), report.Truth.String(), strings.Join(e.Notes, " "))
		}
		return nil
	})
}
