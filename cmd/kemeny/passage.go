package main

import (
	"context"
	"fmt"

	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/chain"
)

func init() {
	register("passage", "Give the mean time from one node or state to another.", func() command { return new(passageCommand) })
}

type passageCommand struct {
	File string `arg:"" help:"The graph or chain, or - for standard input."`

	From string `required:"" placeholder:"U" help:"Where the walk starts."`
	To   string `required:"" placeholder:"V" help:"What it is to reach."`
	answerFlags
}

func (*passageCommand) Help() string {
	return `Prints the mean number of steps, or for rates the mean time, until a walk from U first comes to V. The way back may take far more or less, even on an undirected graph.

  kemeny passage weather.csv --from rain --to sun
  kemeny passage roads.csv --from Rome --to Oslo --json`
}

func (p *passageCommand) Run(ctx context.Context, c *console) error {
	q, err := p.open(ctx, c, p.File)
	if err != nil {
		return err
	}
	passage, err := q.Passage(ctx, []string{p.From}, []string{p.To}, q.options)
	if err != nil {
		return err
	}
	passage.Notes = q.tell(passage.Notes)
	if p.JSON {
		return c.json(struct {
			kc.Passage
			From string     `json:"from"`
			To   string     `json:"to"`
			Kind chain.Kind `json:"kind,omitempty"`
			timed
		}{passage, p.From, p.To, q.report.Kind, q.timed()})
	}
	c.note(fmt.Sprintf("The mean time from %q to %q, for the %s:", p.From, p.To, q.report.Kind.Noun()))
	c.printf("%.8g\n", passage.Time)
	return nil
}
