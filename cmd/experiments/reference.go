package main

import (
	"context"
	"time"

	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/compare"
)

// referenceTrees is the paper's experiment II. The error of k trees is the
// deviation of one over √k, so the deviation says the same with less noise.
func referenceTrees(ctx context.Context, s *study) error {
	t := s.table("reference", "graph", "reference", "cost", "deviation")
	t.chart = &chart{series: "reference", x: graphAxis, across: 1, y: []axis{{"deviation", "relative deviation of one tree", true}, {"cost", "seconds a tree", true}}}
	references := []kc.Reference{kc.BreadthFirst, kc.DepthFirst, kc.RandomTree}
	return s.eachGraph(len(references)*s.Seeds, func(d *dataset, budget time.Duration) error {
		for _, reference := range references {
			report, err := d.race(ctx, compare.Options{Methods: []kc.Method{kc.TTF}, Reference: reference, Budget: budget, Seeds: s.Seeds})
			if err != nil {
				return err
			}
			t.add(d.name, reference, measured(report.Entries[0].Cost), measured(report.Entries[0].Deviation))
		}
		return nil
	})
}
