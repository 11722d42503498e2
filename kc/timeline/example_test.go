package timeline_test

import (
	"context"
	"fmt"
	"log"

	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/timeline"
)

func Example() {
	contacts := timeline.Contacts{
		Times: []float64{0, 10, 20, 130, 140},
		From:  []int32{0, 1, 2, 0, 1},
		To:    []int32{1, 2, 0, 1, 2},
	}
	line, err := timeline.New(contacts, timeline.Options{Window: 60})
	if err != nil {
		log.Fatal(err)
	}
	for point, err := range line.Points(context.Background(), kc.Options{}) {
		switch {
		case err != nil:
			log.Fatal(err)
		case point.Gap:
			fmt.Printf("%3.0f: nobody met\n", point.Start)
		default:
			fmt.Printf("%3.0f: κ = %.3f on %d nodes\n", point.Start, point.Kemeny, point.Nodes)
		}
	}
	// Output:
	//   0: κ = 1.333 on 3 nodes
	//  60: nobody met
	// 120: κ = 1.500 on 3 nodes
}
