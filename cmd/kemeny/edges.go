package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"

	"github.com/twoforest/twoforest/internal/shell/answers"
	"github.com/twoforest/twoforest/internal/shell/arcfile"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graphio"
)

func init() {
	register("edges", "Rank the edges or arcs by what their removal would do.", func() command { return new(edgesCommand) })
}

type edgesCommand struct {
	File string `arg:"" help:"The graph or chain, or - for standard input."`

	Top     positive `placeholder:"K" help:"List this many edges, and this many bridges. The default is 10, or all of them with --csv or --json."`
	By      string   `enum:"delta,centrality,slope" default:"delta" placeholder:"delta|centrality|slope" help:"Rank by the change in the constant, with the bridges apart; or by Kemeny centrality or the size of the slope, with all in one list."`
	Samples positive `placeholder:"N" xor:"method" help:"Estimate the centralities and slopes from this many samples, even if a factor is cheap."`
	CSV     bool     `name:"csv" xor:"output" help:"Print the edges and then the bridges as CSV."`
	Write   string   `placeholder:"FILE" help:"Also write the graph with its edges' scores, and all else that the file says: .gexf, .graphml, .geojson, .csv or .txt."`
	answerFlags
}

func (*edgesCommand) Help() string {
	return `Lists the edges whose removal changes the constant most, exactly, and marks those whose removal lowers it. Bridges are listed apart, since without one the graph falls in two. This takes about three times as long as --method exact; if that is long, it first says how long.

A slope is the weight times the derivative by it: a hundredth of that is about what 1% more weight does. In a chain an arc's row is scaled to 1 again, and a bridge is an arc without which some states can't reach the rest or be reached.

An undirected edge also has its Kemeny centrality, which is finite for a bridge and never negative. That can be sampled, so it alone is given where a factor does not fit in memory, or with --by centrality where one would take long.

  kemeny edges roads.csv --top 20
  kemeny edges roads.csv --by centrality
  kemeny edges flows.csv --directed --by slope
  kemeny edges roads.csv --csv > ranked.csv
  kemeny edges roads.csv --write scored.gexf`
}

// longRun is the number of seconds from which a run is announced.
const longRun = 2

func (e *edgesCommand) Run(ctx context.Context, c *console) error {
	format, err := e.checkWrite()
	if err != nil {
		return err
	}
	walk, network, report, err := e.readEdited(ctx, c, e.File, format != "")
	if err == nil && format == "geojson" && network.X == nil {
		err = usagef("--write %q: the graph's file gives no coordinates, so end the name in .gexf, .graphml, .csv or .txt", e.Write)
	}
	if err != nil {
		return err
	}
	q := e.inquire(c, walk, report)
	q.options.Samples, q.options.Progress = int(e.Samples), announcing(c)
	edges, err := answers.RankEdges(ctx, q.Study, e.By, q.options)
	if err != nil {
		return err
	}
	if edges.By == answers.ByCentrality {
		edges.Deltas = nil
	}
	edges.Notes = q.tell(edges.Notes)
	switch {
	case e.JSON:
		err = c.json(struct {
			answers.EdgeEffects
			timed
		}{edges.Head(int(e.Top)), q.timed()})
	case e.CSV:
		c.csv(edges.Rows(int(e.Top), shortest))
	default:
		printEdges(c, edges.Head(cmp.Or(int(e.Top), 10)), edges.By)
	}
	if err != nil || e.Write == "" {
		return err
	}
	scores := columns(edges)
	if edges.Arcs {
		return writeScored(e.Write, format, arcfile.Scored(network, edges.Edges, q.Name, scores), nil)
	}
	for i, column := range scores {
		scores[i].Values = edges.Spread(column.Values)
	}
	return writeScored(e.Write, format, network, scores)
}

// columns leaves a bridge without a change, since one infinity would flatten any colour scale.
func columns(edges answers.Edges) (all []graphio.EdgeColumn) {
	if edges.By == answers.ByDelta || edges.Arcs {
		deltas, bridges := slices.Clone(edges.Deltas), make([]float64, len(edges.Deltas))
		for i, count := range edges.CutOff {
			if count > 0 {
				deltas[i], bridges[i] = math.NaN(), 1
			}
		}
		all = []graphio.EdgeColumn{{Name: "kemeny_delta", Values: deltas}, {Name: "bridge", Values: bridges}}
	}
	if !edges.Arcs {
		all = append(all, graphio.EdgeColumn{Name: "kemeny_centrality", Values: edges.Values})
	}
	return append(all, graphio.EdgeColumn{Name: "kemeny_slope", Values: edges.Slopes})
}

// checkWrite refuses a file that can't be written, before the long work.
func (e *edgesCommand) checkWrite() (format string, err error) {
	if e.Write == "" {
		return "", nil
	}
	format, found := graphio.WriteFormat(e.Write)
	if !found {
		return "", usagef("--write %q: end the name in .gexf, .graphml, .geojson, .csv or .txt", e.Write)
	}
	if folder, err := os.Stat(filepath.Dir(e.Write)); err != nil || !folder.IsDir() {
		return "", usagef("--write %q: there is no folder %q. Make it first", e.Write, filepath.Dir(e.Write))
	}
	in, _ := os.Stat(e.File)
	if out, _ := os.Stat(e.Write); os.SameFile(in, out) {
		return "", usagef("--write %q would replace the graph's own file: give another name", e.Write)
	}
	return format, nil
}

// announcing adds a note on the time ahead, which stays when the bar has gone.
func announcing(c *console) func(kc.Progress) {
	told := map[string]bool{}
	return func(p kc.Progress) {
		if p.Phase != "ordering" && p.SecondsLeft >= 0 && !told[p.Phase] {
			told[p.Phase] = true
			if p.SecondsLeft >= longRun {
				c.note(fmt.Sprintf("The %s of the edges will take about %s.", p.Phase, timeLeft(p.SecondsLeft)))
			}
		}
		c.estimateProgress(p)
	}
}

// writeScored leaves an older file as it was if it fails.
func writeScored(path, format string, network *graphio.Network, columns []graphio.EdgeColumn) error {
	draft := fmt.Sprintf("%s.%d.part", path, os.Getpid())
	file, err := os.Create(draft)
	if err != nil {
		return err
	}
	defer func() { _ = os.Remove(draft) }()
	err = network.Write(file, format, columns...)
	if err := errors.Join(err, file.Close()); err != nil {
		return fmt.Errorf("%s was not written: %w", path, err)
	}
	return os.Rename(draft, path)
}
