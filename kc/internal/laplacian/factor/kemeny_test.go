package factor

import (
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/internal/test/refdata"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc/graph"
)

func kemenyOf(tb testing.TB, g *graph.Graph) float64 {
	tb.Helper()
	return testkit.Must(testkit.Must(Analyze(tb.Context(), g, Limits{}, nil)).Kemeny(tb.Context(), nil))
}

func TestKemenyMatchesEigenvalues(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for trial := range 150 {
		n := 1 + random.IntN(20+trial)
		g := oracle.Connected(random, n, random.IntN(1+n*(1+trial%12)), []float64{1, 100}[trial%2])
		if trial%3 == 0 {
			g = oracle.WithLoop(random, g, 100)
		}
		if got, want := kemenyOf(t, g), oracle.Kemeny(g); !testkit.Near(got, want, 1e-10) {
			t.Fatalf("trial %d, %d nodes: κ = %v, eigenvalues give %v", trial, n, got, want)
		}
	}
}

func TestKemenyWithWeightsFarApart(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for _, span := range []float64{1e6, 1e16, 1e40, 1e120} {
		for trial := range 30 {
			g := oracle.WithLoop(random, oracle.Connected(random, 2+trial, trial*(trial%6), span), span)
			if got, want := kemenyOf(t, g), oracle.NewPrecise(g).Kemeny(); !testkit.Near(got, want, 1e-13) {
				t.Fatalf("span %g, trial %d: κ = %v, want %v", span, trial, got, want)
			}
		}
	}
}

func scaled(g *graph.Graph, factor float64) *graph.Graph {
	edges := slices.Collect(g.All())
	for i := range edges {
		edges[i].Weight *= factor
	}
	return testkit.Must(graph.New(g.Nodes(), edges))
}

func TestKemenyMatchesClosedForms(t *testing.T) {
	const million = 1_000_000
	for name, c := range map[string]struct {
		graph *graph.Graph
		want  float64
	}{
		"path":        {graph.Path(million), (2*million*million - 4*million + 3) / 6.0},
		"heavy path":  {scaled(graph.Path(1000), 1e250), (2*1000*1000 - 4*1000 + 3) / 6.0},
		"light cycle": {scaled(graph.Cycle(100_000), 1e-250), (1e10 - 1) / 6},
		"star":        {graph.Star(200_000), 200_000 - 1.5},
		"complete":    {graph.Complete(333), 332.0 * 332 / 333},
		"loop": {testkit.Must(graph.New(3, []graph.Edge{
			{U: 0, V: 1, Weight: 2}, {U: 0, V: 2, Weight: 3}, {U: 1, V: 2, Weight: 4}, {U: 0, V: 0, Weight: 1},
		})), 357.0 / 247},
	} {
		if got := kemenyOf(t, c.graph); !testkit.Near(got, c.want, 1e-10) {
			t.Errorf("%s: κ = %v, want %v", name, got, c.want)
		}
	}
}

func TestReferenceGraphs(t *testing.T) {
	for _, row := range refdata.Table(t, "data/expected.tsv") {
		t.Run(row["graph"], func(t *testing.T) {
			plan := testkit.Must(Analyze(t.Context(), refdata.Graph(t, row["graph"]), Limits{}, nil))
			if most := 1.15 * row.Number(t, "factor_entries"); float64(plan.Entries()) > most {
				t.Errorf("%d entries, want at most %.0f", plan.Entries(), most)
			}
			if plan.Work() > slowWork && os.Getenv("TWOFOREST_SLOW") == "" {
				t.Skip("its value takes half a minute: BenchmarkTargetReferenceGraphs checks it, or set TWOFOREST_SLOW")
			}
			if got, want := testkit.Must(plan.Kemeny(t.Context(), nil)), row.Number(t, "kemeny"); !testkit.Near(got, want, 1e-8) {
				t.Errorf("κ = %v, want %v", got, want)
			}
		})
	}
}

// slowWork is the Σ c² above which a reference graph is left to the benchmark.
const slowWork = 3e10

func TestResultsDoNotDependOnTheWorkers(t *testing.T) {
	g := oracle.Connected(rand.New(rand.NewPCG(6, 6)), 900, 6000, 50)
	responses := func(workers int) *Responses {
		return testkit.Must(testkit.Must(Analyze(t.Context(), g, Limits{Workers: workers}, nil)).Responses(t.Context(), nil))
	}
	alone := responses(1)
	for _, workers := range []int{2, 7} {
		if shared := responses(workers); !slices.Equal(shared.dResistances, alone.dResistances) || shared.Kemeny != alone.Kemeny {
			t.Errorf("%d workers give other bits than one", workers)
		}
	}
}

func TestFactorSurvivesItsKemeny(t *testing.T) {
	g := graph.Grid(20, 30)
	factor := testkit.Must(testkit.Must(Analyze(t.Context(), g, Limits{}, nil)).Factor(t.Context(), nil))
	for range 2 {
		if got, want := testkit.Must(factor.Kemeny(t.Context(), nil)), kemenyOf(t, g); got != want {
			t.Errorf("κ = %v, want %v", got, want)
		}
	}
}
