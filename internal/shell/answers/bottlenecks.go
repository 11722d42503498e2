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
	Bottlenecks []Bottleneck `json:"bottlenecks"`
	Together    float64      `json:"together"`
	Lengths     []Length     `json:"lengths"`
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

// Length is a [kc.Length].
type Length struct {
	Share float64   `json:"share"`
	Ends  [2]string `json:"ends"`
}

// Brief returns an explanation that lists no sides or edges.
func Brief(found kc.Explanation, name func(int32) string) Explanation {
	e := Explanation{constant(found.Estimate), []Bottleneck{}, found.Together, []Length{}, found.Modes, found.Notes}
	for _, l := range found.Lengths {
		e.Lengths = append(e.Lengths, Length{l.Share, [2]string{name(l.Ends[0]), name(l.Ends[1])}})
	}
	for _, b := range found.Bottlenecks {
		e.Bottlenecks = append(e.Bottlenecks, Bottleneck{Share: b.Share, Low: b.Low, High: b.High, Size: Size{len(b.Side), len(b.Across)}})
	}
	return e
}

// Explain asks [kc.Study.Bottlenecks].
func Explain(ctx context.Context, study *kc.Study, o kc.Options) (Explanation, error) {
	found, err := study.Bottlenecks(ctx, o)
	e := Brief(found, study.Name)
	for i, b := range found.Bottlenecks {
		named := &e.Bottlenecks[i]
		named.Side = names(study, b.Side)
		for _, edge := range b.Across {
			named.Across = append(named.Across, link(study, edge))
		}
	}
	return e, err
}

// Summary follows a sentence that gives κ.
func (e Explanation) Summary() string {
	if len(e.Bottlenecks) > 0 {
		places, sum := 2, 0.0
		if e.Together > 0.99 {
			places = 3
		}
		for _, b := range e.Bottlenecks {
			sum += b.Share
		}
		how := ""
		if sum > 1.02*e.Together {
			how = ", whose own shares overlap"
		} else if sum < 0.98*e.Together {
			how = ", alone or combined"
		}
		return digits.Percent(e.Together, places) + " of it comes from " + digits.Counted(len(e.Bottlenecks), "bottleneck") + how + "."
	}
	if len(e.Lengths) > 0 {
		return "There is no bottleneck."
	}
	return "There is no bottleneck: no part holds a walk for long."
}

// Distance says what comes from sheer length, if anything does.
func (e Explanation) Distance() string {
	if len(e.Lengths) == 0 {
		return ""
	}
	first, rest := e.Lengths[0], 0.0
	for _, l := range e.Lengths[1:] {
		rest += l.Share
	}
	text := digits.Percent(first.Share, 2) + " of κ comes from sheer length, with no narrow place: the way between " + first.Ends[0] + " and " + first.Ends[1] + "."
	if rest > 0 {
		text += " Shorter ways of that kind add " + digits.Percent(rest, 2) + "."
	}
	return text
}

// LinkWord is for what crosses a bottleneck. In a chain that stands for the arcs both ways.
func (e Explanation) LinkWord() string {
	if e.Kind != "" {
		return "link"
	}
	return "edge"
}

// Place says what a bottleneck parts, with counts as the given function writes them.
func (e Explanation) Place(b Bottleneck, count func(int) string) string {
	node, _ := digits.Parts(string(e.Kind))
	return count(b.Nodes) + " " + digits.Noun(b.Nodes, node) + ", with " + count(b.Edges) + " " + digits.Noun(b.Edges, e.LinkWord()) + " to the other " + count(e.Nodes-b.Nodes)
}

// Rows is the table of bottlenecks.
func (e Explanation) Rows(number Number) [][]string {
	rows := [][]string{{"bottleneck", "share", "low", "high", "nodes", "edges"}}
	for i, b := range e.Bottlenecks {
		rows = append(rows, []string{strconv.Itoa(i + 1), number(b.Share), number(b.Low), number(b.High), strconv.Itoa(b.Nodes), strconv.Itoa(b.Edges)})
	}
	return rows
}
