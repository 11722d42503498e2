package protocol

import (
	"encoding/binary"
	"math"

	"github.com/twoforest/twoforest/internal/shell/answers"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/track"
)

const (
	// WhatIf previews one update of the engine's graph after some edits.
	WhatIf Op[WhatIfParams, None, kc.Change] = "effect.whatif"

	// Edges ranks the edges of the engine's graph after some edits. The first
	// report of the phase "scoring" estimates the time, before the work. The
	// bytes that come back are for [UnpackDeltas].
	Edges Op[EdgesParams, Progress, answers.EdgeEffects] = "effect.edges"
)

// WhatIfParams names the update.
type WhatIfParams struct {
	Edits Edits `json:"edits"`
	track.Update
}

// EdgesParams says how much of the ranking is wanted.
type EdgesParams struct {
	Edits Edits `json:"edits"`
	Top   int   `json:"top"`           // how many edges, and how many bridges, to list by name
	All   bool  `json:"all,omitempty"` // send every edge's change as bytes
}

// PackDeltas turns the edges' changes into bytes, since JSON has no infinity.
func PackDeltas(deltas []float64) []byte {
	data := make([]byte, 0, 8*len(deltas))
	for _, delta := range deltas {
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(delta))
	}
	return data
}

// UnpackDeltas returns one change for each edge of the edited graph, in the
// order of its All: +Inf for a bridge, and NaN outside the largest component.
func UnpackDeltas(data []byte) []float64 {
	deltas := make([]float64, len(data)/8)
	for i := range deltas {
		deltas[i] = math.Float64frombits(binary.LittleEndian.Uint64(data[8*i:]))
	}
	return deltas
}
