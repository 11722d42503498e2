package main

import (
	"context"
	"slices"

	"github.com/twoforest/twoforest/internal/shell/answers"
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
	return `Sets the constant beside its floor, the least of any graph of this size, and beside that of graphs in which each node has as many neighbours, but picked at random. In those of a chain each state keeps its numbers of arcs in and out.

  kemeny gauge roads.csv
  kemeny gauge friends.txt.gz --seed 7 --json`
}

func (g *gaugeCommand) Run(ctx context.Context, c *console) error {
	q, err := g.open(ctx, c, g.File)
	if err != nil {
		return err
	}
	s, err := answers.Gauge(ctx, q.Study, q.options)
	if err != nil {
		return err
	}
	s.Notes = q.tell(s.Notes)
	if g.JSON {
		return c.json(struct {
			answers.Standing
			timed
		}{s, q.timed()})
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
