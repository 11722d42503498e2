package baseline

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/internal/test/refdata"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/core"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/tree"
)

func withLoop(g *graph.Graph, weight float64) *graph.Graph {
	return testkit.Must(graph.New(g.Nodes(), append(slices.Collect(g.All()), graph.Edge{U: 1, V: 1, Weight: weight})))
}

func testGraphs() map[string]*graph.Graph {
	random := rand.New(rand.NewPCG(1, 2))
	return map[string]*graph.Graph{
		"lollipop":  graph.Lollipop(5, 3),
		"bipartite": graph.Grid(3, 4),
		"weighted":  oracle.Connected(random, 9, 8, 20),
		"looped":    withLoop(oracle.Connected(random, 7, 5, 1), 2.5),
	}
}

func unbiased(g *graph.Graph) map[string]Estimator {
	c := testkit.Must(core.New(g, 2))
	return map[string]Estimator{
		"lewalk":       LEWalk(g, 2),
		"spantree":     SpanTree(c, tree.Shortest(c.Graph, c.Root())),
		"spantree-dfs": SpanTree(c, tree.DepthFirst(c.Graph, c.Root())),
		"approxkemeny": testkit.Must(ApproxKemeny(context.Background(), g)),
	}
}

// truncation is a truncated method, and the sum that is its mean.
type truncation struct {
	estimator Estimator
	mean      float64
}

func truncated(g *graph.Graph, length int) map[string]truncation {
	const root = 2
	traces, fromRoot := truncatedSums(g, root, length)
	return map[string]truncation{
		"forestmc":  {ForestMC(g, root, length), fromRoot},
		"dynamicmc": {DynamicMC(g, length), traces},
		"refinedmc": {RefinedMC(g, length), traces},
	}
}

func walkMatrix(g *graph.Graph) *mat.Dense {
	p := mat.NewDense(g.Nodes(), g.Nodes(), nil)
	p.Apply(func(u, v int, _ float64) float64 { return g.Weight(int32(u), int32(v)) / g.Degree(int32(u)) }, p)
	return p
}

// truncatedSums takes both truncated formulas from dense powers of P, each as
// the mean of its last two partial sums.
func truncatedSums(g *graph.Graph, root, length int) (traces, fromRoot float64) {
	n, p, share := g.Nodes(), walkMatrix(g), g.Degree(int32(root))/g.Volume()
	var power, grounded mat.Dense
	power.Pow(p, 0)
	grounded.Apply(func(u, v int, identity float64) float64 {
		if u == root || v == root {
			return identity
		}
		return identity - p.At(u, v)
	}, &power)
	if err := grounded.Inverse(&grounded); err != nil {
		panic(err)
	}
	partial := [][2]float64{{float64(n - 1), mat.Trace(&grounded) - 1 - (1-share)/share}}
	for k := range length {
		power.Mul(&power, p)
		partial = append(partial, [2]float64{partial[k][0] + mat.Trace(&power) - 1, partial[k][1] - (power.At(root, root)-share)/share})
	}
	return (partial[length][0] + partial[length-1][0]) / 2, (partial[length][1] + partial[length-1][1]) / 2
}

// checkMean samples until 4.5 standard errors are under 3%, and allows that
// many: a false alarm in 1 of 150,000 checks, and there are under 100.
func checkMean(t *testing.T, e Estimator, want float64) {
	t.Helper()
	sampler, mean, radius := e(7), 0.0, math.Inf(1)
	var values []float64
	for radius > 0.03*math.Abs(want) {
		for range 20_000 {
			values = append(values, testkit.Must(sampler.Sample(t.Context(), int64(len(values)))))
		}
		mean, radius = stat.Mean(values, nil), 4.5*stat.StdErr(stat.StdDev(values, nil), float64(len(values)))
	}
	if !(math.Abs(mean-want) <= radius+1e-9) {
		t.Errorf("the mean is %g ± %g, want %g", mean, radius, want)
	}
}

func TestUnbiasedMethodsAverageToKemeny(t *testing.T) {
	for kind, g := range testGraphs() {
		for name, e := range unbiased(g) {
			t.Run(name+"/"+kind, func(t *testing.T) { checkMean(t, e, oracle.Kemeny(g)) })
		}
	}
}

func TestTruncatedMethodsAverageToTheirSums(t *testing.T) {
	for kind, g := range testGraphs() {
		for _, length := range []int{1, 2, 5, 24} {
			for name, m := range truncated(g, length) {
				t.Run(name+"/"+kind, func(t *testing.T) { checkMean(t, m.estimator, m.mean) })
			}
		}
	}
}

func TestTruncatedMethodsConverge(t *testing.T) {
	for kind, g := range testGraphs() {
		kemeny, before := oracle.Kemeny(g), map[string]float64{}
		for _, length := range []int{4, 16, 64} {
			for name, m := range truncated(g, length) {
				bias := math.Abs(m.mean/kemeny - 1)
				if length > 4 && bias > before[name]/2 {
					t.Errorf("%s on %s: the bias only falls from %g to %g at length %d", name, kind, before[name], bias, length)
				}
				before[name] = bias
			}
		}
		for name, m := range truncated(g, testkit.Must(SpectralLength(t.Context(), g, 0.002)).Steps) {
			t.Run(name+"/"+kind, func(t *testing.T) { checkMean(t, m.estimator, kemeny) })
		}
	}
}

func TestSpectralLengthKeepsTheBiasWithinHalfTheError(t *testing.T) {
	graphs := testGraphs()
	graphs["edge"], graphs["star"], graphs["complete"] = graph.Path(2), graph.Star(9), graph.Complete(8)
	graphs["odd cycle"], graphs["barbell"] = graph.Cycle(41), graph.Barbell(12, 2)
	for kind, g := range graphs {
		for _, relativeError := range []float64{0.1, 0.01} {
			length := testkit.Must(SpectralLength(t.Context(), g, relativeError))
			sum, _ := truncatedSums(g, 0, length.Steps)
			if bias := math.Abs(sum/oracle.Kemeny(g) - 1); bias > relativeError/2 || !length.Enough {
				t.Errorf("%s, error %g: %+v leaves a bias of %g", kind, relativeError, length, bias)
			}
		}
	}
}

func TestLanczosFindsTheEigenvaluesOfACycle(t *testing.T) {
	least, second, converged, err := extremeEigenvalues(t.Context(), graph.Cycle(101))
	gap, wantLeast := 1-math.Cos(2*math.Pi/101), -math.Cos(math.Pi/101)
	if err != nil || !converged || math.Abs((1-second)/gap-1) > gapTolerance || math.Abs(least-wantLeast) > 1e-3 {
		t.Errorf("got %g and %g (%v, %v), want %g and %g", least, second, converged, err, wantLeast, 1-gap)
	}
}

func TestSettledLengthLeavesLittleBias(t *testing.T) {
	for kind, g := range testGraphs() {
		length := testkit.Must(SettledLength(t.Context(), g, 0.01, 1))
		sum, _ := truncatedSums(g, 0, length.Steps)
		if bias := math.Abs(sum/oracle.Kemeny(g) - 1); bias > 0.02 || !length.Enough {
			t.Errorf("%s: %+v leaves a bias of %g", kind, length, bias)
		}
	}
}

func TestLengthsAdmitThatTheyAreNotEnough(t *testing.T) {
	g := graph.Path(20_000)
	for _, length := range []Length{testkit.Must(SpectralLength(t.Context(), g, 0.01)), testkit.Must(SettledLength(t.Context(), g, 0.1, 1))} {
		if length.Enough {
			t.Errorf("%d steps are said to be enough on a path that mixes in 10⁸", length.Steps)
		}
	}
}

func TestConjugateGradientsMatchTheFactor(t *testing.T) {
	g := oracle.Connected(rand.New(rand.NewPCG(3, 4)), 1500, 4000, 100)
	iterative := testkit.Must(ApproxKemeny(t.Context(), g))(1).(*approxKemeny)
	if _, factored := iterative.solver.(*factor.Factor); factored {
		t.Fatal("the graph is too easy to reach conjugate gradients")
	}
	direct := *iterative
	direct.solver = testkit.Must(testkit.Must(factor.Analyze(t.Context(), g, factor.Limits{}, nil)).Factor(t.Context(), nil))
	got, want := testkit.Must(iterative.Sample(t.Context(), 0)), testkit.Must(direct.Sample(t.Context(), 0))
	if math.Abs(got/want-1) > residual*residual/float64(g.Nodes())*10 {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestRenumberKeepsTheConstantAndPutsTheRootLast(t *testing.T) {
	for kind, g := range testGraphs() {
		h := testkit.Must(Renumber(g, 1))
		if math.Abs(oracle.Kemeny(h)/oracle.Kemeny(g)-1) > 1e-12 || math.Abs(h.Degree(int32(h.Nodes()-1))-g.Degree(1)) > 1e-12 {
			t.Errorf("%s has changed", kind)
		}
	}
}

func TestASampleDependsOnlyOnItsIndexAndAllocatesNothing(t *testing.T) {
	g := testGraphs()["weighted"]
	estimators := unbiased(g)
	for name, m := range truncated(g, 30) {
		estimators[name] = m.estimator
	}
	for name, e := range estimators {
		used, index := e(5), int64(0)
		allocations := testing.AllocsPerRun(20, func() {
			index++
			testkit.Must(used.Sample(t.Context(), index))
		})
		// The solver's own bookkeeping is not the sampler's.
		if allocations > 0 && name != "approxkemeny" {
			t.Errorf("%s allocates %g times a sample", name, allocations)
		}
		if again, fresh := testkit.Must(used.Sample(t.Context(), 3)), testkit.Must(e(5).Sample(t.Context(), 3)); again != fresh {
			t.Errorf("%s: sample 3 is %v after others, and %v alone", name, again, fresh)
		}
	}
}

func TestLongWalksStopWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	g := graph.Cycle(50_000)
	for _, e := range []Estimator{LEWalk(g, 0), ForestMC(graph.Cycle(5), 0, longest), DynamicMC(g, longest), RefinedMC(g, longest)} {
		if _, err := e(1).Sample(ctx, 0); !errors.Is(err, context.Canceled) {
			t.Errorf("%T ended with %v", e(1), err)
		}
	}
	_, spectral := SpectralLength(ctx, g, 0.01)
	_, settled := SettledLength(ctx, g, 0.01, 1)
	if !errors.Is(spectral, context.Canceled) || !errors.Is(settled, context.Canceled) {
		t.Errorf("choosing a length ended with %v and %v", spectral, settled)
	}
}

// Facebook's slowest mode lies on a small community that a random start barely
// touches, so the gap seems to settle before that mode has shown.
func TestLanczosFindsAHiddenSlowMode(t *testing.T) {
	const gap = 0.000836 // by dense eigenvalues
	_, second, converged, err := extremeEigenvalues(t.Context(), refdata.Graph(t, "facebook"))
	if err != nil || !converged || math.Abs((1-second)/gap-1) > gapTolerance {
		t.Errorf("the gap is %g (%v, %v), want %g", 1-second, converged, err, gap)
	}
}
