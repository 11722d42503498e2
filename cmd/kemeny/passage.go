package main

import (
	"cmp"
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/internal/shell/answers"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/chain"
)

func init() {
	register("passage", "Give the mean time from some nodes or states to others, or until a chain ends.", func() command { return new(passageCommand) })
}

type passageCommand struct {
	File string `arg:"" help:"The graph or chain, or - for standard input."`

	From []string `sep:"none" placeholder:"U" help:"Where the walk starts. Repeat it for a set; leave it out for every start."`
	To   []string `sep:"none" placeholder:"V" help:"What it is to reach. Repeat it for the first of a set."`
	CSV  bool     `name:"csv" xor:"output" help:"Print the times as CSV."`
	answerFlags
}

func (*passageCommand) Help() string {
	return `Prints the mean number of steps, or for rates the mean time, until a walk from U first comes to V. The way back may take far more or less, even on an undirected graph. From a set, each start counts by its stationary probability.

With no ends it gives the whole matrix, for up to ` + strconv.Itoa(kc.MostTabled) + ` nodes. For a chain with an absorbing state it gives instead the time until it ends, the chance of each end, and the constant of the live states.

  kemeny passage weather.csv --from rain --to sun
  kemeny passage roads.csv --to Rome --to Oslo --json
  kemeny passage weather.csv --csv > times.csv
  kemeny passage ratings.csv`
}

func (p *passageCommand) Run(ctx context.Context, c *console) error {
	q, err := p.open(ctx, c, p.File)
	if err != nil {
		return err
	}
	if len(p.From) > 0 && len(p.To) == 0 && !q.Reducible() {
		return usagef("--from needs --to: name what the walk is to reach")
	}
	found, err := answers.Pass(ctx, q.Study, p.From, p.To, q.options)
	if err != nil {
		return err
	}
	found.Notes = q.tell(found.Notes)
	switch {
	case p.JSON:
		return c.json(struct {
			answers.Passage
			From any        `json:"from,omitempty"`
			To   any        `json:"to,omitempty"`
			Kind chain.Kind `json:"kind,omitempty"`
			timed
		}{found, oneOrMany(p.From), oneOrMany(p.To), q.report.Kind, q.timed()})
	case p.CSV:
		c.note(found.AboutLive())
		c.csv(found.Rows(shortest))
		return nil
	}
	return p.print(c, found, q.report.Kind.Noun())
}

func (p *passageCommand) print(c *console, found answers.Passage, walk string) error {
	switch {
	case found.Time != nil:
		c.note(fmt.Sprintf("The mean time from %s to %s, for the %s:", quoted(p.From), quoted(p.To), walk))
		c.printf("%.8g\n", *found.Time)
		return nil
	case len(found.Names) > mostPrinted:
		return usagef("the whole matrix has %d columns: write it with --csv, or name the ends with --from and --to", len(found.Names))
	case found.Names != nil:
		c.note(fmt.Sprintf("The mean time from each row to each column, for the %s:", walk))
	case found.Ends != nil:
		c.note("The mean time until the chain ends, and the chance of each end:")
	default:
		c.note(fmt.Sprintf("The mean time to %s, for the %s:", quoted(p.To), walk))
	}
	rows := found.Rows(readable)
	for _, row := range rows[1:] {
		for i, cell := range row {
			row[i] = cmp.Or(cell, "∞")
		}
	}
	c.table(rows)
	if live := found.AboutLive(); live != "" {
		c.printf("\n%s\n", live)
	}
	return nil
}

// oneOrMany leaves a single name a string.
func oneOrMany(names []string) any {
	switch len(names) {
	case 0:
		return nil
	case 1:
		return names[0]
	}
	return names
}

func quoted(names []string) string {
	all := make([]string, len(names))
	for i, name := range names {
		all[i] = strconv.Quote(name)
	}
	return strings.Join(all, " or ")
}
