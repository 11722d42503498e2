package main

import (
	"context"
	"fmt"

	"github.com/twoforest/twoforest/internal/shell/answers"
	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/hitting"
)

func init() {
	register("nodes", "Rank the nodes or states by how soon a walk reaches them, or by what their removal does.", func() command { return new(nodesCommand) })
}

type nodesCommand struct {
	File string `arg:"" help:"The graph or chain, or - for standard input."`

	Top     positive `placeholder:"K" help:"List only the first K. The default is all."`
	By      string   `enum:"hitting,removal" default:"hitting" placeholder:"hitting|removal" help:"Rank by hitting time, least first, or by the change in the constant without each, greatest first."`
	Samples positive `placeholder:"N" xor:"method" help:"Estimate from this many samples, even if a factor is cheap."`
	CSV     bool     `name:"csv" xor:"output" help:"Print the list as CSV."`
	answerFlags
}

func (*nodesCommand) Help() string {
	return `Gives each node's stationary probability, and its hitting time: the mean time to reach it from a node drawn by those probabilities. The Kemeny constant is the mean of these times. They are exact where that takes some seconds at most, and otherwise have 95% intervals.

With --by removal it gives the constant of the largest component that is left without each node, less the constant now. A node that cuts others off is marked, since fewer nodes alone lower it. Each change is exact; where not all can be had, samples choose the nodes that may raise it most.

  kemeny nodes weather.csv
  kemeny nodes contacts.csv --by removal --top 10
  kemeny nodes citations.txt --directed --top 20
  kemeny nodes roads.csv --csv > hitting.csv`
}

func (n *nodesCommand) Run(ctx context.Context, c *console) error {
	q, err := n.open(ctx, c, n.File)
	if err != nil {
		return err
	}
	q.options.Samples = int(n.Samples)
	if n.By == "removal" {
		return n.byRemoval(ctx, q)
	}
	times, err := q.Hitting(ctx, q.options)
	if err != nil {
		return err
	}
	ranking := hitting.Rank(q.Study, times)
	ranking.Top, ranking.Notes = answers.First(ranking.Top, int(n.Top)), q.tell(ranking.Notes)
	switch {
	case n.JSON:
		return c.json(struct {
			hitting.Ranking
			Kind  chain.Kind `json:"kind,omitempty"`
			Nodes int        `json:"nodes"`
			timed
		}{ranking, q.report.Kind, times.Order, q.timed()})
	case n.CSV:
		c.csv(answers.StateRows(ranking.Top, shortest))
	default:
		printStates(c, ranking, q.report.Kind, times.Order)
	}
	return nil
}

func (n *nodesCommand) byRemoval(ctx context.Context, q inquiry) error {
	found, err := answers.RemoveNodes(ctx, q.Study, int(n.Top), q.options)
	if err != nil {
		return err
	}
	c := q.console
	found.Notes = q.tell(found.Notes)
	switch {
	case n.JSON:
		return c.json(struct {
			answers.NodeEffects
			Kind chain.Kind `json:"kind,omitempty"`
			timed
		}{found, q.report.Kind, q.timed()})
	case n.CSV:
		c.csv(found.Rows(shortest))
		return nil
	}
	noun := printHead(c, found.Kemeny, found.Exact, q.report.Kind, found.Order)
	rows := [][]string{{noun, "Δκ without it"}}
	for _, s := range found.Top {
		row := []string{s.Name, signed(s.Delta)}
		if s.CutOff > 0 {
			row[1] += "  cuts off " + digits.Counted(s.CutOff, "other")
		}
		rows = append(rows, row)
	}
	c.table(rows)
	return nil
}

// printHead returns the word for a node.
func printHead(c *console, kemeny float64, exact bool, kind chain.Kind, count int) string {
	noun, _ := digits.Parts(string(kind))
	c.printf("κ %s for the %s, on %s.\n\n", about(kemeny, exact), kind.Noun(), digits.Counted(count, noun))
	return noun
}

func printStates(c *console, ranking hitting.Ranking, kind chain.Kind, count int) {
	rows := [][]string{{printHead(c, ranking.Kemeny, ranking.Exact, kind, count), "stationary", "hitting time"}}
	for _, s := range ranking.Top {
		time := readable(s.Hitting)
		if !ranking.Exact && s.High < 1e15 {
			time = digits.PlusMinus(s.Hitting, s.High-s.Hitting)
		} else if !ranking.Exact {
			time = fmt.Sprintf("%.3g ± %.2g", s.Hitting, s.High-s.Hitting)
		}
		rows = append(rows, []string{s.Name, readable(s.Stationary), time})
	}
	c.table(rows)
}

func readable(x float64) string { return fmt.Sprintf("%.7g", x) }
