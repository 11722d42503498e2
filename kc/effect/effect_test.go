package effect_test

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/internal/test/refdata"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc/effect"
	"github.com/twoforest/twoforest/kc/graph"
)

// scattered returns a small weighted graph, often in pieces and with loops.
func scattered(random *rand.Rand) *graph.Graph {
	n := 2 + random.Int32N(9)
	edges := make([]graph.Edge, random.Int32N(2*n))
	for i := range edges {
		edges[i] = graph.Edge{U: random.Int32N(n), V: random.Int32N(n), Weight: 1 + 9*random.Float64()}
	}
	return testkit.Must(graph.New(int(n), edges))
}

// largestWith returns the largest component once the pair has the given weight.
func largestWith(g *graph.Graph, u, v int32, weight float64) *graph.Graph {
	edges := slices.DeleteFunc(slices.Collect(g.All()), func(e graph.Edge) bool { return e.U == min(u, v) && e.V == max(u, v) })
	largest, _ := testkit.Must(graph.New(max(g.Nodes(), int(max(u, v))+1), append(edges, graph.Edge{U: u, V: v, Weight: weight}))).Largest()
	return largest
}

func TestWhatIfMatchesEigenvalues(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	seen := map[string]int{"new node": 0, "joined already": 0, "is a bridge": 0, "joins another": 0, "lies outside": 0, "becomes the largest": 0}
	for trial := range 80 {
		g := scattered(random)
		largest, _ := g.Largest()
		before, whatIf := oracle.Kemeny(largest), testkit.Must(effect.NewWhatIf(g, effect.Options{}))
		check := func(c effect.Change, u, v int32, weight float64) {
			changed := largestWith(g, u, v, weight)
			after := oracle.Kemeny(changed)
			if !c.Known || !(math.Abs(c.Delta-(after-before))+math.Abs(c.Before-before)+math.Abs(c.After-after) < 1e-9) ||
				c.Nodes != largest.Nodes() || c.NodesAfter != changed.Nodes() {
				t.Fatalf("trial %d, %d–%d to %v: %+v, want %v → %v", trial, u, v, weight, c, before, after)
			}
			for phrase := range seen {
				seen[phrase] += strings.Count(strings.Join(c.Notes, " "), phrase)
			}
		}
		for u := range int32(g.Nodes()) + 1 {
			for v := range min(u+1, int32(g.Nodes())) {
				a, b, old := strconv.Itoa(int(u)), strconv.Itoa(int(v)), 0.0
				if int(u) < g.Nodes() {
					old = g.Weight(u, v)
				}
				check(testkit.Must(whatIf.Add(t.Context(), a, b, 2)), u, v, old+2)
				if old > 0 {
					check(testkit.Must(whatIf.Remove(t.Context(), a, b)), u, v, 0)
				}
			}
		}
	}
	for phrase, count := range seen {
		if count == 0 {
			t.Errorf("no note said %q", phrase)
		}
	}
}

func TestWhatIfKeepsTheDigitsOfASmallResult(t *testing.T) {
	g := testkit.Must(graph.New(4, []graph.Edge{{U: 0, V: 1, Weight: 1}, {U: 1, V: 2, Weight: 1e-15}, {U: 2, V: 3, Weight: 1}}))
	c := testkit.Must(testkit.Must(effect.NewWhatIf(g, effect.Options{})).Add(t.Context(), "0", "3", 1))
	if want := 19.0 / 6; math.Abs(c.After-want) > 1e-12 || c.Before < 1e14 {
		t.Errorf("%+v, want %v after", c, want)
	}
}

func TestWhatIfRefuses(t *testing.T) {
	whatIf := testkit.Must(effect.NewWhatIf(graph.Path(3), effect.Options{}))
	failure := func(_ effect.Change, err error) error { return err }
	for want, err := range map[string]error{
		"at most one may be new": failure(whatIf.Add(t.Context(), "x", "y", 1)),
		"weight is -1":           failure(whatIf.Add(t.Context(), "0", "2", -1)),
		"weight is NaN":          failure(whatIf.Add(t.Context(), "0", "2", math.NaN())),
		"out of range":           failure(whatIf.Add(t.Context(), "0", "2", math.MaxFloat64)),
		`"x" is not a node`:      failure(whatIf.Remove(t.Context(), "0", "x")),
		"there is no edge":       failure(whatIf.Remove(t.Context(), "0", "2")),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := effect.NewWhatIf(new(graph.Graph), effect.Options{}); err == nil {
		t.Error("a graph with no nodes was taken")
	}
}

// With no memory for a factor, the answer comes from conjugate gradients.
func TestWhatIfWithoutAFactor(t *testing.T) {
	g := refdata.Graph(t, "hepth")
	ranking := testkit.Must(effect.Edges(t.Context(), g, effect.Options{}))
	whatIf := testkit.Must(effect.NewWhatIf(g, effect.Options{Memory: 1 << 20}))
	for _, e := range []effect.Edge{ranking.Edges[0], ranking.Edges[len(ranking.Edges)/2]} {
		c := testkit.Must(whatIf.Remove(t.Context(), g.Name(e.U), g.Name(e.V)))
		if c.Known || math.Abs(c.Delta-e.Delta) > 1e-8*math.Abs(e.Delta) {
			t.Errorf("%+v, want %v alone", c, e.Delta)
		}
	}
}

func TestEdgesMatchEigenvalues(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	lowering := 0
	for trial := range 200 {
		g := scattered(random)
		largest, nodes := g.Largest()
		r := testkit.Must(effect.Edges(t.Context(), g, effect.Options{}))
		if len(r.Edges)+len(r.Bridges) != largest.Edges() || r.Nodes != len(nodes) || (len(r.Notes) > 0) != (largest != g) {
			t.Fatalf("trial %d: %+v", trial, r)
		}
		rest := func(u, v int32) *graph.Graph {
			return largestWith(largest, int32(slices.Index(nodes, u)), int32(slices.Index(nodes, v)), 0)
		}
		for i, e := range r.Edges {
			changed := rest(e.U, e.V)
			if want := oracle.Kemeny(changed) - oracle.Kemeny(largest); changed.Nodes() != r.Nodes || !(math.Abs(e.Delta-want) < 1e-9) {
				t.Fatalf("trial %d: %+v, want %v", trial, e, want)
			}
			if i > 0 && math.Abs(e.Delta) > math.Abs(r.Edges[i-1].Delta)*(1+1e-9) {
				t.Fatalf("trial %d: out of order: %+v", trial, r.Edges)
			}
			if e.Delta < 0 && e.U != e.V {
				lowering++
			}
		}
		for i, b := range r.Bridges {
			if want := r.Nodes - rest(b.U, b.V).Nodes(); b.CutOff != want || i > 0 && b.CutOff > r.Bridges[i-1].CutOff {
				t.Fatalf("trial %d: %+v, want %d cut off", trial, b, want)
			}
		}
	}
	if lowering == 0 {
		t.Error("no removal lowered κ")
	}
}

func TestEdgesRefinesANearBridge(t *testing.T) {
	g := testkit.Must(graph.New(3, []graph.Edge{{U: 0, V: 1, Weight: 1e15}, {U: 1, V: 2, Weight: 3}, {U: 0, V: 2, Weight: 4}}))
	r := testkit.Must(effect.Edges(t.Context(), g, effect.Options{}))
	for _, e := range r.Edges {
		// Any weighted path of three nodes has κ = 3/2.
		if !(math.Abs(r.Kemeny+e.Delta-1.5) < 1e-12) {
			t.Errorf("%+v, with κ = %v", e, r.Kemeny)
		}
	}
	testkit.Must(json.Marshal(r))
}

func TestEdgesEstimatesItsTimeFirstAndStops(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var first effect.Progress
	_, err := effect.Edges(ctx, graph.Grid(60, 60), effect.Options{Progress: func(p effect.Progress) {
		if p.Phase == "scoring" && ctx.Err() == nil {
			first = p
			cancel()
		}
	}})
	if !errors.Is(err, context.Canceled) || first.Fraction != 0 || !(first.SecondsLeft > 0) {
		t.Errorf("%v after %+v", err, first)
	}
}

func TestEdgesSaysWhenItCannotFit(t *testing.T) {
	_, err := effect.Edges(t.Context(), graph.Grid(100, 100), effect.Options{Memory: 1 << 20})
	if err == nil || !strings.Contains(err.Error(), "whatif") {
		t.Errorf("got %v", err)
	}
}

func TestDeltasFollowTheGraphsOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for trial := range 100 {
		g := scattered(random)
		r := testkit.Must(effect.Edges(t.Context(), g, effect.Options{}))
		deltas := r.Deltas(g)
		for i, e := range slices.Collect(g.All()) {
			want := math.NaN()
			if at := slices.IndexFunc(r.Edges, func(x effect.Edge) bool { return x.U == e.U && x.V == e.V }); at >= 0 {
				want = r.Edges[at].Delta
			} else if slices.ContainsFunc(r.Bridges, func(x effect.Bridge) bool { return x.U == e.U && x.V == e.V }) {
				want = math.Inf(1)
			}
			if cmp.Compare(deltas[i], want) != 0 {
				t.Fatalf("trial %d, edge %v: %v, want %v", trial, e, deltas[i], want)
			}
		}
	}
}
