// Experiments reruns the experiments of Li, Liao, Li and Wang on a folder of
// graphs, and writes their data as CSV and their plots as SVG. See
// docs/experiments.md, or run it with --help.
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/alecthomas/kong"
)

// experiment measures one thing. It adds rows to the study's tables.
type experiment struct {
	name, summary string
	time          time.Duration // the default of --time
	run           func(context.Context, *study) error
}

var experiments = []experiment{
	{"error", "error against time, for every method", 4 * time.Minute, errorAgainstTime},
	{"reference", "ttf with a breadth-first, depth-first and random reference tree", 30 * time.Second, referenceTrees},
	{"root", "the cost of a tree against the degree of the root", 20 * time.Second, rootDegrees},
	{"growth", "time and error on random graphs of growing size", 3 * time.Minute, growth},
	{"workers", "speed-up with the number of workers", 30 * time.Second, speedUp},
	{"updates", "insertions and deletions, by keeping trees and by rerunning", 100 * time.Second, updates},
	{"memory", "the size of the stored trees", 2 * time.Minute, memory},
	{"kinds", "κ/n by kind of network", 2 * time.Minute, kinds},
	{"timeline", "κ over the first day of a list of contacts", time.Minute, contactTimeline},
}

type flags struct {
	Name   string            `arg:"" enum:"${names}" help:"The experiment."`
	Data   string            `type:"existingdir" placeholder:"DIR" help:"The folder of graphs. Only growth needs none."`
	Out    string            `required:"" placeholder:"DIR" help:"The folder to write to. It is made if it is missing."`
	Graphs []string          `placeholder:"NAME" help:"The graphs to use, by file name up to the first dot. The default is all."`
	Time   time.Duration     `placeholder:"TIME" help:"About the most time for the measured runs. Each experiment has its own default."`
	Seeds  int               `default:"3" help:"Runs of each method in error and reference, and roots of each degree in root."`
	Nodes  int               `default:"1000000" help:"The size of the largest graphs in growth."`
	Kind   map[string]string `placeholder:"NAME=KIND" help:"The kind of a graph, for kinds."`
}

func main() {
	ctx, restore := signal.NotifyContext(context.Background(), os.Interrupt)
	code := run(ctx, os.Args[1:], os.Stderr)
	restore()
	os.Exit(code)
}

// run returns 0 for results, 1 for bad input and 2 for a bad call.
func run(ctx context.Context, args []string, log io.Writer) int {
	s := &study{log: log}
	if err := s.parse(args); err != nil {
		s.tell("experiments: %v\nRun it with --help for the options.", err)
		return 2
	}
	if err := s.conduct(ctx); err != nil {
		s.tell("experiments: %v", err)
		return 1
	}
	return 0
}

func (f *flags) parse(args []string) error {
	var names []string
	description := "Rerun one of the paper's experiments on a folder of graphs.\n\n"
	for _, e := range experiments {
		names = append(names, e.name)
		description += fmt.Sprintf("  %-10s %s (%v)\n", e.name, e.summary, e.time)
	}
	parser, err := kong.New(f, kong.Name("experiments"), kong.Description(description), kong.Vars{"names": strings.Join(names, ",")})
	if err == nil {
		_, err = parser.Parse(args)
	}
	switch {
	case err != nil:
		return err
	case f.Time < 0 || f.Seeds < 1 || f.Nodes < smallestGraph:
		return fmt.Errorf("--time and --seeds must be positive, and --nodes at least %d", smallestGraph)
	case f.Data == "" && f.Name != "growth":
		return fmt.Errorf("%s needs graphs: name their folder with --data", f.Name)
	}
	return nil
}

// conduct saves what was measured even if the experiment then fails or is stopped.
func (s *study) conduct(ctx context.Context) error {
	e := experiments[slices.IndexFunc(experiments, func(e experiment) bool { return e.name == s.Name })]
	s.Time = cmp.Or(s.Time, e.time)
	if err := os.MkdirAll(s.Out, 0o750); err != nil {
		return err
	}
	s.tell("%s: %s, %s/%s, %d cores", e.name, runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.GOMAXPROCS(0))
	failure := e.run(ctx, s)
	for _, t := range s.tables {
		if err := s.save(t); err != nil {
			return err
		}
	}
	if errors.Is(failure, context.DeadlineExceeded) {
		return fmt.Errorf("%w: give it more --time, or fewer --graphs", failure)
	}
	return cmp.Or(failure, ctx.Err())
}
