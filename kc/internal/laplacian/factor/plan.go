// Package factor finds the Kemeny constant exactly, from a sparse LDLᵀ
// factorisation of the Laplacian.
//
// Eliminating node k joins each two of its neighbours i and j by w(i,k)·w(j,k)/D,
// where the pivot D is the sum of k's conductances. Written so, nothing is
// subtracted, and the factor stays accurate however far apart the weights are
// (Grassmann, Taksar and Heyman, "Regenerative Analysis and Steady State
// Distributions for Markov Chains", 1985). Column k holds the multipliers
// p(j) = w(j,k)/D, which are the negated entries of L and add up to 1.
//
//	Planner.Plan     symbolic factorisation: the order, the pattern and the cost
//	Plan.Factor      numeric factorisation, supernodal and right-looking
//	Factor.Solve     forward and back substitution
//	Factor.Kemeny    selected inversion: resistances on the pattern, and κ
//	Plan.Responses   the same with derivatives: what a change of each edge needs
//	Directed         all that for a Markov chain
//
// For the terms, see Davis, "Direct Methods for Sparse Linear Systems" (2006),
// chapter 4.
package factor

import (
	"errors"
	"fmt"
	"math"
	"runtime"

	"github.com/twoforest/twoforest/internal/machine"
	"github.com/twoforest/twoforest/kc/graph"
)

var (
	// ErrTooDear is wrapped by the error of an analysis that passes a limit.
	ErrTooDear = errors.New("the exact method costs too much on this graph")

	// ErrTooLarge is the ErrTooDear for a factor that does not fit in memory.
	ErrTooLarge = fmt.Errorf("%w: its factor does not fit in memory", ErrTooDear)
)

// Limits bounds what a factorisation may use.
type Limits struct {
	Work    float64 // the most Σ c², c being a column's entries; 0 for no limit
	Bytes   int64   // the most memory; see Allowed
	Workers int     // the most goroutines; 0 for one a core

	// Hasty lets [Analyze] give up on a large graph that probably passes Work,
	// for a caller that can ask again if it has no quick alternative.
	Hasty bool
}

// Allowed returns the memory that a factor may take, given what was asked for, or 0.
func Allowed(asked int64) int64 {
	if runtime.GOARCH == "wasm" || math.MaxInt == math.MaxInt32 {
		return machine.Have().Allow(asked, 3<<29)
	}
	return machine.Have().Allow(asked, 8<<30)
}

func (l Limits) withDefaults() Limits {
	if l.Work <= 0 {
		l.Work = math.Inf(1)
	}
	l.Bytes = Allowed(l.Bytes)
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

// Graph returns the graph that was analysed.
func (p *Plan) Graph() *graph.Graph { return p.graph }

// Limits returns the limits that it was analysed under.
func (p *Plan) Limits() Limits { return p.limits }

// Entries returns the number of entries below the factor's diagonal.
func (p *Plan) Entries() int64 { return p.entries }

// Work returns Σ c² over the factor's columns. Factoring takes about half as
// many multiplications, and the selected inversion as many.
func (p *Plan) Work() float64 { return p.work }

// Bytes returns the memory that the plan and [Plan.Kemeny] need.
func (p *Plan) Bytes() int64 {
	const bytesPerNode = 72
	return 8*p.stored + 4*p.listed + bytesPerNode*int64(len(p.nodes)) + workspaceBytes(p.tallest)
}
