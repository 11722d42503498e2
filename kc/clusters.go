package kc

import (
	"context"
	"fmt"
	"slices"

	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/kc/internal/cluster"
	"github.com/twoforest/twoforest/kc/internal/walk"
)

// Clustering parts the nodes into sets that the walk is slow to leave.
type Clustering struct {
	Estimate Result
	// Share is the part of κ that lies between the clusters: with Q the group inverse of the walk's Laplacian,
	// the sum over the clusters of the mean of Q·1(cluster) on each, divided by κ. It is 1 if every node is a cluster.
	// Low and High allow for the error of κ.
	Share, Low, High float64
	// Clusters has the likeliest first. It is empty if the count was left open, and the walk has none.
	Clusters []Cluster
	// Times has the mean time from each cluster to each, as [Study.Passage] gives it; +Inf if that is too long for
	// a float64. Where a solve for each would be dear, they may have a relative error of up to TimesError.
	// For true clusters that is small.
	Times      [][]float64
	TimesError float64
	Notes      []string
}

// Cluster is one part.
type Cluster struct {
	Nodes      []int32 // ascending
	Stationary float64
}

// Clusters finds κ as [Study.Estimate] does with the same options, and then so many parts that keep as large a
// share of it as the search can find. The search is a heuristic; the share of the parts that it gives is not.
//
// With a count of 0 it takes the one after whose modes the times fall most, by half as much again at least. That
// must give parts that hold the walk, and not the mere slices of a long way.
func (s *Study) Clusters(ctx context.Context, count int, o Options) (Clustering, error) {
	return ask(ctx, s.main, o, func(ctx context.Context, w *subject, e walk.Effort) (c Clustering, err error) {
		if most := min(len(w.Nodes), cluster.Most); count < 0 || count > most {
			return c, fmt.Errorf("the walk has %d nodes, and can't be put in %d clusters: ask for 1 to %d, or give no count", len(w.Nodes), count, most)
		}
		if c.Estimate, err = w.constant(ctx, o, nil); err != nil {
			return c, err
		}
		k := c.Estimate
		c.Notes, c.Clusters, c.Times = slices.Clone(k.Notes), []Cluster{}, [][]float64{}
		parts, err := cluster.Find(ctx, w.Walk, count, k.Kemeny, e)
		if err != nil || count == 0 && len(parts.Stationary) == 1 {
			c.Notes = append(c.Notes, "The search is a heuristic: it found no clear gap among the slow modes with parts that hold the walk. To part it all the same, give a count.")
			return c, err
		}
		c.Notes = append(c.Notes, "The search is a heuristic: other parts may keep more of κ.")
		if parts.Kept > 0 {
			c.Share, c.Low, c.High = min(parts.Kept/k.Kemeny, 1), min(parts.Kept/k.High, 1), min(parts.Kept/k.Low, 1)
		}
		for _, share := range parts.Stationary {
			c.Clusters = append(c.Clusters, Cluster{Stationary: share})
		}
		for u, label := range parts.Labels {
			c.Clusters[label].Nodes = append(c.Clusters[label].Nodes, w.Nodes[u])
		}
		c.Times, c.TimesError = parts.Times, parts.TimesError
		if c.TimesError > 0 {
			c.Notes = append(c.Notes, fmt.Sprintf("The times between the clusters are right to within %s. A passage between two of them gives all the digits.", digits.Percent(c.TimesError*1.05, 2)))
		}
		return c, nil
	})
}
