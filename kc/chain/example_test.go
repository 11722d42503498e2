package chain_test

import (
	"context"
	"fmt"
	"log"

	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/chain"
)

func ExampleFromMatrix() {
	c, err := chain.FromMatrix(chain.Steps, [][]float64{{0.7, 0.3}, {0.1, 0.9}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(kc.EstimateChain(context.Background(), c, kc.Options{}))
	// Output: 2.5 (exact) <nil>
}
