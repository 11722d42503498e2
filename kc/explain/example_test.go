package explain_test

import (
	"context"
	"fmt"
	"log"

	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/explain"
	"github.com/twoforest/twoforest/kc/graph"
)

// Two cliques of ten nodes are joined by one edge.
func ExampleBottlenecks() {
	e, err := explain.Bottlenecks(context.Background(), graph.Barbell(10, 0), kc.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, b := range e.Bottlenecks {
		fmt.Printf("%.0f%% of κ: %d nodes behind %v\n", 100*b.Share, len(b.Side), b.Across)
	}
	// Output: 77% of κ: 10 nodes behind [{9 10 1}]
}
