package engine

import (
	"context"
	"fmt"

	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc/graphio"
	"github.com/twoforest/twoforest/kc/track"
)

func init() {
	handle(protocol.ReadUpdates, (*Engine).readUpdates)
	handle(protocol.GenerateUpdates, (*Engine).generateUpdates)
}

var updateFiles = newReader("read.updates", graphio.ReadUpdates)

func (e *Engine) readUpdates(ctx context.Context, c call[protocol.LoadParams, protocol.None]) (protocol.Stream, error) {
	read, report, err := updateFiles.read(ctx, e, c.Params.Name, c.Params.Options, c.Data, nil)
	if err != nil {
		return protocol.Stream{}, err
	}
	if len(read) > protocol.MostUpdates {
		return protocol.Stream{}, fmt.Errorf("%s has %d updates, and the page takes %d: play it with the command kemeny track", c.Params.Name, len(read), protocol.MostUpdates)
	}
	updates := make([]protocol.StreamUpdate, len(read))
	for i, u := range read {
		updates[i] = protocol.StreamUpdate{Update: track.Update{Remove: u.Remove, U: u.U, V: u.V, Weight: u.Weight}, Line: u.Line}
	}
	return protocol.Stream{Updates: updates, Notes: report.Notes, Advice: report.Advice}, nil
}

func (e *Engine) generateUpdates(ctx context.Context, c call[protocol.GenerateParams, protocol.None]) (protocol.Stream, error) {
	p := c.Params
	if min(p.Insertions, p.Deletions) < 0 || p.Insertions > protocol.MostUpdates-p.Deletions {
		return protocol.Stream{}, fmt.Errorf("%d insertions and %d deletions can't be generated: ask for up to %d in all", p.Insertions, p.Deletions, protocol.MostUpdates)
	}
	g, err := e.graph(ctx)
	if err != nil {
		return protocol.Stream{}, err
	}
	updates := []protocol.StreamUpdate{}
	for _, u := range track.Generate(g, p.Insertions, p.Deletions, p.Seed) {
		updates = append(updates, protocol.StreamUpdate{Update: u})
	}
	return protocol.Stream{Updates: updates}, nil
}
