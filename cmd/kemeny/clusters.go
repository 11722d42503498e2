package main

import (
	"context"

	"github.com/twoforest/twoforest/internal/shell/answers"
	"github.com/twoforest/twoforest/internal/text/digits"
)

func init() {
	register("clusters", "Find the nodes or states that belong together.", func() command { return new(clustersCommand) })
}

type clustersCommand struct {
	File string `arg:"" help:"The graph or chain, or - for standard input."`

	Count positive `placeholder:"K" help:"How many to find. By default the slow modes decide, and there may be none."`
	CSV   bool     `name:"csv" xor:"output" help:"Print each node's cluster as CSV."`
	answerFlags
}

func (*clustersCommand) Help() string {
	return `Parts the nodes so that as much of the constant as it can find lies between the parts, and gives that share and the mean time from each part to each. The search is a heuristic: other parts may do better.

  kemeny clusters folding.csv
  kemeny clusters trade.csv --directed --count 5 --csv > labels.csv`
}

func (k *clustersCommand) Run(ctx context.Context, c *console) error {
	q, err := k.open(ctx, c, k.File)
	if err != nil {
		return err
	}
	found, err := answers.Clusters(ctx, q.Study, int(k.Count), q.options)
	if err != nil {
		return err
	}
	found.Notes = q.tell(found.Notes)
	switch {
	case k.JSON:
		return c.json(struct {
			answers.Clustering
			timed
		}{found, q.timed()})
	case k.CSV:
		if len(found.Clusters) == 0 { // Every node still gets its row.
			if found, err = answers.Clusters(ctx, q.Study, 1, q.options); err != nil {
				return err
			}
		}
		c.csv(found.Rows())
	default:
		printClusters(c, found)
	}
	return nil
}

// mostPrinted is the widest matrix that is printed for a reader.
const mostPrinted = 12

func printClusters(c *console, found answers.Clustering) {
	printConstant(c, found.Constant)
	c.printf("%s\n", found.Summary())
	node, _ := digits.Parts(string(found.Kind))
	for i, part := range found.Clusters {
		c.printf("\n%d. %s, with %s of the walk's time:\n   %s\n", i+1, digits.Counted(part.Size, node), digits.Percent(part.Stationary, 3), firstFew(part.Nodes))
	}
	if count := len(found.Clusters); count > mostPrinted {
		c.printf("\nFor the times between them, use --json.\n")
	} else if count > 1 {
		c.printf("\nThe mean time from each row's cluster to each column's:\n")
		c.table(found.TimeRows(func(time float64) string { return digits.Significant(time, 4) }))
	}
}
