// Package shard spreads stored trees over goroutines or Web Workers.
//
// With k shards, tree i lives in shard i mod k, beside that shard's own copy of
// the graph. What happens to a tree depends only on the seed, the round and i,
// so the number of shards never changes an answer.
package shard

import (
	"context"
	"slices"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/maintain"
	"github.com/twoforest/twoforest/kc/internal/network"
	"github.com/twoforest/twoforest/kc/internal/random"
)

// Kind says what a [Request] asks for.
type Kind uint8

// The kinds of request. All but Load and Grow are answered with an [Outcome]
// for every tree.
const (
	Load     Kind = iota // forget the trees, and take Graph, Root and Keeps
	Grow                 // draw trees until there are Trees; the outcomes are the new ones'
	Attach               // Change joins the new leaf V to U
	Detach               // Change removes a bridge from U, and Nodes, of which V is the first
	Measure              // change nothing; each Value is a sample of the resistance between Change's ends
	Balanced             // Change, by balanced maintenance
	ISM                  // Change, by link-cut on the Chosen trees or by cut-link
	BSM                  // Change, by drawing anew the Chosen trees or those that lose an edge
)

// MostTrees is the most trees that have random streams of their own.
const MostTrees = 1 << 20

// Request is one piece of work for all the shards.
type Request struct {
	Kind   Kind `json:"-"`
	Seed   uint64
	Round  int64        // never the same for two requests that give one tree random numbers
	Graph  *graph.Graph `json:"-"`
	Root   int32
	Keeps  maintain.Keeps
	Trees  int32
	Change network.Change
	Nodes  []int32 `json:"-"`
	Chosen []int32 `json:"-"` // ascending
}

// Outcome is what became of a tree.
type Outcome struct {
	Value  float64 // f
	Factor float64 // for its weight
	Moved  bool
}

// part is a request as one shard gets it.
type part struct {
	Request
	First, Stride int32 // the shard's trees are First, First + Stride, …
}

func (p *part) index(i int) int32 { return p.First + int32(i)*p.Stride }

func (p *part) source(i int) random.Source {
	return random.New(p.Seed, p.Round*MostTrees+int64(p.index(i)))
}

// store is one shard. After an error it is good only for a Load.
type store struct {
	editor   *maintain.Editor
	trees    []*maintain.Tree
	spare    []*maintain.Tree // from before a Load, for their memory
	outcomes []Outcome
}

// treesPerPoll is a millisecond or a few of moves.
const treesPerPoll = 64

func (s *store) do(ctx context.Context, p *part) ([]Outcome, error) {
	s.outcomes = s.outcomes[:0]
	switch p.Kind {
	case Load:
		s.editor, s.trees, s.spare = maintain.NewEditor(p.Graph, p.Root, p.Keeps), nil, append(s.trees, s.spare...)
		return nil, nil
	case Grow:
		return s.grow(ctx, p)
	case Measure:
		for _, t := range s.trees {
			s.outcomes = append(s.outcomes, Outcome{Value: s.editor.Resistance(t, p.Change.U, p.Change.V)})
		}
		return s.outcomes, nil
	}
	s.spare = nil
	for range s.trees {
		s.outcomes = append(s.outcomes, Outcome{Factor: 1})
	}
	switch p.Kind {
	case Attach:
		s.editor.Attach(s.trees, p.Change.U, p.Change.V, p.Change.After)
	case Detach:
		s.editor.Detach(s.trees, p.Change.U, p.Nodes)
	default:
		if err := s.edit(ctx, p); err != nil {
			return nil, err
		}
	}
	for i, t := range s.trees {
		s.outcomes[i].Value = s.editor.Value(t)
	}
	return s.outcomes, nil
}

func (s *store) close() {}

func (s *store) grow(ctx context.Context, p *part) ([]Outcome, error) {
	for p.index(len(s.trees)) < p.Trees {
		t := new(maintain.Tree)
		if last := len(s.spare) - 1; last >= 0 {
			t, s.spare = s.spare[last], s.spare[:last]
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if err := s.editor.Draw(ctx, t, p.source(len(s.trees))); err != nil {
			return nil, err
		}
		s.trees, s.outcomes = append(s.trees, t), append(s.outcomes, Outcome{Value: s.editor.Value(t), Factor: 1})
	}
	return s.outcomes, nil
}

func (s *store) edit(ctx context.Context, p *part) error {
	s.editor.Begin(p.Change, s.trees)
	for i := range s.trees {
		if p.Kind == BSM || i%treesPerPoll == treesPerPoll-1 {
			if err := ctx.Err(); err != nil {
				return err
			}
		}
		if p.Kind != BSM {
			s.move(p, i)
		} else if err := s.replace(ctx, p, i); err != nil {
			return err
		}
	}
	return nil
}

func (s *store) move(p *part, i int) {
	rule := maintain.Balanced
	if p.Kind == ISM {
		rule = maintain.ISM
		if _, chosen := slices.BinarySearch(p.Chosen, p.index(i)); !chosen && p.Change.Delta() > 0 {
			s.editor.Reweigh(s.trees[i])
			return
		}
	}
	source := p.source(i)
	move := s.editor.Move(s.trees[i], rule, source.Float64())
	s.outcomes[i].Factor, s.outcomes[i].Moved = move.Factor, move.Chosen >= 0
}

// replace is basic sample maintenance for one tree. A lowered weight is the
// loss of a parallel edge, which a tree that joins its ends holds by chance.
func (s *store) replace(ctx context.Context, p *part, i int) error {
	t, c, source := s.trees[i], p.Change, p.source(i)
	if _, chosen := slices.BinarySearch(p.Chosen, p.index(i)); chosen {
		s.outcomes[i].Moved = true
		return s.editor.DrawHolding(ctx, t, source)
	}
	if t.Holds(c.U, c.V) && source.Float64() < -c.Delta()/c.Before {
		s.outcomes[i].Moved = true
		return s.editor.Draw(ctx, t, source)
	}
	s.editor.Reweigh(t)
	return nil
}
