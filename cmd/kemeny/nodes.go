package main

import (
	"cmp"
	"context"
	"encoding/csv"
	"fmt"
	"text/tabwriter"
	"time"

	"github.com/twoforest/twoforest/internal/shell/answers"
	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/internal/text/safe"
	"github.com/twoforest/twoforest/kc"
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
	Seed    uint64   `placeholder:"0" help:"One seed gives one answer."`
	CSV     bool     `name:"csv" xor:"output" help:"Print the list as CSV."`
	JSON    bool     `name:"json" xor:"output" help:"Print one JSON object."`
	hittingFlags
}

// hittingFlags are those that nodes and passage share.
type hittingFlags struct {
	Exact bool `xor:"method" help:"Use a factor, however long that takes."`
	effectFlags
}

func (f *hittingFlags) hittingOptions(c *console) hitting.Options {
	return hitting.Options{Exact: f.Exact, Workers: int(f.Workers), Memory: int64(f.Memory), Progress: func(phase string, fraction float64) {
		c.estimateProgress(kc.Progress{Phase: phase, Fraction: fraction, SecondsLeft: -1})
	}}
}

func (*nodesCommand) Help() string {
	return `Gives each node's stationary probability, and its hitting time: the mean time to reach it from a node drawn by those probabilities. The Kemeny constant is the mean of these times. They are exact where that takes some seconds at most, and otherwise have 95% intervals.

  kemeny nodes weather.csv
  kemeny nodes citations.txt --directed --top 20
  kemeny nodes roads.csv --csv > hitting.csv`
}

func (n *nodesCommand) Run(ctx context.Context, c *console) error {
	walk, report, err := n.readWalk(ctx, c, n.File)
	if err != nil {
		return err
	}
	c.note(report.Notes...)
	began, o := time.Now(), n.hittingOptions(c)
	o.Samples, o.Seed = int(n.Samples), n.Seed
	ranking, err := answers.Nodes(ctx, walk, o)
	if err != nil {
		return err
	}
	c.note(ranking.Notes...)
	count := len(ranking.Top)
	ranking.Top = ranking.Top[:min(count, cmp.Or(int(n.Top), count))]
	switch {
	case n.JSON:
		ranking.Notes = append(report.Notes, ranking.Notes...)
		return c.json(struct {
			hitting.Ranking
			Kind    chain.Kind `json:"kind,omitempty"`
			Nodes   int        `json:"nodes"`
			Seconds float64    `json:"seconds"`
		}{ranking, report.Kind, count, time.Since(began).Seconds()})
	case n.CSV:
		_ = csv.NewWriter(c.out).WriteAll(answers.StateRows(ranking.Top, shortest)) // c.out keeps the error.
	default:
		printStates(c, ranking, report.Kind, count)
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
