package main

import (
	"context"
	"runtime"
	"time"

	"github.com/twoforest/twoforest/kc/track"
)

// memory is the paper's experiment VII. It weighs the live heap with two numbers
// of trees, so that what a tracker holds besides them drops out.
func memory(ctx context.Context, s *study) error {
	const few, more = 4, 6
	t := s.table("memory", "graph", "nodes", "edges", "method", "bytes_a_tree", "bytes_a_node", "fixed_bytes")
	t.chart = &chart{series: "method", x: axis{"nodes", "nodes", true}, y: []axis{{"bytes_a_tree", "bytes a stored tree", true}}, across: 1}
	ctx, cancel := context.WithTimeout(ctx, s.Time)
	defer cancel()
	return s.eachGraph(1, func(d *dataset, _ time.Duration) error {
		for _, k := range keepers {
			small, err := heldBytes(ctx, d, k.options(few))
			if err != nil {
				return err
			}
			large, err := heldBytes(ctx, d, k.options(more))
			if err != nil {
				return err
			}
			each := (large - small) / (more - few)
			t.add(d.name, d.Nodes(), d.Edges(), k.String(), each, each/float64(d.Nodes()), small-few*each)
		}
		return nil
	})
}

func heldBytes(ctx context.Context, d *dataset, o track.Options) (float64, error) {
	before := liveHeap()
	tracker, err := track.New(ctx, d.Graph, o)
	if err != nil {
		return 0, err
	}
	defer tracker.Close()
	return liveHeap() - before, nil
}

func liveHeap() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}
