package factor

import (
	"cmp"
	"context"
	"errors"
	"math"
	"sync/atomic"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
	"github.com/twoforest/twoforest/kc/internal/laplacian/order"
	"github.com/twoforest/twoforest/kc/internal/task"
)

// Planner orders one connected graph for whoever asks, and only once. It refuses just what it
// would if nobody had asked before. Goroutines may share one.
type Planner struct {
	graph *graph.Graph
	root  int32
	known atomic.Pointer[ordering]
}

// ordering is how far the order has come.
type ordering struct {
	tallies []order.Tally // at each look at the limits
	plan    *Plan         // nil if it was given up
}

// NewPlanner takes the node that is to be grounded.
func NewPlanner(g *graph.Graph, root int32) *Planner { return &Planner{graph: g, root: root} }

// Analyze is [Planner.Plan] for a graph that is planned once, with the usual root.
func Analyze(ctx context.Context, g *graph.Graph, limits Limits, progress task.Progress) (*Plan, error) {
	if g.Nodes() == 0 {
		return nil, errors.New("the graph has no nodes")
	}
	return NewPlanner(g, laplacian.Root(g)).Plan(ctx, limits, progress)
}

// Plan orders the graph and counts what its factor will cost. As soon as it sees that a
// limit will be passed, it returns an error that wraps [ErrTooDear]. It allocates nothing
// of the factor's size.
func (p *Planner) Plan(ctx context.Context, limits Limits, progress task.Progress) (*Plan, error) {
	limits = limits.withDefaults()
	m := task.NewMonitor(ctx, progress)
	if err := m.Begin("ordering", math.Inf(1)); err != nil {
		return nil, err
	}
	if err := limits.checkExpansion(p.graph, m); err != nil {
		return nil, err
	}
	known := cmp.Or(p.known.Load(), new(ordering))
	for _, tally := range known.tallies {
		if err := limits.checkOrder(tally, p.graph); err != nil {
			return nil, err
		}
	}
	if known.plan == nil {
		further := new(ordering)
		err := p.order(further, limits, m)
		if len(further.tallies) >= len(known.tallies) {
			p.known.Store(further)
		}
		return further.plan, err
	}
	plan := *known.plan
	plan.limits = limits
	if err := limits.check(plan.work, plan.Bytes()); err != nil {
		return nil, err
	}
	return &plan, nil
}

func (p *Planner) order(o *ordering, limits Limits, m *task.Monitor) error {
	g := p.graph
	supernodes, err := order.MinimumDegree(g, p.root, func(t order.Tally) error {
		o.tallies = append(o.tallies, t)
		if err := limits.checkOrder(t, g); err != nil {
			return err
		}
		return m.Report(0.8 * (1 - float64(t.Left)/float64(g.Nodes())))
	})
	if err != nil {
		return err
	}
	tree, err := newEliminationTree(g, supernodes, m)
	if err != nil {
		return err
	}
	tally := tree.tally()
	plan := &Plan{pattern: tree.layOut(), graph: g, limits: limits, entries: tally.Entries, work: tally.Work}
	if err := limits.check(plan.work, plan.Bytes()); err != nil {
		return err
	}
	if err := plan.listRows(g, m); err != nil {
		return err
	}
	o.plan = plan
	return nil
}
