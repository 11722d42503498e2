package laplacian

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/task"
)

// ErrBridge refuses a change that would cut a [Network] in two.
var ErrBridge = errors.New("the edge is a bridge: without it the graph falls in two")

// Network is a connected graph that changes, one weight at a time. It gives
// effective resistances and exact changes in κ on a graph of any size, for a
// solve or two each.
//
// A change costs no new order or factor: it is kept as a correction of rank
// one. A fresh solver is made only when the corrections have cost as much as
// one, take too much memory, or would lose precision. A call that fails or is
// cancelled changes nothing. A Network is for one goroutine at a time.
type Network struct {
	// Progress, if set, hears of each factorisation.
	Progress task.Progress

	limits  Limits
	base    *graph.Graph         // as it was when the solver was made
	edits   map[[2]int32]float64 // weights set since, by ascending pair
	degrees []float64
	volume  float64
	inverse *inverse // nil until it is needed
	dear    bool     // a factor has been found not to be cheap
	swing   float64  // the product of the factors by which the volume has moved
	last    *flow

	// doubt estimates the error in kemeny, in units of the solver's relative
	// error. It is infinite while κ is unknown.
	kemeny, doubt float64
}

// flow is a unit current from u to v.
type flow struct {
	u, v             int32
	potentials       []float64
	resistance, loss float64
}

// NewNetwork starts from a connected graph. It does no work yet. Limits.Work is
// not used: κ is computed whatever it takes, and only when it is asked for.
func NewNetwork(g *graph.Graph, limits Limits) *Network {
	limits.Work = 0
	n := &Network{limits: limits, doubt: math.Inf(1)}
	n.restart(g)
	return n
}

func (n *Network) restart(g *graph.Graph) {
	n.base, n.edits, n.degrees = g, map[[2]int32]float64{}, make([]float64, g.Nodes())
	for u := range n.degrees {
		n.degrees[u] = g.Degree(int32(u))
	}
	n.volume, n.swing, n.inverse, n.last = kernel.Sum(n.degrees), 1, nil, nil
}

// Nodes returns the number of nodes. It is also the number of the next new one.
func (n *Network) Nodes() int { return len(n.degrees) }

// Weight returns the present weight between u and v, or 0.
func (n *Network) Weight(u, v int32) float64 {
	if weight, edited := n.edits[ascending(u, v)]; edited || int(max(u, v)) >= n.base.Nodes() {
		return weight
	}
	return n.base.Weight(u, v)
}

func ascending(u, v int32) [2]int32 { return [2]int32{min(u, v), max(u, v)} }

// Kemeny returns the present κ. The first call factors the graph, however dear
// that is; from then on [Network.Set] keeps κ up to date.
func (n *Network) Kemeny(ctx context.Context) (float64, error) {
	if n.doubt <= n.kemeny*steepest {
		return n.kemeny, nil
	}
	if err := n.rebase(); err != nil {
		return 0, err
	}
	factor := n.factor()
	if factor == nil {
		if err := n.prepare(ctx, n.limits); err != nil {
			return 0, err
		}
		factor = n.factor()
	}
	kemeny, err := factor.Kemeny(ctx, n.Progress)
	if errors.Is(err, ErrTooLarge) {
		n.inverse = nil // there is no room to keep the factor too
		kemeny, err = factor.kemeny(factor.shares, task.NewMonitor(ctx, n.Progress))
	}
	if err != nil {
		return 0, err
	}
	n.kemeny, n.doubt = kemeny, kemeny
	return kemeny, nil
}

// Cheap reports whether the graph is solved by a factor, so that
// [Network.Kemeny] takes no more than about twice as long as that did.
func (n *Network) Cheap(ctx context.Context) (bool, error) {
	err := n.ready(ctx)
	return n.factor() != nil, err
}

func (n *Network) factor() *Factor {
	if n.inverse == nil {
		return nil
	}
	factor, _ := n.inverse.solver.(*Factor)
	return factor
}

// Resistance returns the effective resistance between u and v. A call of
// [Network.Set] for the same pair reuses its solve.
func (n *Network) Resistance(ctx context.Context, u, v int32) (float64, error) {
	f, err := n.flow(ctx, u, v, 0)
	if err != nil {
		return 0, err
	}
	return f.resistance, nil
}

// rebase folds the edits into the graph, and drops the solver if there are any.
func (n *Network) rebase() error {
	if len(n.edits) == 0 {
		return nil
	}
	g, err := n.graphWith()
	if err == nil {
		n.restart(g)
	}
	return err
}

// graphWith builds the present graph, with further weights set.
func (n *Network) graphWith(further ...graph.Edge) (*graph.Graph, error) {
	var edits []graph.Edge
	for pair, weight := range n.edits {
		edits = append(edits, graph.Edge{U: pair[0], V: pair[1], Weight: weight})
	}
	return Edited(n.base, append(edits, further...))
}

// Edited returns g, without its names, with the weight of each given pair set
// in turn. It has as many more nodes as the pairs need.
func Edited(g *graph.Graph, edits []graph.Edge) (*graph.Graph, error) {
	nodes := g.Nodes()
	weights, touched := map[[2]int32]float64{}, make([]bool, nodes)
	for _, e := range edits {
		pair := ascending(e.U, e.V)
		weights[pair], nodes = e.Weight, max(nodes, int(pair[1])+1)
		if int(pair[0]) < len(touched) {
			touched[pair[0]] = true
		}
	}
	edges := make([]graph.Edge, 0, g.Edges()+len(weights))
	for e := range g.All() {
		if touched[e.U] {
			if _, edited := weights[[2]int32{e.U, e.V}]; edited {
				continue
			}
		}
		edges = append(edges, e)
	}
	for pair, weight := range weights {
		edges = append(edges, graph.Edge{U: pair[0], V: pair[1], Weight: weight})
	}
	return graph.New(nodes, edges)
}

// ready makes sure of a solver that is not worn.
func (n *Network) ready(ctx context.Context) error {
	if n.inverse != nil && !n.inverse.worn() && n.swing < steepest/100 {
		return nil
	}
	if err := n.rebase(); err != nil {
		return err
	}
	if !n.dear {
		limits := n.limits
		limits.Work = cheapWork(n.base)
		if err := n.prepare(ctx, limits); !errors.Is(err, ErrTooDear) {
			return err
		}
		n.dear = true
	}
	n.inverse = &inverse{solver: NewIterative(n.base), nodes: n.Nodes(), credit: setupWork(n.base)}
	return nil
}

// prepare factors the base.
func (n *Network) prepare(ctx context.Context, limits Limits) error {
	plan, err := Analyze(ctx, n.base, limits, n.Progress)
	if err != nil {
		return err
	}
	factor, err := plan.Factor(ctx, n.Progress)
	if err != nil {
		return err
	}
	n.inverse = &inverse{solver: factor, nodes: n.Nodes(), credit: setupWork(n.base) + plan.work}
	return nil
}

// setupWork is roughly what building and ordering a graph take, in multiplications.
func setupWork(g *graph.Graph) float64 { return float64(500 * int64(g.Nodes()+g.Edges())) }

// flow solves for a unit current. If the corrections would leave too little
// precision for the given change in the pair's weight, it takes a fresh solver.
func (n *Network) flow(ctx context.Context, u, v int32, change float64) (*flow, error) {
	if min(u, v) < 0 || int(max(u, v)) >= n.Nodes() {
		return nil, fmt.Errorf("no pair %d, %d in a graph of %d nodes", u, v, n.Nodes())
	}
	for {
		if err := n.ready(ctx); err != nil {
			return nil, err
		}
		f := n.last
		if f == nil || f.u != u || f.v != v {
			b := make([]float64, n.Nodes())
			b[u]++
			b[v]--
			potentials, resistance, loss, err := n.inverse.solve(ctx, b)
			if err != nil {
				return nil, err
			}
			f = &flow{u, v, potentials, resistance, loss}
		}
		if len(n.edits) == 0 || f.loss*steepness(change, f.resistance) <= steepest {
			n.last = f
			return f, nil
		}
		if err := n.rebase(); err != nil {
			return nil, err
		}
	}
}
