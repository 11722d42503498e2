package engine

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/twoforest/twoforest/internal/protocol"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/track"
)

func init() {
	handle(protocol.Edited, (*Engine).fetchEdited)
	handle(protocol.GenerateUpdates, (*Engine).generateUpdates)
}

// lastEdit is the edited graph that was asked for last.
type lastEdit struct {
	sync.Mutex
	base, graph *graph.Graph
	edits       []track.Update
}

// edited returns the loaded graph after some edits. The caller owns the list of
// edits, so that a crash of the engine can't lose them. The same edits twice in
// a row give the same pointer.
func (e *Engine) edited(edits []track.Update) (*graph.Graph, error) {
	base, err := e.graph()
	if err != nil || len(edits) == 0 {
		return base, err
	}
	last := state[lastEdit](e)
	last.Lock()
	defer last.Unlock()
	if last.base != base || !slices.Equal(last.edits, edits) {
		g, err := track.Edit(base, edits)
		if err != nil {
			return nil, err
		}
		last.base, last.graph, last.edits = base, g, edits
	}
	return last.graph, nil
}

func (e *Engine) fetchEdited(_ context.Context, c call[protocol.EditedParams, protocol.None]) (protocol.None, error) {
	g, err := e.edited(c.Params.Edits)
	if err != nil {
		return protocol.None{}, err
	}
	data, err := g.MarshalBinary()
	c.Attach(data)
	return protocol.None{}, err
}

func (e *Engine) generateUpdates(_ context.Context, c call[protocol.GenerateParams, protocol.None]) ([]protocol.StreamUpdate, error) {
	p := c.Params
	if min(p.Insertions, p.Deletions) < 0 || p.Insertions > protocol.MostUpdates-p.Deletions {
		return nil, fmt.Errorf("%d insertions and %d deletions can't be generated: ask for up to %d in all", p.Insertions, p.Deletions, protocol.MostUpdates)
	}
	g, err := e.edited(p.Edits)
	if err != nil {
		return nil, err
	}
	updates := []protocol.StreamUpdate{}
	for _, u := range track.Generate(g, p.Insertions, p.Deletions, p.Seed) {
		updates = append(updates, protocol.StreamUpdate{Update: u})
	}
	return updates, nil
}
