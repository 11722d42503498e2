package main

import (
	"context"
	"encoding/csv"
	"fmt"
	"math"
	"slices"
	"text/tabwriter"
	"time"

	"github.com/twoforest/twoforest/internal/shell/answers"
	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/internal/text/safe"
	"github.com/twoforest/twoforest/kc/effect"
)

func init() {
	register("suggest", "Find the new edges that lower the constant most.", func() command { return new(suggestCommand) })
}

type suggestCommand struct {
	File string `arg:"" help:"The graph, or - for standard input."`

	Edges      positive `default:"5" placeholder:"K" help:"How many to find. The default is 5."`
	Candidates string   `placeholder:"FILE" help:"Choose only among the pairs in this file, which is read as a list of edges."`
	Within     *float64 `placeholder:"DISTANCE" help:"Join only nodes that are this near: in metres if the file has longitudes and latitudes, and otherwise in its own unit."`
	NewWeight  *float64 `placeholder:"W" help:"The weight of each new edge. The default is 1."`
	CSV        bool     `name:"csv" help:"Print the list as CSV."`
	answerFlags
}

func (*suggestCommand) Help() string {
	return `Adds edges one at a time, each the one that it finds to lower the constant most, and gives the exact change that each makes after those before it. The search is a heuristic: other edges may do better.

  kemeny suggest roads.csv --edges 3
  kemeny suggest city.geojson --within 500
  kemeny suggest roads.csv --candidates planned.csv --json`
}

func (s *suggestCommand) search(ctx context.Context, c *console) (search effect.Search, err error) {
	switch {
	case s.CSV && s.JSON:
		return search, usagef("--csv and --json can't be used together")
	case s.Candidates == "-" && s.File == "-":
		return search, usagef("the graph and the candidates can't both come from standard input: put one in a file")
	}
	for _, flag := range []struct {
		name      string
		given, to *float64
	}{{"within", s.Within, &search.Within}, {"new-weight", s.NewWeight, &search.Weight}} {
		if flag.given == nil {
			continue
		}
		if *flag.to = *flag.given; !(*flag.to > 0) || math.IsInf(*flag.to, 0) {
			return search, usagef("--%s %v: give a positive number", flag.name, *flag.to)
		}
	}
	search.Edges = int(s.Edges)
	if s.Candidates != "" {
		search.Candidates, _, err = readInput(ctx, c, s.Candidates, s.updateOptions(), answers.Candidates)
	}
	return search, err
}

func (s *suggestCommand) Run(ctx context.Context, c *console) error {
	search, err := s.search(ctx, c)
	if err != nil {
		return err
	}
	network, report, err := s.readNetwork(ctx, c, s.File, search.Within > 0)
	if err != nil {
		return err
	}
	c.note(report.Notes...)
	search.X, search.Y, search.Geographic = network.X, network.Y, network.Geographic
	began, o := time.Now(), s.effectOptions(c)
	o.Exact, o.Seed = s.Exact, s.Seed
	found, err := effect.Suggest(ctx, network.Graph, search, o)
	if err != nil {
		return err
	}
	c.note(found.Notes...)
	switch {
	case s.JSON:
		found.Notes = slices.Concat(report.Notes, found.Notes)
		return c.json(struct {
			effect.Suggestions
			Seconds float64 `json:"seconds"`
		}{found, time.Since(began).Seconds()})
	case s.CSV:
		_ = csv.NewWriter(c.out).WriteAll(answers.SuggestionRows(found.Top, shortest)) // c.out keeps the error.
	default:
		printSuggestions(c, found, map[bool]string{true: " m"}[network.Geographic])
	}
	return nil
}

func printSuggestions(c *console, found effect.Suggestions, unit string) {
	if len(found.Top) == 0 {
		c.printf("No new edge was found that lowers κ.\n")
		return
	}
	var total float64
	table := tabwriter.NewWriter(c.out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "new edge\tΔκ")
	for _, s := range found.Top {
		fmt.Fprintf(table, "%s\t%s", safe.Terminal(s.U+" – "+s.V, ""), signed(s.Delta))
		total += s.Delta
		if s.Distance > 0 {
			fmt.Fprintf(table, "\t%s%s apart", digits.Significant(s.Distance, 3), unit)
		}
		fmt.Fprintln(table)
	}
	_ = table.Flush() // c.out keeps the error.
	c.printf("\nIn all, κ falls by %s", digits.Significant(-total, 7))
	if found.Known {
		c.printf(" (%s), from %s to %s", digits.Percent(-total/found.Kemeny, 3), digits.Significant(found.Kemeny, 7), digits.Significant(found.Kemeny+total, 7))
	}
	c.printf(".\n")
}
