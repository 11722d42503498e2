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

func ExampleStudy() {
	ctx, study := context.Background(), kc.NewStudy(kc.Walk{Graph: graph.Path(5)})
	edges, err := study.Centrality(ctx, kc.Options{})
	if err != nil {
		log.Fatal(err)
	}
	top := edges.Edges[edges.Ranking()[0]]
	fmt.Printf("κ is %.1f, and the most central edge is %s–%s\n", edges.Kemeny, study.Name(top.U), study.Name(top.V))

	times, err := study.Hitting(ctx, kc.Options{}) // The same factor gave these.
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f\n", times.Values)
	// Output:
	// κ is 5.5, and the most central edge is 1–2
	// [10.5 4.5 2.5 4.5 10.5]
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
