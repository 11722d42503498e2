package kc_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/internal/test/refdata"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio"
)

var kinds = []chain.Kind{chain.Steps, chain.Rates, chain.Directed}

func ofChain(tb testing.TB, c *chain.Chain, o kc.Options) kc.Result {
	tb.Helper()
	result, err := kc.EstimateChain(tb.Context(), c, o)
	if err != nil {
		tb.Fatal(err)
	}
	return result
}

func expectChain(t *testing.T, what string, c *chain.Chain, want, tolerance float64) {
	t.Helper()
	if got := ofChain(t, c, kc.Options{Method: kc.Exact}); !got.Exact || got.Kind != c.Kind() || !testkit.Near(got.Kemeny, want, tolerance) {
		t.Errorf("%s: got %+v, want %v", what, got, want)
	}
}

func fromArcs(kind chain.Kind, n int, arcs ...chain.Arc) *chain.Chain {
	return testkit.Must(testkit.Must(chain.New(kind, n, nil, nil, nil)).With(arcs...))
}

func TestChainsOfTheTextbooks(t *testing.T) {
	for want, rows := range map[float64][][]float64{
		0:         {{1}},
		2.5:       {{.7, .3}, {.1, .9}},
		40.0 / 17: {{.6, .3, .1}, {.2, .3, .5}, {.4, .1, .5}},
		32.0 / 15: {{.5, .25, .25}, {.5, 0, .5}, {.25, .25, .5}},
		3.2:       {{0, 0, 1, 0, 0}, {.5, 0, .5, 0, 0}, {0, .5, 0, .5, 0}, {0, 0, .5, 0, .5}, {0, 0, 1, 0, 0}},
	} {
		expectChain(t, "the matrix", testkit.Must(chain.FromMatrix(chain.Steps, rows)), want, 1e-13)
	}
	expectChain(t, "two rates", testkit.Must(chain.FromMatrix(chain.Rates, [][]float64{{-3, 3}, {5, -5}})), 1.0/8, 1e-13)
}

func TestAPeriodicChainHasItsClosedForm(t *testing.T) {
	const n = 5000
	var arcs []chain.Arc
	for u := range int32(n) {
		arcs = append(arcs, chain.Arc{From: u, To: (u + 1) % n, Weight: 1})
	}
	expectChain(t, "a cycle", fromArcs(chain.Steps, n, arcs...), (n-1)/2.0, 1e-11)
}

// The larger ones have fronts of several panels.
func TestChainsAgreeWithTheirEigenvalues(t *testing.T) {
	random := rand.New(rand.NewPCG(15, 1))
	for i := range 66 {
		n := 2 + random.IntN(40)
		if i >= 60 {
			n = 150 + random.IntN(150)
		}
		c := oracle.Strong(random, kinds[i%3], n, random.IntN(8*n), 2)
		expectChain(t, "a random chain", c, oracle.ChainKemeny(c), 1e-8)
	}
}

// Eigenvalues are of no use here: the weights span up to 60 powers of ten.
func TestNearlyDecomposableChainsAgreeWithFractions(t *testing.T) {
	random := rand.New(rand.NewPCG(15, 2))
	for i := range 120 {
		n := 3 + random.IntN(5)
		c := oracle.Strong(random, kinds[i%3], n, random.IntN(2*n), float64(1+i/2))
		expectChain(t, "a stiff chain", c, oracle.NewRational(c).Kemeny, 1e-9)
	}
}

// A run of successes, which a failure resets, has no eigenvalues but 1 and 0. Its law falls to 10^−1200.
func TestAStationaryLawBeyondAFloat64(t *testing.T) {
	const n = 400
	for _, flip := range []int32{0, n - 1} {
		var arcs []chain.Arc
		state := func(u int32) int32 { return max(u-flip, flip-u) }
		for u := range int32(n) {
			arcs = append(arcs, chain.Arc{From: state(u), To: state(0), Weight: 999}, chain.Arc{From: state(u), To: state(min(u+1, n-1)), Weight: 1})
		}
		c := fromArcs(chain.Steps, n, arcs...)
		expectChain(t, "the run", c, n-1, 1e-12)
		if got := ofChain(t, c, kc.Options{Method: kc.ApproxKemeny}); !testkit.Near(got.Kemeny, n-1, 0.02) {
			t.Errorf("sampled, it is %v", got)
		}
	}
}

func TestAReversibleChainTakesTheMethodsOfGraphs(t *testing.T) {
	random := rand.New(rand.NewPCG(15, 3))
	g := oracle.WithLoop(random, oracle.Connected(random, 30, 40, 1), 1)
	walk := chain.FromGraph(g)
	var arcs []chain.Arc
	for a := range walk.All() {
		arcs = append(arcs, chain.Arc{From: a.From, To: a.To, Weight: a.Weight / float64(1+a.From)})
	}
	for _, kind := range kinds {
		c := fromArcs(kind, 30, arcs...)
		want := oracle.ChainKemeny(c)
		expectChain(t, string(kind), c, want, 1e-10)
		if got := ofChain(t, c, kc.Options{Method: kc.Cut}); got.Method != kc.Cut || got.Edges != c.Arcs() || !testkit.Near(got.Kemeny, want, 0.02) {
			t.Errorf("%s: cut gives %+v, want %v", kind, got, want)
		}
	}
}

func TestWhatAChainCannotDoIsAnErrorThatSaysWhy(t *testing.T) {
	cycle := [][]float64{{0, 1, 0}, {0, 0, 1}, {1, 0, 0}}
	for want, c := range map[string]struct {
		kind chain.Kind
		rows [][]float64
		o    kc.Options
	}{
		`the state "2" is absorbing`:                   {kind: chain.Steps, rows: [][]float64{{0, 1, 1}, {1, 0, 0}, {0, 0, 1}}},
		`the closed classes {"0", "1"}, {"2", "3"}`:    {kind: chain.Rates, rows: [][]float64{{0, 1, 0, 0}, {1, 0, 0, 0}, {0, 0, 0, 1}, {0, 0, 1, 0}}},
		"no node of the directed graph can be reached": {kind: chain.Directed, rows: [][]float64{{0, 1}, {0, 0}}},
		"ttf has no directed form":                     {chain.Steps, cycle, kc.Options{Method: kc.TTF}},
		"use auto, exact or approxkemeny":              {chain.Directed, cycle, kc.Options{Method: kc.Cut}},
	} {
		if _, err := kc.EstimateChain(t.Context(), testkit.Must(chain.FromMatrix(c.kind, c.rows)), c.o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// necklace is some well-mixed clusters in a ring, with a single arc from each to the next.
func necklace(random *rand.Rand, clusters, size int, link float64) *chain.Chain {
	var arcs []chain.Arc
	for k := range clusters {
		first := int32(k * size)
		for a := range oracle.Strong(random, chain.Steps, size, 4*size, 1).All() {
			arcs = append(arcs, chain.Arc{From: first + a.From, To: first + a.To, Weight: a.Weight})
		}
		arcs = append(arcs, chain.Arc{From: first, To: int32((k+1)%clusters*size + 1), Weight: link})
	}
	return fromArcs(chain.Steps, clusters*size, arcs...)
}

func coverageChains() map[string]*chain.Chain {
	random := rand.New(rand.NewPCG(15, 4))
	return map[string]*chain.Chain{
		"a well-mixed chain":         oracle.Strong(random, chain.Steps, 150, 600, 1),
		"rates over four powers":     oracle.Strong(random, chain.Rates, 100, 300, 4),
		"two clusters, barely tied":  necklace(random, 2, 60, 1e-4),
		"three, tied by a millionth": necklace(random, 3, 25, 1e-6),
		"twelve clusters in a ring":  necklace(random, 12, 12, 0.1),
		"a cycle with few shortcuts": oracle.Strong(random, chain.Directed, 120, 12, 0),
		"a torus with a current":     oracle.Drift(6),
		"three queues":               oracle.Queues(6),
		"pages with traps":           oracle.Web(random, 150, 6),
		"two blocks":                 oracle.Blocks(random, 2, 60, 1e-4),
		"nine blocks":                oracle.Blocks(random, 9, 20, 1e-4),
		"twenty blocks":              oracle.Blocks(random, 20, 12, 1e-4),
		"fifty blocks":               oracle.Blocks(random, 50, 8, 1e-4),
	}
}

// chainCoverage returns the share of seeds whose interval holds κ.
func chainCoverage(tb testing.TB, c *chain.Chain, seeds int) float64 {
	want, held := ofChain(tb, c, kc.Options{Method: kc.Exact}).Kemeny, 0
	for seed := range uint64(seeds) {
		if got := ofChain(tb, c, kc.Options{Method: kc.ApproxKemeny, Seed: seed, Workers: 1}); got.Low <= want && want <= got.High {
			held++
		}
	}
	return float64(held) / float64(seeds)
}

func TestIntervalsForChainsHold(t *testing.T) {
	for name, c := range coverageChains() {
		if share := chainCoverage(t, c, 200); share < 0.93 {
			t.Errorf("%s: they hold %v of the time", name, share)
		}
	}
}

// A small limit on memory leaves no room for a factor, so each question is answered by iteration.
func TestIteratedAnswersAgreeWithAFactor(t *testing.T) {
	random := rand.New(rand.NewPCG(24, 1))
	for name, c := range map[string]*chain.Chain{
		"drift": oracle.Drift(11), "queues": oracle.Queues(12), "web": oracle.Web(random, 800, 20), "blocks": oracle.Blocks(random, 12, 100, 1e-7),
	} {
		study, exact, iterated := kc.NewStudy(kc.Walk{Chain: c}), kc.Options{Method: kc.Exact}, kc.Options{Memory: 1}
		to := c.Name(int32(c.States() - 1))
		want, got := testkit.Must(study.Passage(t.Context(), []string{"3"}, []string{to}, exact)), testkit.Must(study.Passage(t.Context(), []string{"3"}, []string{to}, iterated))
		if !testkit.Near(got.Time, want.Time, 1e-7) {
			t.Errorf("%s: the passage takes %v, want %v", name, got.Time, want.Time)
		}
		edit := kc.Edit{U: "3", V: to, Weight: 0.5, Action: kc.Add}
		known, change := testkit.Must(study.WhatIf(t.Context(), []kc.Edit{edit}, exact)), testkit.Must(study.WhatIf(t.Context(), []kc.Edit{edit}, iterated))
		if change.Known || !testkit.Near(change.Delta, known.Delta, 1e-6) {
			t.Errorf("%s: the change is %+v, want %v", name, change, known.Delta)
		}
	}
	for name, g := range map[string]*graph.Graph{"wide": oracle.Wide(random, 600), "cloud": oracle.Cloud(random, 600)} {
		study := kc.NewStudy(kc.Walk{Graph: g})
		want := testkit.Must(study.Passage(t.Context(), []string{g.Name(1)}, []string{g.Name(2)}, kc.Options{Method: kc.Exact}))
		if got := testkit.Must(study.Passage(t.Context(), []string{g.Name(1)}, []string{g.Name(2)}, kc.Options{Memory: 1})); !testkit.Near(got.Time, want.Time, 1e-8) {
			t.Errorf("%s: the passage takes %v, want %v", name, got.Time, want.Time)
		}
	}
}

// With no room for a factor, an answer that rounding would spoil is refused.
func TestAnIterationIsRightOrRefuses(t *testing.T) {
	random := rand.New(rand.NewPCG(24, 7))
	walks := map[string]kc.Walk{}
	for _, leak := range []float64{1e-5, 1e-10, 1e-13, 1e-18, 1e-26, 1e-40} {
		walks[fmt.Sprint("a chain with a leak of ", leak)] = kc.Walk{Chain: oracle.Blocks(random, 3, 60, leak)}
		walks[fmt.Sprint("a graph with a leak of ", leak)] = kc.Walk{Graph: joined(t, oracle.Connected(random, 90, 300, 1), 2, leak)}
	}
	queue := slices.Collect(oracle.Blocks(random, 1, 30, 1).All())
	for u := int32(29); u < 329; u++ { // Its law falls to 10⁻⁹⁰.
		queue = append(queue, chain.Arc{From: u, To: u + 1, Weight: 1}, chain.Arc{From: u + 1, To: u, Weight: 2})
	}
	walks["a long queue"] = kc.Walk{Chain: fromArcs(chain.Steps, 330, queue...)}
	for name, walk := range walks {
		study := kc.NewStudy(walk)
		for question, ask := range map[string]func(kc.Options) (float64, error){
			"a near passage": func(o kc.Options) (float64, error) {
				p, err := study.Passage(t.Context(), []string{"1"}, []string{"0"}, o)
				return p.Time, err
			},
			"a far one": func(o kc.Options) (float64, error) {
				p, err := study.Passage(t.Context(), []string{"150"}, []string{"140"}, o)
				return p.Time, err
			},
			"κ": func(o kc.Options) (float64, error) {
				r, err := study.Estimate(t.Context(), o)
				return r.Kemeny, err
			},
			"κ of the nodes": func(o kc.Options) (float64, error) {
				s, err := study.Hitting(t.Context(), o)
				return s.Kemeny, err
			},
		} {
			want, tolerance := testkit.Must(ask(kc.Options{Method: kc.Exact})), map[bool]float64{true: 0.1, false: 1e-5}[strings.HasPrefix(question, "κ")]
			mild := strings.HasSuffix(name, "1e-05") && (walk.Chain != nil || question != "κ of the nodes") // That one needs some memory.
			if got, err := ask(kc.Options{Memory: 1}); (err == nil || mild) && !testkit.Near(got, want, tolerance) {
				t.Errorf("%s, %s: got %v (%v), want %v", name, question, got, err, want)
			}
		}
		if c := walk.Chain; c != nil {
			edited := testkit.Must(c.With(chain.Arc{From: 3, To: 20, Weight: 5}))
			want := ofChain(t, edited, kc.Options{Method: kc.Exact}).Kemeny - ofChain(t, c, kc.Options{Method: kc.Exact}).Kemeny
			if got, err := study.WhatIf(t.Context(), []kc.Edit{{U: "3", V: "20", Weight: 5}}, kc.Options{Memory: 1}); err == nil && !testkit.Near(got.Delta, want, 1e-4) {
				t.Errorf("%s: the change is %v, want %v", name, got.Delta, want)
			}
		}
	}
}

func TestAutoTakesTheFactorWhereSolvesStall(t *testing.T) {
	checkChoice(t, estimate(t, joined(t, expander(), 2, 1e-30), kc.Options{}), kc.Exact, "very long to cross")
}

// Each walk has thousands of intervals, though those of one seed err together.
func TestSampledHittingTimesHoldWhereWalksAreSlow(t *testing.T) {
	random := rand.New(rand.NewPCG(24, 2))
	walks := map[string]kc.Walk{
		"queues": {Chain: oracle.Queues(6)}, "web": {Chain: oracle.Web(random, 150, 6)}, "blocks": {Chain: oracle.Blocks(random, 12, 25, 1e-4)},
		"wide": {Graph: oracle.Wide(random, 300)}, "cloud": {Graph: oracle.Cloud(random, 300)},
	}
	for name, walk := range walks {
		if share := hittingCoverage(t, walk, 20); share < 0.93 {
			t.Errorf("%s: %.1f%% hold", name, 100*share)
		}
	}
}

func hittingCoverage(t *testing.T, walk kc.Walk, seeds uint64) (share float64) {
	study := kc.NewStudy(walk)
	want := testkit.Must(study.Hitting(t.Context(), kc.Options{Method: kc.Exact}))
	for seed := range seeds {
		got := testkit.Must(study.Hitting(t.Context(), kc.Options{Samples: 256, Seed: seed}))
		for u, time := range want.Values {
			if got.Low[u] <= time && time <= got.High[u] {
				share += 1 / float64(seeds) / float64(want.Order)
			}
		}
	}
	t.Logf("%.1f%% hold", 100*share)
	return share
}

func TestInputsThatStrainTheSolvers(t *testing.T) {
	read := func(name string, o graphio.Options) kc.Walk {
		text := testkit.Must(os.ReadFile(refdata.Path(t, "inputs/strain/"+name)))
		walk, _, err := graphio.ReadWalk(t.Context(), bytes.NewReader(text), name, o)
		return kc.Walk(testkit.Must(walk, err))
	}
	blocks := read("blocks12.txt", graphio.Options{Directed: true})
	if got := ofChain(t, blocks.Chain, kc.Options{Method: kc.ApproxKemeny, Confidence: sure}); !holds(got, 5210673.98, 0) {
		t.Errorf("twelve blocks give %v", got)
	}
	for _, walk := range []kc.Walk{blocks, read("lognormal600.txt", graphio.Options{})} {
		if share := hittingCoverage(t, walk, 10); share < 0.93 {
			t.Errorf("%.1f%% of the hitting times' intervals hold", 100*share)
		}
	}
}

func TestAChainThatIsStoppedKeepsItsPilot(t *testing.T) {
	c := oracle.Blocks(rand.New(rand.NewPCG(24, 3)), 12, 100, 1e-4)
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	got, err := kc.EstimateChain(ctx, c, kc.Options{Method: kc.ApproxKemeny, Confidence: sure, Progress: func(p kc.Progress) {
		if p.Phase == "sampling" {
			stop()
		}
	}})
	if err != nil || !got.Short || got.Samples == 0 || !holds(got, ofChain(t, c, kc.Options{Method: kc.Exact}).Kemeny, 0) {
		t.Errorf("got %+v and %v", got, err)
	}
}

func TestASeedGivesOneAnswerForAChainAndAStopGivesWhatThereIs(t *testing.T) {
	c := necklace(rand.New(rand.NewPCG(15, 5)), 3, 200, 0.01)
	o := kc.Options{Method: kc.ApproxKemeny, Seed: 7, Samples: 101, Workers: 1}
	want := ofChain(t, c, o)
	o.Workers = 3
	local := ofChain(t, c, o)
	o.Remote = func(context.Context) (kc.Remote, error) { return kc.Serve(), nil }
	for _, got := range []kc.Result{local, ofChain(t, c, o)} {
		if got.Kemeny != want.Kemeny || got.High != want.High || got.Samples != 101 {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
	ctx, stop := context.WithCancel(t.Context())
	o.Samples, o.Progress = math.MaxInt32, func(p kc.Progress) {
		if p.Result.Samples > 30 {
			stop()
		}
	}
	if got, err := kc.EstimateChain(ctx, c, o); err != nil || !got.Short || !testkit.Near(got.Kemeny, want.Kemeny, 0.1) {
		t.Errorf("stopped, it gives %+v and %v", got, err)
	}
	if _, err := kc.EstimateChain(ctx, c, o); !errors.Is(err, context.Canceled) {
		t.Errorf("stopped before it began, it gives %v", err)
	}
	stop()
}

func directedGraph(tb testing.TB, name string) *chain.Chain {
	tb.Helper()
	file := testkit.Must(os.Open(refdata.Path(tb, "data/directed/"+name+".txt.gz")))
	defer func() { _ = file.Close() }()
	walk, _, err := graphio.ReadWalk(tb.Context(), file, file.Name(), graphio.Options{Directed: true})
	if err != nil {
		tb.Fatal(err)
	}
	return walk.Chain
}

func TestDirectedReferenceGraphs(t *testing.T) {
	for _, row := range refdata.Table(t, "data/directed/expected.tsv") {
		t.Run(row["graph"], func(t *testing.T) {
			c, want := directedGraph(t, row["graph"]), row.Number(t, "kemeny")
			got := ofChain(t, c, kc.Options{})
			if got.Nodes != int(row.Number(t, "nodes")) || got.Edges != int(row.Number(t, "arcs")) || !testkit.Near(got.Kemeny, want, 0.01) {
				t.Errorf("the default gives %+v, want %v", got, row)
			}
			if got.Exact || row["graph"] == "cit-hepph" && os.Getenv("TWOFOREST_SLOW") != "" {
				expectChain(t, "exact", c, want, 1e-8)
			}
		})
	}
}
