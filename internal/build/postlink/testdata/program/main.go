// This program leaves and resumes functions in every way that the runtime has,
// from inside loops, and then runs the product's own. What it prints is the
// same on every platform.
package main

import (
	"context"
	"fmt"
	"iter"
	"runtime"
	"slices"

	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graph"
)

func main() {
	fmt.Println(switches(), recoveries(), deep(5000), pulled(), tangled(1000, true), tangled(1000, false))
	var edges []graph.Edge
	for e := range graph.Grid(12, 12).All() {
		edges = append(edges, graph.Edge{U: e.U, V: e.V, Weight: float64(1+e.U*e.V%17) / 7})
	}
	weighted, _ := graph.New(144, edges)
	for _, g := range []*graph.Graph{graph.Lollipop(9, 4), graph.Grid(20, 20), weighted} {
		for _, o := range []kc.Options{
			{Method: kc.Exact}, {Method: kc.Cut}, {Method: kc.Deflated}, {Method: kc.TTF, RelativeError: 0.05},
			{Method: kc.TTFNaive, Reference: kc.RandomTree, Samples: 50}, {Method: kc.TTF, Guarantee: true, Samples: 100},
		} {
			o.Workers = 3
			r, err := kc.Estimate(context.Background(), g, o)
			fmt.Printf("%s %x %x %x %d %v\n", r.Method, r.Kemeny, r.Low, r.High, r.Samples, err)
		}
	}
}

func switches() (sum int) {
	values := make(chan []int)
	go func() {
		defer close(values)
		for i := range 300 {
			values <- slices.Repeat([]int{i}, i)
			if i%100 == 0 {
				runtime.GC()
			}
		}
	}()
	for row := range values {
		for _, x := range row {
			sum = (sum*31 + x) % 1_000_003
		}
	}
	return sum
}

func recoveries() (sum int) {
	for i := range 30 {
		sum += fails(make([]int, i), i%3)
	}
	return sum
}

func fails(row []int, how int) (reached int) {
	for range 2 {
		defer func() {
			if recover() != nil {
				reached += 1000
			}
		}()
	}
	var missing *int
	for i := 0; ; i++ {
		switch reached += row[i] + 1; {
		case how == 1 && i == 5:
			reached += *missing
		case how == 2 && i == 7:
			panic("on purpose")
		}
	}
}

// deep makes the stack grow, and so move.
func deep(depth int) (sum int) {
	var row [20]int
	for i := range row {
		if row[i] = depth ^ i; i == 10 && depth > 0 {
			sum = deep(depth - 1)
		}
	}
	for _, x := range row {
		sum += x
	}
	return sum
}

func pulled() (sum int) {
	next, stop := iter.Pull(graph.Complete(9).All())
	defer stop()
	for e, ok := next(); ok; e, ok = next() {
		sum += int(e.U * e.V)
	}
	return sum
}

// tangled has a loop with two ways in.
//
//go:noinline
func tangled(n int, late bool) (sum int) {
	if late {
		goto second
	}
first:
	sum += n
second:
	sum ^= n << 3
	if n--; n > 0 {
		goto first
	}
	return sum
}
