package track

import (
	"context"
	"errors"
	"slices"

	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/kc/internal/maintain"
	"github.com/twoforest/twoforest/kc/internal/network"
	"github.com/twoforest/twoforest/kc/internal/random"
	"github.com/twoforest/twoforest/kc/internal/shard"
)

// widestSpread is the most that the volume may exceed the lightest weight by. The
// stored cuts are running sums, and beyond it a light one could round to nothing.
const widestSpread = 1 << 34

// Some causes of a restart.
const (
	farApart = "the weights are too far apart for running sums"
	outgrown = "the interval had outgrown its target"
)

func (s *sample) follow(ctx context.Context, e network.Event) (restart string, err error) {
	if err := s.findDelta(ctx); err != nil || s.pool == nil {
		return "the largest component has its first edge", err
	}
	if e.Kind == network.Split {
		restart, err = s.detach(ctx, e)
	} else {
		restart, err = s.edit(ctx, e)
	}
	switch {
	case errors.Is(err, shard.ErrLost) && ctx.Err() == nil:
		return "a worker failed", nil
	case err != nil || restart != "":
		return restart, err
	}
	s.adopt(s.trees.summarize())
	switch share := s.options.RedrawBelow; {
	case share == NeverRedraw:
	case s.summary.effective > float64(share*float64(len(s.trees.q))):
		if s.options.Samples == 0 && !s.capped && e.Size.Edges >= e.Size.Nodes && s.error > s.options.RelativeError {
			return outgrown, nil
		}
	case share == 0.5:
		return "the effective sample size had halved", nil
	default:
		return "the effective sample size had fallen to " + digits.Percent(share, 3) + " of the trees", nil
	}
	return "", nil
}

// findDelta takes the update's exact change from a preview, or solves for it while it may.
func (s *sample) findDelta(ctx context.Context) error {
	circuit := s.graph.Circuit
	s.delta = nil
	if s.deltasLeft <= 0 && !circuit.Foreseen() {
		return nil
	}
	delta, known, err := circuit.CatchUp(ctx)
	if known {
		s.delta = &delta
	}
	switch {
	case err != nil || s.deltasLeft <= 0:
	case s.deltasLeft == 1:
		s.deltasLeft = -1 // The step says so.
	default:
		s.deltasLeft--
		_, err = circuit.Ready(ctx)
	}
	return err
}

func (s *sample) detach(ctx context.Context, e network.Event) (restart string, err error) {
	if slices.Contains(e.Piece, s.root) || e.Size.Nodes == 1 {
		return "the trees lost their root", nil
	}
	if !s.admit(nil) {
		return farApart, nil
	}
	r := shard.Request{Kind: shard.Detach, Change: e.Change}
	for _, u := range e.Piece {
		r.Nodes = append(r.Nodes, s.slots.of(u))
	}
	_, err = s.send(ctx, r)
	return "", err
}

func (s *sample) edit(ctx context.Context, e network.Event) (restart string, err error) {
	leaves, others, small := e.Parts(s.graph.Net)
	switch {
	case !small:
		return "a large component joined", nil
	case int64(len(s.trees.q))*s.treeBytes(s.slots.count+len(leaves)) > s.options.Memory:
		return "the trees outgrew their memory", nil
	case !s.admit(leaves) || !s.admit(others):
		return farApart, nil
	}
	for _, c := range leaves {
		if _, err := s.send(ctx, shard.Request{Kind: shard.Attach, Change: c}); err != nil {
			return "", err
		}
	}
	for _, c := range others {
		if err := s.maintain(ctx, c, e.Kind == network.Within); err != nil {
			return "", err
		}
	}
	return "", nil
}

// admit notes the weights that the changes bring, and reports whether the
// running sums can bear them.
func (s *sample) admit(changes []network.Change) bool {
	for _, c := range changes {
		s.volume += 2 * c.Delta()
		if c.After > 0 {
			s.lightest = min(s.lightest, c.After)
		}
		s.peak = max(s.peak, s.volume)
	}
	return s.peak/widestSpread <= s.lightest
}

// maintain carries the trees and their weights over a change within the component.
// whole says that the change is the entire update, so that the circuit can solve for it.
func (s *sample) maintain(ctx context.Context, c network.Change, whole bool) (err error) {
	s.round++
	r := shard.Request{Kind: shard.Balanced, Change: c}
	if s.options.Method == Balanced || c.U == c.V {
		_, err = s.send(ctx, r)
		return err
	}
	var share float64
	if c.Delta() > 0 {
		if share, err = s.share(ctx, c, whole); err != nil {
			return err
		}
		r.Chosen = maintain.Choose(random.New(s.options.Seed, ^s.round), len(s.trees.q), share, s.options.Method == ISM)
	}
	r.Kind = shard.BSM
	if s.options.Method == BSM {
		_, err = s.send(ctx, r)
		return err
	}
	r.Kind = shard.ISM
	before := slices.Clone(s.trees.q)
	outcomes, err := s.send(ctx, r)
	if err != nil {
		return err
	}
	moved := func(i int) bool { return outcomes[i].Moved }
	if c.Delta() < 0 {
		share = maintain.MovedShare(before, moved)
	}
	maintain.Apportion(s.trees.q, moved, share)
	return nil
}

// share returns R for a change that adds weight: the chance that a random tree of
// the new graph holds what was added.
//
// The stored trees estimate it. In a fresh sample, too, the share of trees with the edge
// would be off by chance. R is solved for only if the estimate's error is well above that.
func (s *sample) share(ctx context.Context, c network.Change, whole bool) (float64, error) {
	outcomes, err := s.do(ctx, shard.Request{Kind: shard.Measure, Change: s.slots.change(c)})
	if err != nil {
		return 0, err
	}
	resistance, variance := s.trees.moments(outcomes)
	// No resistance is below that of a node's own edges, side by side.
	before := func(u int32) float64 { return s.graph.Net.Degree(u) - s.graph.Net.Weight(u, u) - c.Delta() }
	load := c.Delta() * max(resistance, 1/max(min(before(c.U), before(c.V)), s.lightest))
	share := 1 / (1 + 1/load)
	if slope := c.Delta() * (1 - share) * (1 - share); !whole || variance*slope*slope <= 2*share*(1-share) {
		return share, nil
	}
	resistance, err = s.graph.Circuit.Resistance(ctx, c.U, c.V)
	return min(c.Delta()*resistance, 1), err
}

// send passes a change on to the shards, and takes in the outcomes.
func (s *sample) send(ctx context.Context, r shard.Request) ([]shard.Outcome, error) {
	r.Change = s.slots.change(r.Change)
	outcomes, err := s.do(ctx, r)
	if err == nil {
		s.trees.take(outcomes)
	}
	return outcomes, err
}
