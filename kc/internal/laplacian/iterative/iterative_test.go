package iterative

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/task"
)

func potentials(ctx context.Context, s laplacian.Solver, n int, from, to int32) ([]float64, error) {
	x := make([]float64, n)
	x[from]++
	x[to]--
	return x, s.Solve(ctx, x, x)
}

func TestSolversMatchHighPrecision(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 9))
	for trial := range 60 {
		n := 1 + trial/2
		g := oracle.WithLoop(random, oracle.Connected(random, n, 2*trial, []float64{1, 1e3, 1e12}[trial%3]), 10)
		p, root, u := oracle.NewPrecise(g), laplacian.Root(g), random.Int32N(int32(n))
		exact := testkit.Must(testkit.Must(factor.Analyze(t.Context(), g, factor.Limits{}, nil)).Factor(t.Context(), nil))
		for i, solver := range []laplacian.Solver{exact, New(g)} {
			x := testkit.Must(potentials(t.Context(), solver, n, u, root))
			for v := range int32(n) {
				if want := p.Potential(u, root, v); !(math.Abs(x[v]-want) <= 1e-9*x[u]+1e-290) {
					t.Fatalf("trial %d, solver %d: G(%d,%d) = %v, want %v", trial, i, u, v, x[v], want)
				}
			}
		}
	}
}

// Without a good preconditioner, a long light chain takes a round for each link.
func TestIterativeCrossesALongChain(t *testing.T) {
	const core, chain = 3000, 20_000
	edges := slices.Collect(oracle.Connected(rand.New(rand.NewPCG(10, 10)), core, 5*core, 1e4).All())
	for u := int32(core); u < core+chain; u++ {
		edges = append(edges, graph.Edge{U: u - 1, V: u, Weight: 1e-3})
	}
	x := testkit.Must(potentials(t.Context(), New(testkit.Must(graph.New(core+chain, edges))), core+chain, core+chain-1, 0))
	if drop := x[core+chain-1] - x[core-1]; !testkit.Near(drop, chain/1e-3, 1e-10) {
		t.Errorf("the chain's resistance is %v, want %v", drop, chain/1e-3)
	}
}

func TestTwoComponentsAreRefused(t *testing.T) {
	apart := testkit.Must(graph.New(4, []graph.Edge{{U: 0, V: 1, Weight: 1}, {U: 2, V: 3, Weight: 1}}))
	if _, err := potentials(t.Context(), New(apart), 4, 0, 2); !errors.Is(err, laplacian.ErrDisconnected) {
		t.Errorf("two components give %v", err)
	}
}

func TestCurrentsBalanceOnAnExpander(t *testing.T) {
	g, _ := graph.ErdosRenyi(10_000, 8e-4, 1).Largest()
	solver := New(g)
	if _, err := potentials(&testkit.Polls{Context: t.Context()}, solver, g.Nodes(), 1, 2); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled, got %v", err)
	}
	x := testkit.Must(potentials(t.Context(), solver, g.Nodes(), 1, 2))
	for u := range int32(g.Nodes()) {
		current := map[int32]float64{1: 1, 2: -1}[u]
		for _, v := range g.Neighbors(u) {
			current -= x[u] - x[v]
		}
		if !(math.Abs(current) < 1e-11) {
			t.Fatalf("a current of %v is left at node %d", current, u)
		}
	}
}

func TestBlockSolverInvertsTheLaplacian(t *testing.T) {
	source := rand.New(rand.NewPCG(9, 9))
	g, m := oracle.Connected(source, 3000, 4000, 100), task.NewMonitor(t.Context(), nil)
	want, x := make(kernel.Block, g.Nodes()), make(kernel.Block, g.Nodes())
	for u := range want {
		for lane := range kernel.Lanes - 1 { // The last lane has nothing to solve.
			want[u][lane] = source.NormFloat64()
		}
	}
	for e := range g.All() {
		for lane := range kernel.Lanes {
			flow := e.Weight * (want[e.U][lane] - want[e.V][lane])
			x[e.U][lane], x[e.V][lane] = x[e.U][lane]+flow, x[e.V][lane]-flow
		}
	}
	if err := testkit.Must(NewBlockSolver(m, 2, g)).Solve(m, x, 1e-10, 60); err != nil {
		t.Fatal(err)
	}
	for u := range x {
		for lane := range kernel.Lanes {
			if got, want := x[u][lane]-x[0][lane], want[u][lane]-want[0][lane]; !(math.Abs(got-want) < 1e-6) {
				t.Fatalf("node %d, lane %d: the potential is %v, want %v", u, lane, got, want)
			}
		}
	}
}
