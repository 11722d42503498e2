package protocol

import (
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/compare"
)

// Race is compare.Race on the engine's graph.
const Race Op[RaceSettings, compare.Progress, compare.Report] = "race"

// RaceSettings is the part of compare.Options that a user chooses. The page
// saves them, so the JSON is promised.
type RaceSettings struct {
	Methods []kc.Method `json:"methods"`
	Budget  float64     `json:"budget"` // seconds
	Seeds   int         `json:"seeds"`
	Target  float64     `json:"target"`
	Workers int         `json:"workers"`
	Seed    uint64      `json:"seed,omitempty"`
	Truth   float64     `json:"truth,omitempty"`
}
