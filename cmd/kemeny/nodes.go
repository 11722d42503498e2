package main

import (
	"context"
	"fmt"
	"text/tabwriter"

	"github.com/twoforest/twoforest/internal/shell/answers"
	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/internal/text/safe"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/hitting"
)

func init() {
	register("nodes", "Rank the nodes or states by how soon a walk reaches them.", func() command { return new(nodesCommand) })
}

type nodesCommand struct {
	File string `arg:"" help:"The graph or chain, or - for standard input."`

	Top     positive `placeholder:"K" help:"List only the K that are reached soonest. The default is all."`
	Samples positive `placeholder:"N" xor:"method" help:"Estimate from this many samples, even if a factor is cheap."`
	CSV     bool     `name:"csv" xor:"output" help:"Print the list as CSV."`
	answerFlags
}

func (*nodesCommand) Help() string {
	return `Gives each node's stationary probability, and its hitting time: the mean time to reach it from a node drawn by those probabilities. The Kemeny constant is the mean of these times. They are exact where that takes some seconds at most, and otherwise have 95% intervals.

  kemeny nodes weather.csv
  kemeny nodes citations.txt --directed --top 20
  kemeny nodes roads.csv --csv > hitting.csv`
}

func (n *nodesCommand) Run(ctx context.Context, c *console) error {
	q, err := n.open(ctx, c, n.File)
	if err != nil {
		return err
	}
	q.options.Samples = int(n.Samples)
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

func printStates(c *console, ranking hitting.Ranking, kind chain.Kind, count int) {
	noun, _ := digits.Parts(string(kind))
	kemeny := "= " + digits.Exact(ranking.Kemeny)
	if !ranking.Exact {
		kemeny = "≈ " + digits.Significant(ranking.Kemeny, 3)
	}
	c.printf("κ %s for the %s, on %s.\n\n", kemeny, kind.Noun(), digits.Counted(count, noun))
	table := tabwriter.NewWriter(c.out, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "%s\tstationary\thitting time\n", noun)
	for _, s := range ranking.Top {
		time := fmt.Sprintf("%.7g", s.Hitting)
		if !ranking.Exact && s.High < 1e15 {
			time = digits.PlusMinus(s.Hitting, s.High-s.Hitting)
		} else if !ranking.Exact {
			time = fmt.Sprintf("%.3g ± %.2g", s.Hitting, s.High-s.Hitting)
		}
		fmt.Fprintf(table, "%s\t%.7g\t%s\n", safe.Terminal(s.Name, ""), s.Stationary, time)
	}
	_ = table.Flush() // c.out keeps the error.
}
