package baseline

import (
	"context"
	"math"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/random"
)

const (
	// mostLanczosSteps resolves a spectral gap down to about 10⁻⁴. A smaller one
	// calls for walks too long to be of use.
	mostLanczosSteps = 400
	// gapTolerance is how much the gap may still shrink while the steps grow by half.
	gapTolerance = 0.1
	// stepsPerRootGap is the fewest steps, times the square root of the gap so far. A
	// smaller gap that the start barely touches shows only after a few over that root.
	stepsPerRootGap = 6
	nodesPerPoll    = 1 << 14
)

// extremeEigenvalues estimates the least and the second largest eigenvalue of
// P, both from inside the spectrum, by Lanczos's iteration.
func extremeEigenvalues(ctx context.Context, g *graph.Graph) (least, second float64, converged bool, err error) {
	l, gap, look := newLanczos(g), math.Inf(1), 8
	for steps := 1; ; steps++ {
		exhausted, err := l.step(ctx)
		if err != nil {
			return 0, 0, false, err
		}
		if steps < look && !exhausted {
			continue
		}
		second = l.eigenvalue(steps - 1)
		converged = exhausted || 1-second >= (1-gapTolerance)*gap && float64(steps)*math.Sqrt(1-second) >= stepsPerRootGap
		if converged || steps == mostLanczosSteps {
			return l.eigenvalue(0), second, converged, nil
		}
		gap, look = 1-second, min(steps+steps/2, mostLanczosSteps)
	}
}

// lanczos reduces P to a tridiagonal matrix. P is symmetric in the inner
// product that π weighs, and the vectors are kept at right angles to its first
// eigenvector, which is constant.
type lanczos struct {
	g                  *graph.Graph
	degree             []float64
	volume             float64
	previous, current  []float64
	diagonal, adjacent []float64 // adjacent[i] joins the rows i − 1 and i
}

func newLanczos(g *graph.Graph) *lanczos {
	n, source := g.Nodes(), random.New(0, pilotStream)
	l := &lanczos{
		g: g, degree: make([]float64, n), volume: g.Volume(),
		previous: make([]float64, n), current: make([]float64, n), adjacent: []float64{0},
	}
	for u := range n {
		l.degree[u] = g.Degree(int32(u))
		l.current[u] = (source.Float64() - 0.5) * math.Sqrt(l.volume/l.degree[u])
	}
	l.normalize(l.current)
	return l
}

// step adds a row, and reports whether there can be no more.
func (l *lanczos) step(ctx context.Context) (exhausted bool, err error) {
	offsets, targets, weights := l.g.Adjacency()
	x, next, beta := l.current, l.previous, l.adjacent[len(l.adjacent)-1]
	var alpha float64
	for u := range int32(len(x)) {
		if u%nodesPerPoll == 0 && ctx.Err() != nil {
			return false, ctx.Err()
		}
		flow := float64(l.g.Weight(u, u) * x[u])
		for arc := offsets[u]; arc < offsets[u+1]; arc++ {
			if weights == nil {
				flow += x[targets[arc]]
			} else {
				flow += float64(weights[arc] * x[targets[arc]])
			}
		}
		next[u] = flow/l.degree[u] - float64(beta*next[u])
		alpha += float64(flow / l.volume * x[u])
	}
	for u := range next {
		next[u] -= float64(alpha * x[u])
	}
	beta = l.normalize(next)
	l.previous, l.current = x, next
	l.diagonal, l.adjacent = append(l.diagonal, alpha), append(l.adjacent, beta)
	return !(beta > 1e-9), nil
}

// normalize takes the mean out of x and scales it to length 1. It returns the
// length that it divided by.
func (l *lanczos) normalize(x []float64) float64 {
	var mean, square float64
	for u, d := range l.degree {
		mean += float64(d * x[u])
	}
	mean /= l.volume
	for u, d := range l.degree {
		x[u] -= mean
		square += float64(d * x[u] * x[u])
	}
	length := math.Sqrt(square / l.volume)
	for u := range x {
		x[u] /= length
	}
	return length
}

// eigenvalue returns the one of the given rank, 0 for the least, by bisection:
// the negative pivots of T − x count the eigenvalues below x.
func (l *lanczos) eigenvalue(rank int) float64 {
	low, high := -1.0, 1.0
	for range 60 {
		middle, pivot, below := float64((low+high)/2), 1.0, 0
		for i, alpha := range l.diagonal {
			if pivot = alpha - middle - l.adjacent[i]*l.adjacent[i]/pivot; pivot < 0 {
				below++
			}
		}
		if below > rank {
			high = middle
		} else {
			low = middle
		}
	}
	return high
}
