package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"text/tabwriter"

	"github.com/twoforest/twoforest/internal/shell/answers"
	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/internal/text/safe"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graphio"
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
	CSV        bool     `name:"csv" xor:"output" help:"Print the list as CSV."`
	answerFlags
}

func (*suggestCommand) Help() string {
	return `Adds edges one at a time, each the one that it finds to lower the constant most, and gives the exact change that each makes after those before it. The search is a heuristic: other edges may do better.

  kemeny suggest roads.csv --edges 3
  kemeny suggest city.geojson --within 500
  kemeny suggest roads.csv --candidates planned.csv --json`
}

func (s *suggestCommand) search(ctx context.Context, c *console) (search kc.Search, err error) {
	if s.Candidates == "-" && s.File == "-" {
		return search, usagef("the graph and the candidates can't both come from standard input: put one in a file")
	}
	for _, flag := range []struct {
		name      string
		given, to *float64
	}{{"within", s.Within, &search.Within}, {"new-weight", s.NewWeight, &search.Weight}} {
		if flag.given == nil {
			continue
		}
		*flag.to = *flag.given
		if !(*flag.to > 0) || math.IsInf(*flag.to, 0) {
			return search, usagef("--%s %v: give a positive number", flag.name, *flag.to)
		}
	}
	search.Edges = int(s.Edges)
	if s.Candidates != "" {
		search.Candidates, _, err = readInput(ctx, c, s.Candidates, s.updateOptions(), readCandidates)
	}
	return search, err
}

// readCandidates reads pairs of names from any file that holds edges.
func readCandidates(ctx context.Context, r io.Reader, name string, o graphio.Options) (pairs [][2]string, report graphio.Report, err error) {
	o.Unweighted, o.Undirected = true, true
	g, report, err := graphio.Read(ctx, r, name, o)
	if err != nil {
		return nil, report, err
	}
	for e := range g.All() {
		pairs = append(pairs, [2]string{g.Name(e.U), g.Name(e.V)})
	}
	if pairs == nil {
		return nil, report, errors.New(name + " lists no pair: write two names on each line")
	}
	return pairs, report, nil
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
	search.X, search.Y, search.Geographic = network.X, network.Y, network.Geographic
	q := s.inquire(c, kc.Walk{Graph: network.Graph}, report)
	found, err := q.Suggest(ctx, search, q.options)
	if err != nil {
		return err
	}
	found.Notes = q.tell(found.Notes)
	switch {
	case s.JSON:
		return c.json(struct {
			kc.Suggestions
			timed
		}{found, q.timed()})
	case s.CSV:
		c.csv(answers.SuggestionRows(found.Top, shortest))
	default:
		printSuggestions(c, found, map[bool]string{true: " m"}[network.Geographic])
	}
	return nil
}

func printSuggestions(c *console, found kc.Suggestions, unit string) {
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
