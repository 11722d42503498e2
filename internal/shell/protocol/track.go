package protocol

import (
	"cmp"

	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/track"
)

const (
	// TrackStart starts a tracker on the engine's graph after some edits, in
	// place of the one before. Its trees live in workers until TrackClose.
	TrackStart Op[TrackParams, kc.Progress, track.Step] = "track.start"

	// TrackApply gives the tracker updates, in order, until one fails.
	TrackApply Op[TrackUpdates, kc.Progress, Tracked] = "track.apply"

	// TrackUndo has the tracker follow the graph back by one edit, to the edits named.
	TrackUndo Op[Edits, kc.Progress, None] = "track.undo"

	// TrackClose ends the tracker and its workers, if there is one.
	TrackClose Op[None, None, None] = "track.close"

	// TrackShard carries the bytes of a kc.Remote to a shard of stored trees.
	TrackShard Op[None, None, None] = "track.shard"

	// Edited gives back the engine's graph after some edits. It needs no tracker.
	Edited Op[EditedParams, None, None] = "track.graph"

	// EditedPair looks up two nodes in the engine's graph after some edits.
	EditedPair Op[PairParams, None, Pair] = "track.pair"

	// ReadUpdates reads the update file that comes with it.
	ReadUpdates Op[LoadParams, None, Stream] = "track.read"

	// GenerateUpdates is track.Generate on the engine's graph after some edits.
	GenerateUpdates Op[GenerateParams, None, Stream] = "track.generate"
)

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

// TrackParams says how to track, and from which graph.
type TrackParams struct {
	TrackSettings
	// Edits is nil for a tracker with a graph of its own, which keeps nothing to undo.
	Edits *Edits `json:"edits,omitempty"`
}

// TrackUpdates is a batch of updates.
type TrackUpdates struct {
	Edits   *Edits         `json:"edits,omitempty"` // as for TrackStart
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
}

// EditedParams chooses what Edited gives.
type EditedParams struct {
	Edits  Edits  `json:"edits"`
	Format string `json:"format,omitempty"` // one that graphio writes; none for the binary form
}

// PairParams names two nodes.
type PairParams struct {
	Edits Edits  `json:"edits"`
	U     string `json:"u"`
	V     string `json:"v"`
}

// Pair is what a graph has between two nodes.
type Pair struct {
	Weight float64 `json:"weight"` // 0 for no edge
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
	Edits      Edits  `json:"edits"`
	Insertions int    `json:"insertions"`
	Deletions  int    `json:"deletions"`
	Seed       uint64 `json:"seed"`
}
