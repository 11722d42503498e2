package main

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graph"
)

const (
	smallestGraph = 1000
	// meanDegree stays fixed. The paper fixes the chance of an edge instead, at
	// 5·10⁻⁴, which makes 250 million edges on a million nodes.
	meanDegree = 10
	// growthSamples is few, so that the largest graphs take seconds.
	growthSamples = 4
)

var models = []struct {
	name     string
	generate func(n int) *graph.Graph
}{
	{"Erdős–Rényi", func(n int) *graph.Graph { return graph.ErdosRenyi(n, meanDegree/float64(n-1), 1) }},
	{"Chung–Lu", func(n int) *graph.Graph { return graph.ChungLu(n, meanDegree, 3.5, 1) }},
}

// growth is the paper's experiment IV: every method draws the same few samples, on one core.
func growth(ctx context.Context, s *study) error {
	t := s.table("growth", "model", "nodes", "edges", "method", "seconds", "error", "truth_error")
	t.chart = &chart{panels: "model", series: "method", x: axis{"nodes", "nodes", true}, y: []axis{secondsAxis, errorAxis}, across: len(models)}
	// Nine tenths of the work is on the largest graphs.
	limit := s.Time / time.Duration(len(models)*len(samplers))
	for _, model := range models {
		for n := smallestGraph; n <= s.Nodes; n *= 10 {
			g, _ := model.generate(n).Largest()
			s.tell("%s: %d nodes, %d edges", model.name, g.Nodes(), g.Edges())
			truth, err := kc.Estimate(ctx, g, kc.Options{Method: kc.Cut, Seed: 1, Samples: max(8*growthSamples, 4e6/n)})
			if err != nil {
				return err
			}
			for _, method := range samplers {
				result, err := kc.Estimate(ctx, g, kc.Options{Method: method, Samples: growthSamples, Workers: 1, Timeout: limit})
				if err != nil && !errors.Is(err, context.DeadlineExceeded) {
					return err
				}
				if err != nil || result.Short {
					result.Seconds, result.Kemeny = math.NaN(), math.NaN()
				}
				t.add(model.name, g.Nodes(), g.Edges(), method, result.Seconds, math.Abs(result.Kemeny/truth.Kemeny-1), truth.High/truth.Kemeny-1)
			}
		}
	}
	return nil
}
