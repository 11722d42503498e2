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
	"github.com/twoforest/twoforest/kc/internal/editable"
	"github.com/twoforest/twoforest/kc/internal/laplacian/batch"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/markov"
	"github.com/twoforest/twoforest/kc/internal/walk"
)

// whatIfArcs is [Study.WhatIf] for a chain.
func (s *Study) whatIfArcs(ctx context.Context, edits []Edit, o walk.Effort) (change Change, err error) {
	before, err := s.main()
	if err != nil {
		return change, err
	}
	edited, removed, err := editArcs(s.given.Chain, edits, before.Find)
	if err != nil {
		return change, err
	}
	var after component.Strong
	if removed == nil {
		if after, err = component.OfChain(edited); err != nil {
			return change, fmt.Errorf("after that change, %w", err)
		}
	} else {
		left := slices.DeleteFunc(walk.Whole(edited).Nodes, func(u int32) bool { return slices.Contains(removed, u) })
		if len(left) == 0 {
			return change, errNothingLeft
		}
		after.Used, after.States = edited.Among(left).Largest()
		for i, place := range after.States {
			after.States[i] = left[place]
		}
	}
	change.Notes = append([]string{}, before.Notes...)
	change.Notes = append(change.Notes, rescaled(s.given.Chain, edited, edits)...)
	change.resize(before.Nodes, after.States, removed, "strong component")
	moves, lost, within := rowMoves(before.Walk, after)
	switch {
	case !within || after.Used.States() == 1 && lost != nil:
		err = change.recompute(ctx, before.Chain, after.Used, o.Limits, o)
	case len(moves) > 0:
		err = change.byRows(ctx, before.Chain, after.Used, moves, lost, o)
	}
	return change, err
}

// rescaled tells what chance an arc ends with, where a weight that was set could be taken for that.
func rescaled(before, after *chain.Chain, edits []Edit) (notes []string) {
	for _, e := range edits {
		if e.Action != Set || e.Weight == 0 || before.Kind() != chain.Steps {
			continue
		}
		u, _ := after.Find(e.U)
		v, _ := after.Find(e.V)
		if total := after.Total(u); math.Abs(total-1) > 1e-6 && before.Total(u) < 1.1 {
			notes = append(notes, fmt.Sprintf("The row is scaled to 1 again, so the chance from %q to %q becomes %.4g.", e.U, e.V, after.Weight(u, v)/total))
		}
	}
	return notes
}

// editArcs returns the chain after the edits of its arcs, and the states that are to be removed.
func editArcs(c *chain.Chain, edits []Edit, find func(string) (int32, error)) (_ *chain.Chain, removed []int32, err error) {
	var gone []string
	draft := editable.NewChain(c)
	for _, e := range edits {
		u, foundU := draft.Find(e.U)
		_, foundV := draft.Find(e.V)
		weight := draft.Weight(e.U, e.V)
		switch err = e.touches(gone); {
		case err != nil:
		case !foundU:
			_, err = find(e.U)
		case e.Action == RemoveNode:
			gone, removed = append(gone, e.U), append(removed, u)
		case !foundV:
			_, err = find(e.V)
		case weight == 0 && e.needsEdge():
			err = fmt.Errorf("no arc leads from %q to %q: name one that does", e.U, e.V)
		case e.U == e.V && c.Kind() == chain.Rates:
			err = errors.New("a state has no rate to itself: name two different ones")
		default:
			if weight, err = e.after(weight); err == nil {
				draft.Put(e.U, e.V, weight)
			}
		}
		if err != nil {
			return nil, nil, err
		}
	}
	c, err = draft.Copy()
	return c, removed, err
}

// rowMoves returns the changes that lead from a chain to another on some of its states, and the states that are lost, whose
// rows stay. Arcs come before any go, so that there is always just one closed class. It reports whether the states are only such.
func rowMoves(before *walk.Walk, after component.Strong) (moves []markov.Move, lost []int32, within bool) {
	places := make([]int32, len(after.States))
	for i, u := range after.States {
		place, found := slices.BinarySearch(before.Nodes, u)
		if !found {
			return nil, nil, false
		}
		places[i] = int32(place)
	}
	var later []markov.Move
	for u := range int32(len(before.Nodes)) {
		i, kept := slices.BinarySearch(places, u)
		if !kept {
			lost = append(lost, u)
			continue
		}
		old, oldWeights := before.Chain.Row(u)
		targets, weights := after.Used.Row(int32(i))
		targets = slices.Clone(targets)
		for k, v := range targets {
			targets[k] = places[v]
		}
		if len(places) == 1 || slices.Equal(old, targets) && slices.Equal(oldWeights, weights) {
			continue
		}
		move := markov.NewMove(before.Kind, u, [2][]int32{old, targets}, [2][]float64{oldWeights, weights})
		lacks := func(all, some []int32) bool {
			return slices.ContainsFunc(some, func(v int32) bool { _, found := slices.BinarySearch(all, v); return !found })
		}
		switch loses, gains := lacks(targets, old), lacks(old, targets); {
		case loses && gains:
			for k := range move.Values {
				move.Values[k] /= 2
			}
			moves, later = append(moves, move), append(later, move)
		case loses:
			later = append(later, move)
		default:
			moves = append(moves, move)
		}
	}
	return append(moves, later...), lost, true
}

// byRows takes the changes one by one. A lost state stays in their sum with the time that a walk from it spends there.
func (change *Change) byRows(ctx context.Context, before, after *chain.Chain, moves []markov.Move, lost []int32, o walk.Effort) error {
	m, err := markov.Of(ctx, before)
	if err != nil {
		return err
	}
	formula := func(apply func(b []float64) ([]float64, error)) (sum, size float64, err error) {
		edited := markov.Edited{States: before.States(), Apply: apply}
		for _, move := range moves {
			delta, terms, err := edited.Change(move)
			if err != nil {
				return 0, 0, err
			}
			sum, size = sum+delta, size+terms
		}
		return sum, size, nil
	}
	const fewMoves = 8
	exact := func(limits factor.Limits) error {
		if lost != nil || len(moves) > fewMoves {
			return change.recompute(ctx, before, after, limits, o)
		}
		e, err := m.Factor(ctx, limits, o.Report)
		var size float64
		if err == nil {
			change.Delta, size, err = formula(func(b []float64) ([]float64, error) { return e.Apply(ctx, b) })
		}
		if err == nil {
			change.Before, _, err = e.Invert(ctx)
			change.Known, change.After = true, change.Before+change.Delta
		}
		if err == nil && !(size*markov.Rounding <= 1e-10*change.After) {
			return change.recompute(ctx, before, after, o.Limits, o)
		}
		return err
	}
	if o.Exact {
		return exact(o.Limits)
	}
	first := max(afford.Chain, afford.Solves(before.Arcs(), len(moves)/2)-afford.Solves(before.Arcs(), 0))
	return afford.Race(ctx, o.Limits, first, exact, m.Iterating(ctx, 6*len(moves), o.Seed, o.Limits.Bytes, o.Report, func(system *markov.System) (err error) {
		if bytes := 8 * int64(len(moves)) * int64(before.States()); !afford.Fits(bytes, o.Limits.Bytes) {
			return batch.Fit(bytes, o.Limits.Bytes)
		}
		var stay float64
		if change.Delta, err = system.Evaluate(ctx, formula, o.Report); err == nil && lost != nil {
			stay, err = markov.Stay(ctx, before, lost, o.Limits)
		}
		change.Delta -= stay
		return err
	}))
}

// recompute factors both chains. The limits are for the first.
func (change *Change) recompute(ctx context.Context, before, after *chain.Chain, limits factor.Limits, o walk.Effort) error {
	first, err := markov.Kemeny(ctx, before, limits, o.Report)
	if err != nil {
		return err
	}
	second, err := markov.Kemeny(ctx, after, o.Limits, o.Report)
	change.compare(first, second)
	return err
}
