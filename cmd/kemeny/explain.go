package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/twoforest/twoforest/internal/shell/answers"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/internal/text/safe"
	"github.com/twoforest/twoforest/kc"
)

func init() {
	register("explain", "Find the bottlenecks that the constant comes from.", func() command { return new(explainCommand) })
}

type explainCommand struct {
	File string   `arg:"" help:"The graph or chain, or - for standard input."`
	Top  positive `placeholder:"K" help:"List only the K largest. The default is 10, or all of them with --json."`
	answerFlags
}

// answerFlags are those that explain, gauge and suggest share.
type answerFlags struct {
	Exact bool   `help:"Use a factor, however long that takes."`
	Seed  uint64 `placeholder:"0" help:"One seed gives one answer."`
	JSON  bool   `name:"json" help:"Print one JSON object."`
	effectFlags
}

func (f *answerFlags) estimateOptions(c *console) kc.Options {
	o := kc.Options{Seed: f.Seed, Workers: int(f.Workers), Memory: int64(f.Memory), Progress: c.estimateProgress}
	if f.Exact {
		o.Method = kc.Exact
	}
	return o
}

func (*explainCommand) Help() string {
	return `A bottleneck is a narrow place that parts the graph in two, so that a random walk is slow to pass it. This lists each with its share of the constant, its smaller side and the edges across, or says that there is none.

  kemeny explain roads.csv
  kemeny explain friends.txt.gz --json`
}

func (x *explainCommand) Run(ctx context.Context, c *console) error {
	walk, report, err := x.readWalk(ctx, c, x.File)
	if err != nil {
		return err
	}
	c.note(report.Notes...)
	began := time.Now()
	e, err := answers.Explain(ctx, walk, x.estimateOptions(c))
	if err != nil {
		return err
	}
	c.note(e.Notes...)
	if !x.JSON {
		printExplanation(c, e, cmp.Or(int(x.Top), 10))
		return nil
	}
	e.Notes = append(append([]string{}, report.Notes...), e.Notes...)
	e.Bottlenecks = e.Bottlenecks[:min(len(e.Bottlenecks), cmp.Or(int(x.Top), len(e.Bottlenecks)))]
	return c.json(struct {
		protocol.Explanation
		Seconds float64 `json:"seconds"`
	}{e, time.Since(began).Seconds()})
}

func printConstant(c *console, k protocol.Constant) {
	value := digits.Exact(k.Kemeny)
	if !k.Exact {
		value = digits.PlusMinus(k.Kemeny, k.High-k.Kemeny)
	}
	c.printf("κ = %s for %s.\n", value, subject(k.Kind, k.Nodes, k.Edges))
}

func printExplanation(c *console, e protocol.Explanation, top int) {
	printConstant(c, e.Constant)
	node, _ := digits.Parts(string(e.Kind))
	var share, slow float64
	for _, b := range e.Bottlenecks {
		share += b.Share
	}
	for _, mode := range e.Modes {
		slow += mode
	}
	switch {
	case e.Bottlenecks == nil:
		c.printf("Its bottlenecks are not defined.\n")
	case len(e.Bottlenecks) > 0:
		c.printf("%s of it comes from %s.\n", digits.Percent(share, 2), digits.Counted(len(e.Bottlenecks), "bottleneck"))
	case slow > 0:
		c.printf("There is no bottleneck. Slow modes make %s of κ, but none has a narrow place.\n", digits.Percent(slow, 2))
	default:
		c.printf("There is no bottleneck: no part of the graph holds a walk for long.\n")
	}
	for i, b := range e.Bottlenecks[:min(top, len(e.Bottlenecks))] {
		across := make([]string, len(b.Across))
		for j, link := range b.Across {
			across[j] = link.U + " – " + link.V
		}
		c.printf("\n%d. %s of κ%s: %s, with %s to the other %d.\n", i+1, digits.Percent(b.Share, 3), shareRange(e, b), digits.Counted(b.Nodes, node), digits.Counted(b.Edges, "edge"), e.Nodes-b.Nodes)
		c.printf("   side:   %s\n   across: %s\n", firstFew(b.Side), firstFew(across))
	}
	if rest := len(e.Bottlenecks) - top; rest > 0 {
		c.printf("\nTo see %d more, use --top %d.\n", rest, len(e.Bottlenecks))
	}
}

func shareRange(e protocol.Explanation, b protocol.Bottleneck) string {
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
