package main

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/internal/shell/answers"
	"github.com/twoforest/twoforest/internal/text/digits"
)

// printEdges prints the columns that the ranking has.
func printEdges(c *console, effects answers.EdgeEffects, by string) {
	arcs, changes := effects.Kind != "", by == answers.ByDelta || effects.Kind != ""
	node, link := digits.Parts(string(effects.Kind))
	c.printf("κ %s on %s and %s. Bridges: %d.", about(effects.Kemeny, effects.Exact), digits.Counted(effects.Nodes, node), digits.Counted(effects.Edges, link), effects.Bridging)
	if changes && effects.Exact {
		c.printf(" %ss whose removal lowers κ: %d.", strings.ToUpper(link[:1])+link[1:], effects.Lowering)
	}
	c.printf("\n")
	var rows [][]string
	list := func(edges []answers.EdgeEffect, name, first string, value func(answers.EdgeEffect) string) {
		add := func(name, first, centrality, slope string) {
			rows = append(rows, slices.DeleteFunc([]string{name, first, centrality, slope}, func(cell string) bool { return cell == "" }))
		}
		if len(edges) > 0 {
			rows = append(rows, nil)
			add(name, first, map[bool]string{false: "centrality"}[arcs], "slope")
		}
		for _, e := range edges {
			add(e.U+answers.Joint(arcs)+e.V, value(e), centralityText(e), slopeText(e))
			if e.CutOff > 0 && !changes {
				rows[len(rows)-1] = append(rows[len(rows)-1], "a bridge to "+digits.Counted(e.CutOff, node))
			}
		}
	}
	if changes {
		list(effects.Top, link, "Δκ without it", deltaText)
	} else {
		list(effects.Top, link, "", func(answers.EdgeEffect) string { return "" })
	}
	if by == answers.ByDelta {
		list(effects.Bridges, "bridge", node+"s cut off", func(e answers.EdgeEffect) string { return strconv.Itoa(e.CutOff) })
	}
	c.table(rows)
}

// about writes κ after its sign, where it has no interval.
func about(kemeny float64, exact bool) string {
	if exact {
		return "= " + digits.Exact(kemeny)
	}
	return "≈ " + digits.Significant(kemeny, 3)
}

func deltaText(e answers.EdgeEffect) string {
	switch {
	case e.CutOff > 0:
		return "a bridge"
	case e.Delta == nil:
		return "not solved for"
	case *e.Delta < 0:
		return signed(*e.Delta) + "  lowers κ"
	}
	return signed(*e.Delta)
}

func centralityText(e answers.EdgeEffect) string {
	switch {
	case e.Centrality == nil:
		return ""
	case e.Low != nil && *e.High > *e.Low:
		return fmt.Sprintf("%s (%s to %s)", digits.Significant(*e.Centrality, 2), digits.Significant(*e.Low, 2), digits.Significant(*e.High, 2))
	}
	return digits.Significant(*e.Centrality, 7)
}

func slopeText(e answers.EdgeEffect) string {
	if e.SlopeError > 0 {
		return fmt.Sprintf("%+.2g ± %.2g", e.Slope, e.SlopeError)
	}
	return signed(e.Slope)
}

// shortest writes the fewest digits that read back as x.
func shortest(x float64) string {
	if size := math.Abs(x); size >= 1 && size < 1e21 {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}
