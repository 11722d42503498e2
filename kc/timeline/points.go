package timeline

import (
	"context"
	"encoding/json"
	"fmt"
	"iter"
	"math"

	"github.com/twoforest/twoforest/kc"
)

// Point is the Kemeny constant of one window. In a gap only Start, End and Gap
// are set, and JSON has null for the four values of κ.
type Point struct {
	Start float64 `json:"start"`
	End   float64 `json:"end"`
	Gap   bool    `json:"gap"`

	Kemeny  float64   `json:"kemeny"`
	Low     float64   `json:"low"` // as in kc.Result: equal to Kemeny if that is exact
	High    float64   `json:"high"`
	PerNode float64   `json:"kemeny_per_node"` // κ/n, which compares windows of different sizes
	Method  kc.Method `json:"method"`

	Nodes    int `json:"nodes"` // of the largest component
	Edges    int `json:"edges"`
	Active   int `json:"active"` // nodes with a contact, in any component
	Contacts int `json:"contacts"`

	// Jump says that the largest component is over half as large again as in the window
	// before, or the reverse. κ mostly follows its size, so it then jumps too.
	Jump bool `json:"jump"`
}

// MarshalJSON writes null for a value that is missing or unbounded.
func (p Point) MarshalJSON() ([]byte, error) {
	value := func(x float64) *float64 {
		if p.Gap || math.IsInf(x, 0) {
			return nil
		}
		return &x
	}
	type plain Point
	return json.Marshal(struct {
		Start   float64  `json:"start"`
		End     float64  `json:"end"`
		Kemeny  *float64 `json:"kemeny"`
		Low     *float64 `json:"low"`
		High    *float64 `json:"high"`
		PerNode *float64 `json:"kemeny_per_node"`
		plain
	}{p.Start, p.End, value(p.Kemeny), value(p.Low), value(p.High), value(p.PerNode), plain(p)})
}

// Points yields one point for each window, in order, and stops after an error.
//
// Each window goes to [kc.Estimate] with the given options. With the zero
// options that is exact wherever that is cheap, and samples to ±1% elsewhere. A
// window with the same graph as the one before costs nothing. With [kc.Auto], large
// windows that differ by few edges are followed by a [track.Tracker] instead.
func (t *Timeline) Points(ctx context.Context, o kc.Options) iter.Seq2[Point, error] {
	return func(yield func(Point, error) bool) {
		w := &follower{window: t.newWindow(), options: o}
		defer w.close()
		point, err := Point{Gap: true}, o.Validate()
		for i := range t.windows {
			start, end, from, to := t.span(i)
			before := point
			if err == nil && w.moveTo(from, to) {
				point, err = w.measure(ctx, t.turnover(i))
			}
			point.Jump = !before.Gap && !point.Gap && isJump(before.Nodes, point.Nodes)
			if err == nil {
				err = ctx.Err() // A stopped estimate has no error, but is too rough to keep.
			}
			if err != nil {
				yield(Point{}, fmt.Errorf("window %d of %d: %w", i+1, t.windows, err))
				return
			}
			point.Start, point.End, point.Contacts = start, end, to-from
			if !yield(point, nil) {
				return
			}
		}
	}
}

// isJump leaves out the comings and goings of a few nodes in a tiny component.
func isJump(before, after int) bool {
	small, large := min(before, after), max(before, after)
	return 2*large > 3*small && large-small >= 5
}
