package kc

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/twoforest/twoforest/internal/graphs/component"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/internal/afford"
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/markov"
	"github.com/twoforest/twoforest/kc/internal/walk"
)

// whatIfArc is [Study.WhatIf] for a chain. If the same states still reach each other, adding z to row u of its matrix gives
//
//	Δκ = z·Q²·e(u) / (1 − z·Q·e(u)).
func (s *Study) whatIfArc(ctx context.Context, edit Edit, o walk.Effort) (Change, error) {
	c, from, to, weight := s.given.Chain, edit.U, edit.V, edit.Weight
	before, err := s.main()
	if err != nil {
		return Change{}, err
	}
	u, foundU := c.Find(from)
	v, foundV := c.Find(to)
	switch {
	case !foundU:
		_, err = before.Find(from)
	case !foundV:
		_, err = before.Find(to)
	case weight == 0 && c.Weight(u, v) == 0:
		err = fmt.Errorf("no arc leads from %q to %q: name one that does", from, to)
	case u == v && c.Kind() == chain.Rates:
		err = errors.New("a state has no rate to itself: name two different ones")
	}
	if err != nil {
		return Change{}, err
	}
	if edit.Add {
		weight += c.Weight(u, v)
	}
	edited, err := c.With(chain.Arc{From: u, To: v, Weight: weight})
	if err != nil {
		return Change{}, err
	}
	after, err := component.OfChain(edited)
	if err != nil {
		return Change{}, fmt.Errorf("after that change, %w", err)
	}
	change := &Change{Nodes: before.Chain.States(), NodesAfter: after.Used.States(), Notes: append([]string{}, before.Notes...)}
	row, inside := slices.BinarySearch(before.Nodes, u)
	switch {
	case !slices.Equal(before.Nodes, after.States):
		change.Bridge = change.NodesAfter < change.Nodes
		change.Notes = append(change.Notes, fmt.Sprintf("The largest strong component goes from %d nodes to %d.", change.Nodes, change.NodesAfter))
		err = change.recompute(ctx, before.Chain, after.Used, o)
	case inside && change.Nodes > 1:
		err = change.byRow(ctx, before.Chain, int32(row), rowChange(before.Chain, after.Used, int32(row)), o)
	}
	return *change, err
}

// rowChange returns what is added to a row of the chain's matrix. It sums to 0.
func rowChange(before, after *chain.Chain, u int32) []float64 {
	z := make([]float64, before.States())
	for i, c := range []*chain.Chain{before, after} {
		scale := float64(2*i - 1)
		if c.Kind() != chain.Rates {
			scale /= c.Total(u)
		}
		targets, weights := c.Row(u)
		for k, v := range targets {
			z[v] += float64(scale * weights[k])
		}
	}
	z[u] = 0
	z[u] = -kernel.Sum(z)
	return z
}

func (change *Change) byRow(ctx context.Context, c *chain.Chain, u int32, z []float64, o walk.Effort) error {
	m, err := markov.Of(ctx, c)
	if err != nil {
		return err
	}
	formula := func(apply func(b []float64) ([]float64, error)) (delta, size float64, err error) {
		unit := make([]float64, len(z))
		unit[u] = 1
		once, err := apply(unit)
		if err != nil {
			return 0, 0, err
		}
		twice, err := apply(once)
		if err != nil {
			return 0, 0, err
		}
		below := 1 - kernel.Dot(z, once)
		return kernel.Dot(z, twice) / below, max(slices.Max(z), -slices.Min(z)) / math.Abs(below) * max(slices.Max(twice), -slices.Min(twice)), nil
	}
	return afford.Race(ctx, o.Limits, afford.Chain, func(limits factor.Limits) error {
		e, err := m.Factor(ctx, limits, o.Report)
		if err == nil {
			change.Delta, _, err = formula(func(b []float64) ([]float64, error) { return e.Apply(ctx, b) })
		}
		if err == nil {
			change.Before, _, err = e.Invert(ctx)
			change.Known, change.After = true, change.Before+change.Delta
		}
		return err
	}, m.Iterating(ctx, 6, o.Seed, o.Limits.Bytes, o.Report, func(system *markov.System) (err error) {
		change.Delta, err = system.Evaluate(ctx, formula, o.Report)
		return err
	}))
}

func (change *Change) recompute(ctx context.Context, before, after *chain.Chain, o walk.Effort) error {
	var values [2]float64
	for i, c := range []*chain.Chain{before, after} {
		m, err := markov.Of(ctx, c)
		if err != nil {
			return err
		}
		found, err := m.Invert(ctx, new(markov.Memo), o.Limits, o.Report)
		if err != nil {
			return err
		}
		values[i] = found.Kemeny
	}
	change.Known, change.Before, change.After, change.Delta = true, values[0], values[1], values[1]-values[0]
	return nil
}
