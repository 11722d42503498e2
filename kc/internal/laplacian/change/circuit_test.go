package change

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/laplacian/iterative"
	"github.com/twoforest/twoforest/kc/internal/network"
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

// edited rebuilds g with an edge's weight set, and with its node if that is new.
func edited(g *graph.Graph, e graph.Edge) *graph.Graph {
	edges := slices.DeleteFunc(slices.Collect(g.All()), func(o graph.Edge) bool { return o.U == min(e.U, e.V) && o.V == max(e.U, e.V) })
	return testkit.Must(graph.New(max(g.Nodes(), int(max(e.U, e.V))+1), append(edges, e)))
}

func circuitOn(g *graph.Graph) *Circuit { return NewCircuit(network.NewComponents(g), 0) }

func (c *Circuit) change(e graph.Edge) network.Change {
	c.net.Resize(max(c.net.Nodes(), int(max(e.U, e.V))+1))
	return network.Change{U: e.U, V: e.V, Before: c.net.Weight(e.U, e.V), After: e.Weight}
}

func (c *Circuit) set(e graph.Edge) { c.Note(c.net.Perform(c.change(e), c.anchor)) }

// Some edits are previewed and some not, and some questions come only after several.
func TestACircuitFollowsAStream(t *testing.T) {
	for _, c := range []struct {
		span      float64
		iterative bool
	}{{1, false}, {1e3, false}, {1e8, false}, {1e30, false}, {1, true}, {1e3, true}} {
		random, kinds := rand.New(rand.NewPCG(3, 3)), map[network.Kind]int{}
		for trial := range 12 {
			g := oracle.Connected(random, 1+trial, trial, c.span)
			circuit, was := circuitOn(g), oracle.NewPrecise(g).Kemeny()
			for step := range 60 {
				if c.iterative && len(circuit.pending) == 0 && circuit.model != nil && circuit.model.factor() != nil {
					nodes := circuit.net.Members(circuit.anchor)
					component := testkit.Must(circuit.net.Graph(nodes))
					circuit.model = newModel(component, nodes, iterative.New(component), 1e9)
				}
				e := randomEdit(random, g, c.span)
				if circuit.change(e).Delta() == 0 {
					continue
				}
				g = edited(g, e)
				largest, nodes := g.Largest()
				after := oracle.NewPrecise(largest)
				is := after.Kemeny()
				check := func(what string, got, want, scale float64) {
					if !(math.Abs(got-want) <= 1e-9*scale) {
						t.Fatalf("%+v, trial %d, step %d: %s = %v, want %v", c, trial, step, what, got, want)
					}
				}
				if random.IntN(3) > 0 {
					event, delta, err := circuit.Foresee(t.Context(), circuit.change(e))
					if kinds[event.Kind]++; err != nil {
						t.Fatal(err)
					}
					check("Δκ", delta, is-was, max(is, was))
				}
				if circuit.set(e); random.IntN(3) > 0 {
					check("κ", testkit.Must(circuit.Kemeny(t.Context())), is, is)
					last := int32(len(nodes) - 1)
					want := after.Resistance(0, last)
					check("R", testkit.Must(circuit.Resistance(t.Context(), nodes[0], nodes[last])), want, want)
				}
				was = is
			}
		}
		if len(kinds) < 5 {
			t.Errorf("%+v: the streams had only the events %v", c, kinds)
		}
	}
}

func countOrders(circuit *Circuit) *int {
	orders := new(int)
	circuit.Progress = func(phase string, fraction float64) {
		if phase == "ordering" && fraction == 0 {
			*orders++
		}
	}
	return orders
}

// A third of the edits hang a leaf on, and a third cut one off.
func TestACircuitSeldomOrdersAfresh(t *testing.T) {
	random, g := rand.New(rand.NewPCG(11, 11)), graph.Grid(40, 40)
	circuit := circuitOn(g)
	orders := countOrders(circuit)
	for range 70 {
		u, v := random.Int32N(800), 800+random.Int32N(800)
		for _, e := range []graph.Edge{{U: u, V: v, Weight: 2}, {U: u, V: 1600, Weight: 1}, {U: u, V: 1600}} {
			testkit.Must(circuit.Kemeny(t.Context()))
			testkit.Must(circuit.Ready(t.Context()))
			circuit.set(e)
			g = edited(g, e)
		}
	}
	g, _ = g.Largest()
	if got, want := testkit.Must(circuit.Kemeny(t.Context())), kemenyOf(t, g); !testkit.Near(got, want, 1e-12) || *orders < 2 || *orders > 20 {
		t.Errorf("κ = %v after %d orders, want %v after a few", got, *orders, want)
	}
}

func TestACancelledQuestionChangesNoAnswer(t *testing.T) {
	for limit := 0; ; limit++ {
		circuit := circuitOn(graph.Path(10))
		testkit.Must(circuit.Kemeny(t.Context()))
		circuit.set(graph.Edge{U: 0, V: 9, Weight: 1})
		_, err := circuit.Kemeny(&testkit.Polls{Context: t.Context(), Limit: limit})
		if got := testkit.Must(circuit.Kemeny(t.Context())); !testkit.Near(got, 99.0/6, 1e-13) || err == nil && limit == 0 {
			t.Fatalf("cancelled at poll %d (%v), the cycle has κ = %v", limit, err, got)
		}
		if err == nil {
			return
		}
	}
}

func TestAnIllConditionedChangeNeedsNoFactorOfALargeGraph(t *testing.T) {
	g := oracle.Connected(rand.New(rand.NewPCG(12, 12)), 600, 2000, 10)
	heavy := edited(g, graph.Edge{U: 1, V: 2, Weight: 1e9})
	want := kemenyOf(t, heavy) - kemenyOf(t, g)
	for _, c := range []struct {
		from         *graph.Graph
		weight, want float64
	}{{g, 1e9, want}, {heavy, g.Weight(1, 2), -want}} {
		circuit := circuitOn(c.from)
		circuit.Limits.Bytes = 1
		if _, got, err := circuit.Foresee(t.Context(), circuit.change(graph.Edge{U: 1, V: 2, Weight: c.weight})); err != nil || !testkit.Near(got, c.want, 1e-6) {
			t.Errorf("Δκ = %v (%v), want %v", got, err, c.want)
		}
	}
}
