package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"time"

	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/compare"
)

// study is one run of an experiment.
type study struct {
	flags
	log    io.Writer
	tables []*table
}

// samplers are the methods that sample. ttf-naive is left out: its values are those of ttf.
var samplers = []kc.Method{kc.Cut, kc.TTF, kc.LEWalk, kc.ForestMC, kc.SpanTree, kc.DynamicMC, kc.RefinedMC, kc.ApproxKemeny}

func (s *study) tell(format string, args ...any) {
	_, _ = fmt.Fprintf(s.log, format+"\n", args...) // There is nowhere to report a failure.
}

// table starts NAME.csv, which is saved when the experiment ends.
func (s *study) table(name string, columns ...string) *table {
	t := &table{name: name, columns: columns}
	s.tables = append(s.tables, t)
	return t
}

func (s *study) save(t *table) error {
	if len(t.rows) == 0 {
		return nil
	}
	if err := s.write(t.name+".csv", t.csv()); err != nil || t.chart == nil {
		return err
	}
	svg, err := t.chart.svg(t)
	if err != nil {
		return fmt.Errorf("plotting %s: %w", t.name, err)
	}
	return s.write(t.name+".svg", svg)
}

func (s *study) write(name string, data []byte) error {
	path := filepath.Join(s.Out, name)
	s.tell("writing %s", path)
	return os.WriteFile(path, data, 0o600)
}

// eachGraph reads the graphs and calls measure on each, with the time for each
// of the given number of runs. A graph's share of the time goes with the square
// root of its size, so that large graphs get some samples and small ones some time.
func (s *study) eachGraph(runs int, measure func(d *dataset, budget time.Duration) error) error {
	datasets, err := s.datasets()
	if err != nil {
		return err
	}
	weight := func(d *dataset) float64 { return math.Sqrt(float64(d.Nodes() + d.Edges())) }
	var total float64
	for _, d := range datasets {
		total += weight(d)
	}
	for _, d := range datasets {
		s.tell("%s: %d nodes, %d edges", d.name, d.Nodes(), d.Edges())
		budget := time.Duration(float64(s.Time) * weight(d) / total / float64(runs))
		if err := measure(d, max(budget.Round(time.Millisecond), time.Millisecond)); err != nil {
			return fmt.Errorf("%s: %w", d.name, err)
		}
	}
	return nil
}

// race finds the graph's truth only once, and does not pass a stopped race off as whole.
func (d *dataset) race(ctx context.Context, o compare.Options) (compare.Report, error) {
	o.Truth = d.truth
	report, err := compare.Race(ctx, d.Graph, o)
	if err != nil {
		return report, err
	}
	d.truth = report.Truth.Kemeny
	return report, ctx.Err()
}
