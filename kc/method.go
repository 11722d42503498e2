package kc

import (
	"context"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/core"
	"github.com/twoforest/twoforest/kc/internal/modes"
	"github.com/twoforest/twoforest/kc/internal/sampling"
)

// Method is a way to compute the constant.
type Method string

// The methods. Those from LEWalk on are the baselines that Li, Liao, Li and Wang
// compare their estimator with.
const (
	Auto     Method = "auto"      // the cheapest of Exact, Cut and Deflated; also ""
	Exact    Method = "exact"     // sparse factorisation and selected inversion
	Cut      Method = "cut"       // random spanning trees, scored by their cuts
	Deflated Method = "deflated"  // the same, with the slow modes computed and not sampled
	TTF      Method = "ttf"       // the paper's tree-to-forest estimator, with a Fenwick tree
	TTFNaive Method = "ttf-naive" // the same values, by walking each node's path

	LEWalk       Method = "lewalk"       // the steps of Wilson's algorithm, less one hitting time
	ForestMC     Method = "forestmc"     // the same steps, less a truncated sum of returns to the root
	SpanTree     Method = "spantree"     // currents estimated from spanning trees
	DynamicMC    Method = "dynamicmc"    // returns of truncated walks from every node
	RefinedMC    Method = "refinedmc"    // the same from a random subset of the nodes
	ApproxKemeny Method = "approxkemeny" // Hutchinson's trace estimator, with Laplacian solves
)

// Methods returns every method, the default first.
func Methods() []Method {
	return []Method{Auto, Exact, Cut, Deflated, TTF, TTFNaive, LEWalk, ForestMC, SpanTree, DynamicMC, RefinedMC, ApproxKemeny}
}

// estimator describes a method that samples. To add one, give it an entry in
// baselines: scheduling, intervals, progress and Remotes then come for free.
type estimator struct {
	biased bool // whether the samples' mean differs from κ

	// prepare, which may be nil, runs once before any worker starts. It may set
	// the job's Length, and returns notes for the result.
	prepare func(ctx context.Context, j *job) (notes []string, err error)

	// samplers runs once in each process that samples, and builds what its
	// workers share. Each then calls newSampler, perhaps at the same time.
	samplers func(ctx context.Context, j *job) (newSampler func() sampling.Sampler, err error)
}

// job is all that a sampler needs. The exported fields travel to a Remote as
// JSON, and the graph beside them.
type job struct {
	Method        Method
	Seed          uint64
	Root          int32
	Reference     Reference
	RelativeError float64
	Length        int   // of truncated walks, for a method that has them
	StepLimit     int64 // if positive, a tree that takes more steps stalls
	Terms         bool  // each arc's terms of [Cut] are added up too

	graph     *graph.Graph    // for the baselines: connected, with two nodes or more
	core      *core.Core      // for the tree estimators, in its place
	deflation modes.Deflation // of the core
}

func (m Method) estimator() (e estimator, found bool) {
	if m.scoresTrees() {
		return estimator{samplers: treeSamplers}, true
	}
	e, found = baselines[m]
	return e, found
}

func (m Method) scoresTrees() bool { return m == Cut || m == Deflated || m == TTF || m == TTFNaive }

// unit names one sample. It is not in the estimator, so that a program which
// only shows results does not link the samplers.
func (m Method) unit() string {
	switch m {
	case DynamicMC:
		return "sweep"
	case RefinedMC:
		return "subset"
	case ApproxKemeny:
		return "solve"
	default:
		return "tree"
	}
}
