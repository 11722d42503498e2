package effect_test

import (
	"context"
	"fmt"
	"log"

	"github.com/twoforest/twoforest/kc/effect"
	"github.com/twoforest/twoforest/kc/graph"
)

// An edge between two leaves of a star makes a random walk slower.
func ExampleWhatIf() {
	whatIf, err := effect.NewWhatIf(graph.Star(10), effect.Options{})
	if err != nil {
		log.Fatal(err)
	}
	change, err := whatIf.Add(context.Background(), "1", "2", 1)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f → %.3f\n", change.Before, change.After)
	// Output: 8.500 → 8.917
}

func ExampleEdges() {
	ranking, err := effect.Edges(context.Background(), graph.Lollipop(4, 2), effect.Options{})
	if err != nil {
		log.Fatal(err)
	}
	top := ranking.Edges[0]
	fmt.Printf("without %d–%d: %+.3f\n", top.U, top.V, top.Delta)
	for _, bridge := range ranking.Bridges {
		fmt.Printf("the bridge %d–%d cuts off %d\n", bridge.U, bridge.V, bridge.CutOff)
	}
	// Output:
	// without 0–3: +0.420
	// the bridge 3–4 cuts off 2
	// the bridge 4–5 cuts off 1
}
