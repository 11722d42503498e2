package change

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/laplacian/iterative"
	"github.com/twoforest/twoforest/kc/internal/task"
)

// ErrBridge refuses a change that would cut a [Circuit] in two.
var ErrBridge = errors.New("the edge is a bridge: without it the graph falls in two")

// Circuit is a connected graph, taken for an electrical network, that changes one
// weight at a time. It gives effective resistances and exact changes in κ on a
// graph of any size, for a solve or two each.
//
// A change costs no new order or factor: it is kept as a correction of rank
// one. A fresh solver is made only when the corrections have cost as much as
// one, take too much memory, or would lose precision. A call that fails or is
// cancelled changes nothing. A Circuit is for one goroutine at a time.
type Circuit struct {
	// Progress, if set, hears of each factorisation.
	Progress task.Progress

	limits      factor.Limits
	base        *graph.Graph         // as it was when the solver was made
	edits       map[[2]int32]float64 // weights set since, by ascending pair
	degrees     []float64
	volume      float64
	inverse     *correctedInverse // nil until it is needed
	dear        bool              // a factor has been found not to be cheap
	volumeDrift float64           // the product of the ratios by which the volume has moved, which magnify its rounding error
	last        *flow

	// errorBound estimates the error in kemeny, in units of the solver's relative
	// error. It is infinite while κ is unknown.
	kemeny, errorBound float64
}

// flow is a unit current from u to v.
type flow struct {
	u, v                      int32
	potentials                []float64
	resistance, amplification float64
}

// NewCircuit starts from a connected graph. It does no work yet. Limits.Work is
// not used: κ is computed whatever it takes, and only when it is asked for.
func NewCircuit(g *graph.Graph, limits factor.Limits) *Circuit {
	limits.Work = 0
	c := &Circuit{limits: limits, errorBound: math.Inf(1)}
	c.restart(g)
	return c
}

func (c *Circuit) restart(g *graph.Graph) {
	c.base, c.edits, c.degrees = g, map[[2]int32]float64{}, make([]float64, g.Nodes())
	for u := range c.degrees {
		c.degrees[u] = g.Degree(int32(u))
	}
	c.volume, c.volumeDrift, c.inverse, c.last = kernel.Sum(c.degrees), 1, nil, nil
}

// Nodes returns the number of nodes. It is also the number of the next new one.
func (c *Circuit) Nodes() int { return len(c.degrees) }

// Weight returns the present weight between u and v, or 0.
func (c *Circuit) Weight(u, v int32) float64 {
	if weight, edited := c.edits[ascending(u, v)]; edited || int(max(u, v)) >= c.base.Nodes() {
		return weight
	}
	return c.base.Weight(u, v)
}

func ascending(u, v int32) [2]int32 { return [2]int32{min(u, v), max(u, v)} }

// Kemeny returns the present κ. The first call factors the graph, however dear
// that is; from then on [Circuit.Set] keeps κ up to date.
func (c *Circuit) Kemeny(ctx context.Context) (float64, error) {
	if c.errorBound <= c.kemeny*mostCondition {
		return c.kemeny, nil
	}
	if err := c.rebase(); err != nil {
		return 0, err
	}
	f := c.factor()
	if f == nil {
		if err := c.prepare(ctx, c.limits); err != nil {
			return 0, err
		}
		f = c.factor()
	}
	kemeny, err := f.Kemeny(ctx, c.Progress)
	if errors.Is(err, factor.ErrTooLarge) {
		c.inverse = nil // there is no room to keep the factor too
		kemeny, err = f.KemenyInPlace(ctx, c.Progress)
	}
	if err != nil {
		return 0, err
	}
	c.kemeny, c.errorBound = kemeny, kemeny
	return kemeny, nil
}

// Cheap reports whether the graph is solved by a factor, so that
// [Circuit.Kemeny] takes no more than about twice as long as that did.
func (c *Circuit) Cheap(ctx context.Context) (bool, error) {
	err := c.ready(ctx)
	return c.factor() != nil, err
}

func (c *Circuit) factor() *factor.Factor {
	if c.inverse == nil {
		return nil
	}
	f, _ := c.inverse.solver.(*factor.Factor)
	return f
}

// Resistance returns the effective resistance between u and v. A call of
// [Circuit.Set] for the same pair reuses its solve.
func (c *Circuit) Resistance(ctx context.Context, u, v int32) (float64, error) {
	f, err := c.flow(ctx, u, v, 0)
	if err != nil {
		return 0, err
	}
	return f.resistance, nil
}

// rebase folds the edits into the graph, and drops the solver if there are any.
func (c *Circuit) rebase() error {
	if len(c.edits) == 0 {
		return nil
	}
	g, err := c.graphWith()
	if err == nil {
		c.restart(g)
	}
	return err
}

// graphWith builds the present graph, with further weights set.
func (c *Circuit) graphWith(further ...graph.Edge) (*graph.Graph, error) {
	var edits []graph.Edge
	for pair, weight := range c.edits {
		edits = append(edits, graph.Edge{U: pair[0], V: pair[1], Weight: weight})
	}
	return Edited(c.base, append(edits, further...))
}

// ready makes sure of a solver that is not due for renewal.
func (c *Circuit) ready(ctx context.Context) error {
	if c.inverse != nil && !c.inverse.due() && c.volumeDrift < mostCondition/100 {
		return nil
	}
	if err := c.rebase(); err != nil {
		return err
	}
	if !c.dear {
		limits := c.limits
		limits.Work = cheapWork(c.base)
		if err := c.prepare(ctx, limits); !errors.Is(err, factor.ErrTooDear) {
			return err
		}
		c.dear = true
	}
	c.inverse = &correctedInverse{solver: iterative.New(c.base), nodes: c.Nodes(), credit: setupWork(c.base)}
	return nil
}

// prepare factors the base.
func (c *Circuit) prepare(ctx context.Context, limits factor.Limits) error {
	plan, err := factor.Analyze(ctx, c.base, limits, c.Progress)
	if err != nil {
		return err
	}
	f, err := plan.Factor(ctx, c.Progress)
	if err != nil {
		return err
	}
	c.inverse = &correctedInverse{solver: f, nodes: c.Nodes(), credit: setupWork(c.base) + plan.Work()}
	return nil
}

// cheapWork is the Σ c² up to which a factor pays for itself within a few solves.
func cheapWork(g *graph.Graph) float64 { return float64(5e8 + 2e3*int64(g.Nodes()+g.Edges())) }

// setupWork is roughly what building and ordering a graph take, in multiplications.
func setupWork(g *graph.Graph) float64 { return float64(500 * int64(g.Nodes()+g.Edges())) }

// flow solves for a unit current. If the corrections would leave too little
// precision for the given change in the pair's weight, it takes a fresh solver.
func (c *Circuit) flow(ctx context.Context, u, v int32, change float64) (*flow, error) {
	if min(u, v) < 0 || int(max(u, v)) >= c.Nodes() {
		return nil, fmt.Errorf("no pair %d, %d in a graph of %d nodes", u, v, c.Nodes())
	}
	for {
		if err := c.ready(ctx); err != nil {
			return nil, err
		}
		f := c.last
		if f == nil || f.u != u || f.v != v {
			b := make([]float64, c.Nodes())
			b[u]++
			b[v]--
			potentials, resistance, amplification, err := c.inverse.solve(ctx, b)
			if err != nil {
				return nil, err
			}
			f = &flow{u, v, potentials, resistance, amplification}
		}
		if len(c.edits) == 0 || f.amplification*condition(change, f.resistance) <= mostCondition {
			c.last = f
			return f, nil
		}
		if err := c.rebase(); err != nil {
			return nil, err
		}
	}
}
