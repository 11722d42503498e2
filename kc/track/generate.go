package track

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/random"
	"github.com/twoforest/twoforest/kc/internal/tree"
)

// Generate returns a stream of updates for g: first insertions of edges that it
// lacks, then deletions of edges that it has. Each pair u, v is chosen in
// proportion to d(u)·d(v), by the degrees in g, and at most once. A graph that is
// too full or too small gets fewer than were asked for.
func Generate(g *graph.Graph, insertions, deletions int, seed uint64) []Update {
	if g.Edges() == 0 {
		return nil
	}
	source, volumes := random.New(seed, 0), tree.RunningVolumes(g)
	byDegree := func() int32 {
		at := source.Float64() * volumes[len(volumes)-1]
		return int32(sort.Search(len(volumes)-1, func(u int) bool { return volumes[u] > at }))
	}
	var updates []Update
	inserted := map[[2]int32]bool{}
	for misses := 0; len(updates) < insertions && misses < mostMisses; misses++ {
		u, v := byDegree(), byDegree()
		if pair := [2]int32{min(u, v), max(u, v)}; u != v && g.Weight(u, v) == 0 && !inserted[pair] {
			inserted[pair], misses = true, 0
			updates = append(updates, Update{U: g.Name(u), V: g.Name(v)})
		}
	}
	return append(updates, removals(g, deletions, &source)...)
}

// mostMisses in a row mean that next to no pair is left to join.
const mostMisses = 100_000

// removals draws edges without replacement: each waits an exponential time at
// the rate d(u)·d(v), and the first to come are taken.
func removals(g *graph.Graph, count int, source *random.Source) []Update {
	type arrival struct {
		u, v int32
		time float64
	}
	degree := make([]float64, g.Nodes())
	for u := range degree {
		degree[u] = g.Degree(int32(u))
	}
	var arrivals []arrival
	for e := range g.All() {
		if e.U != e.V && count > 0 {
			arrivals = append(arrivals, arrival{e.U, e.V, -math.Log1p(-source.Float64()) / degree[e.U] / degree[e.V]})
		}
	}
	slices.SortFunc(arrivals, func(a, b arrival) int { return cmp.Compare(a.time, b.time) })
	var updates []Update
	for _, a := range arrivals[:min(max(count, 0), len(arrivals))] {
		updates = append(updates, Update{Remove: true, U: g.Name(a.u), V: g.Name(a.v)})
	}
	return updates
}
