package figure

import (
	"fmt"
	"math"
	"slices"

	"github.com/twoforest/twoforest/frontend/internal/learn/draw"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/kc/trace"
)

// weightsFigure pours each old tree's share into the trees that link-cut can turn
// it into, once without the weights and once with them.
type weightsFigure struct {
	*script
	way       trace.Upkeep // ISM or balanced
	growth    growth
	old       []trace.Tree
	shares    []float64      // beside old, in percent
	moves     [][]trace.Move // beside old
	histogram *treeHistogram
}

func composeWeights(s *script) error { return pourAll(s, trace.Balanced) }

func composeFair(s *script) error { return pourAll(s, trace.ISM) }

func pourAll(s *script, way trace.Upkeep) error {
	f, err := newWeightsFigure(s, way)
	if err != nil {
		return err
	}
	for poured := range len(f.old) + 2 {
		s.add(read, func(hover int) Frame { return f.after(poured, hover) })
	}
	return nil
}

func newWeightsFigure(s *script, way trace.Upkeep) (*weightsFigure, error) {
	// Each old tree makes several bars, so few can be shown.
	const limit, sample = 40, 6
	g, err := s.grow()
	if err != nil {
		return nil, err
	}
	census, err := s.census(limit)
	if err != nil {
		return nil, err
	}
	f := &weightsFigure{script: s, way: way, growth: g, old: census.Trees, shares: fairShares(census.Trees)}
	if census.Sampled {
		f.old = f.old[:min(sample, len(f.old))]
		f.shares = slices.Repeat([]float64{100 / float64(len(f.old))}, len(f.old))
	}
	var results []trace.Tree
	for _, tree := range f.old {
		moves, err := f.movesOf(tree)
		if err != nil {
			return nil, err
		}
		f.moves = append(f.moves, moves)
		for _, m := range moves {
			results = append(results, m.Tree)
		}
	}
	f.histogram = newTreeHistogram(g.sketch, different(results, len(results)), !census.Sampled)
	return f, nil
}

func (f *weightsFigure) movesOf(tree trace.Tree) (moves []trace.Move, err error) {
	if f.way == trace.Balanced {
		moves, _, err = f.growth.Moves(tree)
		return moves, err
	}
	mendings, err := f.growth.Mendings(tree)
	for _, m := range mendings {
		moves = append(moves, m.Move)
	}
	return moves, err
}

// pour returns the new trees' shares once so many old trees have moved.
func (f *weightsFigure) pour(poured int) (plain, weighted []float64) {
	plain, weighted = make([]float64, len(f.histogram.trees)), make([]float64, len(f.histogram.trees))
	var meanFactor float64
	for i, moves := range f.moves {
		for _, m := range moves {
			meanFactor += f.shares[i] / 100 * m.Chance * m.Factor
		}
	}
	for i, moves := range f.moves[:min(poured, len(f.moves))] {
		for _, m := range moves {
			place := f.histogram.place[m.Tree.ID()]
			plain[place] += f.shares[i] * m.Chance
			weighted[place] += f.shares[i] * m.Chance * m.Factor / meanFactor
		}
	}
	return plain, weighted
}

func (f *weightsFigure) after(poured, hover int) Frame {
	h, title := f.histogram, "The graph gains "+f.growth.name()
	scene := marked(f.growth.sketch, nil, f.growth.edge, "added")()
	var lit []int
	if i := poured - 1; hovered(hover, len(h.trees), None) != None {
		scene, title, lit = draw.TreeScene(f.growth.sketch, h.trees[hover].Edges()), "The tree of this bar", []int{hover}
	} else if i >= 0 && i < len(f.old) {
		scene, title = f.growth.linked(f.old[i], f.moves[i]), fmt.Sprintf("Old tree %d of %d, linked", poured, len(f.old))
		for _, m := range f.moves[i] {
			lit = append(lit, h.place[m.Tree.ID()])
		}
	}
	plain, weighted := f.pour(poured)
	top := 1.2 * slices.Max(slices.Concat(f.pour(len(f.old))))
	return frame(f.describe(poured, plain), draw.NewPanel(title, scene.Element()),
		h.panel("New trees, without weights", plain, top, lit...), h.panel("New trees, with weights", weighted, top, lit...))
}

func (f *weightsFigure) describe(poured int, plain []float64) string {
	switch i := poured - 1; {
	case poured == 0:
		return fmt.Sprintf("With the edge %s, mending can turn these %s into %d. Follow where each old tree’s share goes.",
			f.growth.name(), widget.Plural(len(f.old), "tree"), len(plain))
	case i < len(f.old) && f.way == trace.ISM:
		return fmt.Sprintf("Old tree %d has %d path edges, so its share is spread over %[2]d mended trees.", poured, len(f.moves[i]))
	case i < len(f.old):
		return fmt.Sprintf("Old tree %d closes a cycle of %d edges, and any may be cut, even the new one. So its share is spread over %[2]d trees. Their weight, %s, is 1 over the chance that the new edge is the one cut.",
			poured, len(f.moves[i]), draw.Short(f.moves[i][0].Factor))
	case f.histogram.fair == nil:
		return "These are only some of the trees. Over all of them, the weights would give every new tree exactly its fair share."
	}
	var worst float64
	for i, share := range plain {
		worst = max(worst, math.Abs(share/f.histogram.fair[i]-1))
	}
	if denoise(worst, 1) == 0 {
		return "Here the shares are fair already, so for once the weights change nothing. Try the House."
	}
	return "Without weights, a tree’s share is off by up to " + draw.Short(100*worst) + "%, and no number of samples would mend that. With them, every tree has exactly its fair share."
}
