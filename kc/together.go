package kc

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/afford"
	"github.com/twoforest/twoforest/kc/internal/editable"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/walk"
)

// whatIfTogether factors the graph before and after if that is cheap. Otherwise it adds up the changes of one edge after
// another, those that gain weight first, so that the graph holds together on the way.
func (s *Study) whatIfTogether(ctx context.Context, edits []Edit, e walk.Effort) (c Change, err error) {
	w, err := s.plain()
	if err != nil {
		return c, err
	}
	c.Notes = s.leftOut(w)
	draft, touched := editable.New(s.given.Graph), []Edit{}
	var gone []string
	var removed []int32
	for _, edit := range edits {
		edit, notes, err := resolve(draft, edit, gone)
		if err != nil {
			return c, err
		}
		steps := []Edit{edit}
		if u, _ := draft.Find(edit.U); edit.Action == RemoveNode {
			steps, gone, removed = []Edit{{U: edit.U, V: edit.U}}, append(gone, edit.U), append(removed, u)
			for _, arc := range draft.Net.Arcs(u) {
				steps = append(steps, Edit{U: edit.U, V: draft.Names()[arc.To]})
			}
		}
		for _, step := range steps {
			if draft.Weight(step.U, step.V) != step.Weight {
				draft.Set(step.U, step.V, step.Weight)
			}
		}
		c.Notes, touched = append(c.Notes, notes...), append(touched, steps...)
	}
	whole, err := draft.Copy()
	if err != nil {
		return c, err
	}
	if len(removed) == whole.Nodes() {
		return c, errNothingLeft
	}
	largest, nodes := whole.Largest()
	if slices.Contains(removed, nodes[0]) { // No edge is left, and a node that is gone can't stand for the rest.
		nodes[0] = int32(slices.IndexFunc(draft.Names(), func(name string) bool { return !slices.Contains(gone, name) }))
	}
	c.resize(w.Nodes, nodes, removed, "component")
	var values [2]float64
	for i, part := range []*walk.Walk{w.Walk, walk.Connected(largest)} {
		var plan *factor.Plan
		if plan, err = part.Plan(ctx, e.UpTo(max(afford.Solver(part.Graph), afford.Solves(part.Links(), len(touched)/4))), e.Report); err == nil {
			values[i], _, err = part.Invert(ctx, plan, false, nil, e.Report)
		}
		if err != nil {
			break
		}
	}
	if errors.Is(err, factor.ErrTooDear) && !e.Exact {
		c.Delta, err = sumChanges(ctx, s.given.Graph, draft, touched, e)
	} else {
		c.compare(values[0], values[1])
	}
	return c, err
}

var errNothingLeft = errors.New("that would remove every node: keep at least one")

func sumChanges(ctx context.Context, from *graph.Graph, to *editable.Graph, touched []Edit, e walk.Effort) (sum float64, err error) {
	g := editable.New(from)
	g.Circuit.Limits = e.Limits
	for pass, direction := range []int{1, -1} {
		for i, edit := range touched {
			weight := to.Weight(edit.U, edit.V)
			if cmp.Compare(weight, g.Weight(edit.U, edit.V)) != direction {
				continue
			}
			e.Report("solving", (float64(pass)+float64(i)/float64(len(touched)))/2)
			outcome, err := g.Preview(ctx, edit.U, edit.V, weight)
			if err != nil {
				return 0, err
			}
			g.Set(edit.U, edit.V, weight)
			sum += outcome.Delta
		}
	}
	return sum, nil
}
