package kc_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/chain"
)

// observe counts the steps of one run of a chain, at a lag.
func observe(rng *rand.Rand, p [][]float64, steps, lag int) [][]float64 {
	counts, states := make([][]float64, len(p)), []int{0}
	for u := range counts {
		counts[u] = make([]float64, len(p))
	}
	for i := range steps + lag - 1 {
		row, v := p[states[i]], 0
		for x := rng.Float64(); v < len(row)-1 && x >= row[v]; v++ {
			x -= row[v]
		}
		if states = append(states, v); len(states) > lag {
			counts[states[i+1-lag]][v]++
		}
	}
	return counts
}

func fromCounts(t *testing.T, counts [][]float64, lag int) (kc.Result, error) {
	t.Helper()
	return kc.EstimateChain(t.Context(), testkit.Must(chain.FromMatrix(chain.Steps, counts)), kc.Options{Lag: lag, Workers: 1})
}

func TestTheDatasIntervalHoldsTheChainThatMadeThem(t *testing.T) {
	wells := [][]float64{{.7, .29, 0, .01}, {.3, .7, 0, 0}, {0, .02, .58, .4}, {0, 0, .5, .5}}
	for name, c := range map[string]struct {
		p          [][]float64
		steps, lag int
		kemeny     float64 // the sum of 1/(1 − λ^lag)
	}{
		"two states": {[][]float64{{.9, .1}, {.2, .8}}, 300, 1, 1 / .3},
		"at a lag":   {[][]float64{{.9, .1}, {.2, .8}}, 1500, 3, 1 / (1 - .343)},
		"a ring":     {[][]float64{{.5, .5, 0}, {0, .5, .5}, {.5, 0, .5}}, 150, 1, 2},
		"two wells":  {wells, 7000, 1, testkit.Must(fromCounts(t, wells, 0)).Kemeny},
	} {
		const runs = 500
		rng, held := rand.New(rand.NewPCG(1, 2)), 0
		for range runs {
			if r := testkit.Must(fromCounts(t, observe(rng, c.p, c.steps, c.lag), c.lag)); r.DataLow <= c.kemeny && c.kemeny <= r.DataHigh {
				held++
			}
		}
		t.Logf("%s: it held %d times of %d", name, held, runs)
		if held < runs*92/100 || c.lag == 1 && held > runs*99/100 {
			t.Errorf("%s: it held %d times of %d", name, held, runs)
		}
	}
}

func TestTheDatasNotes(t *testing.T) {
	for _, c := range []struct {
		counts     [][]float64
		lag        int
		has, lacks string
	}{
		{[][]float64{{500, 3}, {4, 500}}, 1, "may be too narrow", "units"},
		{[][]float64{{0, 2}, {2, 0}}, 1, "others may be missing", "More data"},
		{[][]float64{{5000, 500}, {50, 50}}, 1, `most from the state "1", which gives 99%`, "narrow"},
		{[][]float64{{500, 400, 1}, {300, 500, 300}, {400, 300, 500}}, 1, "More data", "narrow"},
		{[][]float64{{900, 100}, {100, 900}}, 4, "In the file's steps it is 20.", "narrow"},
	} {
		if notes := strings.Join(testkit.Must(fromCounts(t, c.counts, c.lag)).Notes, " "); !strings.Contains(notes, c.has) || strings.Contains(notes, c.lacks) {
			t.Errorf("%v: %s", c.counts, notes)
		}
	}
}
