package laplacian

import (
	"context"
	"math"
	"slices"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/task"
)

// Removals knows what the removal of any one edge does to κ. It is for one
// goroutine at a time.
type Removals struct {
	Kemeny float64

	plan               *Plan
	volume             float64
	resistances, rates []float64 // on the pattern
	toRoot             []float64 // by column: G(u,u)
	means              []float64 // by column: the mean of G(u,·) by degree
	grandMean          float64   // the mean of means
}

// Removals factors the graph and finds the effect of all its edges at once. It
// takes three times as long as [Plan.Kemeny], and twice the memory. Its
// progress is one phase, "scoring".
func (p *Plan) Removals(ctx context.Context, progress task.Progress) (*Removals, error) {
	if err := p.limits.check(0, p.Bytes()+8*p.stored); err != nil {
		return nil, err
	}
	// Of nine equal parts of the work, the factor is one and its rates are two.
	stage := func(from, to float64) task.Progress {
		return func(_ string, fraction float64) {
			if progress != nil {
				progress("scoring", (from+fraction*(to-from))/9)
			}
		}
	}
	f, err := p.Factor(ctx, stage(0, 1))
	if err != nil {
		return nil, err
	}
	r := &Removals{plan: p, volume: p.graph.Volume(), resistances: f.shares}
	masses, err := f.masses(ctx)
	if err != nil {
		return nil, err
	}
	if err := r.findMeans(f, masses, task.NewMonitor(ctx, nil)); err != nil {
		return nil, err
	}
	var pivotRates, offsets []float64
	if r.rates, pivotRates, err = f.differentiate(masses, p.newFront(task.NewMonitor(ctx, stage(1, 3)))); err != nil {
		return nil, err
	}
	if offsets, r.toRoot, err = f.invertWithRates(r.rates, pivotRates, masses, p.newFront(task.NewMonitor(ctx, stage(3, 9)))); err != nil {
		return nil, err
	}
	if r.Kemeny, err = f.sum(masses, offsets); err != nil {
		return nil, err
	}
	return r, nil
}

func (r *Removals) findMeans(f *Factor, masses []float64, m *task.Monitor) error {
	r.means = slices.Clone(masses)
	for k, pivot := range f.pivots {
		r.means[k] /= r.volume
		r.grandMean += float64(r.means[k] * (r.means[k] / pivot))
	}
	return f.settle(r.means, m)
}

// Delta returns the change in κ when an edge of the graph is removed. It
// returns false for a bridge, and for an edge so much stronger than every way
// around it that the result would be imprecise: [Removals.Afresh] does those.
func (r *Removals) Delta(e graph.Edge) (delta float64, precise bool) {
	u, v := r.plan.columnOf[e.U], r.plan.columnOf[e.V]
	// Without weights, no edge but a bridge is steeper than the graph is long.
	limit := max(10*steepest, float64(2*len(r.toRoot)))
	if u == v {
		return -e.Weight / (r.volume - e.Weight) * r.volume * r.remoteness(u),
			steepness(-e.Weight, 1/r.plan.graph.Degree(e.U)) <= limit
	}
	at, mean := r.plan.index(u, v), r.means[u]-r.means[v]
	pair := response{
		resistance: r.resistances[at],
		lean:       (r.toRoot[u] - r.toRoot[v]) - (mean + mean),
		spread:     -r.rates[at] - float64(r.volume*mean*mean),
		remoteness: r.remoteness(u) + r.remoteness(v),
	}
	delta = pair.delta(-e.Weight, r.volume)
	return delta, steepness(-e.Weight, pair.resistance) <= limit && math.Abs(delta) <= math.MaxFloat64
}

// remoteness returns H(k)/V.
func (r *Removals) remoteness(k int32) float64 {
	return r.toRoot[k] - (r.means[k] + r.means[k]) + r.grandMean
}

// Afresh returns the change in κ when an edge that is no bridge is removed, by
// factoring the graph without it.
func (r *Removals) Afresh(ctx context.Context, e graph.Edge) (float64, error) {
	g, err := Edited(r.plan.graph, []graph.Edge{{U: e.U, V: e.V}})
	if err != nil {
		return 0, err
	}
	plan, err := Analyze(ctx, g, r.plan.limits, nil)
	if err != nil {
		return 0, err
	}
	kemeny, err := plan.Kemeny(ctx, nil)
	return kemeny - r.Kemeny, err
}

// RemovalSeconds guesses how long [Plan.Removals] takes on an ordinary machine.
// Expect it to be within a factor of two or three.
func (p *Plan) RemovalSeconds() float64 {
	const (
		perMultiplication = 0.12e-9
		perEntry          = 2e-7 // looking up, scattering and gathering: not shared out
	)
	cores := math.Pow(float64(p.limits.Workers), 0.8)
	return 4.5*p.work*perMultiplication/cores + float64(p.stored)*perEntry
}
