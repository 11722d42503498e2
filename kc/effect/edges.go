package effect

import (
	"context"
	"errors"
	"fmt"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/editable"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/network"
)

// ErrTooLarge is wrapped by the error for a factor that does not fit in memory.
var ErrTooLarge = factor.ErrTooLarge

// Edges finds by how much the removal of each edge, alone, would change κ, and each
// edge's centrality. It never samples.
//
// All edges together cost about three times as much as the exact κ, and twice
// its memory: the graph is factored once, with derivatives. The phases are
// "ordering" and "scoring", and the first report of "scoring" comes before its
// work, with an estimate of its time. If some edge is a million times stronger
// than all the ways around it, "refining" follows, which factors the graph
// again for each such edge.
func Edges(ctx context.Context, g *graph.Graph, o Options) (Ranking, error) {
	if g == nil || g.Nodes() == 0 {
		return Ranking{}, errNoNodes
	}
	component, nodes := g.Largest()
	s, err := score(ctx, component, o.limits(), o)
	if errors.Is(err, ErrTooLarge) {
		return Ranking{}, fmt.Errorf("%w, but can't rank edges: allow more memory, or ask what one edge does with whatif", err)
	}
	if err != nil {
		return Ranking{}, err
	}
	r := Ranking{Kemeny: s.Kemeny, Nodes: len(nodes), Notes: leftOut(g, component), Edges: make([]Edge, 0, component.Edges())}
	err = s.each(ctx, func(e graph.Edge, cutOff int, steep bool) error {
		centrality, err := s.centrality(ctx, e, steep)
		if err != nil || cutOff > 0 {
			r.Bridges = append(r.Bridges, Bridge{nodes[e.U], nodes[e.V], e.Weight, cutOff, centrality})
			return err
		}
		delta := s.Delta(e)
		if steep {
			delta, err = s.Afresh(ctx, e)
		}
		r.Edges = append(r.Edges, Edge{nodes[e.U], nodes[e.V], e.Weight, editable.Settled(delta, r.Kemeny), centrality})
		return err
	})
	if err != nil {
		return Ranking{}, err
	}
	r.Edges = sorted(r.Edges, func(e Edge) float64 { return e.Delta })
	r.Bridges = sorted(r.Bridges, func(b Bridge) float64 { return float64(b.CutOff) })
	return r, nil
}

func leftOut(whole, component *graph.Graph) []string {
	return editable.LeftOut(network.Size{Nodes: whole.Nodes(), Edges: whole.Edges()}, network.Size{Nodes: component.Nodes(), Edges: component.Edges()})
}
