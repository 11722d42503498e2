package engine

import (
	"context"
	"fmt"

	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graphio"
	"github.com/twoforest/twoforest/kc/track"
)

func init() {
	handle(protocol.Fetch, (*Engine).fetch)
	handle(protocol.Edited, (*Engine).fetchEdited)
	handle(protocol.ReadUpdates, (*Engine).readUpdates)
	handle(protocol.EditedPair, (*Engine).editedPair)
	handle(protocol.GenerateUpdates, (*Engine).generateUpdates)
}

// withDraft calls use with the loaded graph after some edits.
func (e *Engine) withDraft(ctx context.Context, edits protocol.Edits, use func(*track.Draft) error) error {
	return e.edit(ctx, func(ed *editing) error {
		if err := ed.moveTo(edits); err != nil {
			return err
		}
		return use(ed.draft)
	})
}

// edited returns that graph or chain in a form that does not change, which is a copy if there are edits.
func (e *Engine) edited(ctx context.Context, edits protocol.Edits) (w kc.Walk, err error) {
	l, err := e.loaded()
	if err != nil {
		return w, err
	}
	if w = l.editedWalk(); edits.Count == 0 {
		return w, nil
	}
	err = e.withDraft(ctx, edits, func(draft *track.Draft) (err error) {
		if w.Graph != nil {
			w.Graph, err = draft.Graph()
		} else {
			w.Chain, err = draft.Chain()
		}
		return err
	})
	return w, err
}

func (e *Engine) editedPair(ctx context.Context, c call[protocol.PairParams, protocol.None]) (pair protocol.Pair, err error) {
	err = e.withDraft(ctx, c.Params.Edits, func(draft *track.Draft) error {
		pair.Weight = draft.Weight(c.Params.U, c.Params.V)
		return nil
	})
	return pair, err
}

func (e *Engine) fetch(_ context.Context, c call[protocol.FetchParams, protocol.None]) (protocol.None, error) {
	l, err := e.loaded()
	if err != nil {
		return protocol.None{}, err
	}
	g, err := l.drawn()
	if c.Params.Largest {
		g, _, err = l.part()
	}
	if err != nil {
		return protocol.None{}, err
	}
	data, err := g.MarshalBinary()
	c.Attach(data)
	return protocol.None{}, err
}

func (e *Engine) fetchEdited(ctx context.Context, c call[protocol.EditedParams, protocol.None]) (protocol.None, error) {
	w, err := e.edited(ctx, c.Params.Edits)
	if err == nil && w.Graph == nil && c.Params.Format == "" {
		w.Graph, err = outlineOf(w.Chain)
	}
	if err != nil {
		return protocol.None{}, err
	}
	var data []byte
	if c.Params.Format == "" {
		data, err = w.Graph.MarshalBinary()
	} else {
		data, err = e.export(ctx, w, c.Params.Format)
	}
	c.Attach(data)
	return protocol.None{}, err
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
	w, err := e.edited(ctx, p.Edits)
	if err == nil && w.Graph == nil {
		err = kc.ErrDirected
	}
	if err != nil {
		return protocol.Stream{}, err
	}
	updates := []protocol.StreamUpdate{}
	for _, u := range track.Generate(w.Graph, p.Insertions, p.Deletions, p.Seed) {
		updates = append(updates, protocol.StreamUpdate{Update: u})
	}
	return protocol.Stream{Updates: updates}, nil
}
