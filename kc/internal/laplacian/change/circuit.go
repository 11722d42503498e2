package change

import (
	"context"
	"errors"
	"math"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/afford"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/laplacian/iterative"
	"github.com/twoforest/twoforest/kc/internal/network"
	"github.com/twoforest/twoforest/kc/internal/task"
)

// Circuit solves the largest component of a network that someone else edits. It
// gives effective resistances and exact changes in κ on a graph of any size, for a
// solve or two each.
//
// An edit costs no copy of the graph, and no new order or factor. [Circuit.Note]
// queues it, and the next question turns it into a correction of the solver. A
// fresh solver is made only when the corrections have cost as much as one, take
// too much memory, or would lose precision. A call that fails or is cancelled
// changes no later answer. A Circuit is for one goroutine at a time.
type Circuit struct {
	// Limits bounds the factors. Its Work is not used.
	Limits factor.Limits
	// Progress, if set, hears of each factorisation.
	Progress task.Progress
	// Rough lets conjugate gradients stop at about six digits of a change.
	Rough bool

	net     *network.Components
	anchor  int32  // a node of the component
	model   *model // nil until it is needed
	pending []step // what the model has yet to follow
	dearAt  int    // the component's edges when its factor was found to be dear, or 0

	// errorBound estimates the error in kemeny, in units of the solver's relative
	// error. It is infinite while κ is unknown.
	kemeny, errorBound float64
}

// NewCircuit follows the component of the anchor. It does no work yet.
func NewCircuit(net *network.Components, anchor int32) *Circuit {
	return &Circuit{net: net, anchor: anchor, errorBound: math.Inf(1)}
}

// sibling returns a circuit with the same settings on another component.
func (c *Circuit) sibling(anchor int32) *Circuit {
	other := NewCircuit(c.net, anchor)
	other.Limits, other.Progress = c.Limits, c.Progress
	return other
}

// mostPending changes take about as long to follow as a fresh solver does to make.
const mostPending = 32

// Note tells of an event that the network has just performed.
func (c *Circuit) Note(e network.Event) {
	c.anchor = e.Anchor
	switch {
	case e.Kind == network.Elsewhere:
	case e.Kind == network.Overtaken:
		c.dearAt = 0
		c.forget()
	case c.model == nil || len(c.pending) == mostPending:
		c.forget()
	default:
		c.pending = append(c.pending, c.newStep(e))
	}
}

func (c *Circuit) forget() { c.model, c.pending, c.errorBound = nil, nil, math.Inf(1) }

// Foreseen reports whether [Circuit.CatchUp] has just one event to follow, whose
// change in κ it knows from [Circuit.Foresee].
func (c *Circuit) Foreseen() bool { return len(c.pending) == 1 && c.model.foresaw(c.pending[0]) }

// CatchUp follows the noted events, and returns the change in κ that the last of
// them made. That is known only if the circuit was [Circuit.Ready] before it, and the
// change needs no dear factor. Where it is not, the solver is dropped.
func (c *Circuit) CatchUp(ctx context.Context) (delta float64, known bool, err error) {
	return c.catchUp(ctx, true)
}

func (c *Circuit) catchUp(ctx context.Context, wanted bool) (delta float64, known bool, err error) {
	for ; len(c.pending) > 0 && err == nil; c.pending = c.pending[1:] {
		if c.model == nil || c.model.due() && !c.model.foresaw(c.pending[0]) {
			c.forget()
			return 0, false, nil
		}
		if delta, err = c.follow(ctx, c.pending[0], wanted || !math.IsInf(c.errorBound, 1)); err != nil {
			c.forget()
			if errors.Is(err, errImprecise) || errors.Is(err, factor.ErrTooDear) {
				err = nil
			}
			return 0, false, err
		}
		known = wanted
	}
	return delta, known, nil
}

func (c *Circuit) follow(ctx context.Context, s step, wanted bool) (delta float64, err error) {
	c.model.configure(c)
	if wanted {
		limits := c.Limits
		if s.piece != nil {
			limits.Work = afford.Solver(s.piece)
		}
		change, err := c.model.delta(ctx, s, limits)
		if err != nil {
			return 0, err
		}
		delta = change.value
		c.kemeny += delta
		c.errorBound += math.Abs(c.kemeny) + float64(math.Abs(delta)*change.amplification)
	}
	if err = c.model.apply(ctx, s); errors.Is(err, errImprecise) {
		c.model, err = nil, nil // κ still stands
	}
	return delta, err
}

// Ready catches up, and makes sure of a solver that is not due for renewal. It
// reports whether that is a factor, so that [Circuit.Kemeny] is cheap.
func (c *Circuit) Ready(ctx context.Context) (factored bool, err error) {
	if _, _, err := c.catchUp(ctx, false); err != nil {
		return false, err
	}
	if c.model == nil || c.model.due() {
		if err := c.renew(ctx, false); err != nil {
			return false, err
		}
	}
	c.model.configure(c)
	return c.model.factor() != nil, c.hasten(ctx)
}

// Cheap is [Circuit.Ready], but keeps a solver that is due, with what it has foreseen.
func (c *Circuit) Cheap(ctx context.Context) (bool, error) {
	if c.model != nil && len(c.pending) == 0 {
		return c.model.factor() != nil, nil
	}
	return c.Ready(ctx)
}

// renew makes a solver for the component as it is: a factor if that is cheap or
// is insisted on, and otherwise conjugate gradients.
func (c *Circuit) renew(ctx context.Context, insist bool) error {
	c.model = nil
	nodes := c.net.Members(c.anchor)
	g, err := c.net.Graph(nodes)
	if err != nil {
		return err
	}
	limits := c.Limits
	limits.Work = 0
	if !insist {
		limits.Work = afford.Solver(g)
	}
	if insist || 10*max(g.Edges()-c.dearAt, c.dearAt-g.Edges()) >= c.dearAt {
		f, work, err := factorise(ctx, g, limits, c.Progress)
		if err == nil {
			c.model, c.dearAt = newModel(g, nodes, f, afford.Order(g.Nodes(), g.Edges())+work), 0
		}
		if insist || !errors.Is(err, factor.ErrTooDear) {
			return err
		}
		c.dearAt = g.Edges()
	}
	c.model = newModel(g, nodes, iterative.New(g), afford.Order(g.Nodes(), g.Edges()))
	return nil
}

func factorise(ctx context.Context, g *graph.Graph, limits factor.Limits, progress task.Progress) (f *factor.Factor, work float64, err error) {
	plan, err := factor.Analyze(ctx, g, limits, progress)
	if err != nil {
		return nil, 0, err
	}
	f, err = plan.Factor(ctx, progress)
	return f, plan.Work(), err
}

// Kemeny returns the present κ. If that is not known it factors the graph, however
// dear that is; from then on each event's change keeps it up to date.
func (c *Circuit) Kemeny(ctx context.Context) (float64, error) {
	if _, _, err := c.catchUp(ctx, false); err != nil || c.errorBound <= c.kemeny*mostCondition {
		return c.kemeny, err
	}
	if c.model == nil || c.model.edited || c.model.factor() == nil {
		if err := c.renew(ctx, true); err != nil {
			return 0, err
		}
	}
	f := c.model.factor()
	kemeny, err := f.Kemeny(ctx, c.Progress)
	if errors.Is(err, factor.ErrTooLarge) {
		c.model = nil // there is no room to keep the factor too
		kemeny, err = f.KemenyInPlace(ctx, c.Progress)
	}
	if err != nil {
		return 0, err
	}
	c.kemeny, c.errorBound = kemeny, kemeny
	return kemeny, nil
}

// Resistance returns the effective resistance between two nodes of the component.
func (c *Circuit) Resistance(ctx context.Context, u, v int32) (float64, error) {
	for ; ; c.model = nil {
		if _, err := c.Ready(ctx); err != nil {
			return 0, err
		}
		f, err := c.model.flow(ctx, u, v)
		if err != nil {
			return 0, err
		}
		if !c.model.edited || f.amplification <= mostCondition {
			return f.resistance, nil
		}
	}
}
