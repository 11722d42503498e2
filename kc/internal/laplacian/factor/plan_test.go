package factor

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
)

func largest(g *graph.Graph) *graph.Graph {
	g, _ = g.Largest()
	return g
}

func allocated(do func()) int64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	do()
	runtime.ReadMemStats(&after)
	return int64(after.TotalAlloc - before.TotalAlloc)
}

// The entries that are not zero after the arithmetic are the true fill.
func TestCountsMatchTheFactor(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 7))
	for trial := range 100 {
		plan := testkit.Must(Analyze(t.Context(), oracle.Connected(random, 1+trial, random.IntN(1+4*trial), 1), Limits{}, nil))
		factor := testkit.Must(plan.Factor(t.Context(), nil))
		var entries, work int
		for k := range int32(len(factor.pivots)) {
			c := len(slices.DeleteFunc(plan.column(factor.multipliers, k), func(x float64) bool { return x == 0 }))
			entries, work = entries+c, work+c*c
		}
		if plan.Entries() != int64(entries) || plan.Work() != float64(work) {
			t.Fatalf("trial %d: %d entries and %v work, but the factor has %d and %d", trial, plan.Entries(), plan.Work(), entries, work)
		}
	}
}

func TestBytesCoverWhatIsAllocated(t *testing.T) {
	for _, g := range []*graph.Graph{graph.Grid(150, 150), graph.Complete(500), graph.Path(50_000)} {
		plan := testkit.Must(Analyze(t.Context(), g, Limits{}, nil))
		if used := allocated(func() { testkit.Must(plan.Kemeny(t.Context(), nil)) }); used > plan.Bytes() || used < plan.Bytes()/3 {
			t.Errorf("%d nodes: %d bytes were foretold and %d used", g.Nodes(), plan.Bytes(), used)
		}
	}
}

func TestAFactorThatCannotFitIsRefusedUnallocated(t *testing.T) {
	g := largest(graph.ErdosRenyi(20_000, 4e-4, 1)) // its factor takes over 200 MB
	var err error
	used := allocated(func() { _, err = Analyze(t.Context(), g, Limits{Bytes: 50e6}, nil) })
	if !errors.Is(err, ErrTooLarge) || !errors.Is(err, ErrTooDear) || !strings.Contains(err.Error(), "cut method") || used > 20e6 {
		t.Errorf("%v, after %d bytes", err, used)
	}
}

// Polls come at even amounts of work, so they count it.
func TestAHopelessOrderIsGivenUpEarly(t *testing.T) {
	g := largest(graph.ChungLu(60_000, 8, 2.5, 1))
	whole, limited := &testkit.Polls{Context: t.Context(), Limit: math.MaxInt}, &testkit.Polls{Context: t.Context(), Limit: math.MaxInt}
	work := testkit.Must(Analyze(whole, g, Limits{}, nil)).Work()
	if _, err := Analyze(limited, g, Limits{Work: work / 1000}, nil); !errors.Is(err, ErrTooDear) || limited.Count > whole.Count/10 {
		t.Errorf("%v after %d polls, of %d for the whole order", err, limited.Count, whole.Count)
	}
}

func TestAnOrderWithinItsLimitIsKept(t *testing.T) {
	for i, g := range []*graph.Graph{
		graph.Grid(200, 200), graph.Barbell(300, 1000), graph.Lollipop(400, 20_000),
		largest(graph.ChungLu(20_000, 6, 2.1, 1)), largest(graph.ErdosRenyi(5000, 2e-3, 1)),
	} {
		work := testkit.Must(Analyze(t.Context(), g, Limits{}, nil)).Work()
		if _, err := Analyze(t.Context(), g, Limits{Work: 1.5 * work}, nil); err != nil {
			t.Errorf("graph %d: %v", i, err)
		}
		if _, err := Analyze(t.Context(), g, Limits{Work: 0.99 * work}, nil); !errors.Is(err, ErrTooDear) {
			t.Errorf("graph %d: over its limit, got %v", i, err)
		}
	}
}

func TestEveryPollCanCancel(t *testing.T) {
	g := oracle.Connected(rand.New(rand.NewPCG(8, 8)), 450, 3000, 1)
	run := func(ctx context.Context) error {
		plan, err := Analyze(ctx, g, Limits{}, nil)
		if err != nil {
			return err
		}
		_, err = plan.Responses(ctx, nil)
		return err
	}
	for limit := 0; ; limit++ {
		ctx := &testkit.Polls{Context: t.Context(), Limit: limit}
		err := run(ctx)
		if ctx.Count <= limit {
			if err != nil || limit < 10 {
				t.Errorf("%v, with only %d polls", err, ctx.Count)
			}
			return
		}
		if !errors.Is(err, context.Canceled) {
			t.Fatalf("cancelled at poll %d, got %v", limit, err)
		}
	}
}

func TestProgressRisesThroughThePhases(t *testing.T) {
	var phases []string
	var last float64
	progress := func(phase string, fraction float64) {
		if len(phases) == 0 || phase != phases[len(phases)-1] {
			phases, last = append(phases, phase), 0
		}
		if !(fraction >= last && fraction <= 1) {
			t.Errorf("%s goes from %v to %v", phase, last, fraction)
		}
		last = fraction
	}
	testkit.Must(testkit.Must(Analyze(t.Context(), graph.Grid(300, 300), Limits{}, progress)).Kemeny(t.Context(), progress))
	if want := []string{"ordering", "factoring", "inverting"}; !slices.Equal(phases, want) {
		t.Errorf("the phases are %v, want %v", phases, want)
	}
}

func TestBadGraphsAreRefused(t *testing.T) {
	apart := testkit.Must(graph.New(4, []graph.Edge{{U: 0, V: 1, Weight: 1}, {U: 2, V: 3, Weight: 1}}))
	if _, err := Analyze(t.Context(), apart, Limits{}, nil); !errors.Is(err, laplacian.ErrDisconnected) {
		t.Errorf("two components give %v", err)
	}
	if _, err := Analyze(t.Context(), new(graph.Graph), Limits{}, nil); err == nil {
		t.Error("a graph with no nodes has a plan")
	}
	tiny := testkit.Must(Analyze(t.Context(), scaled(graph.Path(3), 1e-320), Limits{}, nil))
	if _, err := tiny.Kemeny(t.Context(), nil); !errors.Is(err, laplacian.ErrRange) {
		t.Errorf("denormal weights give %v", err)
	}
}
