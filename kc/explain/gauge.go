package explain

import (
	"cmp"
	"context"
	"math"

	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/laplacian/batch"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/random"
	"github.com/twoforest/twoforest/kc/internal/sampling"
)

// Standing sets κ beside what it might have been.
type Standing struct {
	Estimate kc.Result `json:"estimate"`
	// Floor is (n − 1)²/n. No graph of n nodes has less, and the complete one has that.
	Floor   float64  `json:"floor"`
	Rewired Rewired  `json:"rewired,omitzero"`
	Notes   []string `json:"notes"`
}

// Rewired is κ of some connected graphs in which each node has as many neighbours as in the
// given one, drawn at random.
type Rewired struct {
	Kemeny float64 `json:"kemeny"` // their mean
	// Low and High bound the mean's 95% interval.
	Low    float64   `json:"low"`
	High   float64   `json:"high"`
	Values []float64 `json:"values"` // of each
}

// Floor returns the least κ of any graph of so many nodes.
func Floor(nodes int) float64 {
	n := float64(nodes)
	return (n - 1) * (n - 1) / n
}

// Gauge finds κ as [kc.Estimate] does with the same options, and then that of rewired graphs: 20
// of a small graph, and down to 3 of a large one, where they differ less. An edge keeps its weight
// as it moves, and a loop stays where it is.
func Gauge(ctx context.Context, g *graph.Graph, o kc.Options) (Standing, error) {
	if g == nil || g.Nodes() == 0 {
		return Standing{}, errNoNodes
	}
	ctx, cancel := sampling.Derive(ctx, o.Timeout)
	defer cancel()
	largest, _ := g.Largest()
	if err := batch.Fit(rewiringBytes*int64(largest.Edges()), cmp.Or(o.Memory, factor.DefaultBytes())); err != nil {
		return Standing{}, err
	}
	result, err := estimate(ctx, g, o)
	if err != nil {
		return Standing{}, err
	}
	s := Standing{Estimate: result, Floor: Floor(result.Nodes), Notes: append([]string{}, result.Notes...)}
	if largest.Weighted() {
		s.Notes = append(s.Notes, "In the rewired graphs each node keeps its number of neighbours, and each edge its weight, so a node's total weight may change.")
	}
	s.Rewired, err = rewirings(ctx, largest, o)
	return s, err
}

func rewirings(ctx context.Context, g *graph.Graph, o kc.Options) (r Rewired, err error) {
	const firstStream = -200
	count, report := max(3, min(20, 400_000/max(g.Edges(), 1))), reporter(o)
	each := kc.Options{RelativeError: o.RelativeError, Workers: o.Workers, Memory: o.Memory}
	if o.Remote != nil {
		each.Workers = 1 // Such a graph takes a few trees, which are not worth a worker's start.
	}
	var moments sampling.Moments
	for i := range count {
		report("rewiring", float64(i)/float64(count))
		source := random.New(o.Seed, int64(firstStream-i))
		each.Seed = source.Uint64()
		rewired, err := rewire(ctx, g, source)
		if err != nil {
			return r, err
		}
		result, err := estimate(ctx, rewired, each)
		if err != nil {
			return r, err
		}
		r.Values = append(r.Values, result.Kemeny)
		moments.Add(result.Kemeny, float64(i+1))
	}
	radius := float64(sampling.Student(0.95, float64(count-1)) * moments.Error(float64(count)))
	r.Kemeny, r.Low, r.High = moments.Mean, math.Max(moments.Mean-radius, min(moments.Mean, Floor(g.Nodes()))), moments.Mean+radius
	return r, nil
}
