package kc

import (
	"context"
	"fmt"
	"math"

	"github.com/twoforest/twoforest/kc/internal/score"
	"github.com/twoforest/twoforest/kc/internal/tree"
)

// scoreRange returns the most that the scores of two trees can differ by.
func scoreRange(ctx context.Context, j *job) (float64, error) {
	if j.Method != Cut {
		reference, err := referenceTree(ctx, j)
		if err != nil {
			return 0, err
		}
		return 2 * score.Bound(j.core, reference), nil
	}
	// Each of the n − 1 terms lies between 0 and V/(4·C), and every cut of a
	// core has two edges or more.
	volume, lightest := 0.0, math.Inf(1)
	for u := range int32(j.core.Nodes()) {
		volume += j.core.Degree(u)
	}
	for e := range j.core.All() {
		lightest = min(lightest, e.Weight)
	}
	return float64(j.core.Nodes()-1) * volume / (8 * lightest), nil
}

// guaranteeNote sets the run beside the paper's own bound, which fixes the
// number of trees beforehand: 2(VΔ)²·ln(2/δ)/(εκ)², with κ at its floor of
// (n − 1)²/n. The diameter Δ is taken from two sweeps, which can only fall short.
func (r *run) guaranteeNote() string {
	far, _ := r.furthest(r.root)
	_, diameter := r.furthest(far)
	n := float64(r.graph.Nodes())
	ratio := r.graph.Volume() * diameter / (r.RelativeError * (n - 1) * (n - 1) / n)
	return fmt.Sprintf("The interval is proved, by the empirical Bernstein bound. For ±%.3g%%, the paper's Hoeffding bound would ask for at least %.2g trees.",
		100*r.RelativeError, 2*ratio*ratio*math.Log(2/(1-r.Confidence)))
}

// furthest returns the node furthest from start, under lengths 1/weight.
func (r *run) furthest(start int32) (node int32, distance float64) {
	t := tree.Shortest(r.graph, start)
	node = t.Order[len(t.Order)-1]
	for u := node; u != start; u = t.Parent[u] {
		distance += 1 / r.graph.Weight(u, t.Parent[u])
	}
	return node, distance
}
