package answers

import (
	"context"
	"math"
	"slices"
	"strconv"

	"github.com/twoforest/twoforest/internal/text/safe"
	"github.com/twoforest/twoforest/kc"
)

// NodeEffects is the head of a ranking of nodes by what their removal does. Its κ, Exact and Samples are those of the changes.
type NodeEffects struct {
	Kemeny  float64      `json:"kemeny"`
	Top     []NodeEffect `json:"top"`
	Exact   bool         `json:"exact"`
	Samples int          `json:"samples"`
	Notes   []string     `json:"notes"`
	Order   int          `json:"nodes"`
}

// NodeEffect has a node's hitting time too, with its interval.
type NodeEffect struct {
	Name       string  `json:"name"`
	Stationary float64 `json:"stationary"`
	Hitting    Time    `json:"hitting"`
	Low        Time    `json:"low"`
	High       Time    `json:"high"`
	Delta      float64 `json:"delta"`
	CutOff     int     `json:"cut_off"`
}

// RemoveNodes asks [kc.Study.NodeRemovals], and names at most top of those whose change is known, or all if that is 0.
func RemoveNodes(ctx context.Context, study *kc.Study, top int, o kc.Options) (NodeEffects, error) {
	s, err := study.NodeRemovals(ctx, o)
	if err != nil {
		return NodeEffects{}, err
	}
	times, err := study.Hitting(ctx, o)
	if err != nil {
		return NodeEffects{}, err
	}
	found := NodeEffects{s.Kemeny, []NodeEffect{}, s.Exact(), s.Samples, s.Notes, s.Order}
	for _, i := range First(slices.DeleteFunc(s.Ranking(), func(i int32) bool { return math.IsNaN(s.Values[i]) }), top) {
		found.Top = append(found.Top, NodeEffect{
			study.Name(s.Nodes[i]), times.Stationary[i], Time(times.Values[i]), Time(times.Low[i]), Time(times.High[i]), s.Values[i], int(s.CutOff[i]),
		})
	}
	return found, nil
}

// Rows is the table of [StateRows], with the changes.
func (n NodeEffects) Rows(number Number) [][]string {
	rows := [][]string{{"name", "stationary", "hitting", "low", "high", "delta", "cut_off"}}
	for _, s := range n.Top {
		rows = append(rows, []string{safe.Cell(s.Name), number(s.Stationary), s.Hitting.cell(number), s.Low.cell(number), s.High.cell(number), number(s.Delta), strconv.Itoa(s.CutOff)})
	}
	return rows
}
