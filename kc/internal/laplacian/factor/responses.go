package factor

import (
	"context"
	"math"
	"slices"

	"github.com/twoforest/twoforest/kc/internal/laplacian"
	"github.com/twoforest/twoforest/kc/internal/task"
)

// Responses holds the [laplacian.Response] of every edge of a graph.
type Responses struct {
	Kemeny float64

	plan                      *Plan
	volume                    float64
	resistances, dResistances []float64 // on the pattern
	toRoot                    []float64 // by column: G(u,u)
	means                     []float64 // by column: the mean of G(u,·) by degree
	grandMean                 float64   // the mean of means
}

// Responses factors the graph and finds the responses of all its edges at once. It
// takes three times as long as [Plan.Kemeny], and twice the memory. Its
// progress is one phase, "scoring".
func (p *Plan) Responses(ctx context.Context, progress task.Progress) (*Responses, error) {
	if err := p.limits.check(0, p.Bytes()+8*p.stored); err != nil {
		return nil, err
	}
	f, err := p.Factor(ctx, scoring(progress, 0, 1))
	if err != nil {
		return nil, err
	}
	r := &Responses{plan: p, volume: p.graph.Volume(), resistances: f.multipliers}
	masses, err := f.masses(ctx)
	if err != nil {
		return nil, err
	}
	if err := r.findMeans(f, masses, task.NewMonitor(ctx, nil)); err != nil {
		return nil, err
	}
	var dPivots, offsets []float64
	if r.dResistances, dPivots, err = f.differentiate(masses, p.newFront(task.NewMonitor(ctx, scoring(progress, 1, 3)))); err != nil {
		return nil, err
	}
	if offsets, r.toRoot, err = f.invertWithDerivatives(r.dResistances, dPivots, masses, p.newFront(task.NewMonitor(ctx, scoring(progress, 3, 9)))); err != nil {
		return nil, err
	}
	if r.Kemeny, err = f.sum(masses, offsets); err != nil {
		return nil, err
	}
	return r, nil
}

// scoring reports some of nine equal parts of the work, of which the factor is one and its derivatives are two.
func scoring(progress task.Progress, from, to float64) task.Progress {
	return func(_ string, fraction float64) {
		if progress != nil {
			progress("scoring", (from+float64(fraction*(to-from)))/9)
		}
	}
}

func (r *Responses) findMeans(f *Factor, masses []float64, m *task.Monitor) error {
	r.means = slices.Clone(masses)
	for k, pivot := range f.pivots {
		r.means[k] /= r.volume
		r.grandMean += float64(r.means[k] * (r.means[k] / pivot))
	}
	return f.backSubstitute(r.means, m)
}

// Edge returns the response of the ends of an edge that is no loop.
func (r *Responses) Edge(u, v int32) laplacian.Response {
	i, k := r.plan.columnOf[u], r.plan.columnOf[v]
	at, mean := r.plan.index(i, k), r.means[i]-r.means[k]
	return laplacian.Response{
		Resistance:   r.resistances[at],
		EndSum:       (r.toRoot[i] - r.toRoot[k]) - (mean + mean),
		SumOfSquares: -r.dResistances[at] - float64(r.volume*mean*mean),
		Hitting:      r.Hitting(u) + r.Hitting(v),
	}
}

// Hitting returns H(u)/V: the mean time to hit u from a node drawn by degree,
// divided by the volume.
func (r *Responses) Hitting(u int32) float64 {
	k := r.plan.columnOf[u]
	return r.toRoot[k] - (r.means[k] + r.means[k]) + r.grandMean
}

// Times returns H(u) for every node.
func (r *Responses) Times() []float64 {
	times := make([]float64, len(r.toRoot))
	for u := range times {
		times[u] = r.volume * r.Hitting(int32(u))
	}
	return times
}

// ResponseSeconds guesses how long [Plan.Responses] takes on an ordinary machine.
// Expect it to be within a factor of two or three.
func (p *Plan) ResponseSeconds() float64 {
	const (
		perMultiplication = 0.12e-9
		perEntry          = 2e-7 // looking up, scattering and gathering: not shared out
	)
	cores := math.Pow(float64(p.limits.Workers), 0.8)
	return 4.5*p.work*perMultiplication/cores + float64(float64(p.stored)*perEntry)
}

// TimeToRoot returns the mean time of a walk from u to the root.
func (r *Responses) TimeToRoot(u int32) float64 {
	return float64(r.volume * r.means[r.plan.columnOf[u]])
}
