// Package walk is what every question is asked of: the largest component of a graph, a directed
// graph or a chain, with what earlier questions have found out about it.
//
// It keeps the order of elimination, κ and the hitting times. It keeps no factor: inversion
// destroys one, and a browser's memory never shrinks. What it keeps has the same bits whichever
// question found it, and a limit on work refuses the same whether or not the work is done, so no
// answer depends on the order of asking.
package walk

import (
	"context"
	"errors"
	"sync/atomic"

	"github.com/twoforest/twoforest/internal/graphs/component"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/markov"
	"github.com/twoforest/twoforest/kc/internal/task"
)

// Walk is a connected graph or an irreducible chain. Goroutines may share one.
type Walk struct {
	Kind  chain.Kind   // none for an undirected graph
	Chain *chain.Chain // nil for an undirected graph
	// Graph is nil unless the walk is reversible. A step on it takes the time Step, which is 1 but for rates.
	Graph *graph.Graph
	Step  float64
	// Reducible is set only by [Whole].
	Reducible bool

	Nodes      []int32 // the number of each in what was given
	Components int     // of what was given
	Notes      []string

	// Find and Root give the number of a node that a user named.
	Find, Root func(name string) (int32, error)

	Memo    *markov.Memo
	planner *factor.Planner
	exact   *atomic.Pointer[exact]
}

// exact is in steps on the graph.
type exact struct {
	kemeny  float64
	hitting []float64 // nil until a question has needed them
}

// ErrNoNodes is the error for an empty graph.
var ErrNoNodes = errors.New("the graph has no nodes: give it at least one edge")

// OfGraph returns the walk on the largest component.
func OfGraph(g *graph.Graph) (*Walk, error) {
	if g == nil || g.Nodes() == 0 {
		return nil, ErrNoNodes
	}
	split := component.Of(g)
	w := &Walk{Nodes: split.Nodes, Components: split.Count, Notes: split.Notes(), Find: split.Find, Memo: new(markov.Memo)}
	w.setGraph(split, 1)
	return w, nil
}

// Connected is [OfGraph] for a graph that is known to be connected.
func Connected(g *graph.Graph) *Walk {
	w := new(Walk)
	w.setGraph(component.Split{Whole: g, Largest: g}, 1)
	return w
}

// OfChain returns the walk on what [component.OfChain] takes.
func OfChain(c *chain.Chain) (*Walk, error) {
	strong, err := component.OfChain(c)
	if err != nil {
		return nil, err
	}
	w := &Walk{Kind: c.Kind(), Chain: strong.Used, Step: 1, Nodes: strong.States, Notes: strong.Notes(), Find: strong.Find, Memo: new(markov.Memo)}
	if g, step, reversible := markov.Reversible(w.Chain); reversible {
		if g.Nodes() == 1 {
			step = 1 // It has no rate to take its pace from.
		}
		w.setGraph(component.Split{Whole: g, Largest: g}, step)
	}
	return w, nil
}

// Whole returns all of a chain that need not be irreducible. It is only for the time to reach some states.
func Whole(c *chain.Chain) *Walk {
	w := &Walk{Kind: c.Kind(), Chain: c, Step: 1, Reducible: true, Nodes: make([]int32, c.States()), Find: component.Strong{Whole: c, Used: c}.Find}
	return w.Alone()
}

func (w *Walk) setGraph(split component.Split, step float64) {
	w.Graph, w.Step, w.Root = split.Largest, step, split.Root
	w.planner, w.exact = factor.NewPlanner(w.Graph, laplacian.Root(w.Graph)), new(atomic.Pointer[exact])
}

// BothWays returns the reversible walk with a chain's flows: see [markov.Flows]. It keeps the chain, for its size and its names.
func (w *Walk) BothWays(law []float64) (*Walk, error) {
	g, step, err := markov.Flows(w.Chain, law)
	if err != nil {
		return nil, err
	}
	both := *w
	both.setGraph(component.Split{Whole: g, Largest: g}, step)
	return &both, nil
}

// Alone returns the walk as if its component were all that was given. The two share what they find.
func (w *Walk) Alone() *Walk {
	alone := *w
	alone.Nodes, alone.Components, alone.Notes = make([]int32, len(w.Nodes)), 1, nil
	for u := range alone.Nodes {
		alone.Nodes[u] = int32(u)
	}
	return &alone
}

// Links counts a graph's edges, or a chain's arcs.
func (w *Walk) Links() int {
	if w.Chain != nil {
		return w.Chain.Arcs()
	}
	return w.Graph.Edges()
}

// AsChain returns the walk's chain, or one with an arc each way for each edge of its graph.
func (w *Walk) AsChain() *chain.Chain {
	if w.Chain != nil {
		return w.Chain
	}
	return chain.FromGraph(w.Graph)
}

// Matrix returns the walk as the solvers of a chain take it. They change it, so each question has its own.
func (w *Walk) Matrix(ctx context.Context) (*markov.Matrix, error) {
	return markov.Of(ctx, w.AsChain())
}

// Plan is that of the graph's factor.
func (w *Walk) Plan(ctx context.Context, limits factor.Limits, progress task.Progress) (*factor.Plan, error) {
	return w.planner.Plan(ctx, limits, progress)
}

// Remember keeps the graph's exact κ and, unless they are nil, its hitting times.
func (w *Walk) Remember(kemeny float64, hitting []float64) {
	if hitting != nil {
		w.exact.Store(&exact{kemeny, hitting})
	} else {
		w.exact.CompareAndSwap(nil, &exact{kemeny: kemeny})
	}
}

// Invert returns the graph's exact κ and, if they are wanted, its hitting times, which nobody may change.
// If it has to make a factor for that, it first lends it to use, which may be nil.
func (w *Walk) Invert(ctx context.Context, plan *factor.Plan, times bool, use func(*factor.Factor), progress task.Progress) (kemeny float64, hitting []float64, err error) {
	if known := w.exact.Load(); known != nil && (known.hitting != nil || !times) {
		return known.kemeny, known.hitting, nil
	}
	f, err := plan.Factor(ctx, progress)
	if err != nil {
		return 0, nil, err
	}
	if use != nil {
		use(f)
	}
	if times {
		kemeny, hitting, err = f.Hitting(ctx, progress)
	} else {
		kemeny, err = f.KemenyInPlace(ctx, progress)
	}
	if err == nil {
		w.Remember(kemeny, hitting)
	}
	return kemeny, hitting, err
}

// Borrower copies a factor into the form that solves a block at a time, when one is made anyway.
type Borrower struct {
	triangle *laplacian.Triangle
	err      error
}

// Use is for [Walk.Invert].
func (b *Borrower) Use(f *factor.Factor) { b.triangle, b.err = f.Triangle() }

// Triangle returns that copy, or else makes a factor for it. The error may wrap [factor.ErrTooDear].
func (b *Borrower) Triangle(ctx context.Context, w *Walk, limits factor.Limits) (*laplacian.Triangle, error) {
	if b.triangle != nil || b.err != nil {
		return b.triangle, b.err
	}
	plan, err := w.Plan(ctx, limits, nil)
	if err != nil {
		return nil, err
	}
	f, err := plan.Factor(ctx, nil)
	if err != nil {
		return nil, err
	}
	return f.Triangle()
}
