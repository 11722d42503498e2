package main

import (
	"context"
	"fmt"
	"time"

	"github.com/twoforest/twoforest/internal/shell/answers"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/hitting"
)

func init() {
	register("passage", "Give the mean time from one node or state to another.", func() command { return new(passageCommand) })
}

type passageCommand struct {
	File string `arg:"" help:"The graph or chain, or - for standard input."`

	From string `required:"" placeholder:"U" help:"Where the walk starts."`
	To   string `required:"" placeholder:"V" help:"What it is to reach."`
	JSON bool   `name:"json" help:"Print one JSON object."`
	hittingFlags
}

func (*passageCommand) Help() string {
	return `Prints the mean number of steps, or for rates the mean time, until a walk from U first comes to V. The way back may take far more or less, even on an undirected graph.

  kemeny passage weather.csv --from rain --to sun
  kemeny passage roads.csv --from Rome --to Oslo --json`
}

func (p *passageCommand) Run(ctx context.Context, c *console) error {
	walk, report, err := p.readWalk(ctx, c, p.File)
	if err != nil {
		return err
	}
	c.note(report.Notes...)
	began := time.Now()
	passage, err := answers.Passage(ctx, walk, p.From, p.To, p.hittingOptions(c))
	if err != nil {
		return err
	}
	c.note(passage.Notes...)
	if p.JSON {
		passage.Notes = append(report.Notes, passage.Notes...)
		return c.json(struct {
			hitting.Passage
			From    string     `json:"from"`
			To      string     `json:"to"`
			Kind    chain.Kind `json:"kind,omitempty"`
			Seconds float64    `json:"seconds"`
		}{passage, p.From, p.To, report.Kind, time.Since(began).Seconds()})
	}
	c.note(fmt.Sprintf("The mean time from %q to %q, for the %s:", p.From, p.To, report.Kind.Noun()))
	c.printf("%.8g\n", passage.Time)
	return nil
}
