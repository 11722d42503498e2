package main

import (
	"context"
	"errors"
	"io"
	"math"

	"github.com/twoforest/twoforest/internal/shell/answers"
	"github.com/twoforest/twoforest/internal/shell/arcfile"
	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graphio"
)

func init() {
	register("suggest", "Find the new edges or arcs that lower the constant most.", func() command { return new(suggestCommand) })
}

type suggestCommand struct {
	File string `arg:"" help:"The graph or chain, or - for standard input."`

	Edges      positive `default:"5" placeholder:"K" help:"How many to find. The default is 5."`
	Candidates string   `placeholder:"FILE" help:"Choose only among the pairs in this file, which is read as a list of edges."`
	Within     *float64 `placeholder:"DISTANCE" help:"Join only nodes that are this near: in metres if the file has longitudes and latitudes, and otherwise in its own unit."`
	NewWeight  *float64 `placeholder:"W" help:"The weight of each new edge. The default is 1."`
	CSV        bool     `name:"csv" xor:"output" help:"Print the list as CSV."`
	answerFlags
}

func (*suggestCommand) Help() string {
	return `Adds edges one at a time, each the one that it finds to lower the constant most, and gives the exact change that each makes after those before it. The search is a heuristic: other edges may do better. In a chain they are arcs, and each row is scaled to 1 again.

  kemeny suggest roads.csv --edges 3
  kemeny suggest city.geojson --within 500
  kemeny suggest roads.csv --candidates planned.csv --json`
}

func (s *suggestCommand) search() (search kc.Search, err error) {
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
	return search, nil
}

// readArcs is readCandidates for a chain, where their order counts.
func readArcs(ctx context.Context, r io.Reader, name string, o graphio.Options) (pairs [][2]string, report graphio.Report, err error) {
	o.Unweighted, o.Directed = true, true
	w, report, err := graphio.ReadWalk(ctx, r, name, o)
	if err != nil {
		return nil, report, err
	}
	for a := range w.Chain.All() {
		pairs = append(pairs, [2]string{w.Chain.Name(a.From), w.Chain.Name(a.To)})
	}
	return pairs, report, nil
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
	return pairs, report, nil
}

func (s *suggestCommand) Run(ctx context.Context, c *console) error {
	search, err := s.search()
	if err != nil {
		return err
	}
	walk, network, report, err := s.readEdited(ctx, c, s.File, search.Within > 0)
	if err != nil {
		return err
	}
	read := readCandidates
	if network != nil {
		search.X, search.Y, search.Geographic = network.X, network.Y, network.Geographic
	}
	if walk.Chain != nil {
		read = readArcs
		if network != nil {
			search.X, search.Y = arcfile.Places(network, walk.Chain.States(), walk.Chain.Name)
		}
	}
	if s.Candidates != "" {
		if search.Candidates, _, err = readInput(ctx, c, s.Candidates, s.updateOptions(), read); err != nil {
			return err
		}
		if search.Candidates == nil {
			return errors.New(s.Candidates + " lists no pair: write two names on each line")
		}
	}
	q := s.inquire(c, walk, report)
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
		printSuggestions(c, found, map[bool]string{true: " m"}[search.Geographic], walk.Chain != nil)
	}
	return nil
}

func printSuggestions(c *console, found kc.Suggestions, unit string, directed bool) {
	if len(found.Top) == 0 {
		c.printf("No new edge was found that lowers κ.\n")
		return
	}
	var total float64
	rows := [][]string{{map[bool]string{false: "new edge", true: "new arc"}[directed], "Δκ"}}
	for _, s := range found.Top {
		row := []string{s.U + answers.Joint(directed) + s.V, signed(s.Delta)}
		if s.Distance > 0 {
			row = append(row, digits.Significant(s.Distance, 3)+unit+" apart")
		}
		rows, total = append(rows, row), total+s.Delta
	}
	c.table(rows)
	c.printf("\nIn all, κ falls by %s", digits.Significant(-total, 7))
	if found.Known && found.Kemeny+total < 1e-8*found.Kemeny { // What is left is lost in the rounding of the changes.
		c.printf(", which is nearly all of it")
	} else if found.Known {
		c.printf(" (%s), from %s to %s", digits.Percent(-total/found.Kemeny, 3), digits.Significant(found.Kemeny, 7), digits.Significant(found.Kemeny+total, 7))
	}
	c.printf(".\n")
}
