package kc_test

import (
	"context"
	"fmt"
	"log"

	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graph"
)

func ExampleEstimate() {
	result, err := kc.Estimate(context.Background(), graph.Grid(30, 30), kc.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result)
	// Output: 2942.803801 (exact)
}

func ExampleEstimate_sampling() {
	options := kc.Options{Method: kc.Cut, RelativeError: 0.01}
	result, err := kc.Estimate(context.Background(), graph.Grid(30, 30), options)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result)
	// Output: 2939 ± 30 (95%, 162 trees)
}

// A real Remote would carry each call's bytes to a Serve in another process.
func ExampleServe() {
	options := kc.Options{Method: kc.Cut, RelativeError: 0.01}
	options.Remote = func(context.Context) (kc.Remote, error) { return kc.Serve(), nil }
	result, err := kc.Estimate(context.Background(), graph.Grid(30, 30), options)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result)
	// Output: 2939 ± 30 (95%, 162 trees)
}
