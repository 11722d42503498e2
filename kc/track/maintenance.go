package track

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/twoforest/twoforest/kc/internal/network"
	"github.com/twoforest/twoforest/kc/internal/random"
	"github.com/twoforest/twoforest/kc/internal/shard"
)

// widestSpread is the most that the volume may exceed the lightest weight by. The
// stored cuts are running sums, and beyond it a light one could round to nothing.
const widestSpread = 1 << 34

const farApart = "the weights are too far apart for running sums"

func (s *sample) follow(ctx context.Context, e event) (restart string, err error) {
	if s.pool == nil {
		return "the largest component has its first edge", nil
	}
	if e.kind == split {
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
	summary, size := s.trees.summarize(), s.net.Size(e.U)
	if !(2*summary.effective > float64(len(s.trees.q))) {
		return "the effective sample size had halved", nil
	}
	s.adopt(summary)
	if s.options.Samples == 0 && !s.capped && size.Edges >= size.Nodes && s.error > s.options.RelativeError {
		return "the interval had outgrown its target", nil
	}
	return "", nil
}

func (s *sample) detach(ctx context.Context, e event) (restart string, err error) {
	if slices.Contains(e.piece, s.root) || s.net.Size(e.U).Nodes == 1 {
		return "the trees lost their root", nil
	}
	if !s.admit(nil) {
		return farApart, nil
	}
	r := shard.Request{Kind: shard.Detach, Change: s.slots.change(e.Change)}
	for _, u := range e.piece {
		r.Nodes = append(r.Nodes, s.slots[u])
	}
	outcomes, err := s.do(ctx, r)
	if err != nil {
		return "", err
	}
	if s.trees.take(outcomes); s.circuit == nil {
		return "", nil
	}
	s.circuit, err = circuitOf(s.net, e.U, s.options)
	return "", err
}

func (s *sample) edit(ctx context.Context, e event) (restart string, err error) {
	leaves, others, small := e.parts(s.net)
	switch {
	case !small:
		return largePiece, nil
	case int64(len(s.trees.q))*s.treeBytes(len(s.slots)+len(leaves)) > s.options.Memory:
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
		if err := s.maintain(ctx, c); err != nil {
			return "", err
		}
	}
	return "", nil
}

// admit notes the weights that the changes bring, and reports whether the
// running sums can bear them.
func (s *sample) admit(changes []network.Change) bool {
	for _, c := range changes {
		if s.volume += 2 * c.Delta(); c.After > 0 {
			s.lightest = min(s.lightest, c.After)
		}
		s.peak = max(s.peak, s.volume)
	}
	return s.peak/widestSpread <= s.lightest
}

// maintain carries the trees and their weights over a change within the component.
func (s *sample) maintain(ctx context.Context, c network.Change) (err error) {
	s.round++
	r := shard.Request{Kind: shard.Balanced, Change: c}
	if s.options.Method == Balanced || c.U == c.V {
		_, err = s.send(ctx, r)
		return err
	}
	var share float64
	if c.Delta() > 0 {
		if share, err = s.circuit.share(ctx, c); err != nil {
			return err
		}
		r.Chosen = s.choose(share)
	}
	if r.Kind = shard.BSM; s.options.Method == BSM {
		_, err = s.send(ctx, r)
		return err
	}
	r.Kind = shard.ISM
	before := slices.Clone(s.trees.q)
	outcomes, err := s.send(ctx, r)
	if err != nil {
		return err
	}
	if c.Delta() < 0 {
		share = movedShare(before, outcomes)
	}
	s.trees.apportion(outcomes, share)
	return nil
}

// send passes a change on to the shards and the circuit, and takes in the outcomes.
func (s *sample) send(ctx context.Context, r shard.Request) ([]shard.Outcome, error) {
	if s.circuit != nil {
		if err := s.circuit.apply(ctx, r.Change); err != nil {
			return nil, err
		}
	}
	r.Change = s.slots.change(r.Change)
	outcomes, err := s.do(ctx, r)
	if err == nil {
		s.trees.take(outcomes)
	}
	return outcomes, err
}

// choose picks a share of the trees at random. It rounds their number at random
// too, since always rounding up would bias BSM at every step. ISM sets the totals
// of both groups by their weights, so it needs a tree in each.
func (s *sample) choose(share float64) []int32 {
	source, trees := random.New(s.options.Seed, ^s.round), len(s.trees.q)
	wanted := int(math.Floor(float64(share*float64(trees)) + source.Float64()))
	if s.options.Method == ISM {
		wanted = min(max(wanted, 1), trees-1)
	}
	var chosen []int32
	for i := range trees {
		if int(source.Int32N(int32(trees-i))) < wanted-len(chosen) {
			chosen = append(chosen, int32(i))
		}
	}
	return chosen
}
