package main

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"math"
	"strconv"
	"text/tabwriter"

	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/internal/text/safe"
)

func printEffects(c *console, effects protocol.EdgeEffects) {
	c.printf("κ = %s on %s. Bridges: %d. Edges whose removal lowers κ: %d.\n",
		digits.Exact(effects.Kemeny), graphSize(effects.Nodes, effects.Edges), effects.Bridging, effects.Lowering)
	table := tabwriter.NewWriter(c.out, 0, 0, 2, ' ', 0)
	list := func(heading string, edges []protocol.EdgeEffect, value func(protocol.EdgeEffect) string) {
		if len(edges) > 0 {
			_, _ = fmt.Fprintf(table, "\n%s\n", heading) // c.out keeps the error.
		}
		for _, e := range edges {
			_, _ = fmt.Fprintf(table, "%s\t%s\t%s\n", safe.Terminal(e.U+" – "+e.V, ""), value(e), digits.Significant(e.Centrality, 7))
		}
	}
	list("edge\tΔκ without it\tcentrality", effects.Top, func(e protocol.EdgeEffect) string {
		if e.Delta < 0 {
			return signed(e.Delta) + "  lowers κ"
		}
		return signed(e.Delta)
	})
	list("bridge\tnodes cut off\tcentrality", effects.Bridges, func(e protocol.EdgeEffect) string { return strconv.Itoa(e.CutOff) })
	_ = table.Flush()
}

func printCentral(c *console, effects protocol.EdgeEffects) {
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

func printEffectsCSV(c *console, effects protocol.EdgeEffects, central bool) {
	table := csv.NewWriter(c.out)
	defer table.Flush()
	header, edges := []string{"source", "target", "weight", "delta", "effect", "cut_off", "centrality"}, append(effects.Top, effects.Bridges...)
	if central {
		header, edges = []string{"source", "target", "weight", "centrality", "low", "high", "cut_off"}, effects.Top
	}
	_ = table.Write(header) // c.out keeps the error.
	for _, e := range edges {
		delta, outcome, cutOff := shortest(e.Delta), []string{"lowers", "none", "raises"}[cmp.Compare(e.Delta, 0)+1], ""
		if e.CutOff > 0 {
			delta, outcome, cutOff = "", "bridge", strconv.Itoa(e.CutOff)
		}
		row := []string{safe.Cell(e.U), safe.Cell(e.V), shortest(e.Weight)}
		if central {
			_ = table.Write(append(row, shortest(e.Centrality), shortest(*e.Low), shortest(*e.High), cutOff))
		} else {
			_ = table.Write(append(row, delta, outcome, cutOff, shortest(e.Centrality)))
		}
	}
}

// shortest writes the fewest digits that read back as x.
func shortest(x float64) string {
	if size := math.Abs(x); size >= 1 && size < 1e21 {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}
