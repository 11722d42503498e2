package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"time"

	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc/effect"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio"
)

func init() {
	register("edges", "Rank the edges by what their removal would do.", func() command { return new(edgesCommand) })
}

type edgesCommand struct {
	File string `arg:"" help:"The graph, or - for standard input."`

	Top     positive `placeholder:"K" help:"List this many edges, and this many bridges. The default is 10, or all of them with --csv or --json."`
	By      string   `enum:"delta,centrality" default:"delta" placeholder:"delta|centrality" help:"Rank by the change in the constant, with the bridges apart, or by Kemeny centrality, with all edges in one list."`
	Samples positive `placeholder:"N" xor:"method" help:"Estimate the centralities from this many samples, even if a factor is cheap."`
	Exact   bool     `xor:"method" help:"Never sample, however long a factor takes."`
	Seed    uint64   `placeholder:"0" help:"One seed gives one answer."`
	CSV     bool     `name:"csv" xor:"output" help:"Print the edges and then the bridges as CSV."`
	JSON    bool     `name:"json" xor:"output" help:"Print one JSON object."`
	Write   string   `placeholder:"FILE" help:"Also write the graph with its edges' scores, and all else that the file says: .gexf, .graphml, .geojson, .csv or .txt."`
	effectFlags
}

func (*edgesCommand) Help() string {
	return `Lists the edges whose removal changes the constant most, exactly, and marks those whose removal lowers it. Bridges are listed apart, since without one the graph falls in two. This takes about three times as long as --method exact; if that is long, it first says how long.

Each also has its Kemeny centrality, which is finite for a bridge and never negative. That can be sampled, so it alone is given where a factor does not fit in memory, or with --by centrality where one would take long.

  kemeny edges roads.csv --top 20
  kemeny edges roads.csv --by centrality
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
	network, report, err := e.readNetwork(ctx, c, e.File, format != "")
	if err == nil && format == "geojson" && network.X == nil {
		err = usagef("--write %q: the graph's file gives no coordinates, so end the name in .gexf, .graphml, .csv or .txt", e.Write)
	}
	if err != nil {
		return err
	}
	g := network.Graph
	c.note(report.Notes...)
	began := time.Now()
	r, err := e.rank(ctx, c, g)
	if err != nil {
		return err
	}
	seconds, top := time.Since(began).Seconds(), cmp.Or(int(e.Top), math.MaxInt)
	if e.Top == 0 && !e.JSON && !e.CSV {
		top = 10
	}
	effects := r.name(g, top)
	c.note(effects.Notes...)
	switch {
	case e.JSON:
		effects.Notes = append(append([]string{}, report.Notes...), effects.Notes...)
		err = c.json(struct {
			protocol.EdgeEffects
			Seconds float64 `json:"seconds"`
		}{effects, seconds})
	case e.CSV:
		printEffectsCSV(c, effects, r.central != nil)
	case r.central != nil:
		printCentral(c, effects)
	default:
		printEffects(c, effects)
	}
	if err != nil || e.Write == "" {
		return err
	}
	return writeScored(e.Write, format, network, r.columns(g))
}

// ranked is the edges by their change, or else by their centrality.
type ranked struct {
	changes *effect.Ranking
	central *effect.Centralities
}

func (e *edgesCommand) rank(ctx context.Context, c *console, g *graph.Graph) (ranked, error) {
	o := announcing(c, e.effectOptions(c))
	o.Exact, o.Samples, o.Seed = e.Exact, int(e.Samples), e.Seed
	var notes []string
	if e.By == "delta" && e.Samples == 0 {
		changes, err := effect.Edges(ctx, g, o)
		if !errors.Is(err, effect.ErrTooLarge) || e.Exact {
			return ranked{changes: &changes}, err
		}
		notes = []string{"The graph's factor does not fit in memory, so the edges are ranked by centrality alone. For the change that one edge makes, use whatif."}
	}
	central, err := effect.Centrality(ctx, g, o)
	central.Notes = append(notes, central.Notes...)
	return ranked{central: &central}, err
}

func (r ranked) name(g *graph.Graph, top int) protocol.EdgeEffects {
	if r.central != nil {
		return protocol.NameCentral(g, *r.central, top)
	}
	return protocol.NameEffects(g, *r.changes, top)
}

// columns leaves a bridge without a change, since one infinity would flatten any colour scale.
func (r ranked) columns(g *graph.Graph) []graphio.EdgeColumn {
	if r.central != nil {
		return []graphio.EdgeColumn{{Name: "kemeny_centrality", Values: r.central.Values(g)}}
	}
	deltas := r.changes.Deltas(g)
	bridges := make([]float64, len(deltas))
	for i, delta := range deltas {
		switch {
		case math.IsInf(delta, 1):
			deltas[i], bridges[i] = math.NaN(), 1
		case math.IsNaN(delta):
			bridges[i] = delta
		}
	}
	return []graphio.EdgeColumn{{Name: "kemeny_delta", Values: deltas}, {Name: "bridge", Values: bridges}, {Name: "kemeny_centrality", Values: r.changes.Central().Values(g)}}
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
func announcing(c *console, o effect.Options) effect.Options {
	show, told := o.Progress, map[string]bool{}
	o.Progress = func(p effect.Progress) {
		if p.Phase != "ordering" && p.SecondsLeft >= 0 && !told[p.Phase] {
			told[p.Phase] = true
			if p.SecondsLeft >= longRun {
				c.note(fmt.Sprintf("The %s of the edges will take about %s.", p.Phase, timeLeft(p.SecondsLeft)))
			}
		}
		show(p)
	}
	return o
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
