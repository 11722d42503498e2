package main

import (
	"cmp"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"text/tabwriter"
	"time"

	"github.com/twoforest/twoforest/internal/digits"
	"github.com/twoforest/twoforest/internal/protocol"
	"github.com/twoforest/twoforest/internal/safe"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/effect"
	"github.com/twoforest/twoforest/kc/graphio"
)

func init() {
	register("edges", "Rank the edges by what their removal would do.", func() command { return new(edgesCommand) })
}

type edgesCommand struct {
	File string `arg:"" help:"The graph, or - for standard input."`

	Top   positive `placeholder:"K" help:"List this many edges, and this many bridges. The default is 10, or all of them with --csv or --json."`
	CSV   bool     `name:"csv" xor:"output" help:"Print the edges and then the bridges as CSV."`
	JSON  bool     `name:"json" xor:"output" help:"Print one JSON object."`
	Write string   `placeholder:"FILE" help:"Also write the graph with its edges' scores, and all else that the file says: .gexf, .graphml, .geojson, .csv or .txt."`
	effectFlags
}

func (*edgesCommand) Help() string {
	return `Lists the edges whose removal changes the constant most, exactly, and marks those whose removal lowers it. Bridges are listed apart, since without one the graph falls in two. This takes about three times as long as --method exact; if that is long, it first says how long.

  kemeny edges roads.csv --top 20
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
	network, report, err := e.readForWriting(ctx, c, format)
	if err != nil {
		return err
	}
	g := network.Graph
	c.note(report.Notes...)
	began := time.Now()
	ranking, err := effect.Edges(ctx, g, announcing(c, e.effectOptions(c)))
	if err != nil {
		return err
	}
	seconds := time.Since(began).Seconds()
	c.note(ranking.Notes...)
	switch top := cmp.Or(int(e.Top), math.MaxInt); {
	case e.JSON:
		effects := protocol.NameEffects(g, ranking, top)
		effects.Notes = append(append([]string{}, report.Notes...), effects.Notes...)
		err = c.json(struct {
			protocol.EdgeEffects
			Seconds float64 `json:"seconds"`
		}{effects, seconds})
	case e.CSV:
		printEffectsCSV(c, protocol.NameEffects(g, ranking, top))
	default:
		printEffects(c, protocol.NameEffects(g, ranking, cmp.Or(int(e.Top), 10)))
	}
	if err != nil || e.Write == "" {
		return err
	}
	return writeScored(e.Write, format, network, ranking.Deltas(g))
}

// readForWriting keeps more than the graph only if that is to be written back.
func (e *edgesCommand) readForWriting(ctx context.Context, c *console, format string) (*graphio.Network, graphio.Report, error) {
	if format == "" {
		g, report, err := e.read(ctx, c, e.File)
		return &graphio.Network{Graph: g}, report, err
	}
	if err := e.refuseDirections(); err != nil {
		return nil, graphio.Report{}, err
	}
	network, report, err := readInput(ctx, c, e.File, e.graphOptions(), graphio.ReadNetwork)
	if err == nil && (report.Suits == chain.Steps || report.Suits == chain.Rates) {
		err = chainRefused(e.File)
	}
	if err == nil && format == "geojson" && network.X == nil {
		err = usagef("--write %q: the graph's file gives no coordinates, so end the name in .gexf, .graphml, .csv or .txt", e.Write)
	}
	return network, report, err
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
			if told[p.Phase] = true; p.SecondsLeft >= longRun {
				c.note(fmt.Sprintf("The %s of the edges will take about %s.", p.Phase, timeLeft(p.SecondsLeft)))
			}
		}
		show(p)
	}
	return o
}

func printEffects(c *console, effects protocol.EdgeEffects) {
	c.printf("κ = %s on %s. Bridges: %d. Edges whose removal lowers κ: %d.\n",
		digits.Exact(effects.Kemeny), graphSize(effects.Nodes, effects.Edges), effects.Bridging, effects.Lowering)
	table := tabwriter.NewWriter(c.out, 0, 0, 2, ' ', 0)
	list := func(heading string, edges []protocol.EdgeEffect, value func(protocol.EdgeEffect) string) {
		if len(edges) > 0 {
			_, _ = fmt.Fprintf(table, "\n%s\n", heading) // c.out keeps the error.
		}
		for _, e := range edges {
			_, _ = fmt.Fprintf(table, "%s\t%s\n", safe.Terminal(e.U+" – "+e.V, ""), value(e))
		}
	}
	list("edge\tΔκ without it", effects.Top, func(e protocol.EdgeEffect) string {
		if e.Delta < 0 {
			return signed(e.Delta) + "  lowers κ"
		}
		return signed(e.Delta)
	})
	list("bridge\tnodes cut off", effects.Bridges, func(e protocol.EdgeEffect) string { return strconv.Itoa(e.CutOff) })
	_ = table.Flush()
}

func printEffectsCSV(c *console, effects protocol.EdgeEffects) {
	table := csv.NewWriter(c.out)
	defer table.Flush()
	_ = table.Write([]string{"source", "target", "weight", "delta", "effect", "cut_off"}) // c.out keeps the error.
	for _, e := range append(effects.Top, effects.Bridges...) {
		outcome := []string{shortest(e.Delta), []string{"lowers", "none", "raises"}[cmp.Compare(e.Delta, 0)+1], ""}
		if e.CutOff > 0 {
			outcome = []string{"", "bridge", strconv.Itoa(e.CutOff)}
		}
		_ = table.Write(append([]string{safe.Cell(e.U), safe.Cell(e.V), shortest(e.Weight)}, outcome...))
	}
}

// shortest writes the fewest digits that read back as x.
func shortest(x float64) string {
	if size := math.Abs(x); size >= 1 && size < 1e21 {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

// writeScored leaves a bridge without a change, since one infinity would
// flatten any colour scale. A failure leaves an older file as it was.
func writeScored(path, format string, network *graphio.Network, deltas []float64) error {
	bridges := make([]float64, len(deltas))
	for i, delta := range deltas {
		switch {
		case math.IsInf(delta, 1):
			deltas[i], bridges[i] = math.NaN(), 1
		case math.IsNaN(delta):
			bridges[i] = delta
		}
	}
	draft := fmt.Sprintf("%s.%d.part", path, os.Getpid())
	file, err := os.Create(draft)
	if err != nil {
		return err
	}
	defer func() { _ = os.Remove(draft) }()
	err = network.Write(file, format, graphio.EdgeColumn{Name: "kemeny_delta", Values: deltas}, graphio.EdgeColumn{Name: "bridge", Values: bridges})
	if err := errors.Join(err, file.Close()); err != nil {
		return fmt.Errorf("%s was not written: %w", path, err)
	}
	return os.Rename(draft, path)
}
