package compare_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/compare"
	"github.com/twoforest/twoforest/kc/graph"
)

func ExampleRace() {
	report, err := compare.Race(context.Background(), graph.Grid(6, 6), compare.Options{
		Methods: []kc.Method{kc.Cut, kc.TTF},
		Budget:  300 * time.Millisecond,
		Seeds:   2,
	})
	if err != nil {
		log.Fatal(err)
	}
	cut, ttf := report.Entries[0], report.Entries[1]
	fmt.Printf("κ = %.2f (%s)\n", report.Truth.Kemeny, report.Truth.Source)
	fmt.Println("a tree tells cut more than ttf:", cut.Deviation < ttf.Deviation)
	// Output:
	// κ = 65.05 (exact)
	// a tree tells cut more than ttf: true
}
