package main

import (
	"context"
	"slices"
	"time"

	"github.com/twoforest/twoforest/internal/shell/answers"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/internal/text/digits"
)

func init() {
	register("gauge", "Tell whether the constant is high.", func() command { return new(gaugeCommand) })
}

type gaugeCommand struct {
	File string `arg:"" help:"The graph or chain, or - for standard input."`
	answerFlags
}

func (*gaugeCommand) Help() string {
	return `Sets the constant beside its floor, the least of any graph of this size, and beside that of graphs in which each node has as many neighbours, but picked at random.

  kemeny gauge roads.csv
  kemeny gauge friends.txt.gz --seed 7 --json`
}

func (g *gaugeCommand) Run(ctx context.Context, c *console) error {
	walk, report, err := g.readWalk(ctx, c, g.File)
	if err != nil {
		return err
	}
	c.note(report.Notes...)
	began := time.Now()
	s, err := answers.Gauge(ctx, walk, g.estimateOptions(c))
	if err != nil {
		return err
	}
	c.note(s.Notes...)
	if g.JSON {
		s.Notes = append(append([]string{}, report.Notes...), s.Notes...)
		return c.json(struct {
			protocol.Standing
			Seconds float64 `json:"seconds"`
		}{s, time.Since(began).Seconds()})
	}
	printConstant(c, s.Constant)
	if s.Floor > 0 {
		c.printf("That is %s times its floor, %s.\n", digits.Significant(s.Kemeny/s.Floor, 3), digits.Significant(s.Floor, 6))
	}
	if r := s.Rewired; r.Kemeny > 0 {
		c.printf("It is %s times the mean of %d rewired graphs, %s. They range from %s to %s.\n", digits.Significant(s.Kemeny/r.Kemeny, 3), len(r.Values),
			digits.Significant(r.Kemeny, 4), digits.Significant(slices.Min(r.Values), 4), digits.Significant(slices.Max(r.Values), 4))
	}
	return nil
}
