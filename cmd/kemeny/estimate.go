package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/alecthomas/kong"

	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/chain"
)

func init() {
	register("estimate", "Compute the Kemeny constant of a graph or a Markov chain.", func() command { return new(estimateCommand) })
}

type estimateCommand struct {
	Files []string `arg:"" name:"file" sep:"none" help:"The graph: an edge list, table, matrix or graph file, perhaps compressed. - is standard input. Several give a table."`

	Method     kc.Method     `short:"m" placeholder:"auto" help:"auto, exact, cut, deflated, ttf or ttf-naive; or a baseline: lewalk, forestmc, spantree, dynamicmc, refinedmc or approxkemeny."`
	Error      share         `short:"e" placeholder:"0.01" help:"Sample until the interval is within this share of the estimate."`
	Confidence share         `placeholder:"0.95" help:"The chance that the interval holds the constant."`
	Guarantee  bool          `help:"Make the interval a proof, for many more trees."`
	Samples    positive      `placeholder:"N" help:"Draw this many samples, whatever the error."`
	Seed       uint64        `placeholder:"0" help:"One seed gives one answer, on any number of workers."`
	Workers    positive      `placeholder:"N" help:"Use at most this many cores. The default is all."`
	Timeout    time.Duration `placeholder:"30s" help:"Stop this long after the file is read, with the estimate so far."`
	Memory     byteSize      `placeholder:"8GB" help:"The most memory for the exact method's factor, the slow modes, or the workers."`
	Root       string        `placeholder:"NODE" help:"The trees' root. The default is a node of highest degree."`
	Reference  kc.Reference  `placeholder:"bfs" help:"The reference tree of ttf: bfs, dfs or random."`
	JSON       bool          `xor:"output" help:"Print one JSON object for each file."`
	CSV        bool          `name:"csv" xor:"output" help:"Print a row of CSV for each file."`

	Version kong.VersionFlag `help:"Print the version."`

	inputFlags `embed:""`
}

func (*estimateCommand) Help() string {
	return `That is the mean number of steps that a random walk takes to reach a node drawn by degree. It is
exact where that is cheap, and otherwise comes with a confidence interval. Ctrl-C prints the
estimate so far.

A matrix whose rows sum to 1 is taken for a Markov chain. A walk that starts where it is to end
counts 0 steps; some books and programs count its return, and so report this constant plus 1.

Examples:

  kemeny roads.csv
  kemeny friends.txt.gz --error 0.1% --timeout 1m
  kemeny trade.xlsx --weight tonnes --json
  kemeny weather.csv --chain
  kemeny visits.csv --sequence --subject patient --state stage
  kemeny citations.txt --directed
  kemeny networks/*.txt --csv > constants.csv
  kemeny generate grid 100 100 | kemeny - --method ttf --seed 7

Subcommands, each with its own --help:

` + subcommandList()
}

func (e *estimateCommand) Run(ctx context.Context, c *console) error {
	options := kc.Options{
		Method: e.Method, RelativeError: float64(e.Error), Confidence: float64(e.Confidence), Guarantee: e.Guarantee,
		Samples: int(e.Samples), Seed: e.Seed, Workers: int(e.Workers), Timeout: e.Timeout, Memory: int64(e.Memory),
		Root: e.Root, Reference: e.Reference,
	}
	if err := options.Validate(); err != nil {
		return usageError{err}
	}
	if e.Reference != "" && e.Method != kc.TTF && e.Method != kc.TTFNaive {
		return usagef("--reference is only for the tree-to-forest estimator: add --method ttf")
	}
	if c.bar != nil {
		options.Progress = c.estimateProgress
	}
	if len(e.Files) > 1 || e.CSV {
		return e.tabulate(ctx, c, options)
	}
	o := e.estimate(ctx, c, e.Files[0], options, "")
	result := o.result
	if o.err != nil {
		return o.err
	}
	if e.JSON {
		return c.json(o)
	}
	c.note(fmt.Sprintf("The Kemeny constant of %s, by %s in %s:", subject(result.Kind, result.Nodes, result.Edges), methodUsed(result), elapsed(result.Seconds)))
	c.printf("%s%s\n", result, forKind(result))
	if result.Kind == chain.Steps {
		c.note("Some books and programs report this plus 1.")
	}
	e.qualify(c, o, "")
	return nil
}

// qualify comes last, where it is seen: how well the data fix κ, and what else the file may mean.
func (e *estimateCommand) qualify(c *console, o filed, prefix string) {
	if r := o.result; r.DataHigh > 0 {
		c.note(fmt.Sprintf("%sThe data put κ between %s and %s (%.12g%%).", prefix, digits.Significant(r.DataLow, 4), digits.Significant(r.DataHigh, 4), 100*cmp.Or(float64(e.Confidence), 0.95)))
	}
	for _, a := range o.others {
		c.note(prefix + a.String())
	}
}

// estimate reads one file, and shows each note after the given prefix. The result has the reader's notes too.
func (e *estimateCommand) estimate(ctx context.Context, c *console, path string, o kc.Options, prefix string) filed {
	tell := func(notes ...string) {
		for _, note := range notes {
			c.note(prefix + note)
		}
	}
	m, report, err := e.readMeanings(ctx, c, path)
	if err != nil {
		return filed{file: path, err: err}
	}
	o.Lag = report.Lag
	tell(report.Notes...)
	result, err := kc.NewStudy(kc.Walk(m.Walk)).Estimate(ctx, o)
	tell(result.Notes...)
	if prefix == "" {
		c.note(result.Reason)
	}
	result.Notes = slices.Concat(report.Notes, result.Notes)
	return filed{path, result, m.others, err}
}

func methodUsed(r kc.Result) string {
	if r.Modes == 0 {
		return string(r.Method)
	}
	return fmt.Sprintf("%s with %s", r.Method, digits.Counted(r.Modes, "slow mode"))
}

// subject says what a result is about, as in "a Markov chain of 3 states and 8 transitions".
func subject(kind chain.Kind, nodes, edges int) string {
	node, edge := digits.Parts(string(kind))
	article := map[bool]string{true: "an ", false: "a "}[kind == ""]
	return article + kind.Noun() + " of " + digits.Counted(nodes, node) + " and " + digits.Counted(edges, edge)
}

func graphSize(nodes, edges int) string {
	return digits.Counted(nodes, "node") + " and " + digits.Counted(edges, "edge")
}

// elapsed writes a time to about three digits.
func elapsed(seconds float64) time.Duration {
	d, unit := time.Duration(seconds*float64(time.Second)), time.Microsecond
	for d >= 1000*unit && unit < time.Second {
		unit *= 10
	}
	return d.Round(unit)
}
