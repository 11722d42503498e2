// Package laplacian solves a connected graph as an electrical network, in which
// weights are conductances, and so finds its Kemeny constant exactly.
//
// Eliminating node k joins each two of its neighbours i and j by w(i,k)·w(j,k)/D,
// where the pivot D is the sum of k's conductances. That is one step of an LDLᵀ
// factorisation of the Laplacian, written so that nothing is subtracted: the
// factor stays accurate however far apart the weights are. Its column k holds
// the shares p(j) = w(j,k)/D, which add up to 1.
//
//	Analyze         an order with little fill, and its cost, from counts alone
//	Plan.Factor     the elimination
//	Factor.Kemeny   the way back: resistances on the factor's pattern, and κ
//	Plan.Removals   the same with derivatives: what each edge's removal does
//	Solver          potentials, from a factor or by conjugate gradients
//	Network         a graph that changes: resistances, and exact changes in κ
//
// The root is a node of highest degree. It is eliminated last, and G is the
// inverse of the Laplacian without its row and column. Results agree to the bit
// on every platform and for any number of goroutines.
package laplacian

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/laplacian/order"
	"github.com/twoforest/twoforest/kc/internal/task"
)

var (
	// ErrTooDear is wrapped by the error of an analysis that passes a limit.
	ErrTooDear = errors.New("the exact method costs too much on this graph")

	// ErrTooLarge is the ErrTooDear for a factor that does not fit in memory.
	ErrTooLarge = fmt.Errorf("%w: its factor does not fit in memory", ErrTooDear)

	errDisconnected = errors.New("the graph is not connected: take its largest component")
	errRange        = errors.New("the weights are too small or too far apart for double precision: bring them closer to 1")
)

// Limits bounds what a factorisation may use.
type Limits struct {
	Work    float64 // the most Σ c², c being a column's entries; 0 for no limit
	Bytes   int64   // the most memory; 0 for DefaultBytes
	Workers int     // the most goroutines; 0 for one a core

	// Hasty lets [Analyze] give up on a large graph that probably passes Work,
	// for a caller that can ask again if it has no quick alternative.
	Hasty bool
}

// DefaultBytes returns the memory that a factor may take if nothing is said.
func DefaultBytes() int64 {
	if runtime.GOARCH == "wasm" || math.MaxInt == math.MaxInt32 {
		return 3 << 29
	}
	return 8 << 30
}

func (l Limits) withDefaults() Limits {
	if l.Work <= 0 {
		l.Work = math.Inf(1)
	}
	if l.Bytes <= 0 {
		l.Bytes = DefaultBytes()
	}
	if l.Workers <= 0 {
		l.Workers = runtime.GOMAXPROCS(0)
	}
	return l
}

func (l Limits) check(work float64, bytes int64) error {
	if bytes > l.Bytes {
		return fmt.Errorf("%w (it needs at least %d MB, and %d MB are allowed); the cut method needs far less",
			ErrTooLarge, (bytes+1e6-1)/1e6, l.Bytes/1e6)
	}
	if work > l.Work {
		return ErrTooDear
	}
	return nil
}

// Plan is an order of elimination and the pattern of its factor. It never
// changes, so goroutines may share one.
type Plan struct {
	pattern
	graph   *graph.Graph
	limits  Limits
	entries int64
	work    float64
}

// Analyze orders a connected graph and counts what its factor will cost. As
// soon as it sees that a limit will be passed, it returns an error that wraps
// [ErrTooDear]. It allocates nothing of the factor's size.
func Analyze(ctx context.Context, g *graph.Graph, limits Limits, progress task.Progress) (*Plan, error) {
	if g.Nodes() == 0 {
		return nil, errors.New("the graph has no nodes")
	}
	limits = limits.withDefaults()
	m := task.NewMonitor(ctx, progress)
	if err := m.Begin("ordering", math.Inf(1)); err != nil {
		return nil, err
	}
	if err := limits.checkExpansion(g, m); err != nil {
		return nil, err
	}
	size := g.Nodes() + g.Edges()
	groups, err := order.MinimumDegree(g, highestDegree(g), func(t order.Tally) error {
		if err := limits.checkOrder(t, size); err != nil {
			return err
		}
		return m.Report(0.8 * (1 - float64(t.Left)/float64(g.Nodes())))
	})
	if err != nil {
		return nil, err
	}
	tree, err := newGroupTree(g, groups, m)
	if err != nil {
		return nil, err
	}
	tally := tree.tally()
	plan := &Plan{pattern: tree.layOut(), graph: g, limits: limits, entries: tally.Entries, work: tally.Work}
	if err := limits.check(plan.work, plan.Bytes()); err != nil {
		return nil, err
	}
	if err := plan.listRows(g, m); err != nil {
		return nil, err
	}
	return plan, nil
}

// Entries returns the number of entries below the factor's diagonal.
func (p *Plan) Entries() int64 { return p.entries }

// Work returns Σ c² over the factor's columns. Factoring takes about half as
// many multiplications, and the way back as many.
func (p *Plan) Work() float64 { return p.work }

// Bytes returns the memory that the plan and [Plan.Kemeny] need.
func (p *Plan) Bytes() int64 {
	const bytesPerNode = 72
	return 8*p.stored + 4*p.listed + bytesPerNode*int64(len(p.nodes)) + workspaceBytes(p.tallest)
}

// highestDegree picks the root. κ is a difference of two sums, and the smaller
// is at most κ·V/d(root): with this root no more than a factor n cancels,
// whatever the weights.
func highestDegree(g *graph.Graph) int32 {
	var root int32
	var highest float64
	for u := range int32(g.Nodes()) {
		if degree := g.Degree(u); degree > highest {
			root, highest = u, degree
		}
	}
	return root
}
