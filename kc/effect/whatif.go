package effect

import (
	"cmp"
	"context"

	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/walk"
)

// Change is what one edit would do to κ of the largest component.
type Change kc.Change

// WhatIf previews edits of one graph, each on its own, by [kc.Study.WhatIf].
type WhatIf struct {
	study   *kc.Study
	options *Options
}

// NewWhatIf prepares to preview edits of g.
func NewWhatIf(g *graph.Graph, o Options) (*WhatIf, error) {
	if g == nil || g.Nodes() == 0 {
		return nil, walk.ErrNoNodes
	}
	return &WhatIf{kc.NewStudy(kc.Walk{Graph: g}), &o}, nil
}

// Add previews a new edge between two named nodes, or a loop if they are the
// same. One of the two may be a new node. If the edge is there already, the
// weights add up.
func (w *WhatIf) Add(ctx context.Context, u, v string, weight float64) (Change, error) {
	return w.try(ctx, kc.Edit{U: u, V: v, Weight: weight, Action: kc.Add})
}

// Remove previews the removal of the edge between two named nodes.
func (w *WhatIf) Remove(ctx context.Context, u, v string) (Change, error) {
	return w.try(ctx, kc.Edit{U: u, V: v})
}

func (w *WhatIf) try(ctx context.Context, edit kc.Edit) (Change, error) {
	change, err := w.study.WhatIf(ctx, []kc.Edit{edit}, w.options.forStudy())
	return Change(change), err
}

// Arc is [kc.Study.WhatIf] for a new weight of one arc of a chain or a directed graph.
func Arc(ctx context.Context, c *chain.Chain, from, to string, weight float64, o Options) (Change, error) {
	w := WhatIf{kc.NewStudy(kc.Walk{Chain: cmp.Or(c, new(chain.Chain))}), &o}
	return w.try(ctx, kc.Edit{U: from, V: to, Weight: weight})
}
