package kc

import (
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/sampling"
)

// Costs are in the unit of package afford. They do not depend on the number of workers.
const (
	workPerStep = 72  // of a walk
	workPerNode = 180 // scoring a tree
	workPerEdge = 90
	workPerMode = 10 // for each node
)

func scoringWork(g *graph.Graph) float64 {
	return float64(workPerNode*int64(g.Nodes()) + workPerEdge*int64(g.Edges()))
}

// pilotSamples are enough to forecast the cost of sampling within a small factor.
// Fewer, from two on, still tell a run of dozens from one of thousands.
const pilotSamples = 8

// budget is what sampling may cost before something else gets a try.
type budget struct {
	work     float64
	each     float64         // the work of a sample, apart from its walks
	steps    int64           // at which one tree stalls
	tally    *sampling.Tally // to go on from, if not nil; afterwards, how far sampling got
	forecast float64         // the work that was over budget, or 0 if a walk stalled
}

// stepLimit lets one tree take four times its share of the given work.
func stepLimit(work float64) int64 { return int64(min(4*work/sampling.MinSamples/workPerStep, 1<<52)) }

// exceeded reports whether the samples still to come would cost more than the
// budget, and more than twice what has been spent. It looks each time that their
// count doubles.
func (b *budget) exceeded(t *sampling.Tally) bool {
	count := t.Count()
	if count < 2 || count&(count-1) != 0 {
		return false
	}
	each := workPerStep*float64(t.Steps())/float64(count) + b.each
	doubt := float64(max(pilotSamples/count, 1))
	if left := each * (t.Forecast() - float64(count)); left > max(doubt*b.work, 2*each*float64(count)) {
		b.forecast = left
	}
	return b.forecast > 0
}
