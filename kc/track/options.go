package track

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"slices"

	"github.com/twoforest/twoforest/internal/machine"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/internal/shard"
)

// Method is a way to get from one graph's constant to the next.
type Method string

// The methods. R is the chance that a random spanning tree holds the edge.
const (
	// Auto is [Exact] where the graph is cheap to factor, [Deflated] where stored
	// trees would vary widely or not fit, and [Balanced] elsewhere. It chooses again
	// as the graph changes. Options that only stored trees have make it Balanced:
	// Samples, Estimator and RedrawBelow.
	Auto Method = "auto"
	// Balanced offers every stored tree a swap, with chances that keep the
	// weights even. It needs no R, and reads only the paths that change.
	Balanced Method = "balanced"
	// ISM, improved sample maintenance, swaps a new edge into a share R of the
	// trees.
	ISM Method = "ism"
	// BSM, basic sample maintenance, draws a share R of the trees anew. Its
	// trees need no weights.
	BSM Method = "bsm"
	// Exact factors the Laplacian once, and then adds each edge's exact effect.
	Exact Method = "exact"
	// Deflated starts from one estimate by [kc.Deflated], and then adds each edge's
	// exact effect, by conjugate gradients where the graph is too dear to factor.
	Deflated Method = "deflated"
)

// Methods returns all methods, the default first.
func Methods() []Method { return []Method{Auto, Balanced, ISM, BSM, Exact, Deflated} }

// NeverRedraw is the [Options.RedrawBelow] that keeps the trees however uneven their weights get.
const NeverRedraw = -1.0

// Options say how to track. The zero value keeps the constant within ±1%, at
// 95% confidence, by [Auto] on all cores.
type Options struct {
	Method Method
	// Estimator scores the trees: [kc.Cut], the default, or [kc.TTF].
	Estimator kc.Method

	// RelativeError is the widest that the interval may get, as a share of the
	// estimate on each side. The default is 0.01.
	RelativeError float64
	// Confidence is the chance that one step's interval holds κ. The default is 0.95.
	Confidence float64
	// Samples, if positive, is the number of trees to store whatever the error.
	Samples int
	// RedrawBelow is the share of the trees that their effective number may fall to
	// before all are drawn anew. The default is 0.5. With [NeverRedraw] the interval
	// widens instead, past RelativeError if it must.
	RedrawBelow float64
	// Seed picks the random numbers. With the same updates it gives the same
	// steps, whatever the number and kind of workers.
	Seed uint64
	// Loops lets updates add loops, which are otherwise skipped with a note.
	Loops bool

	// Workers is the number of shards that the trees are spread over. Each has
	// its own copy of the graph. The default is GOMAXPROCS.
	Workers int
	// Memory is the most bytes for the stored trees, over all shards, or for the
	// exact method's factor. A tree takes about 21 bytes a node, or 29 with
	// [kc.TTF]. The default is 1 GiB.
	Memory int64

	// Progress, if not nil, hears how far a fresh start has come, on the calling
	// goroutine. Its Result is empty.
	Progress func(kc.Progress)
	// Remote, if not nil, starts a shard elsewhere, with [Serve] at its far end.
	// The shard must outlive ctx: the tracker closes it.
	Remote func(ctx context.Context) (kc.Remote, error)
}

// Serve returns the far end of [Options.Remote]. Pass it the bytes of each call.
func Serve() kc.Remote { return new(shard.Server) }

// leastSamples leaves Student's t a degree of freedom when the effective size has halved.
const leastSamples = 4

// Validate returns the error that [New] would give for these options on any graph.
func (o Options) Validate() error {
	switch {
	case o.Method != "" && !slices.Contains(Methods(), o.Method):
		return fmt.Errorf("there is no tracking method %q: choose from auto, balanced, ism, bsm, exact, deflated", o.Method)
	case o.Estimator != "" && o.Estimator != kc.Cut && o.Estimator != kc.TTF:
		return fmt.Errorf("stored trees can't be scored by %q: choose cut or ttf", o.Estimator)
	case !(o.RedrawBelow >= 0 && o.RedrawBelow <= 1) && o.RedrawBelow != NeverRedraw:
		return fmt.Errorf("the share to redraw below is %v: give one between 0 and 1", o.RedrawBelow)
	case o.Samples > 0 && o.Samples < leastSamples || o.Samples > shard.MostTrees:
		return fmt.Errorf("the number of samples is %d: give %d to %d, or none to go by the relative error", o.Samples, leastSamples, shard.MostTrees)
	}
	return kc.Options{
		RelativeError: o.RelativeError, Confidence: o.Confidence, Samples: o.Samples, Workers: o.Workers, Memory: o.Memory,
	}.Validate()
}

func (o Options) withDefaults() Options {
	o.Method = cmp.Or(o.Method, Auto)
	if o.Method == Auto && (o.Samples > 0 || o.Estimator != "" || o.RedrawBelow != 0) {
		o.Method = Balanced
	}
	o.RedrawBelow = cmp.Or(o.RedrawBelow, 0.5)
	o.Estimator = cmp.Or(o.Estimator, kc.Cut)
	o.RelativeError = cmp.Or(o.RelativeError, 0.01)
	o.Confidence = cmp.Or(o.Confidence, 0.95)
	o.Workers = cmp.Or(o.Workers, runtime.GOMAXPROCS(0))
	o.Memory = machine.Have().Allow(o.Memory, 1<<30)
	return o
}
