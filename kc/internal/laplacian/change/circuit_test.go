package change

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/twoforest/twoforest/internal/oracle"
	"github.com/twoforest/twoforest/internal/testkit"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
)

func kemenyOf(tb testing.TB, g *graph.Graph) float64 {
	return testkit.Must(testkit.Must(factor.Analyze(tb.Context(), g, factor.Limits{}, nil)).Kemeny(tb.Context(), nil))
}

// randomEdit removes or reweighs an edge, or adds an edge, a loop or a node.
func randomEdit(random *rand.Rand, g *graph.Graph, span float64) graph.Edge {
	n := int32(g.Nodes())
	e := graph.Edge{U: random.Int32N(n), V: random.Int32N(min(n+1, 12)), Weight: math.Pow(span, random.Float64())}
	if neighbors := g.Neighbors(e.U); random.IntN(3) > 0 && len(neighbors) > 0 {
		e.V = neighbors[random.IntN(len(neighbors))]
		e.Weight *= float64(random.IntN(4) / 3)
	}
	return e
}

func TestACircuitFollowsAStream(t *testing.T) {
	for _, c := range []struct {
		span      float64
		iterative bool
	}{{1, false}, {1e3, false}, {1e8, false}, {1e30, false}, {1, true}, {1e3, true}} {
		random := rand.New(rand.NewPCG(3, 3))
		bridges := 0
		for trial := range 12 {
			g := oracle.Connected(random, 1+trial, trial, c.span)
			circuit := NewCircuit(g, factor.Limits{})
			before := oracle.NewPrecise(g)
			for step := range 60 {
				if c.iterative && circuit.factor() != nil {
					circuit.dear, circuit.inverse = true, nil
				}
				e := randomEdit(random, g, c.span)
				changed := testkit.Must(Edited(g, []graph.Edge{e}))
				delta, err := circuit.Delta(t.Context(), e.U, e.V, e.Weight)
				if _, sizes := changed.Components(); len(sizes) > 1 {
					if !errors.Is(err, ErrBridge) || !errors.Is(circuit.Set(t.Context(), e.U, e.V, e.Weight), ErrBridge) {
						t.Fatalf("%+v, trial %d, step %d: a bridge gives %v", c, trial, step, err)
					}
					bridges++
					continue
				}
				if err := errors.Join(err, circuit.Set(t.Context(), e.U, e.V, e.Weight)); err != nil {
					t.Fatal(err)
				}
				after := oracle.NewPrecise(changed)
				was, is := before.Kemeny(), after.Kemeny()
				if !(math.Abs(delta-(is-was)) <= 1e-9*max(is, was)) {
					t.Fatalf("%+v, trial %d, step %d: Δκ = %v, want %v", c, trial, step, delta, is-was)
				}
				if got := testkit.Must(circuit.Kemeny(t.Context())); !testkit.Near(got, is, 1e-9) {
					t.Fatalf("%+v, trial %d, step %d: κ = %v, want %v", c, trial, step, got, is)
				}
				if got, want := testkit.Must(circuit.Resistance(t.Context(), 0, e.V)), after.Resistance(0, e.V); !testkit.Near(got, want, 1e-9) {
					t.Fatalf("%+v, trial %d, step %d: R = %v, want %v", c, trial, step, got, want)
				}
				g, before = changed, after
			}
		}
		if bridges == 0 {
			t.Errorf("%+v: the streams removed no bridge", c)
		}
	}
}

func TestACircuitSeldomOrdersAfresh(t *testing.T) {
	random := rand.New(rand.NewPCG(11, 11))
	g := graph.Grid(40, 40)
	circuit, orders := NewCircuit(g, factor.Limits{}), 0
	circuit.Progress = func(phase string, fraction float64) {
		if phase == "ordering" && fraction == 0 {
			orders++
		}
	}
	testkit.Must(circuit.Kemeny(t.Context()))
	edits := make([]graph.Edge, 200)
	for i := range edits {
		edits[i] = graph.Edge{U: random.Int32N(1600), V: random.Int32N(1600), Weight: 1}
		if err := circuit.Set(t.Context(), edits[i].U, edits[i].V, 1); err != nil {
			t.Fatal(err)
		}
	}
	if got, want := testkit.Must(circuit.Kemeny(t.Context())), kemenyOf(t, testkit.Must(Edited(g, edits))); !testkit.Near(got, want, 1e-12) || orders < 2 || orders > 20 {
		t.Errorf("κ = %v after %d orders, want %v after a few", got, orders, want)
	}
}

func TestACancelledEditChangesNothing(t *testing.T) {
	circuit := NewCircuit(graph.Path(10), factor.Limits{})
	before := testkit.Must(circuit.Kemeny(t.Context()))
	for limit := 0; circuit.Set(&testkit.Polls{Context: t.Context(), Limit: limit}, 0, 9, 1) != nil; limit++ {
		if circuit.Weight(0, 9) != 0 || testkit.Must(circuit.Kemeny(t.Context())) != before {
			t.Fatalf("cancelled at poll %d, the circuit has changed", limit)
		}
	}
	if got := testkit.Must(circuit.Kemeny(t.Context())); !testkit.Near(got, 99.0/6, 1e-13) {
		t.Errorf("the cycle has κ = %v", got)
	}
}

func TestAnIllConditionedChangeNeedsNoFactorOfALargeGraph(t *testing.T) {
	g := oracle.Connected(rand.New(rand.NewPCG(12, 12)), 600, 2000, 10)
	heavy := testkit.Must(Edited(g, []graph.Edge{{U: 1, V: 2, Weight: 1e9}}))
	want := kemenyOf(t, heavy) - kemenyOf(t, g)
	noFactor := factor.Limits{Bytes: 1}
	if got := testkit.Must(NewCircuit(g, noFactor).Delta(t.Context(), 1, 2, 1e9)); !testkit.Near(got, want, 1e-6) {
		t.Errorf("adding: Δκ = %v, want %v", got, want)
	}
	if got := testkit.Must(NewCircuit(heavy, noFactor).Delta(t.Context(), 1, 2, g.Weight(1, 2))); !testkit.Near(got, -want, 1e-6) {
		t.Errorf("removing: Δκ = %v, want %v", got, -want)
	}
}
