package track

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/effect"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/editable"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/network"
)

// Draft is a graph under edit, for a program in which someone tries changes out.
// An edit, an undo and a preview copy nothing, and cost the same after any number
// of edits. A Draft and its tracker are for one goroutine at a time.
type Draft struct {
	graph   edited
	journal []editable.Edit // of the edits in force
}

// edited is an [editable.Graph] or an [editable.Chain].
type edited interface {
	Names() []string
	Find(name string) (int32, bool)
	Weight(u, v string) float64
	Volume() float64
	Size() network.Size
	LeftOut() []string
	Edits() int
	Set(u, v string, weight float64) (network.Event, editable.Edit)
	Undo(editable.Edit) network.Event
}

// kindOf is empty for an undirected graph.
func kindOf(g edited) chain.Kind {
	if c, directed := g.(*editable.Chain); directed {
		return c.Kind
	}
	return ""
}

var errNoNodes = errors.New("the graph has no nodes: start from at least one")

// NewDraft starts from a copy of g.
func NewDraft(g *graph.Graph) (*Draft, error) {
	if g == nil || g.Nodes() == 0 {
		return nil, errNoNodes
	}
	return newDraft(editable.New(g))
}

// NewChainDraft is [NewDraft] for a chain or a directed graph. Its previews each take a solver of their own.
func NewChainDraft(c *chain.Chain) (*Draft, error) {
	if c == nil || c.States() == 0 {
		return nil, errNoNodes
	}
	return newDraft(editable.NewChain(c))
}

func newDraft(g edited) (*Draft, error) {
	d := &Draft{graph: g}
	for u, name := range d.graph.Names() {
		if first, _ := d.graph.Find(name); int(first) != u {
			return nil, fmt.Errorf("two nodes are named %q, so an update could not tell them apart: give each its own name", name)
		}
	}
	return d, nil
}

// Apply makes an update, loops included, and computes nothing. An update that
// changes no weight is no edit. Its error wraps [ErrRefused].
func (d *Draft) Apply(u Update) error {
	before, after, err := weights(d.graph, u, true)
	if err == nil && before != after {
		_, edit := d.graph.Set(u.U, u.V, after)
		d.journal = append(d.journal, edit)
	}
	return err
}

// Edits returns the number of edits in force, with those that its tracker made.
func (d *Draft) Edits() int { return len(d.journal) }

// Undo takes back the last edit, if there is one, and the nodes that it brought.
func (d *Draft) Undo() {
	if len(d.journal) > 0 {
		d.undo()
	}
}

func (d *Draft) undo() network.Event {
	last := d.journal[len(d.journal)-1]
	d.journal = d.journal[:len(d.journal)-1]
	return d.graph.Undo(last)
}

// Weight returns the weight of the edge between two nodes, or 0 if there is none.
func (d *Draft) Weight(u, v string) float64 { return d.graph.Weight(u, v) }

// Graph returns a copy of the graph as it now is. Its nodes are as [Tracker.Graph] has them.
func (d *Draft) Graph() (*graph.Graph, error) {
	if g, undirected := d.graph.(*editable.Graph); undirected {
		return g.Copy()
	}
	return nil, kc.ErrDirected
}

// Chain is [Draft.Graph] for a chain. For an undirected graph it has an arc each way for each edge.
func (d *Draft) Chain() (*chain.Chain, error) {
	if c, directed := d.graph.(*editable.Chain); directed {
		return c.Copy()
	}
	g, err := d.Graph()
	if err != nil {
		return nil, err
	}
	return chain.FromGraph(g), nil
}

// Preview tells exactly what an update would do to κ, as [effect.WhatIf] does. If
// the draft's tracker makes that update next, it reuses the solves.
func (d *Draft) Preview(ctx context.Context, u Update, o effect.Options) (effect.Change, error) {
	_, after, err := weights(d.graph, u, true)
	if err != nil {
		return effect.Change{}, err
	}
	g, undirected := d.graph.(*editable.Graph)
	if !undirected {
		return previewArc(ctx, d.graph.(*editable.Chain), u, after, o)
	}
	circuit := g.Circuit
	circuit.Limits, circuit.Progress = factor.Limits{Bytes: o.Memory, Workers: o.Workers}, nil
	if o.Progress != nil {
		circuit.Progress = func(phase string, fraction float64) {
			o.Progress(effect.Progress{Phase: phase, Fraction: fraction, SecondsLeft: -1})
		}
	}
	outcome, err := g.Preview(ctx, u.U, u.V, after)
	return effect.Change(outcome), err
}

// Track returns a tracker at step 0 whose updates edit the draft. An edit made
// apart from the tracker costs its next update a fresh start.
func (d *Draft) Track(ctx context.Context, o Options) (*Tracker, error) {
	return newTracker(ctx, d, true, o, time.Now())
}
