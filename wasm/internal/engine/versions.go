package engine

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/twoforest/twoforest/internal/graphs/component"
	"github.com/twoforest/twoforest/internal/shell/atlas"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/track"
)

// versionKey marks the context of a call that has a [protocol.Version].
type versionKey struct{}

// ledger has every list of edits that the engine has met since the graph was loaded, by its hash.
type ledger struct {
	sync.Mutex
	lists map[uint64]protocol.Edits
}

// extend records a longer list, and those on the way to it.
func (l *ledger) extend(edits protocol.Edits, updates ...track.Update) protocol.Edits {
	l.Lock()
	defer l.Unlock()
	if l.lists == nil {
		l.lists = map[uint64]protocol.Edits{}
	}
	for _, u := range updates {
		edits = edits.Then(u)
		l.lists[edits.Hash] = edits
	}
	return edits
}

func (l *ledger) find(hash uint64) (edits protocol.Edits, known bool) {
	l.Lock()
	defer l.Unlock()
	edits, known = l.lists[hash]
	return edits, known || hash == 0
}

// named returns the edits that a call is about, and whether it names any version.
func (l *ledger) named(ctx context.Context) (edits protocol.Edits, versioned bool, err error) {
	v, _ := ctx.Value(versionKey{}).(*protocol.Version)
	if v == nil || v.Hash == 0 {
		return edits, v != nil, nil
	}
	l.extend(edits, v.All...)
	edits, known := l.find(v.Hash)
	if !known {
		err = &protocol.Error{Code: protocol.Behind, Message: "the engine does not have these edits"}
	}
	return edits, true, err
}

// draft is a copy of the loaded graph that moves between versions, at a cost that grows only with their distance.
type draft struct {
	*track.Draft // nil until it is needed
	at           protocol.Edits
}

// moveTo undoes and makes edits until the draft has those given.
func (d *draft) moveTo(base kc.Walk, edits protocol.Edits) (err error) {
	if d.Draft == nil && base.Graph != nil {
		d.Draft, err = track.NewDraft(base.Graph)
	} else if d.Draft == nil {
		d.Draft, err = track.NewChainDraft(base.Chain)
	}
	if err != nil {
		return err
	}
	var ahead []protocol.Edits
	for d.at.Hash != edits.Hash {
		if d.at.Count >= edits.Count {
			d.Undo()
			d.at, _ = d.at.Back()
		} else {
			ahead = append(ahead, edits)
			edits, _ = edits.Back()
		}
	}
	for _, next := range slices.Backward(ahead) {
		_, u := next.Back()
		if err := d.Apply(u); err != nil {
			return fmt.Errorf("edit %d: %w", next.Count, err)
		}
		if d.Edits() < next.Count {
			return fmt.Errorf("edit %d changes nothing, so the edits do not belong to this graph", next.Count)
		}
		d.at = next
	}
	return nil
}

// versions keeps the few edited versions that were asked about last. It has a draft of its own,
// since moving the tracker's would cost that a fresh start.
type versions struct {
	turns
	draft
	numbers map[string]int32 // of the original's nodes
	recent  []*loaded        // the latest last
}

// loaded returns the version that a call is about.
func (e *Engine) loaded(ctx context.Context) (*loaded, error) {
	o, err := e.origin()
	if err != nil {
		return nil, err
	}
	edits, _, err := o.ledger.named(ctx)
	if err != nil {
		return nil, err
	}
	return o.version(ctx, edits)
}

func (o *origin) version(ctx context.Context, edits protocol.Edits) (l *loaded, err error) {
	if edits.Count == 0 {
		return o.original, nil
	}
	v := &o.versions
	if err := v.take(ctx); err != nil {
		return nil, err
	}
	defer v.end()
	if i := slices.IndexFunc(v.recent, func(l *loaded) bool { return l.hash == edits.Hash }); i >= 0 {
		l = v.recent[i]
		v.recent = slices.Delete(v.recent, i, i+1)
	} else if l, err = o.derive(edits); err != nil {
		return nil, err
	}
	const large, kept = 500_000, 4
	v.recent = append(v.recent, l)
	if len(v.recent) > kept || len(v.recent) > 2 && sizeOf(l.whole).Edges > large {
		v.recent = slices.Delete(v.recent, 0, 1)
	}
	return l, nil
}

func (o *origin) derive(edits protocol.Edits) (*loaded, error) {
	v, base := &o.versions, o.original.whole
	if err := v.moveTo(base, edits); err != nil {
		return nil, err
	}
	var whole kc.Walk
	var err error
	if base.Graph != nil {
		whole.Graph, err = v.Graph()
	} else {
		whole.Chain, err = v.Chain()
	}
	if err != nil {
		return nil, err
	}
	// A Markov chain that edits have cut goes on with its largest strong component, as the tracker does.
	studied := whole
	if c := whole.Chain; c != nil && c.Kind() != chain.Directed && o.original.Components() == 1 {
		studied.Chain, _ = c.Largest()
	}
	l := newLoaded(o, studied)
	l.whole, l.hash, l.changes = whole, edits.Hash, o.changes(edits)
	return l, nil
}

// changes compares the original with the draft, wherever the edits have touched it.
func (o *origin) changes(edits protocol.Edits) (changes []atlas.Change) {
	v, base, seen := &o.versions, o.original.whole, map[protocol.Item]bool{}
	if v.numbers == nil {
		v.numbers = component.Numbers(sizeOf(base).Nodes, o.original.Name)
	}
	for _, u := range edits.All() {
		c := atlas.Change{Item: protocol.Item{U: u.U, V: u.V}, After: v.Weight(u.U, u.V)}
		from, hasU := v.numbers[u.U]
		if to, hasV := v.numbers[u.V]; hasU && hasV {
			c.Before = linksOf(base).Weight(from, to)
		}
		if !seen[c.Item] && math.Abs(c.After-c.Before) > 1e-12*c.Before {
			changes = append(changes, c)
		}
		if seen[c.Item] = true; base.Graph != nil {
			seen[protocol.Item{U: u.V, V: u.U}] = true
		}
	}
	return changes
}
