package protocol

import (
	"encoding/json"
	"fmt"
	"hash/fnv"
	"strings"

	"github.com/twoforest/twoforest/kc/track"
)

// Edits is a list of updates, each of which changed a weight, and so names a version of the loaded graph. The zero
// value is the graph as it was loaded. A list never changes, and shares its beginning with those made from it.
type Edits struct {
	Count int
	Hash  uint64

	last   track.Update
	before *Edits
}

// Then returns the list with more updates.
func (e Edits) Then(updates ...track.Update) Edits {
	for _, u := range updates {
		hash := fnv.New64a()
		fmt.Fprintf(hash, "%d %t %q %q %v", e.Hash, u.Remove, u.U, u.V, u.Weight)
		e = Edits{e.Count + 1, hash.Sum64(), u, new(e)}
	}
	return e
}

// Back undoes one Then, of a list that is not empty.
func (e Edits) Back() (Edits, track.Update) { return *e.before, e.last }

// All returns the updates, in order.
func (e Edits) All() []track.Update {
	all := make([]track.Update, e.Count)
	for e.Count > 0 {
		i := e.Count - 1
		e, all[i] = e.Back()
	}
	return all
}

// Version is how a call says which edits it is about. The page owns their list, so that a crash of the engine
// can't lose it. The engine remembers the lists that it has met, so All is sent only after the error [Behind].
type Version struct {
	Hash uint64         `json:"hash,omitempty"`
	All  []track.Update `json:"all,omitempty"`
}

// Address returns what a call gives in place of an operation's name, to ask it of the version.
func (v Version) Address(op string) string {
	text, _ := json.Marshal(v) // An update that was made has a finite weight.
	return op + " " + string(text)
}

// ParseAddress undoes [Version.Address]. A bare name has no version.
func ParseAddress(address string) (op string, v *Version, err error) {
	op, text, versioned := strings.Cut(address, " ")
	if versioned {
		err = json.Unmarshal([]byte(text), &v)
	}
	return op, v, err
}
