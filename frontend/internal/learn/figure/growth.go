package figure

import (
	"cmp"
	"errors"
	"slices"

	"github.com/twoforest/twoforest/frontend/internal/learn/draw"
	"github.com/twoforest/twoforest/frontend/internal/learn/sketch"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/trace"
)

const noEdgeToAdd = remark("Every two nodes of this graph are joined already, so there is no edge to add. Choose another graph, or remove an edge.")

// growth is a sketch gaining an edge.
type growth struct {
	*trace.Change
	edge   graph.Edge
	sketch sketch.Sketch // with the edge
}

// grow adds the missing edge that is easiest to see: the shortest of those that
// pass clear of other nodes.
func (s *script) grow() (growth, error) {
	missing := s.sketch.Missing()
	if missing == nil {
		return growth{}, noEdgeToAdd
	}
	clutter := func(e graph.Edge) float64 {
		a, b := s.sketch.Nodes[e.U], s.sketch.Nodes[e.V]
		length := a.Minus(b).Length()
		for u, p := range s.sketch.Nodes {
			if int32(u) != e.U && int32(u) != e.V && p.DistanceToSegment(a, b) < 2*draw.Radius {
				length += sketch.Width
			}
		}
		return length
	}
	g := growth{edge: slices.MinFunc(missing, func(a, b graph.Edge) int { return cmp.Compare(clutter(a), clutter(b)) })}
	var err error
	if g.sketch, err = s.sketch.WithEdge(g.edge.U, g.edge.V, g.edge.Weight); err != nil {
		return growth{}, err
	}
	g.Change, err = s.tracer.Change(g.edge.U, g.edge.V, g.edge.Weight)
	return g, err
}

// removeFirst deletes the first of some edges that is no bridge. If all are, the change is nil.
func removeFirst(t *trace.Tracer, edges []graph.Edge) (*trace.Change, graph.Edge, error) {
	for _, e := range edges {
		if change, err := t.Change(e.U, e.V, 0); !errors.Is(err, trace.ErrDisconnected) {
			return change, e, err
		}
	}
	return nil, graph.Edge{}, nil
}

func (g growth) name() string { return sketch.EdgeName(g.edge.U, g.edge.V) }

// linked draws a tree with the new edge, and marks the cycle that it closes. The
// moves are the tree's, which name the cycle's edges.
func (g growth) linked(tree trace.Tree, moves []trace.Move) *draw.Scene {
	scene := draw.TreeScene(g.sketch, tree.Edges())
	for _, m := range moves {
		if !m.Stays {
			scene.Edge(m.U, m.V, "near marked")
		}
	}
	scene.Edge(g.edge.U, g.edge.V, "added marked")
	scene.Sign(g.edge.U, g.edge.V, +1)
	return scene
}
