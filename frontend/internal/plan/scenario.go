package plan

import (
	"errors"
	"slices"
	"strings"
	"unicode"

	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc/track"
)

// Scenario is a named list of updates, made by hand or loaded, and how far they have been
// applied. What lies beyond is what Redo and Play go on with. Its JSON is a stored format.
type Scenario struct {
	ID      int     `json:"id"` // from 1
	Name    string  `json:"name"`
	Entries []Entry `json:"entries,omitempty"`
	// Series has step 0 and one step for each entry applied, or nothing before
	// the first estimate.
	Series []track.Step `json:"series,omitempty"`
	Stream string       `json:"stream,omitempty"` // the name of the file that lines refer to
	Due    int          `json:"due,omitempty"`    // entries that were on their way when the scenario was left
}

// Entry is an update and, once applied, what it did to its edge's weight.
type Entry struct {
	protocol.StreamUpdate
	Streamed bool    `json:"streamed,omitempty"` // or else made by hand
	Joined   bool    `json:"joined,omitempty"`   // it is one edit with the entry before, as when a node is taken out
	Act      string  `json:"act,omitempty"`      // what such an edit does, as in "closed Old Bridge"
	Title    string  `json:"title,omitempty"`    // of the edge, if it has a better one than its ends' names
	Before   float64 `json:"before,omitempty"`
	After    float64 `json:"after,omitempty"`

	edits protocol.Edits // of the graph after it
}

// Applied returns the number of entries that are in force.
func (s *Scenario) Applied() int { return max(len(s.Series)-1, 0) }

// Ahead returns the others.
func (s *Scenario) Ahead() []Entry { return s.Entries[s.Applied():] }

// Now returns the latest step, or nil.
func (s *Scenario) Now() *track.Step {
	if len(s.Series) == 0 {
		return nil
	}
	return &s.Series[len(s.Series)-1]
}

// Edits returns those that are in force.
func (s *Scenario) Edits() protocol.Edits { return s.before(s.Applied()) }

func (s *Scenario) before(entry int) protocol.Edits {
	if entry == 0 {
		return protocol.Edits{}
	}
	return s.Entries[entry-1].edits
}

// acts counts edits as the user made them.
func acts(entries []Entry) (count int) {
	for _, e := range entries {
		if !e.Joined {
			count++
		}
	}
	return count
}

// boundary returns the step that is one edit on from another, or with the direction −1 back.
func (s *Scenario) boundary(step, direction int) int {
	for step += direction; step > 0 && step < len(s.Entries) && s.Entries[step].Joined; {
		step += direction
	}
	return step
}

// index derives what is not stored for an entry that has been applied.
func (s *Scenario) index(i int) {
	e := &s.Entries[i]
	if e.edits = s.before(i); e.Before != e.After {
		e.edits = e.edits.Then(e.Update)
	}
}

// insert puts edits in line after a step. Edits that were undone are then gone, as in
// any editor, but the rest of a stream stays.
func (s *Scenario) insert(step int, edits ...Entry) {
	streamed := slices.DeleteFunc(slices.Clone(s.Entries[step:]), func(e Entry) bool { return !e.Streamed })
	s.Entries = slices.Concat(s.Entries[:step], edits, streamed)
}

// queue replaces all that follows a step with a stream.
func (s *Scenario) queue(step int, name string, updates []protocol.StreamUpdate) {
	s.Entries, s.Stream = s.Entries[:step], name
	for i := range s.Entries {
		s.Entries[i].Line = 0 // it was a line of another file
	}
	for _, u := range updates {
		s.Entries = append(s.Entries, Entry{StreamUpdate: u, Streamed: true})
	}
}

// skip drops the next entry. The rest of its edit stays one edit.
func (s *Scenario) skip() {
	ahead := s.Ahead()
	if len(ahead) > 1 && ahead[1].Joined {
		ahead[1].Joined, ahead[1].Act = ahead[0].Joined, ahead[0].Act
	}
	if at := s.Applied(); len(ahead) > 0 {
		s.Entries = slices.Delete(s.Entries, at, at+1)
	}
}

// advance records the outcome of the next entry.
func (s *Scenario) advance(outcome protocol.Applied) {
	e := &s.Entries[s.Applied()]
	e.Before, e.After, e.Title, outcome.Step.Step = outcome.Before, outcome.After, outcome.Title, len(s.Series)
	s.index(s.Applied())
	s.Series = append(s.Series, outcome.Step)
}

// restate puts a new estimate of the present graph in place of the latest step.
// What the update did, and what that cost, stays on record.
func (s *Scenario) restate(step track.Step) {
	if step.Step = s.Applied(); step.Step > 0 {
		step.Seconds, step.Restart, step.Notes, step.Delta = s.Now().Seconds, s.Now().Restart, s.Now().Notes, s.Now().Delta
	}
	s.Series = append(s.Series[:step.Step], step)
}

// rewind goes back to an earlier step.
func (s *Scenario) rewind(step int) { s.Series = s.Series[:min(step+1, len(s.Series))] }

// open checks a scenario that was stored, and derives the rest of it.
func (s *Scenario) open() error {
	if s == nil || s.Applied() > len(s.Entries) {
		return errors.New("it has more steps than updates")
	}
	for i := range s.Applied() {
		s.index(i)
	}
	return nil
}

// change returns that of κ since the original, if it is known exactly.
func (s *Scenario) change() (delta float64, exact bool) {
	if s.Series[0].Exact && s.Now().Exact {
		return s.Now().Kemeny - s.Series[0].Kemeny, true
	}
	for _, step := range s.Series[1:] {
		if step.Delta == nil {
			return 0, false
		}
		delta += *step.Delta
	}
	return delta, true
}

// UpdateFile writes some entries as the command reads them.
func UpdateFile(entries []Entry) (file []byte) {
	for _, e := range entries {
		fields := []string{"+", quoted(e.U), quoted(e.V)}
		if e.Remove {
			fields[0] = "-"
		}
		if e.Weight != 0 {
			fields = append(fields, widget.Shortest(e.Weight))
		}
		file = append(file, strings.Join(fields, " ")+"\n"...)
	}
	return file
}

// quoted keeps any mark in a name from passing for a separator or a comment.
func quoted(name string) string {
	if !strings.ContainsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' }) {
		return name
	}
	return `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
}
