package hitting_test

import (
	"context"
	"fmt"
	"log"

	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/hitting"
)

func ExampleTime() {
	passage, err := hitting.Time(context.Background(), chain.FromGraph(graph.Path(11)), "0", "10", hitting.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.6g steps\n", passage.Time)
	// Output: 100 steps
}
