package markov

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync/atomic"

	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/task"
)

// ErrRange is the error for an answer that a float64 can't hold.
var ErrRange = errors.New("the time is too long for double precision: some part of the chain is all but cut off from the rest")

// Exact is a factored chain. With G the inverse of L without its root's row and column,
// Q = (I − 1π)·G·(I − 1π).
type Exact struct {
	Stationary []float64
	Work       float64 // of the factor and its inversion
	factor     *factor.Directed
	progress   task.Progress
}

// newPlanner is for factors with a given root.
func (m *Matrix) newPlanner(root int32) (*factor.Planner, error) {
	from := make([]int32, 0, len(m.Index))
	for u := range int32(m.States()) {
		for range m.Start[u+1] - m.Start[u] {
			from = append(from, u)
		}
	}
	to := slices.Clip(m.Index)
	for _, clique := range m.Cliques {
		for i, u := range clique {
			for _, v := range clique[:i] {
				from, to = append(from, u), append(to, v)
			}
		}
	}
	pattern, err := graph.FromArrays(m.States(), from, to, nil)
	return factor.NewPlanner(pattern, root), err
}

// plan allows for both triangles of the factor. The error wraps [factor.ErrTooDear] if a limit is passed.
func plan(ctx context.Context, planner *factor.Planner, limits factor.Limits, progress task.Progress) (*factor.Plan, error) {
	allowed := factor.Allowed(limits.Bytes)
	limits.Bytes, limits.Work = (allowed+1)/2, limits.Work/2
	p, err := planner.Plan(ctx, limits, progress)
	if errors.Is(err, factor.ErrTooLarge) {
		err = fmt.Errorf("%w (%d MB are allowed); the method approxkemeny needs far less", factor.ErrTooLarge, allowed/1e6)
	}
	return p, err
}

// Memo is what the exact answers about one chain have found, for the next of them. Goroutines may share one.
type Memo struct {
	planned atomic.Pointer[planned]
	found   atomic.Pointer[Inverse]
}

type planned struct {
	root    int32
	planner *factor.Planner
}

// planAt is [plan] for a root.
func (m *Matrix) planAt(ctx context.Context, memo *Memo, root int32, limits factor.Limits, progress task.Progress) (*factor.Plan, error) {
	known := memo.planned.Load()
	if known == nil || known.root != root {
		planner, err := m.newPlanner(root)
		if err != nil {
			return nil, err
		}
		known = &planned{root, planner}
		memo.planned.Store(known)
	}
	return plan(ctx, known.planner, limits, progress)
}

// factorAt factors with a given root, and returns the work of that and of an inversion.
func (m *Matrix) factorAt(ctx context.Context, memo *Memo, root int32, limits factor.Limits, progress task.Progress) (*factor.Directed, float64, error) {
	p, err := m.planAt(ctx, memo, root, limits, progress)
	if err != nil {
		return nil, 0, err
	}
	f, err := p.FactorDirected(ctx, m.Sparse, progress)
	return f, 2 * p.Work(), err
}

// Inverse is what [Exact.Invert] finds. It never changes.
type Inverse struct {
	Kemeny, Work        float64
	Hitting, Stationary []float64

	firstRoot int32
}

// Invert is [Matrix.Factor] and then [Exact.Invert], unless the memo has the same already.
func (m *Matrix) Invert(ctx context.Context, memo *Memo, limits factor.Limits, progress task.Progress) (*Inverse, error) {
	root := largest(m.Law)
	if found := memo.found.Load(); found != nil && found.firstRoot == root {
		_, err := m.planAt(ctx, memo, root, limits, progress)
		return found, err
	}
	e, err := m.factor(ctx, memo, limits, progress)
	if err != nil {
		return nil, err
	}
	found := &Inverse{Work: e.Work, Stationary: e.Stationary, firstRoot: root}
	if found.Kemeny, found.Hitting, err = e.Invert(ctx); err != nil {
		return nil, err
	}
	memo.found.Store(found)
	return found, nil
}

// Kemeny returns κ of an irreducible chain, by a factor.
func Kemeny(ctx context.Context, c *chain.Chain, limits factor.Limits, progress task.Progress) (float64, error) {
	if c.States() == 1 {
		return 0, nil
	}
	m, err := Of(ctx, c)
	if err != nil {
		return 0, err
	}
	found, err := m.Invert(ctx, new(Memo), limits, progress)
	if err != nil {
		return 0, err
	}
	return found.Kemeny, nil
}

// Factor roots the factor at a likely state. κ is a difference of two terms, which can each be
// κ/π(root); so if the first root proves to be unlikely, it starts again from the likeliest.
func (m *Matrix) Factor(ctx context.Context, limits factor.Limits, progress task.Progress) (*Exact, error) {
	return m.factor(ctx, new(Memo), limits, progress)
}

func (m *Matrix) factor(ctx context.Context, memo *Memo, limits factor.Limits, progress task.Progress) (*Exact, error) {
	const mostRoots, likelyEnough = 8, 1e-5
	root := largest(m.Law)
	for range mostRoots {
		f, work, err := m.factorAt(ctx, memo, root, limits, progress)
		memo, limits.Work = new(Memo), 0 // The first root's plan is the one that decides, and it has been found affordable.
		if trap, trapped := errors.AsType[factor.TrapError](err); trapped {
			root = trap.State
			continue
		}
		if err != nil {
			return nil, err
		}
		law, err := f.Stationary(ctx)
		if err != nil {
			return nil, err
		}
		if best := largest(law); law[root] < min(likelyEnough, law[best]/4) {
			root = best
			continue
		}
		return &Exact{law, work, f, progress}, nil
	}
	return nil, ErrRange
}

func largest(x []float64) int32 { return int32(max(slices.Index(x, slices.Max(x)), 0)) }

func ones(n int) []float64 { return slices.Repeat([]float64{1}, n) }

func finite(x float64) (float64, error) {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return 0, ErrRange
	}
	return x, nil
}

// Apply returns Q·b, but for a constant.
func (e *Exact) Apply(ctx context.Context, b []float64) ([]float64, error) {
	mean, centred := kernel.Dot(e.Stationary, b), make([]float64, len(b))
	for u, entry := range b {
		centred[u] = entry - mean
	}
	return e.factor.Solve(ctx, centred, false)
}

// Invert returns κ and every state's hitting time, which is +Inf if it is too long for a
// float64. The factor is of no use afterwards.
func (e *Exact) Invert(ctx context.Context) (kemeny float64, hitting []float64, err error) {
	law := e.Stationary
	toRoot, err := e.factor.Solve(ctx, ones(len(law)), false)
	if err != nil {
		return 0, nil, err
	}
	visits, err := e.factor.Solve(ctx, law, true)
	if err != nil {
		return 0, nil, err
	}
	if hitting, err = e.factor.Diagonal(ctx, e.progress); err != nil {
		return 0, nil, err
	}
	rootHitting := kernel.Dot(law, toRoot)
	for v, share := range law {
		// This is Q(v,v), which is never negative, so the sum for κ loses nothing more.
		q := max(0, hitting[v]-visits[v]+float64(share*(rootHitting-toRoot[v])))
		kemeny, hitting[v] = kemeny+q, q/share
	}
	kemeny, err = finite(kemeny)
	return kemeny, hitting, err
}

// Rooted returns the factor with a given root. Its solves give the time that is spent before the walk gets
// there, with no subtraction at all.
func (m *Matrix) Rooted(ctx context.Context, root int32, limits factor.Limits, progress task.Progress) (*factor.Directed, error) {
	f, _, err := m.factorAt(ctx, new(Memo), root, limits, progress)
	if errors.As(err, new(factor.TrapError)) {
		err = ErrRange
	}
	return f, err
}

// Triangle returns a copy of the factor that solves a block at a time.
func (e *Exact) Triangle() (*laplacian.Triangle, error) { return e.factor.Triangle() }

// Stay returns the sum, over an ascending list of states, of the time that a walk from each spends there before it leaves them all.
func Stay(ctx context.Context, c *chain.Chain, states []int32, limits factor.Limits) (float64, error) {
	m, err := Stopped(ctx, c, states)
	if err != nil {
		return 0, err
	}
	f, err := m.Rooted(ctx, int32(len(states)), limits, nil)
	if err != nil {
		return 0, err
	}
	times, err := f.Diagonal(ctx, nil)
	return kernel.Sum(times), err
}
