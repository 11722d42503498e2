package walk

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/twoforest/twoforest/kc/internal/afford"
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
	"github.com/twoforest/twoforest/kc/internal/laplacian/batch"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/laplacian/iterative"
	"github.com/twoforest/twoforest/kc/internal/markov"
	"github.com/twoforest/twoforest/kc/internal/random"
	"github.com/twoforest/twoforest/kc/internal/task"
)

// Green multiplies by Q, the group inverse of a walk's Laplacian, whatever solves that: the factor of a
// graph or of a chain, or an iteration. It is for one goroutine.
type Green struct {
	Stationary []float64
	Exact      bool    // it has a factor
	FactorWork float64 // of that, and of its order
	SolveWork  float64 // for one block; a guess, if there is no factor
	// Kemeny is nil unless it has a chain's factor, from which it finds κ. It may be called once.
	Kemeny func() (float64, error)

	monitor     *task.Monitor
	ones        []float64
	right, left func(*task.Monitor, kernel.Block, float64) error
}

// The tolerances of an iteration: for a sample, and for a number that is given as exact.
const (
	Rough = 1e-5
	Tight = 1e-11
)

// Precision is about the error of a [Tight] solve, against the largest entry of its solution.
func (g *Green) Precision() float64 {
	if g.Exact {
		return markov.Rounding
	}
	return Tight
}

// NewBlock returns one of zeros.
func (g *Green) NewBlock() kernel.Block { return make(kernel.Block, len(g.ones)) }

// Right replaces each vector b with Q·b.
func (g *Green) Right(x kernel.Block, tolerance float64) error {
	x.AddOuter(g.ones, kernel.Scaled(x.Sums(g.Stationary), -1))
	err := g.right(g.monitor, x, tolerance)
	x.AddOuter(g.ones, kernel.Scaled(x.Sums(g.Stationary), -1))
	return err
}

// Left replaces each vector b with bᵀ·Q.
func (g *Green) Left(x kernel.Block, tolerance float64) error {
	x.AddOuter(g.Stationary, kernel.Scaled(x.Sums(g.ones), -1))
	err := g.left(g.monitor, x, tolerance)
	x.AddOuter(g.Stationary, kernel.Scaled(x.Sums(g.ones), -1))
	return err
}

// Lasting returns for each vector x the time that it takes to fade: xᵀ·Π·Q·x over its variance. For a mode that is the
// mode's time, and for a set it is the part of κ that lies between the set and the rest.
func (g *Green) Lasting(x kernel.Block) (times kernel.Row, err error) {
	x.AddOuter(g.ones, kernel.Scaled(x.Sums(g.Stationary), -1))
	image := slices.Clone(x)
	err = g.Right(image, Tight)
	times = x.WeightedDots(g.Stationary, image)
	for lane, variance := range x.WeightedDots(g.Stationary, x) {
		times[lane] = max(times[lane], 0) / max(variance, markov.LeastLaw)
	}
	return times, err
}

// Kept returns the part of κ that lies between some parts, given each node's: Σ (1 − π(part))·Lasting(part).
func (g *Green) Kept(labels []int32) (time float64, err error) {
	x := g.NewBlock()
	for first := int32(0); first <= slices.Max(labels) && err == nil; first += kernel.Lanes {
		Indicate(x, labels, first)
		shares := x.Sums(g.Stationary)
		var times kernel.Row
		times, err = g.Lasting(x)
		for lane, share := range shares {
			time += float64((1 - share) * times[lane])
		}
	}
	return time, err
}

// Indicate sets each lane to 1 on one part and 0 elsewhere, from the given part on.
func Indicate(x kernel.Block, labels []int32, first int32) {
	clear(x)
	for u, label := range labels {
		if first <= label && label < first+kernel.Lanes {
			x[u][label-first] = 1
		}
	}
}

// Watch makes later solves stop with another context.
func (g *Green) Watch(ctx context.Context) { g.monitor = task.NewMonitor(ctx, nil) }

// Vectors returns a function that gives Q·b for one vector at a time.
func (g *Green) Vectors() func(b []float64) ([]float64, error) {
	block := g.NewBlock()
	return func(b []float64) ([]float64, error) {
		for u, entry := range b {
			block[u] = kernel.Row{entry}
		}
		err := g.Right(block, Tight)
		x := make([]float64, len(b))
		for u := range x {
			x[u] = block[u][0]
		}
		return x, err
	}
}

// Columns gives use those of Q and Q² for each of some states in turn.
func (g *Green) Columns(states []int32, phase string, report task.Progress, use func(v int32, column func(u int32) markov.Entry)) error {
	once, twice := g.NewBlock(), g.NewBlock()
	for first := 0; first < len(states); first += kernel.Lanes {
		report(phase, float64(first)/float64(len(states)))
		chunk := states[first:min(first+kernel.Lanes, len(states))]
		clear(once)
		for lane, v := range chunk {
			once[v][lane] = 1
		}
		if err := g.Right(once, Tight); err != nil {
			return err
		}
		copy(twice, once)
		if err := g.Right(twice, Tight); err != nil {
			return err
		}
		// A column's rounding goes with its own entries, and with its size where the walk spends its time.
		sizes, squares := once.WeightedDots(g.Stationary, once), twice.WeightedDots(g.Stationary, twice)
		for lane, v := range chunk {
			size, square, precision := math.Sqrt(sizes[lane]), math.Sqrt(squares[lane]), g.Precision()
			use(v, func(u int32) markov.Entry {
				q, s := once[u][lane], twice[u][lane]
				return markov.Entry{Q: q, Square: s, QError: precision * (size + math.Abs(q)), SquareError: precision * (square + math.Abs(s))}
			})
		}
	}
	return nil
}

// Probe gives use so many blocks of random vectors x, y, whose product x(u)·y(v) has the mean Q²(u,v).
func (g *Green) Probe(blocks int, o Effort, use func(before int, x, y kernel.Block)) error {
	x, y := g.NewBlock(), g.NewBlock()
	for i := range blocks {
		o.Report("sampling", float64(i)/float64(blocks))
		source := random.New(o.Seed, int64(i))
		for u, share := range g.Stationary {
			signs, size := *kernel.Signs(byte(source.Uint64())), math.Sqrt(max(share, markov.LeastLaw))
			x[u], y[u] = kernel.Scaled(signs, 1/size), kernel.Scaled(signs, size)
		}
		if err := g.Right(x, Rough); err != nil {
			return err
		}
		if err := g.Left(y, Rough); err != nil {
			return err
		}
		use(i*kernel.Lanes, x, y)
	}
	return nil
}

// greenBytes is for each node: the blocks of an iteration, and a few of its caller's.
const greenBytes = 12 * 8 * kernel.Lanes

// Solving calls use with the cheaper Green for about so many solves of a block. It has a factor if that takes no more
// than the given work. If an iteration stalls, use is called again with a stronger Green. The walk has two nodes or more.
func (w *Walk) Solving(ctx context.Context, o Effort, work float64, solves int, use func(*Green) error) error {
	if bytes := greenBytes * int64(len(w.Nodes)); !afford.Fits(bytes, o.Limits.Bytes) {
		return batch.Fit(bytes, o.Limits.Bytes)
	}
	finish := func(g *Green) error {
		g.monitor, g.ones = task.NewMonitor(ctx, nil), slices.Repeat([]float64{1}, len(w.Nodes))
		if !g.Exact {
			g.SolveWork = afford.Solves(w.Links(), 1) - afford.Solves(w.Links(), 0)
		}
		g.FactorWork += afford.Order(len(w.Nodes), w.Links())
		return use(g)
	}
	if w.Graph != nil {
		err := w.solvingGraph(ctx, o, work, finish)
		if !errors.Is(err, laplacian.ErrRange) || w.Chain == nil {
			return err
		}
	}
	m, err := w.Matrix(ctx)
	if err != nil {
		return err
	}
	exact := func(limits factor.Limits) error {
		e, err := m.Factor(ctx, limits, o.Report)
		if err != nil {
			return err
		}
		triangle, err := e.Triangle()
		if err != nil {
			return err
		}
		spare := make(kernel.Block, len(w.Nodes))
		by := func(t *laplacian.Triangle) func(*task.Monitor, kernel.Block, float64) error {
			return func(m *task.Monitor, x kernel.Block, _ float64) error { return t.Solve(m, x, x, spare) }
		}
		kemeny := func() (float64, error) {
			kemeny, _, err := e.Invert(ctx)
			return kemeny, err
		}
		return finish(&Green{Stationary: e.Stationary, Exact: true, Kemeny: kemeny, FactorWork: e.Work, SolveWork: triangle.Work(), right: by(triangle), left: by(triangle.Transposed())})
	}
	if o.Exact {
		return exact(o.Limits)
	}
	return afford.Race(ctx, o.Limits, work, exact, m.Iterating(ctx, solves, o.Seed, o.Limits.Bytes, o.Report, func(s *markov.System) (err error) {
		g := new(Green)
		if g.Stationary, err = s.Stationary(ctx, o.Report); err != nil {
			return err
		}
		g.right, g.left = s.Solvers()
		return finish(g)
	}))
}

// Stationary returns the stationary law.
func (w *Walk) Stationary(ctx context.Context, o Effort) (law []float64, err error) {
	if w.Graph != nil {
		law = batch.Degrees(w.Graph)
		return Exactly(law, 0).Times(1 / kernel.Sum(law)).Values, nil
	}
	err = w.Solving(ctx, o, afford.Chain, 1, func(g *Green) error {
		law = g.Stationary
		return nil
	})
	return law, err
}

func (w *Walk) solvingGraph(ctx context.Context, o Effort, work float64, finish func(*Green) error) error {
	exact := func(limits factor.Limits) error {
		plan, err := w.Plan(ctx, limits, o.Report)
		if err != nil {
			return err
		}
		triangle, err := new(Borrower).Triangle(ctx, w, limits)
		if err != nil {
			return err
		}
		g := w.greenOf(batch.Factored(w.Graph, triangle))
		g.Exact, g.FactorWork, g.SolveWork = true, plan.Work(), triangle.Work()
		return finish(g)
	}
	if o.Exact {
		return exact(o.Limits)
	}
	return afford.Race(ctx, o.Limits, work, exact, func(_ float64, factorFits bool) (float64, error) {
		solver, err := batch.Iterated(w.Graph, batch.Degrees(w.Graph), o.Limits, 0)
		if err == nil {
			err = finish(w.greenOf(solver))
		}
		if errors.Is(err, iterative.ErrStalled) && factorFits {
			return math.Inf(1), afford.ErrOverBudget
		}
		return 0, err
	})
}

// greenOf takes Q to be the potentials that a unit current into each node sets up, times that node's degree.
func (w *Walk) greenOf(s *batch.Solver) *Green {
	law, masses := slices.Clone(s.Degrees), slices.Clone(s.Degrees)
	for u := range law {
		law[u], masses[u] = law[u]/s.Volume, masses[u]*w.Step
	}
	return &Green{
		Stationary: law,
		right: func(m *task.Monitor, x kernel.Block, tolerance float64) error {
			x.Weigh(masses, x)
			return s.Solve(m, x, tolerance)
		},
		left: func(m *task.Monitor, x kernel.Block, tolerance float64) error {
			err := s.Solve(m, x, tolerance)
			x.Weigh(masses, x)
			return err
		},
	}
}
