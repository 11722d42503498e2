package main

import (
	"fmt"
	"math"
	"strconv"
	"text/tabwriter"

	"github.com/twoforest/twoforest/internal/shell/answers"
	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/internal/text/safe"
)

func printEffects(c *console, effects answers.EdgeEffects) {
	c.printf("κ = %s on %s. Bridges: %d. Edges whose removal lowers κ: %d.\n",
		digits.Exact(effects.Kemeny), graphSize(effects.Nodes, effects.Edges), effects.Bridging, effects.Lowering)
	table := tabwriter.NewWriter(c.out, 0, 0, 2, ' ', 0)
	list := func(heading string, edges []answers.EdgeEffect, value func(answers.EdgeEffect) string) {
		if len(edges) > 0 {
			_, _ = fmt.Fprintf(table, "\n%s\n", heading) // c.out keeps the error.
		}
		for _, e := range edges {
			_, _ = fmt.Fprintf(table, "%s\t%s\t%s\n", safe.Terminal(e.U+" – "+e.V, ""), value(e), digits.Significant(e.Centrality, 7))
		}
	}
	list("edge\tΔκ without it\tcentrality", effects.Top, func(e answers.EdgeEffect) string {
		if *e.Delta < 0 {
			return signed(*e.Delta) + "  lowers κ"
		}
		return signed(*e.Delta)
	})
	list("bridge\tnodes cut off\tcentrality", effects.Bridges, func(e answers.EdgeEffect) string { return strconv.Itoa(e.CutOff) })
	_ = table.Flush()
}

func printCentral(c *console, effects answers.EdgeEffects) {
	kemeny := "= " + digits.Exact(effects.Kemeny)
	if !effects.Exact {
		kemeny = "≈ " + digits.Significant(effects.Kemeny, 3)
	}
	c.printf("κ %s on %s. Bridges: %d.\n\n", kemeny, graphSize(effects.Nodes, effects.Edges), effects.Bridging)
	table := tabwriter.NewWriter(c.out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "edge\tcentrality")
	for _, e := range effects.Top {
		value := digits.Significant(e.Centrality, 7)
		if *e.High > *e.Low {
			value = fmt.Sprintf("%s (%s to %s)", digits.Significant(e.Centrality, 2), digits.Significant(*e.Low, 2), digits.Significant(*e.High, 2))
		}
		if e.CutOff > 0 {
			value += "\ta bridge to " + digits.Counted(e.CutOff, "node")
		}
		fmt.Fprintf(table, "%s\t%s\n", safe.Terminal(e.U+" – "+e.V, ""), value)
	}
	_ = table.Flush() // c.out keeps the error.
}

// shortest writes the fewest digits that read back as x.
func shortest(x float64) string {
	if size := math.Abs(x); size >= 1 && size < 1e21 {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}
