package protocol

import (
	"encoding/binary"
	"encoding/json"
	"math"

	"github.com/twoforest/twoforest/kc/effect"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/track"
)

const (
	// WhatIf previews one update of the engine's graph after some edits.
	WhatIf Op[WhatIfParams, effect.Progress, effect.Change] = "effect.whatif"

	// Edges ranks the edges of the engine's graph after some edits. The first
	// report of the phase "scoring" estimates the time, before the work. The
	// bytes that come back are for [UnpackDeltas].
	Edges Op[EdgesParams, effect.Progress, EdgeEffects] = "effect.edges"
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

// EdgeEffects is the head of an effect.Ranking, with names. `kemeny edges
// --json` prints it too, so its JSON is promised.
type EdgeEffects struct {
	Kemeny   float64      `json:"kemeny"`
	Size                  // of the largest component, bridges included
	Lowering int          `json:"lowering"` // the edges whose removal lowers κ
	Bridging int          `json:"bridging"` // the bridges
	Top      []EdgeEffect `json:"top"`
	Bridges  []EdgeEffect `json:"bridges"`
	Notes    []string     `json:"notes"`
	Exact    bool         `json:"exact"`
	Samples  int          `json:"samples"`
}

// EdgeEffect has Delta for an edge, or CutOff for a bridge.
type EdgeEffect struct {
	U      string  `json:"u"`
	V      string  `json:"v"`
	Weight float64 `json:"weight"`
	Delta  float64 `json:"delta"` // NaN if the ranking is by centrality alone
	CutOff int     `json:"cut_off,omitempty"`

	Centrality float64 `json:"centrality"`
	// Low and High bound the interval of a centrality that may be sampled.
	Low  *float64 `json:"low,omitempty"`
	High *float64 `json:"high,omitempty"`
}

// MarshalJSON writes as null a bridge's change, which is infinite, and one that is not known.
func (e EdgeEffect) MarshalJSON() ([]byte, error) {
	type plain EdgeEffect
	delta := &e.Delta
	if e.CutOff > 0 || math.IsNaN(e.Delta) {
		delta = nil
	}
	return json.Marshal(struct {
		plain
		Delta *float64 `json:"delta"`
	}{plain(e), delta})
}

// NameEffects lists at most top edges, and as many bridges, of the ranking of g.
func NameEffects(g *graph.Graph, ranking effect.Ranking, top int) EdgeEffects {
	effects := EdgeEffects{
		Kemeny: ranking.Kemeny, Size: Size{Nodes: ranking.Nodes, Edges: len(ranking.Edges) + len(ranking.Bridges)},
		Lowering: ranking.Lowering(), Bridging: len(ranking.Bridges), Notes: ranking.Notes,
		Top: []EdgeEffect{}, Bridges: []EdgeEffect{}, Exact: true,
	}
	for _, edge := range ranking.Edges[:min(top, len(ranking.Edges))] {
		effects.Top = append(effects.Top, EdgeEffect{U: g.Name(edge.U), V: g.Name(edge.V), Weight: edge.Weight, Delta: edge.Delta, Centrality: edge.Centrality})
	}
	for _, b := range ranking.Bridges[:min(top, len(ranking.Bridges))] {
		effects.Bridges = append(effects.Bridges, EdgeEffect{U: g.Name(b.U), V: g.Name(b.V), Weight: b.Weight, CutOff: b.CutOff, Centrality: b.Centrality})
	}
	return effects
}

// NameCentral lists the most central edges of g, with any bridges among them, as Top, and those
// bridges again as Bridges.
func NameCentral(g *graph.Graph, c effect.Centralities, top int) EdgeEffects {
	effects := EdgeEffects{
		Kemeny: c.Kemeny, Size: Size{Nodes: c.Nodes, Edges: len(c.Edges)}, Notes: c.Notes, Exact: c.Exact, Samples: c.Samples,
		Top: []EdgeEffect{}, Bridges: []EdgeEffect{},
	}
	for i, e := range c.Edges {
		if e.CutOff > 0 {
			effects.Bridging++
		}
		if i >= top {
			continue
		}
		named := EdgeEffect{g.Name(e.U), g.Name(e.V), e.Weight, math.NaN(), e.CutOff, e.Centrality, &c.Edges[i].Low, &c.Edges[i].High}
		effects.Top = append(effects.Top, named)
		if e.CutOff > 0 {
			effects.Bridges = append(effects.Bridges, named)
		}
	}
	return effects
}

// PackDeltas turns effect.Ranking.Deltas into bytes, since JSON has no infinity.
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
