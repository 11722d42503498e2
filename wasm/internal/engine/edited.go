package engine

import (
	"slices"
	"sync"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/track"
)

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
