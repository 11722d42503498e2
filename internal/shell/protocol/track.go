package protocol

import (
	"cmp"

	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/track"
)

// A call with a [Version] has the tracker follow a draft of the loaded graph, from those edits.
// Without one the tracker has a graph of its own, and keeps nothing to undo.
const (
	// TrackStart starts a tracker, in place of the one before. Its trees live in workers until TrackClose.
	TrackStart Op[TrackSettings, kc.Progress, track.Step] = "track.start"

	// TrackApply gives the tracker updates, in order, until one fails.
	TrackApply Op[TrackUpdates, kc.Progress, Tracked] = "track.apply"

	// TrackUndo has the tracker follow the graph back to the call's version, by at most [MostUndone] edits.
	TrackUndo Op[None, kc.Progress, None] = "track.undo"

	// TrackClose ends the tracker and its workers, if there is one.
	TrackClose Op[None, None, None] = "track.close"

	// TrackShard carries the bytes of a kc.Remote to a shard of stored trees.
	TrackShard Op[None, None, None] = "track.shard"

	// WhatIf previews one update. If the tracker makes that next, it reuses the solves.
	WhatIf Op[track.Update, None, kc.Change] = "track.preview"

	// Write gives back the graph, in a format that graphio writes.
	Write Op[WriteParams, None, None] = "track.graph"

	// ReadUpdates reads the update file that comes with it.
	ReadUpdates Op[LoadParams, None, Stream] = "track.read"

	// GenerateUpdates is track.Generate.
	GenerateUpdates Op[GenerateParams, None, Stream] = "track.generate"
)

// MostUndone is the longest way back that costs less than a fresh start.
const MostUndone = 12

// MostUpdates is the longest stream that the engine reads or generates. The page
// keeps and saves every step.
const MostUpdates = 50_000

// TrackSettings is the part of track.Options that a user chooses. The page saves
// them, so the JSON is a stored format.
type TrackSettings struct {
	Method     track.Method `json:"method,omitempty"`
	Estimator  kc.Method    `json:"estimator,omitempty"`
	Error      float64      `json:"error,omitempty"`
	Confidence float64      `json:"confidence,omitempty"`
	Samples    int          `json:"samples,omitempty"`
	Seed       uint64       `json:"seed,omitempty"`
	Workers    int          `json:"workers,omitempty"`
	Loops      bool         `json:"loops,omitempty"`

	RedrawBelow *float64 `json:"redraw_below,omitempty"` // 0 for never
}

// Options returns the settings as the library takes them.
func (s TrackSettings) Options() track.Options {
	o := track.Options{
		Method: s.Method, Estimator: s.Estimator, RelativeError: s.Error, Confidence: s.Confidence,
		Samples: s.Samples, Seed: s.Seed, Workers: s.Workers, Loops: s.Loops,
	}
	if s.RedrawBelow != nil {
		o.RedrawBelow = cmp.Or(*s.RedrawBelow, track.NeverRedraw)
	}
	return o
}

// TrackUpdates is a batch of updates.
type TrackUpdates struct {
	Updates []track.Update `json:"updates"`
}

// Tracked has one entry for each update that was applied. If they are fewer than
// were given, Failure says what became of the next, which changed nothing.
type Tracked struct {
	Applied []Applied `json:"applied"`
	Failure *Error    `json:"failure,omitempty"`
}

// Applied is the outcome of one update.
type Applied struct {
	Step   track.Step `json:"step"`
	Before float64    `json:"before"` // the edge's weight
	After  float64    `json:"after"`
	Title  string     `json:"title,omitempty"` // of the edge on the map, if that is open and has more than the names of its ends
}

// WriteParams names a format.
type WriteParams struct {
	Format string `json:"format"`
}

// Stream is a list of updates, and what the reader says that it did.
type Stream struct {
	Updates []StreamUpdate `json:"updates"`
	Notes   []string       `json:"notes"`
	Advice  []remedy.Text  `json:"advice,omitempty"`
}

// StreamUpdate is an update, and its line if it comes from a file.
type StreamUpdate struct {
	track.Update
	Line int `json:"line,omitempty"`
}

// GenerateParams is a call of track.Generate.
type GenerateParams struct {
	Insertions int    `json:"insertions"`
	Deletions  int    `json:"deletions"`
	Seed       uint64 `json:"seed"`
}
