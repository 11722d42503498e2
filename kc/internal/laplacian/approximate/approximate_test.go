package approximate_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
	"github.com/twoforest/twoforest/kc/internal/laplacian/approximate"
	"github.com/twoforest/twoforest/kc/internal/random"
	"github.com/twoforest/twoforest/kc/internal/task"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// dense returns the matrix that a factor stands for, without its root's row and column, by inverting its solves.
func dense(t *testing.T, f *laplacian.Triangle, n int, root int32) *mat.Dense {
	inverse := mat.NewDense(n, n, nil)
	for u := range n {
		x := make([]float64, n)
		x[u] = 1
		if err := f.SolveOne(task.NewMonitor(t.Context(), nil), x, x, make([]float64, n)); err != nil {
			t.Fatal(err)
		}
		inverse.SetCol(u, x)
	}
	inverse.Set(int(root), int(root), 1)
	if err := inverse.Inverse(inverse); err != nil {
		t.Fatal(err)
	}
	return inverse
}

// expectMean compares the mean of many factors with a Laplacian, whose rates are given.
func expectMean(t *testing.T, n int, root int32, rate func(u, v int32) float64, factor func(random.Source) *laplacian.Triangle) {
	const draws = 2000
	mean, one := mat.NewDense(n, n, nil), 0.0
	for draw := range int64(draws) {
		m := dense(t, factor(random.New(1, draw)), n, root)
		mean.Add(mean, m)
		one = max(one, math.Abs(m.At(1, 2)+rate(1, 2)), math.Abs(m.At(n-1, n-2)+rate(int32(n-1), int32(n-2))))
	}
	for u := range int32(n) {
		for v := range int32(n) {
			if got := -mean.At(int(u), int(v)) / draws; u != v && u != root && v != root && math.Abs(got-rate(u, v)) > 0.12 {
				t.Errorf("the mean rate from %d to %d is %v, want %v", u, v, got, rate(u, v))
			}
		}
	}
	if one < 0.2 {
		t.Errorf("single factors are within %v, so nothing was sampled", one)
	}
}

func TestSymmetricFactorsAreRightOnAverage(t *testing.T) {
	g := graph.Complete(12)
	expectMean(t, g.Nodes(), laplacian.Root(g), g.Weight, func(source random.Source) *laplacian.Triangle {
		return testkit.Must(approximate.Symmetric(task.NewMonitor(t.Context(), nil), g, source))
	})
}

// The chain is a sum of cycles through all its states, so its stationary law is even.
func TestDirectedFactorsKeepTheLawAndAreRightOnAverage(t *testing.T) {
	const n = 14
	source, weights := rand.New(rand.NewPCG(24, 5)), mat.NewDense(n, n, nil)
	for range 12 {
		order, weight := source.Perm(n), 0.5+source.Float64()
		for i, u := range order {
			weights.Set(u, order[(i+1)%n], weights.At(u, order[(i+1)%n])+weight)
		}
	}
	rates := kernel.Sparse{Start: []int32{0}}
	for u := range n {
		for v, weight := range weights.RawRowView(u) {
			if weight > 0 {
				rates.Index, rates.Values = append(rates.Index, int32(v)), append(rates.Values, weight)
			}
		}
		rates.Start = append(rates.Start, int32(len(rates.Index)))
	}
	m, law := task.NewMonitor(t.Context(), nil), slices.Repeat([]float64{1}, n)
	expectMean(t, n, 0, func(u, v int32) float64 { return weights.At(int(u), int(v)) }, func(source random.Source) *laplacian.Triangle {
		f := testkit.Must(approximate.Directed(m, rates, law, 0, source))
		for _, side := range []*laplacian.Triangle{f, f.Transposed()} {
			if null := testkit.Must(side.Null(m)); !floats.EqualApprox(null, law, 1e-12) {
				t.Fatalf("the factor takes %v to 0", null)
			}
		}
		return f
	})
}
