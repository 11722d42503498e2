package main

import (
	"context"
	"runtime"
	"time"

	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/compare"
)

// speedUp is the paper's experiment VI. It times the samples, and leaves out
// what a method prepares on one core.
func speedUp(ctx context.Context, s *study) error {
	t := s.table("workers", "graph", "method", "workers", "cost", "speed_up")
	t.chart = &chart{panels: "graph", series: "method", x: axis{"workers", "workers", false}, y: []axis{{"speed_up", "speed-up", false}}, across: 3}
	var counts []int
	for count := 1; count < runtime.GOMAXPROCS(0); count *= 2 {
		counts = append(counts, count)
	}
	counts = append(counts, runtime.GOMAXPROCS(0))
	return s.eachGraph(len(samplers)*len(counts), func(d *dataset, budget time.Duration) error {
		for _, method := range samplers {
			var alone float64
			for _, workers := range counts {
				report, err := d.race(ctx, compare.Options{Methods: []kc.Method{method}, Workers: workers, Budget: budget, Seeds: 1})
				if err != nil {
					return err
				}
				// A cost from too few samples for a deviation is no better.
				e := report.Entries[0]
				if e.Deviation == 0 {
					e.Cost = 0
				}
				if workers == 1 {
					alone = measured(e.Cost)
				}
				t.add(d.name, method, workers, measured(e.Cost), alone/measured(e.Cost))
			}
		}
		return nil
	})
}
