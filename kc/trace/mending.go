package trace

import (
	"errors"
	"slices"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/maintain"
)

// Mending is a move of [ISM], with what its factor counts. With w the weight of
// the edge that came or went, and L the number of edges on Path, Factor is
//
//	L·w / Cut    after an insertion
//	Cut / (L·w)  after a deletion
//
// [Change.Keep] then scales the mended trees to their due share of the sample.
type Mending struct {
	Move
	// Path joins the ends of the changed edge in the tree that lacks it: the old
	// tree after an insertion, and the mended one after a deletion.
	Path   []int32
	Forest Forest       // what both trees have; its volumes are in the graph that lacks the changed edge
	Across []graph.Edge // that graph's edges between the forest's sides
	Cut    float64      // the total weight of Across
}

// Mendings returns every way in which ISM may mend a tree of the old graph. There
// is none if the change deletes an edge that the tree does not hold.
func (c *Change) Mendings(t Tree) ([]Mending, error) {
	e := c.edge
	if e.U == e.V || e.Before != 0 && e.After != 0 {
		return nil, errors.New("mendings are listed only for an edge that comes or goes between two nodes: for other changes, use Keep")
	}
	if t.tracer != c.before {
		return nil, errForeignTree
	}
	moves, _, err := c.moves(t, maintain.ISM, 0)
	var mendings []Mending
	for _, move := range moves {
		if move.Stays {
			continue
		}
		lacking, lower := t, move.U
		if e.After == 0 {
			lacking = move.Tree
		}
		if lacking.rooted.Parent[lower] != move.V {
			lower = move.V
		}
		m := Mending{Move: move, Path: lacking.between(e.U, e.V), Forest: lacking.without(lower)}
		m.Across = lacking.tracer.across(m.Forest.Far)
		for _, edge := range m.Across {
			m.Cut += edge.Weight
		}
		mendings = append(mendings, m)
	}
	return mendings, err
}

// between returns the nodes of the tree's path from u to v.
func (t Tree) between(u, v int32) []int32 {
	up, down := t.Path(u), t.Path(v)
	top := slices.IndexFunc(up, func(w int32) bool { return slices.Contains(down, w) })
	down = down[:slices.Index(down, up[top])]
	slices.Reverse(down)
	return append(up[:top+1], down...)
}
