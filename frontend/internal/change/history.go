package change

import (
	"errors"
	"slices"

	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc/track"
)

// history is every update that the user has made or loaded, and how far they
// have been applied. What lies beyond is what Redo and Play go on with. Its JSON
// is a stored format.
type history struct {
	Entries []entry `json:"entries,omitempty"`
	// Series has step 0 and one step for each entry applied, or nothing before
	// the first estimate.
	Series []track.Step `json:"series,omitempty"`
	Stream string       `json:"stream,omitempty"` // the name of the file that lines refer to

	original map[pair]float64 // the weights in the loaded graph of the edges ever edited
}

// entry is an update and, once applied, what it did to its edge's weight.
type entry struct {
	protocol.StreamUpdate
	Streamed bool `json:"streamed,omitempty"` // or else made by hand
	// Either says that it removes its edge if there is one, and else adds it. That is settled just before it is applied.
	Either bool    `json:"either,omitempty"`
	Before float64 `json:"before,omitempty"`
	After  float64 `json:"after,omitempty"`

	edits protocol.Edits // names the graph after it
}

// applied returns the number of entries that are in force.
func (h *history) applied() int { return max(len(h.Series)-1, 0) }

func (h *history) ahead() []entry { return h.Entries[h.applied():] }

// now returns the latest step, or nil.
func (h *history) now() *track.Step {
	if len(h.Series) == 0 {
		return nil
	}
	return &h.Series[len(h.Series)-1]
}

// present names the present graph to the engine.
func (h *history) present() protocol.Edits { return h.before(h.applied()) }

func (h *history) before(entry int) protocol.Edits {
	if entry == 0 {
		return protocol.Edits{}
	}
	return h.Entries[entry-1].edits
}

// index derives what is not stored for an entry that has been applied.
func (h *history) index(i int) {
	e := &h.Entries[i]
	e.edits = h.before(i)
	if e.Before != e.After {
		e.edits = e.edits.Then(e.Update)
	}
	if h.original == nil {
		h.original = map[pair]float64{}
	}
	if _, known := h.original[newPair(e.U, e.V)]; !known {
		h.original[newPair(e.U, e.V)] = e.Before
	}
}

// edits returns the updates that lead from the loaded graph to the present one.
func (h *history) edits() (edits []track.Update) {
	for _, e := range h.Entries[:h.applied()] {
		if e.Before != e.After {
			edits = append(edits, e.Update)
		}
	}
	return edits
}

// joined reports whether the last edit of a pair, up to a step, leaves it an edge.
func (h *history) joined(u track.Update, step int, arcs bool) bool {
	for i, e := range slices.Backward(h.Entries[:step]) {
		if e.U == u.U && e.V == u.V || e.U == u.V && e.V == u.U && !arcs {
			return e.After > 0 || i >= h.applied() && !e.Remove
		}
	}
	return false
}

// insert puts edits in line after a step. Edits that were undone are then gone, as in
// any editor, but the rest of a stream stays.
func (h *history) insert(step int, edits ...entry) {
	streamed := slices.DeleteFunc(slices.Clone(h.Entries[step:]), func(e entry) bool { return !e.Streamed })
	h.Entries = slices.Concat(h.Entries[:step], edits, streamed)
}

func byHand(u track.Update) entry { return entry{StreamUpdate: protocol.StreamUpdate{Update: u}} }

// queue replaces all that follows a step with a stream.
func (h *history) queue(step int, name string, updates []protocol.StreamUpdate) {
	h.Entries, h.Stream = h.Entries[:step], name
	for i := range h.Entries {
		h.Entries[i].Line = 0 // it was a line of another file
	}
	for _, u := range updates {
		h.Entries = append(h.Entries, entry{StreamUpdate: u, Streamed: true})
	}
}

// skip drops the next entry.
func (h *history) skip() {
	if at := h.applied(); at < len(h.Entries) {
		h.Entries = slices.Delete(h.Entries, at, at+1)
	}
}

// advance records the outcome of the next entry.
func (h *history) advance(outcome protocol.Applied) {
	e := &h.Entries[h.applied()]
	e.Before, e.After, outcome.Step.Step = outcome.Before, outcome.After, len(h.Series)
	h.index(h.applied())
	h.Series = append(h.Series, outcome.Step)
}

// restate puts a new estimate of the present graph in place of the latest step.
// What the update did, and what that cost, stays on record.
func (h *history) restate(step track.Step) {
	if step.Step = h.applied(); step.Step > 0 {
		step.Seconds, step.Restart, step.Notes, step.Delta = h.now().Seconds, h.now().Restart, h.now().Notes, h.now().Delta
	}
	h.Series = append(h.Series[:step.Step], step)
}

// rewind goes back to an earlier step.
func (h *history) rewind(step int) { h.Series = h.Series[:min(step+1, len(h.Series))] }

func (h *history) validate() error {
	if h.applied() > len(h.Entries) {
		return errors.New("it has more steps than updates")
	}
	return nil
}
