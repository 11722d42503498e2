package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/internal/shell/answers"
	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/internal/text/safe"
)

func init() {
	register("explain", "Find the bottlenecks that the constant comes from.", func() command { return new(explainCommand) })
}

type explainCommand struct {
	File string   `arg:"" help:"The graph or chain, or - for standard input."`
	Top  positive `placeholder:"K" help:"List only the K largest. The default is 10, or all of them with --json."`
	answerFlags
}

func (*explainCommand) Help() string {
	return `A bottleneck is a narrow place that parts the graph in two, so that a random walk is slow to pass it. This lists each with its share of the constant, its smaller side and the edges across, or says that there is none. It also says what share comes from sheer length.

  kemeny explain roads.csv
  kemeny explain friends.txt.gz --json`
}

func (x *explainCommand) Run(ctx context.Context, c *console) error {
	q, err := x.open(ctx, c, x.File)
	if err != nil {
		return err
	}
	e, err := answers.Explain(ctx, q.Study, q.options)
	if err != nil {
		return err
	}
	e.Notes = q.tell(e.Notes)
	if !x.JSON {
		printExplanation(c, e, cmp.Or(int(x.Top), 10))
		return nil
	}
	e.Bottlenecks = answers.First(e.Bottlenecks, int(x.Top))
	return c.json(struct {
		answers.Explanation
		timed
	}{e, q.timed()})
}

func printConstant(c *console, k answers.Constant) {
	c.printf("κ = %s for %s.\n", k.Value(), subject(k.Kind, k.Nodes, k.Edges))
}

func printExplanation(c *console, e answers.Explanation, top int) {
	printConstant(c, e.Constant)
	c.printf("%s\n", safe.Terminal(strings.TrimSpace(e.Summary()+" "+e.Distance()), ""))
	for i, b := range answers.First(e.Bottlenecks, top) {
		across := make([]string, len(b.Across))
		for j, link := range b.Across {
			across[j] = link.U + " – " + link.V
		}
		c.printf("\n%d. %s of κ%s: %s.\n", i+1, digits.Percent(b.Share, 3), shareRange(e, b), e.Place(b, strconv.Itoa))
		c.printf("   side:   %s\n   across: %s\n", firstFew(b.Side), firstFew(across))
	}
	if rest := len(e.Bottlenecks) - top; rest > 0 {
		c.printf("\nTo see %d more, use --top %d.\n", rest, len(e.Bottlenecks))
	}
}

func shareRange(e answers.Explanation, b answers.Bottleneck) string {
	if e.Exact {
		return ""
	}
	return fmt.Sprintf(" (%s to %s)", digits.Percent(b.Low, 3), digits.Percent(b.High, 3))
}

func firstFew(items []string) string {
	const most = 8
	if len(items) > most {
		items = append(slices.Clone(items[:most]), fmt.Sprintf("and %d more", len(items)-most))
	}
	return safe.Terminal(strings.Join(items, ", "), "")
}
