package track

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/editable"
	"github.com/twoforest/twoforest/kc/internal/maintain"
	"github.com/twoforest/twoforest/kc/internal/sampling"
	"github.com/twoforest/twoforest/kc/internal/shard"
	"github.com/twoforest/twoforest/kc/internal/tree"
)

// sample follows a component by stored spanning trees. This file draws them;
// maintenance.go keeps them up.
type sample struct {
	options Options
	graph   *editable.Graph
	pool    *shard.Pool // nil until needed, and after a failure
	round   int64       // counts the uses of random numbers

	// The shards number only the nodes that have been in the component since
	// the draw, so that other components cost the trees no memory.
	slots numbering
	root  int32

	trees   weighted
	summary summary
	error   float64 // the interval's half-width, as a share of the mean
	capped  bool    // memory allowed fewer trees than were wanted

	delta      *float64 // the exact change of the last update, if it is known
	deltasLeft int      // for how many more updates to solve for it

	// A bound on the component's volume, and the extremes since the draw.
	volume, peak, lightest float64
}

const (
	// leastTrees is twice the fewest that an estimate stops on, as the effective size may halve.
	leastTrees = 2 * sampling.MinSamples
	// arcsPerBatch is some 50 ms of drawing for one shard.
	arcsPerBatch = 1 << 21
)

func (s *sample) start(ctx context.Context) (notes []string, err error) {
	nodes := s.graph.Net.Members(s.graph.Anchor)
	s.trees.reset()
	if len(nodes) == 1 {
		s.close()
		return nil, nil
	}
	g, err := s.graph.Net.Graph(nodes)
	if err != nil {
		return nil, err
	}
	s.slots, s.root = newNumbering(nodes), nodes[tree.Heaviest(g)]
	s.lightest, s.volume, s.peak = 1, g.Volume(), g.Volume()
	if _, _, weights := g.Adjacency(); weights != nil {
		s.lightest = slices.Min(weights)
	}
	for u := range int32(g.Nodes()) {
		s.lightest = min(s.lightest, cmp.Or(s.graph.Net.Weight(nodes[u], nodes[u]), s.lightest))
	}
	if s.deltasLeft > 0 {
		if _, err := s.graph.Circuit.Ready(ctx); err != nil {
			return nil, err
		}
	}
	s.round++
	wasCapped := s.capped
	if err = s.draw(ctx, g); errors.Is(err, shard.ErrLost) && ctx.Err() == nil {
		err = s.draw(ctx, g) // on new workers
	}
	if err == nil && s.capped && !wasCapped {
		notes = append(notes, fmt.Sprintf("Only %d trees fit in the memory allowed, which is fewer than were wanted. Allow more for a narrower interval.", len(s.trees.q)))
	}
	return notes, err
}

func (s *sample) draw(ctx context.Context, g *graph.Graph) error {
	most, err := s.mostTrees(g.Nodes())
	if err == nil && s.pool == nil {
		s.pool, err = shard.Start(ctx, min(s.options.Workers, leastTrees), s.options.Remote)
	}
	if err == nil {
		keeps := maintain.Keeps{Shares: s.options.Estimator == kc.TTF, Cuts: s.options.Estimator == kc.Cut || s.options.Method == Balanced}
		_, err = s.do(ctx, shard.Request{Kind: shard.Load, Graph: g, Root: s.slots.of(s.root), Keeps: keeps})
	}
	if err != nil {
		return err
	}
	s.trees.reset()
	began := time.Now()
	for wanted := cmp.Or(s.options.Samples, leastTrees); ; wanted = s.wanted(g) {
		s.capped = wanted > most
		if min(wanted, most) <= len(s.trees.q) {
			return nil
		}
		if err := s.grow(ctx, g, min(wanted, most), began); err != nil {
			return err
		}
	}
}

// grow draws trees up to the given count, in batches between which to report.
func (s *sample) grow(ctx context.Context, g *graph.Graph, count int, began time.Time) error {
	batch := s.pool.Shards() * max(1, arcsPerBatch/(2*g.Edges()+8*g.Nodes()))
	for drawn := len(s.trees.q); drawn < count; drawn = len(s.trees.q) {
		if s.options.Progress != nil && time.Since(began) > progressAfter {
			left := time.Since(began).Seconds() / float64(max(drawn, 1)) * float64(count-drawn)
			s.options.Progress(kc.Progress{Phase: "sampling", Fraction: float64(drawn) / float64(count), SecondsLeft: left})
		}
		outcomes, err := s.do(ctx, shard.Request{Kind: shard.Grow, Trees: int32(min(drawn+batch, count))})
		if err != nil {
			return err
		}
		s.trees.grow(outcomes)
	}
	s.adopt(s.trees.summarize())
	return nil
}

// progressAfter keeps a start that is over at once from reporting at all.
const progressAfter = 20 * time.Millisecond

// wanted returns the number of trees with which the interval would still meet
// its target just before a redraw, going by those drawn. It is at most
// four times as many, since a few trees give only a rough variance.
func (s *sample) wanted(g *graph.Graph) int {
	count := len(s.trees.q)
	if s.options.Samples > 0 || g.Edges() < g.Nodes() {
		return cmp.Or(s.options.Samples, count)
	}
	share := s.options.RedrawBelow
	if share == NeverRedraw {
		share = 0.5
	}
	for count < 4*len(s.trees.q) && s.summary.error(s.options.Confidence, math.Floor(share*float64(count))) > s.options.RelativeError {
		count += count / 16
	}
	return count
}

// mostTrees returns how many trees fit in memory, with room for the graph to grow.
func (s *sample) mostTrees(nodes int) (int, error) {
	each := s.treeBytes(nodes + nodes/16 + 16)
	least := int64(min(cmp.Or(s.options.Samples, leastTrees), sampling.MinSamples))
	if s.options.Memory < least*each {
		return 0, fmt.Errorf("%d stored trees of %d nodes take %d MiB, and %d MiB are allowed: allow more memory, or use the exact method",
			least, nodes, least*each>>20+1, s.options.Memory>>20)
	}
	return int(min(s.options.Memory/each, shard.MostTrees)), nil
}

func (s *sample) treeBytes(nodes int) int64 {
	return maintain.Bytes(nodes, s.options.Estimator == kc.TTF)
}

// do sends a request to the shards, and gives them up if it fails.
func (s *sample) do(ctx context.Context, r shard.Request) ([]shard.Outcome, error) {
	r.Seed, r.Round = s.options.Seed, s.round
	outcomes, err := s.pool.Do(ctx, r)
	if err != nil {
		s.close()
	}
	return outcomes, err
}

func (s *sample) adopt(summary summary) {
	s.summary, s.error = summary, summary.error(s.options.Confidence, summary.effective)
}

func (s *sample) report(step *Step) {
	step.Method, step.Estimator, step.Samples, step.Delta = s.options.Method, s.options.Estimator, len(s.trees.q), s.delta
	if s.deltasLeft < 0 {
		s.deltasLeft, step.Notes = 0, append(step.Notes, "Later updates come without their exact change, which takes far longer than mending the trees. The method deflated gives it for all.")
	}
	if step.Samples == 0 {
		step.setExact(0)
		return
	}
	step.EffectiveSamples, step.Bytes = min(s.summary.effective, float64(step.Samples)), int64(step.Samples)*s.treeBytes(s.slots.count)
	if step.Edges < step.Nodes {
		step.setExact(s.summary.mean) // a tree is its own only spanning tree
		return
	}
	radius := float64(s.error * math.Abs(s.summary.mean))
	step.Kemeny, step.Low, step.High = s.summary.mean, max(s.summary.mean-radius, min(s.summary.mean, 0)), s.summary.mean+radius
	step.Confidence, step.Short = s.options.Confidence, s.options.Samples == 0 && s.error > s.options.RelativeError
}

func (s *sample) close() {
	if s.pool != nil {
		s.pool.Close()
		s.pool = nil
	}
}
