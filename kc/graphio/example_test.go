package graphio_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio"
)

func ExampleRead() {
	file := strings.NewReader("From;To;Weight\nKöln;Bonn;0,5\nBonn;Mainz;2\n")
	g, report, err := graphio.Read(context.Background(), file, "rail.csv", graphio.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(g.Nodes(), "nodes,", g.Edges(), "edges")
	fmt.Println(strings.Join(report.Notes, "\n"))
	// Output:
	// 3 nodes, 2 edges
	// Took the weights from column "Weight". To ignore them, use --unweighted.
	// Read commas in numbers as decimal marks.
}

func ExampleError() {
	_, _, err := graphio.Read(context.Background(), strings.NewReader("a b 1\nb c -3\n"), "roads.txt", graphio.Options{})
	fmt.Println(err)
	// Output:
	// roads.txt, line 2: weight "-3" is negative. Weights are strengths: for the size of each, use --negative absolute; for no edge there, --negative drop; to ignore them all, --unweighted.
}

func ExampleWrite() {
	g, err := graph.New(3, []graph.Edge{{U: 0, V: 1, Weight: 1}, {U: 1, V: 2, Weight: 2}})
	if err == nil {
		err = graphio.Write(os.Stdout, g, "csv", graphio.EdgeColumn{Name: "score", Values: []float64{0.25, 0.75}})
	}
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// source,target,weight,score
	// 0,1,1,0.25
	// 1,2,2,0.75
}
