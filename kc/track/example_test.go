package track_test

import (
	"context"
	"fmt"
	"log"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/track"
)

func Example() {
	ctx := context.Background()
	tracker, err := track.New(ctx, graph.Grid(10, 10), track.Options{Method: track.Balanced, Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	defer tracker.Close()
	fmt.Println(tracker.Last())

	step, err := tracker.Apply(ctx, track.Update{U: "0", V: "99"}) // corner to corner
	fmt.Println(step, err)
	// Output:
	// 231.2 ± 1.6 (95%, 512 trees, 512 effective)
	// 218.9 ± 1.5 (95%, 512 trees, 501 effective) <nil>
}

func ExampleTracker_Apply() {
	ctx := context.Background()
	tracker, err := track.New(ctx, graph.Cycle(5), track.Options{Method: track.Exact})
	if err != nil {
		log.Fatal(err)
	}
	defer tracker.Close()
	for _, update := range []track.Update{
		{U: "0", V: "tail"},
		{U: "0", V: "2", Remove: true},
		{U: "0", V: "tail", Remove: true},
	} {
		if step, err := tracker.Apply(ctx, update); err != nil {
			fmt.Println(err)
		} else {
			fmt.Println(step, step.Notes)
		}
	}
	// Output:
	// 5.583333333 (exact) ["tail" is a new node. The largest component gained 1 node and now has 6 nodes.]
	// there is no edge between "0" and "2" to remove
	// 4 (exact) [The edge was a bridge: the largest component lost 1 node and now has 5 nodes.]
}
