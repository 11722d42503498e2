package trace_test

import (
	"fmt"
	"log"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/trace"
)

// diamond returns a square with one diagonal.
func diamond() *graph.Graph {
	g, err := graph.FromArrays(4, []int32{0, 0, 0, 1, 2}, []int32{1, 2, 3, 2, 3}, nil)
	if err != nil {
		log.Fatal(err)
	}
	return g
}

// The constant of a small graph, from its 2-forests.
func Example() {
	g := diamond()
	tracer, err := trace.New(g, trace.Options{})
	if err != nil {
		log.Fatal(err)
	}
	census, err := tracer.Census(100, 10)
	if err != nil {
		log.Fatal(err)
	}
	var sum float64
	for _, forest := range census.Forests {
		sum += forest.NearVolume * forest.FarVolume
	}
	fmt.Println(len(census.Trees), "trees and", len(census.Forests), "forests")
	fmt.Println("κ =", sum/(g.Volume()*float64(len(census.Trees))))
	// Output:
	// 8 trees and 10 forests
	// κ = 2.35
}

func ExampleTree_Ledger() {
	tracer, err := trace.New(diamond(), trace.Options{Root: 0})
	if err != nil {
		log.Fatal(err)
	}
	for _, term := range tracer.Reference().Ledger() {
		fmt.Printf("node %d cuts %d–%d: %+.1f\n", term.Node, term.From, term.To, term.Value)
	}
	// Output:
	// node 1 cuts 1–0: +1.6
	// node 2 cuts 2–0: +2.1
	// node 3 cuts 3–0: +1.6
}
