// Package compare races the methods of package kc on one graph, and reports how
// the error of each falls with time.
//
// Every method gets the same budget of time, once for each of several seeds.
// The runs take turns, so they never compete for a core, and the clock of a run
// includes all that its method must prepare. Errors are relative to a [Truth]:
// the exact value where that is feasible, and otherwise a long run of kc.Cut,
// with the slow modes taken out if there is time to find them.
//
// The values that a seed gives are always the same. How many of them fit in the
// budget depends on the machine, so two races never agree to the last digit.
package compare

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graph"
)

// Race runs the methods on the largest component of g. It takes about
// methods × seeds × budget, after finding the truth.
//
// If the context ends once a run is complete, Race returns the complete runs,
// marked Short, and no error. Before that, the error wraps the context's.
func Race(ctx context.Context, g *graph.Graph, o Options) (Report, error) {
	if err := o.Validate(); err != nil {
		return Report{}, err
	}
	if g == nil || g.Nodes() == 0 {
		return Report{}, errors.New("the graph has no nodes: give it at least two that are joined")
	}
	r := &race{Options: o.withDefaults()}
	if r.graph, _ = g.Largest(); r.graph.Nodes() < 2 {
		return Report{}, errors.New("no two nodes are joined, so there is nothing to estimate: give a graph with an edge")
	}
	if _, found := r.graph.Find(r.Root); !found && r.Root != "" {
		return Report{}, fmt.Errorf("the root %q is not a node of the largest component: name one that is, or none", r.Root)
	}
	if r.graph.Nodes() < g.Nodes() {
		r.notes = append(r.notes, fmt.Sprintf("The graph is not connected. The race is on its largest component, which has %d of its %d nodes.", r.graph.Nodes(), g.Nodes()))
	}
	if err := r.findTruth(ctx); err != nil {
		return Report{}, err
	}
	return r.takeTurns(ctx)
}

// race is one call of Race.
type race struct {
	Options
	graph   *graph.Graph
	truth   Truth
	notes   []string
	entries []Entry
}

// takeTurns runs every method once before any runs again, so that a passing
// load on the machine falls on all of them.
func (r *race) takeTurns(ctx context.Context) (Report, error) {
	traces := make([][]trace, len(r.Methods))
	for _, method := range r.Methods {
		r.entries = append(r.entries, newEntry(method, nil, r.truth.Kemeny, r.Options))
	}
	turns := r.Seeds * len(r.Methods)
	for turn := range turns {
		i, seed := turn%len(r.Methods), r.Seed+uint64(turn/len(r.Methods))
		// A curve needs an estimate from every run, so a method that once gave none is not run again.
		if slices.ContainsFunc(traces[i], trace.empty) {
			continue
		}
		tell := func(share float64, report *Report) {
			r.tell(Progress{Phase: "racing", Method: r.Methods[i], Fraction: (float64(turn) + share) / float64(turns), Report: report})
		}
		tell(0, new(r.report()))
		t := r.run(ctx, r.Methods[i], seed, func(share float64) { tell(share, nil) })
		if ctx.Err() != nil {
			return r.stopped(ctx, turn)
		}
		traces[i] = append(traces[i], t)
		r.entries[i] = newEntry(r.Methods[i], traces[i], r.truth.Kemeny, r.Options)
	}
	return r.report(), nil
}

func (r *race) stopped(ctx context.Context, turns int) (Report, error) {
	if turns == 0 {
		return Report{}, fmt.Errorf("stopped before the first run was complete: %w", ctx.Err())
	}
	report := r.report()
	report.Short = true
	report.Notes = append(report.Notes, fmt.Sprintf("Stopped after %d of %d runs.", turns, r.Seeds*len(r.Methods)))
	return report, nil
}

func (r *race) report() Report {
	return Report{
		Version: reportVersion, Nodes: r.graph.Nodes(), Edges: r.graph.Edges(),
		Budget: r.Budget.Seconds(), Seeds: r.Seeds, Seed: r.Seed, Target: r.Target, Workers: r.Workers,
		Truth: r.truth, Entries: slices.Clone(r.entries), Notes: append([]string{}, r.notes...),
	}
}

func (r *race) tell(p Progress) {
	if r.Progress != nil {
		r.Progress(p)
	}
}

// estimateOptions returns what every run of the race has in common.
func (r *race) estimateOptions(method kc.Method, seed uint64) kc.Options {
	return kc.Options{
		Method: method, Seed: seed, RelativeError: r.Target, Workers: r.Workers,
		Root: r.Root, Reference: r.Reference, Memory: r.Memory, Remote: r.Remote,
	}
}
