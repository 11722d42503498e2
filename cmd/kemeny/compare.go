package main

import (
	"context"
	"fmt"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/twoforest/twoforest/internal/shell/standings"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/compare"
)

func init() {
	register("compare", "Race the methods on a graph, and print error against time.", func() command { return new(compareCommand) })
}

type compareCommand struct {
	File string `arg:"" help:"The graph, or - for standard input."`

	Methods []kc.Method   `placeholder:"METHOD" help:"The methods to race. The default is all: exact, cut, deflated, ttf, ttf-naive, lewalk, forestmc, spantree, dynamicmc, refinedmc, approxkemeny."`
	Budget  time.Duration `default:"1s" help:"The time for one run of one method."`
	Seeds   positive      `default:"3" help:"The number of runs of each method."`
	Seed    uint64        `placeholder:"N" help:"The seed of each method's first run."`
	Error   share         `default:"0.01" help:"The relative error to time the methods to. It also sets the length of truncated walks."`
	Workers positive      `default:"1" help:"The number of samplers in a run."`

	Truth       *float64      `placeholder:"KEMENY" help:"The constant, if you know it. Otherwise it is computed first."`
	TruthBudget time.Duration `placeholder:"TIME" help:"About the most time for computing it. The default is ten budgets, and at least 10s."`

	JSON bool `xor:"output" help:"Print the whole report as one JSON object."`
	CSV  bool `xor:"output" help:"Print error against time as CSV, ten rows a decade for each method."`

	inputFlags
}

func (*compareCommand) Help() string {
	return `The runs take turns, so a race takes about methods × seeds × budget. Errors are measured against the exact value where that is feasible, and otherwise against a long run of cut, with the slow modes taken out if there is time to find them. Ctrl-C prints the runs that are complete.

Examples:

  kemeny compare roads.csv
  kemeny compare roads.csv --methods cut,ttf,forestmc --budget 5s --seeds 5 --csv`
}

func (cmd *compareCommand) options() (compare.Options, error) {
	o := compare.Options{
		Methods: cmd.Methods, Budget: cmd.Budget, Seeds: int(cmd.Seeds), Seed: cmd.Seed,
		Target: float64(cmd.Error), Workers: int(cmd.Workers), TruthBudget: cmd.TruthBudget,
	}
	if cmd.Truth != nil {
		if o.Truth = *cmd.Truth; o.Truth == 0 {
			return o, usagef("--truth is 0, which no graph with an edge has: leave it out to have it computed")
		}
	}
	if cmd.Budget == 0 {
		return o, usagef("--budget is 0: give the time for one run, such as 1s")
	}
	if err := o.Validate(); err != nil {
		return o, usageError{err}
	}
	return o, nil
}

func (cmd *compareCommand) Run(ctx context.Context, c *console) error {
	o, err := cmd.options()
	if err != nil {
		return err
	}
	g, reading, err := cmd.read(ctx, c, cmd.File)
	if err != nil {
		return err
	}
	c.note(reading.Notes...)
	o.Progress = func(p compare.Progress) {
		if p.Phase == "truth" {
			c.progress("finding the truth by "+string(p.Method), p.Fraction)
		} else {
			c.progress("racing: "+string(p.Method), p.Fraction)
		}
	}
	report, err := compare.Race(ctx, g, o)
	if err != nil {
		return err
	}
	c.note(report.Notes...)
	if cmd.JSON {
		report.Notes = append(append([]string{}, reading.Notes...), report.Notes...)
		return c.json(report)
	}
	for _, e := range report.Entries {
		for _, note := range e.Notes {
			c.note(string(e.Method) + ": " + note)
		}
	}
	if cmd.CSV {
		return report.WriteCSV(c.out)
	}
	return printStandings(c, report)
}

func printStandings(c *console, r compare.Report) error {
	c.printf("Truth: %v, on %s\n", r.Truth, graphSize(r.Nodes, r.Edges))
	c.printf("Relative error against time, as the root mean square over seeds (seeds: %d, workers: %d)\n\n", r.Seeds, r.Workers)
	times := []float64{r.Budget / 100, r.Budget / 10, r.Budget}
	table := tabwriter.NewWriter(c.out, 0, 0, 2, ' ', 0)
	row := func(cells ...string) { _, _ = fmt.Fprintln(table, strings.Join(cells, "\t")) } // Flush has the error.
	row("method", "at "+standings.Seconds(times[0]), "at "+standings.Seconds(times[1]), "at "+standings.Seconds(times[2]),
		"spread at the end", "time to "+standings.Percent(r.Target), "predicted", "samples")
	for _, e := range standings.Ranked(r) {
		name := string(e.Method)
		if e.Biased {
			name += " (biased)"
		}
		row(name, standings.ErrorAt(e, times[0]), standings.ErrorAt(e, times[1]), standings.ErrorAt(e, times[2]),
			standings.Spread(e), standings.Reached(e), standings.Seconds(e.Predicted), standings.Samples(e))
	}
	return table.Flush()
}
