package main

import (
	"cmp"
	"context"
	"strings"
	"time"

	"github.com/twoforest/twoforest/kc"
)

// knownKinds labels well-known graphs, so that they need no --kind.
var knownKinds = map[string]string{
	"hepth": "collaboration", "astroph": "collaboration", "dblp": "collaboration",
	"facebook": "social", "douban": "social", "youtube": "social", "orkut": "social",
	"enron": "e-mail", "amazon": "purchases", "powergrid": "power grid",
	"luxembourg": "roads", "usroads": "roads", "roadnet-pa": "roads", "roadnet-ca": "roads",
	"roadlike": "synthetic grid",
}

// kinds is the paper's first case study.
func kinds(ctx context.Context, s *study) error {
	t := s.table("kinds", "graph", "kind", "nodes", "edges", "kemeny", "low", "high", "method", "ratio")
	t.chart = &chart{series: "kind", x: graphAxis, y: []axis{{"ratio", "κ ÷ nodes", true}}, across: 1}
	return s.eachGraph(1, func(d *dataset, budget time.Duration) error {
		result, err := kc.Estimate(ctx, d.Graph, kc.Options{Timeout: budget})
		if err != nil {
			return err
		}
		kind := cmp.Or(s.Kind[d.name], knownKinds[strings.ToLower(d.name)], "other")
		t.add(d.name, kind, result.Nodes, result.Edges, result.Kemeny, result.Low, result.High, result.Method, result.Kemeny/float64(result.Nodes))
		return nil
	})
}
