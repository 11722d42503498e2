package main

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/compare"
	"github.com/twoforest/twoforest/kc/graph"
)

// rootDegrees is the paper's experiment III: roots near each fifth of the
// highest degree. At the highest there is only the one root.
func rootDegrees(ctx context.Context, s *study) error {
	const fifths = 5
	t := s.table("root", "graph", "share", "degree", "cost", "relative_cost", "deviation")
	t.chart = &chart{series: "graph", x: axis{"share", "degree of the root ÷ highest degree", false}, across: 1, y: []axis{{"relative_cost", "time a tree ÷ that at the highest", false}}}
	return s.eachGraph(fifths*s.Seeds, func(d *dataset, budget time.Duration) error {
		heaviest, atHighest := nearestInDegree(d.Graph, d.Volume(), 1), 0.0
		for fifth := fifths; fifth > 0; fifth-- {
			share := float64(fifth) / fifths
			roots := slices.Repeat(heaviest, s.Seeds)
			if fifth < fifths {
				roots = nearestInDegree(d.Graph, share*d.Degree(heaviest[0]), s.Seeds)
			}
			var degrees, costs, deviations []float64
			for seed, root := range roots {
				report, err := d.race(ctx, compare.Options{Methods: []kc.Method{kc.TTF}, Root: d.Name(root), Budget: budget, Seeds: 1, Seed: uint64(seed)})
				if err != nil {
					return err
				}
				e := report.Entries[0]
				degrees, costs, deviations = append(degrees, d.Degree(root)), append(costs, measured(e.Cost)), append(deviations, measured(e.Deviation))
			}
			cost := stat.Mean(costs, nil)
			atHighest = cmp.Or(atHighest, cost)
			t.add(d.name, share, stat.Mean(degrees, nil), cost, cost/atHighest, stat.Mean(deviations, nil))
		}
		return nil
	})
}

// nearestInDegree returns up to count nodes, with ties broken at random.
func nearestInDegree(g *graph.Graph, degree float64, count int) []int32 {
	nodes, distance := make([]int32, g.Nodes()), make([]float64, g.Nodes())
	for i, u := range rand.New(rand.NewPCG(1, 1)).Perm(g.Nodes()) {
		nodes[i], distance[u] = int32(u), math.Abs(g.Degree(int32(u))-degree)
	}
	slices.SortStableFunc(nodes, func(u, v int32) int { return cmp.Compare(distance[u], distance[v]) })
	return nodes[:min(count, len(nodes))]
}
