package kc_test

import (
	"math"
	"testing"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graph"
)

func TestGuaranteeHolds(t *testing.T) {
	for _, g := range []*graph.Graph{graph.Grid(3, 3), graph.Lollipop(5, 3), reweighted(t, graph.Complete(4), 5)} {
		want := oracle.Kemeny(g)
		for _, method := range []kc.Method{kc.Cut, kc.TTF, kc.TTFNaive} {
			for seed := range uint64(5) {
				o := kc.Options{Method: method, RelativeError: 0.1, Seed: seed}
				usual := estimate(t, g, o)
				o.Guarantee = true
				r := estimate(t, g, o)
				if r.Low > want || r.High < want || r.High-r.Kemeny > 0.1*r.Low || r.Samples < 2*usual.Samples || r.Short {
					t.Errorf("%s: %v against the usual %v, want %v", method, r, usual, want)
				}
			}
		}
	}
}

func TestGuaranteeFollowsTheFormula(t *testing.T) {
	// Every tree of a triangle has the cut score 4/3, so only the term for the
	// range is left. Each of the two edges has a term of at most V/(4·2).
	const k, width = 20, 2 * 6.0 / 8
	r := estimate(t, graph.Cycle(3), kc.Options{Method: kc.Cut, Guarantee: true, Samples: k})
	if want := 7 * width * math.Log(4/(0.05/2)) / (3 * (k - 1)); !within(r.High-r.Kemeny, want, 1e-4) {
		t.Errorf("radius %v, want %v", r.High-r.Kemeny, want)
	}
	// 2·(V·Δ)²·ln 40/(0.01·(n − 1)²/n)² with V = 6 and Δ = 1.
	if !hasNote(r, "at least 1.5e+06 trees") {
		t.Errorf("notes: %q", r.Notes)
	}
	if err := (kc.Options{Method: kc.LEWalk, Guarantee: true}).Validate(); err == nil {
		t.Error("lewalk gives a guarantee")
	}
}
