package engine

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio"
	"github.com/twoforest/twoforest/kc/track"
)

var walkFiles = newReader("read.walk", func(ctx context.Context, in io.Reader, name string, o graphio.Options) (portableWalk, graphio.Report, error) {
	walk, report, err := graphio.ReadWalk(ctx, in, name, o)
	return portableWalk(walk), report, err
})

// readWalk reads a graph or a chain, with any entries that the user has changed.
func (e *Engine) readWalk(ctx context.Context, c call[protocol.LoadParams, protocol.Progress]) (graphio.Walk, graphio.Report, error) {
	walk, report, err := walkFiles.read(ctx, e, c.Params.Name, c.Params.Options, c.Data, c.Report)
	for _, entry := range c.Params.Entries {
		walk.Graph = nil
		if err == nil {
			walk.Chain, err = withEntry(walk.Chain, entry)
		}
	}
	return graphio.Walk(walk), report, err
}

// withEntry changes a row as [protocol.Entry.Apply] does.
func withEntry(c *chain.Chain, entry protocol.Entry) (*chain.Chain, error) {
	if c == nil {
		return nil, errors.New("only a chain or a directed graph has entries to change")
	}
	u, hasFrom := c.Find(entry.From)
	var total float64
	for to, value := range entry.Set() {
		if _, hasTo := c.Find(to); !hasFrom || !hasTo {
			return nil, fmt.Errorf("the chain has no entry from %q to %q", entry.From, to)
		}
		total += value
	}
	if c.Kind() == chain.Steps && total > 1+2*protocol.Slack {
		return nil, fmt.Errorf("%v is not a probability: give a number from 0 to 1", total)
	}
	names, row := make([]string, c.States()), make([]float64, c.States())
	for v := range int32(c.States()) {
		names[v], row[v] = c.Name(v), c.Weight(u, v)
	}
	entry.Apply(row, names, c.Kind() == chain.Steps)
	arcs := make([]chain.Arc, len(row))
	for v, weight := range row {
		arcs[v] = chain.Arc{From: u, To: int32(v), Weight: weight}
	}
	return c.With(arcs...)
}

// links is a graph or a chain.
type links interface {
	Find(name string) (int32, bool)
	Weight(u, v int32) float64
}

func linksOf(w kc.Walk) links {
	if w.Graph != nil {
		return w.Graph
	}
	return w.Chain
}

func sizeOf(w kc.Walk) protocol.Size {
	if w.Graph != nil {
		return protocol.Size{Nodes: w.Graph.Nodes(), Edges: w.Graph.Edges()}
	}
	return protocol.Size{Nodes: w.Chain.States(), Edges: w.Chain.Arcs()}
}

// weightOf is 0 for a name that no node has.
func weightOf(w kc.Walk, from, to string) float64 {
	u, hasU := linksOf(w).Find(from)
	if v, hasV := linksOf(w).Find(to); hasU && hasV {
		return linksOf(w).Weight(u, v)
	}
	return 0
}

// removals returns the updates that leave a node with no edges or arcs.
func removals(w kc.Walk, name string) (updates []track.Update) {
	u, found := linksOf(w).Find(name)
	switch {
	case !found:
	case w.Graph != nil:
		for e := range w.Graph.All() {
			if e.U == u || e.V == u {
				updates = append(updates, track.Update{Remove: true, U: w.Graph.Name(e.U), V: w.Graph.Name(e.V)})
			}
		}
	default:
		for a := range w.Chain.All() {
			if a.From == u || a.To == u {
				updates = append(updates, track.Update{Remove: true, U: w.Chain.Name(a.From), V: w.Chain.Name(a.To)})
			}
		}
	}
	return updates
}

// usedPart returns a directed graph's largest strong component, and any other chain whole.
func usedPart(c *chain.Chain) *chain.Chain {
	if c.Kind() == chain.Directed {
		c, _ = c.Largest()
	}
	return c
}

func describeChain(study *kc.Study) protocol.Graph {
	c := study.Walk().Chain
	description := protocol.Graph{Size: protocol.Size{Nodes: c.States(), Edges: c.Arcs()}, Components: 1, Kind: c.Kind(), OneWay: study.Walk().Graph == nil}
	if c.Kind() == chain.Directed {
		description.Components = study.Components()
	}
	c = usedPart(c)
	description.Largest = protocol.Size{Nodes: c.States(), Edges: c.Arcs()}
	description.Degrees = degreeBands(c.States(), func(u int32) int { targets, _ := c.Row(u); return len(targets) })
	return description
}

// outline returns a walk's graph, or else one with an edge wherever the part of its chain that is used has an arc.
func outline(w kc.Walk) (*graph.Graph, error) {
	if w.Graph != nil {
		return w.Graph, nil
	}
	return outlineOf(usedPart(w.Chain))
}

func outlineOf(c *chain.Chain) (*graph.Graph, error) {
	arcs := arcsOf(c)
	g, err := graph.FromArrays(c.States(), arcs.From, arcs.To, nil)
	if err != nil {
		return nil, err
	}
	return g.WithNames(arcs.Names)
}

// portableWalk is a walk that can go from one worker to another.
type portableWalk graphio.Walk

// chainJSON is how a chain travels.
type chainJSON struct {
	Kind     chain.Kind
	Names    []string
	From, To []int32
	Weights  []float64
	Graph    []byte // if it is that too
}

func arcsOf(c *chain.Chain) chainJSON {
	j := chainJSON{Kind: c.Kind()}
	for u := range int32(c.States()) {
		j.Names = append(j.Names, c.Name(u))
	}
	for a := range c.All() {
		j.From, j.To, j.Weights = append(j.From, a.From), append(j.To, a.To), append(j.Weights, a.Weight)
	}
	return j
}

// MarshalBinary gives a graph's binary form, or a chain's JSON, and then a byte that says which.
func (p portableWalk) MarshalBinary() (data []byte, err error) {
	if p.Graph != nil {
		if data, err = p.Graph.MarshalBinary(); err != nil || p.Chain == nil {
			return append(data, 'g'), err
		}
	}
	j := arcsOf(p.Chain)
	j.Graph = data
	data, err = json.Marshal(j)
	return append(data, 'c'), err
}

func (p *portableWalk) UnmarshalBinary(data []byte) (err error) {
	data, mark := data[:len(data)-1], data[len(data)-1]
	if mark == 'c' {
		var j chainJSON
		if err = json.Unmarshal(data, &j); err == nil {
			p.Chain, err = chain.New(j.Kind, len(j.Names), j.From, j.To, j.Weights)
		}
		if err == nil {
			p.Chain, err = p.Chain.WithNames(j.Names)
		}
		if data = j.Graph; err != nil || data == nil {
			return err
		}
	}
	p.Graph = new(graph.Graph)
	return p.Graph.UnmarshalBinary(data)
}
