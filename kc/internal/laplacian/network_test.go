package laplacian

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/twoforest/twoforest/internal/oracle"
	"github.com/twoforest/twoforest/kc/graph"
)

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

func TestNetworkFollowsAStream(t *testing.T) {
	for _, c := range []struct {
		span      float64
		iterative bool
	}{{1, false}, {1e3, false}, {1e8, false}, {1e30, false}, {1, true}, {1e3, true}} {
		random := rand.New(rand.NewPCG(3, 3))
		bridges := 0
		for trial := range 12 {
			g := oracle.Connected(random, 1+trial, trial, c.span)
			network := NewNetwork(g, Limits{})
			before := newPrecise(g)
			for step := range 60 {
				if c.iterative && network.factor() != nil {
					network.dear, network.inverse = true, nil
				}
				e := randomEdit(random, g, c.span)
				changed := must(Edited(g, []graph.Edge{e}))
				delta, err := network.Delta(t.Context(), e.U, e.V, e.Weight)
				if _, sizes := changed.Components(); len(sizes) > 1 {
					if !errors.Is(err, ErrBridge) || !errors.Is(network.Set(t.Context(), e.U, e.V, e.Weight), ErrBridge) {
						t.Fatalf("%+v, trial %d, step %d: a bridge gives %v", c, trial, step, err)
					}
					bridges++
					continue
				}
				if err := errors.Join(err, network.Set(t.Context(), e.U, e.V, e.Weight)); err != nil {
					t.Fatal(err)
				}
				after := newPrecise(changed)
				was, is := rounded(before.kemeny()), rounded(after.kemeny())
				if !(math.Abs(delta-(is-was)) <= 1e-9*max(is, was)) {
					t.Fatalf("%+v, trial %d, step %d: Δκ = %v, want %v", c, trial, step, delta, is-was)
				}
				if got := must(network.Kemeny(t.Context())); !near(got, is, 1e-9) {
					t.Fatalf("%+v, trial %d, step %d: κ = %v, want %v", c, trial, step, got, is)
				}
				if got, want := must(network.Resistance(t.Context(), 0, e.V)), rounded(after.resistance(0, e.V)); !near(got, want, 1e-9) {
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

func TestNetworkSeldomOrdersAfresh(t *testing.T) {
	random := rand.New(rand.NewPCG(11, 11))
	g := graph.Grid(40, 40)
	network, orders := NewNetwork(g, Limits{}), 0
	network.Progress = func(phase string, fraction float64) {
		if phase == "ordering" && fraction == 0 {
			orders++
		}
	}
	must(network.Kemeny(t.Context()))
	edits := make([]graph.Edge, 200)
	for i := range edits {
		edits[i] = graph.Edge{U: random.Int32N(1600), V: random.Int32N(1600), Weight: 1}
		if err := network.Set(t.Context(), edits[i].U, edits[i].V, 1); err != nil {
			t.Fatal(err)
		}
	}
	if got, want := must(network.Kemeny(t.Context())), kemenyOf(t, must(Edited(g, edits))); !near(got, want, 1e-12) || orders < 2 || orders > 20 {
		t.Errorf("κ = %v after %d orders, want %v after a few", got, orders, want)
	}
}

func TestACancelledEditChangesNothing(t *testing.T) {
	network := NewNetwork(graph.Path(10), Limits{})
	before := must(network.Kemeny(t.Context()))
	for limit := 0; network.Set(&polls{Context: t.Context(), limit: limit}, 0, 9, 1) != nil; limit++ {
		if network.Weight(0, 9) != 0 || must(network.Kemeny(t.Context())) != before {
			t.Fatalf("cancelled at poll %d, the network has changed", limit)
		}
	}
	if got := must(network.Kemeny(t.Context())); !near(got, 99.0/6, 1e-13) {
		t.Errorf("the cycle has κ = %v", got)
	}
}

func TestASteepChangeNeedsNoFactorOfALargeGraph(t *testing.T) {
	g := oracle.Connected(rand.New(rand.NewPCG(12, 12)), 600, 2000, 10)
	heavy := must(Edited(g, []graph.Edge{{U: 1, V: 2, Weight: 1e9}}))
	want := kemenyOf(t, heavy) - kemenyOf(t, g)
	noFactor := Limits{Bytes: 1}
	if got := must(NewNetwork(g, noFactor).Delta(t.Context(), 1, 2, 1e9)); !near(got, want, 1e-6) {
		t.Errorf("adding: Δκ = %v, want %v", got, want)
	}
	if got := must(NewNetwork(heavy, noFactor).Delta(t.Context(), 1, 2, g.Weight(1, 2))); !near(got, -want, 1e-6) {
		t.Errorf("removing: Δκ = %v, want %v", got, -want)
	}
}
