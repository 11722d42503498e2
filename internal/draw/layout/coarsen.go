package layout

import (
	"context"
	"slices"

	"github.com/twoforest/twoforest/kc/graph"
)

// coarsen returns a connected graph with half the nodes or fewer, and the node of it that each
// has joined. A node pairs with the free neighbour that holds it most, for their degrees, or
// else joins a taken one. So few pairs span a bottleneck. What lies within a pair becomes a loop.
func coarsen(ctx context.Context, g *graph.Graph) (*graph.Graph, []int32, error) {
	n := g.Nodes()
	offsets, targets, weights := g.Adjacency()
	parent, degrees := slices.Repeat([]int32{-1}, n), make([]float64, n)
	for u := range degrees {
		degrees[u] = g.Degree(int32(u))
	}
	var volumes []float64 // by parent
	for i := range int64(n) {
		const prime = 2654435761 // above any number of nodes, so this visits them all, scattered
		u := int32(i * prime % int64(n))
		if parent[u] >= 0 {
			continue
		}
		best, most := u, 0.0
		for arc := offsets[u]; arc < offsets[u+1]; arc++ {
			v := targets[arc]
			hold := 1 / degrees[v]
			if parent[v] >= 0 {
				hold = 0.25 / volumes[parent[v]]
			}
			if weights != nil {
				hold *= weights[arc]
			}
			if hold > most || best == u {
				best, most = v, hold
			}
		}
		if parent[best] < 0 {
			parent[best], volumes = int32(len(volumes)), append(volumes, degrees[best])
		}
		parent[u] = parent[best]
		volumes[parent[u]] += degrees[u]
	}
	edges := make([]graph.Edge, 0, g.Edges())
	for e := range g.All() {
		if e.U != e.V && parent[e.U] == parent[e.V] {
			e.Weight *= 2 // since a loop counts once in a degree
		}
		edges = append(edges, graph.Edge{U: parent[e.U], V: parent[e.V], Weight: e.Weight})
	}
	if err := ctx.Err(); err != nil {
		return nil, nil, err
	}
	coarse, err := graph.New(len(volumes), edges)
	return coarse, parent, err
}

// Clusters merges the nodes of a connected graph until it is within the given size. It returns
// the graph of the clusters, and the cluster of each node.
func Clusters(ctx context.Context, g *graph.Graph, nodes, edges int) (*graph.Graph, []int32, error) {
	cluster := make([]int32, g.Nodes())
	for u := range cluster {
		cluster[u] = int32(u)
	}
	for g.Nodes() > nodes || g.Edges() > edges {
		coarse, parent, err := coarsen(ctx, g)
		if err != nil {
			return nil, nil, err
		}
		for u := range cluster {
			cluster[u] = parent[cluster[u]]
		}
		g = coarse
	}
	return g, cluster, nil
}
