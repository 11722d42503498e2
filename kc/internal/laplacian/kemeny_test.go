package laplacian

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/twoforest/twoforest/internal/oracle"
	"github.com/twoforest/twoforest/kc/graph"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func kemenyOf(tb testing.TB, g *graph.Graph) float64 {
	tb.Helper()
	return must(must(Analyze(tb.Context(), g, Limits{}, nil)).Kemeny(tb.Context(), nil))
}

func near(got, want, tolerance float64) bool { return math.Abs(got-want) <= tolerance*math.Abs(want) }

func TestKemenyMatchesEigenvalues(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for trial := range 150 {
		n := 1 + random.IntN(20+trial)
		g := oracle.Connected(random, n, random.IntN(1+n*(1+trial%12)), []float64{1, 100}[trial%2])
		if got, want := kemenyOf(t, g), oracle.Kemeny(g); !near(got, want, 1e-10) {
			t.Fatalf("trial %d, %d nodes: κ = %v, eigenvalues give %v", trial, n, got, want)
		}
	}
}

func TestSolversAgree(t *testing.T) {
	g := oracle.Connected(rand.New(rand.NewPCG(2, 2)), 200, 500, 10)
	b, x, y := make([]float64, 200), make([]float64, 200), make([]float64, 200)
	b[3], b[9] = 1, 2
	if must(NewSolver(t.Context(), g)).Solve(t.Context(), b, x) != nil || NewIterative(g).Solve(t.Context(), b, y) != nil {
		t.Fatal("no solution")
	}
	for u := range x {
		if !near(x[u], y[u], 1e-9) {
			t.Fatalf("node %d: %v and %v", u, x[u], y[u])
		}
	}
}
