package main

import (
	"context"
	"fmt"
	"math"
	"time"

	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/track"
)

const (
	storedTrees = 64
	// rerunEvery spaces the reruns out. Each costs the same, whatever came before.
	rerunEvery = 10
)

// keeper is a way to keep trees, and to score them.
type keeper struct {
	method    track.Method
	estimator kc.Method
}

// keepers are the paper's two, and ours with each estimator.
var keepers = []keeper{{track.BSM, kc.TTF}, {track.ISM, kc.TTF}, {track.Balanced, kc.TTF}, {track.Balanced, kc.Cut}}

func (k keeper) String() string { return fmt.Sprintf("%s + %s", k.method, k.estimator) }

func (k keeper) options(trees int) track.Options {
	return track.Options{Method: k.method, Estimator: k.estimator, Samples: trees, Workers: 1}
}

// reruns are the static methods that the paper runs again after each update.
var reruns = []kc.Method{kc.TTF, kc.ForestMC, kc.SpanTree}

// stream is updates of one kind, and the truth about them.
type stream struct {
	kind    string
	start   *graph.Graph
	updates []track.Update
	exact   []track.Step         // after each update
	graphs  map[int]*graph.Graph // after every rerunEvery-th
}

// outcome sums up the steps of one method on one stream.
type outcome struct {
	steps, restarts         int
	seconds, squares, radii float64
}

func (o *outcome) add(seconds, kemeny, high, truth float64) {
	off := kemeny/truth - 1
	o.steps++
	o.seconds, o.squares, o.radii = o.seconds+seconds, o.squares+off*off, o.radii+high/kemeny-1
}

// updates is the paper's experiments VIII and IX, on one core. A method goes
// through a stream until its time is up, so the table says how far it came.
func updates(ctx context.Context, s *study) error {
	t := s.table("updates", "graph", "kind", "method", "steps", "restarts", "seconds", "error", "radius")
	t.chart = &chart{panels: "kind", series: "method", x: graphAxis, y: []axis{{"seconds", "seconds an update", true}, errorAxis}, across: 2}
	datasets, err := s.datasets()
	if err != nil {
		return err
	}
	for _, d := range datasets {
		streams, err := s.streams(ctx, d)
		if err != nil {
			return fmt.Errorf("%s: %w", d.name, err)
		}
		for _, st := range streams {
			s.tell("%s: %d %s", d.name, len(st.updates), st.kind)
			limit := s.Time / time.Duration(len(datasets)*len(streams)*(len(keepers)+1))
			err := st.measure(ctx, limit, func(method string, o outcome) {
				steps := float64(o.steps)
				t.add(d.name, st.kind, method, o.steps, o.restarts, o.seconds/steps, math.Sqrt(o.squares/steps), o.radii/steps)
			})
			if err != nil {
				return fmt.Errorf("%s: %w", d.name, err)
			}
		}
	}
	return nil
}

// streams follows a graph's updates exactly, and splits them wherever
// insertions give way to deletions or the reverse.
func (s *study) streams(ctx context.Context, d *dataset) (streams []*stream, err error) {
	g, all, err := s.updatesOf(ctx, d)
	if err != nil {
		return nil, err
	}
	exact, err := track.New(ctx, g, track.Options{Method: track.Exact, Workers: 1})
	if err != nil {
		return nil, err
	}
	defer exact.Close()
	for i, update := range all {
		if i == 0 || update.Remove != all[i-1].Remove {
			kind := map[bool]string{false: "insertions", true: "deletions"}[update.Remove]
			streams = append(streams, &stream{kind: kind, graphs: map[int]*graph.Graph{}})
		}
		if len(streams) > 2 {
			return nil, fmt.Errorf("update %d mixes the kinds: put all the insertions before or after all the deletions", i+1)
		}
		if err := streams[len(streams)-1].extend(ctx, exact, update); err != nil {
			return nil, fmt.Errorf("update %d: %w", i+1, err)
		}
	}
	return streams, nil
}

func (st *stream) extend(ctx context.Context, exact *track.Tracker, update track.Update) (err error) {
	i := len(st.updates)
	if i == 0 {
		if st.start, err = exact.Graph(); err != nil {
			return err
		}
	}
	step, err := exact.Apply(ctx, update)
	if err != nil {
		return err
	}
	st.updates, st.exact = append(st.updates, update), append(st.exact, step)
	if i%rerunEvery == 0 {
		st.graphs[i], err = exact.Graph()
	}
	return err
}

// measure gives each keeper the time limit, and the reruns that much between them.
func (st *stream) measure(ctx context.Context, limit time.Duration, record func(method string, o outcome)) error {
	for _, k := range keepers {
		o, err := st.keep(ctx, k, limit)
		if err != nil {
			return err
		}
		record(k.String(), o)
	}
	for _, method := range reruns {
		o, err := st.rerun(ctx, method, limit/time.Duration(len(reruns)))
		if err != nil {
			return err
		}
		record("rerun "+string(method), o)
	}
	var exact outcome
	for _, step := range st.exact {
		exact.add(step.Seconds, step.Kemeny, step.High, step.Kemeny)
	}
	record("exact", exact)
	return nil
}

func (st *stream) keep(ctx context.Context, k keeper, limit time.Duration) (o outcome, err error) {
	tracker, err := track.New(ctx, st.start, k.options(storedTrees))
	if err != nil {
		return o, err
	}
	defer tracker.Close()
	for i := 0; i < len(st.updates) && o.seconds <= limit.Seconds(); i++ {
		step, err := tracker.Apply(ctx, st.updates[i])
		if err != nil {
			return o, err
		}
		o.add(step.Seconds, step.Kemeny, step.High, st.exact[i].Kemeny)
		if step.Restart != "" {
			o.restarts++
		}
	}
	return o, nil
}

func (st *stream) rerun(ctx context.Context, method kc.Method, limit time.Duration) (o outcome, err error) {
	for i := 0; i < len(st.updates) && o.seconds <= limit.Seconds(); i += rerunEvery {
		result, err := kc.Estimate(ctx, st.graphs[i], kc.Options{Method: method, Samples: storedTrees, Seed: uint64(i), Workers: 1})
		if err != nil {
			return o, err
		}
		o.add(result.Seconds, result.Kemeny, result.High, st.exact[i].Kemeny)
	}
	return o, nil
}
