package answers

import (
	"context"
	"strconv"

	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/kc"
)

// Explanation is a [kc.Explanation].
type Explanation struct {
	Constant
	Bottlenecks []Bottleneck `json:"bottlenecks"` // nil where they are not defined
	Modes       []float64    `json:"modes"`
	Notes       []string     `json:"notes"`
}

// Bottleneck counts the nodes on its smaller side and the edges across, and may list both.
type Bottleneck struct {
	Share float64 `json:"share"`
	Low   float64 `json:"low"`
	High  float64 `json:"high"`
	Size
	Side   []string `json:"side"`
	Across []Link   `json:"across"`
}

// Brief returns an explanation that lists no nodes or edges.
func Brief(found kc.Explanation) Explanation {
	e := Explanation{Constant: constant(found.Estimate), Modes: found.Modes, Notes: found.Notes}
	if found.Bottlenecks != nil {
		e.Bottlenecks = []Bottleneck{}
	}
	for _, b := range found.Bottlenecks {
		e.Bottlenecks = append(e.Bottlenecks, Bottleneck{Share: b.Share, Low: b.Low, High: b.High, Size: Size{len(b.Side), len(b.Across)}})
	}
	return e
}

// Explain asks [kc.Study.Bottlenecks].
func Explain(ctx context.Context, study *kc.Study, o kc.Options) (Explanation, error) {
	found, err := study.Bottlenecks(ctx, o)
	e := Brief(found)
	for i, b := range found.Bottlenecks {
		named := &e.Bottlenecks[i]
		for _, u := range b.Side {
			named.Side = append(named.Side, study.Name(u))
		}
		for _, edge := range b.Across {
			named.Across = append(named.Across, link(study, edge))
		}
	}
	return e, err
}

// Summary follows a sentence that gives κ.
func (e Explanation) Summary() string {
	var share, slow float64
	for _, b := range e.Bottlenecks {
		share += b.Share
	}
	for _, mode := range e.Modes {
		slow += mode
	}
	switch {
	case e.Bottlenecks == nil:
		return "Its bottlenecks are not defined."
	case len(e.Bottlenecks) > 0:
		return digits.Percent(share, 2) + " of it comes from " + digits.Counted(len(e.Bottlenecks), "bottleneck") + "."
	case slow > 0:
		return "There is no bottleneck. Slow modes make " + digits.Percent(slow, 2) + " of κ, but none has a narrow place."
	}
	return "There is no bottleneck: no part of the graph holds a walk for long."
}

// Place says what a bottleneck parts, with counts as the given function writes them.
func (e Explanation) Place(b Bottleneck, count func(int) string) string {
	node, _ := digits.Parts(string(e.Kind))
	return count(b.Nodes) + " " + digits.Noun(b.Nodes, node) + ", with " + count(b.Edges) + " " + digits.Noun(b.Edges, "edge") + " to the other " + count(e.Nodes-b.Nodes)
}

// Rows is the table of bottlenecks.
func (e Explanation) Rows(number Number) [][]string {
	rows := [][]string{{"bottleneck", "share", "low", "high", "nodes", "edges"}}
	for i, b := range e.Bottlenecks {
		rows = append(rows, []string{strconv.Itoa(i + 1), number(b.Share), number(b.Low), number(b.High), strconv.Itoa(b.Nodes), strconv.Itoa(b.Edges)})
	}
	return rows
}
