package protocol

import (
	"fmt"
	"hash/fnv"

	"github.com/twoforest/twoforest/kc/track"
)

// Edits names the loaded graph after some updates, each of which changed a weight.
// The page owns their list, so that a crash of the engine can't lose it. The engine
// keeps the edited graph, so as a rule the count and a hash of the list are enough.
type Edits struct {
	Count int            `json:"count,omitempty"`
	Hash  uint64         `json:"hash,omitempty"`
	All   []track.Update `json:"all,omitempty"` // after the error [Behind]
}

// Then names the graph after one more update.
func (e Edits) Then(u track.Update) Edits {
	hash := fnv.New64a()
	fmt.Fprintf(hash, "%d %t %q %q %v", e.Hash, u.Remove, u.U, u.V, u.Weight)
	return Edits{Count: e.Count + 1, Hash: hash.Sum64()}
}

// Listed names the graph after the updates, and lists them.
func Listed(updates ...track.Update) (e Edits) {
	for _, u := range updates {
		e = e.Then(u)
	}
	e.All = updates
	return e
}
