package atlas

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/twoforest/twoforest/internal/graphs/rank"
	"github.com/twoforest/twoforest/internal/shell/answers"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc"
)

// measure is a score of every node or of every edge.
type measure struct {
	key, label, export string // export is the column's name in a file
	edges              bool
	ask                func(*kc.Study, context.Context, kc.Options) (kc.Scores, error)
}

var measures = []measure{
	{protocol.CentralityColumn, "Kemeny centrality", "kemeny_centrality", true, (*kc.Study).Centrality},
	{protocol.HittingColumn, "Hitting time", "hitting_time", false, (*kc.Study).Hitting},
}

func findMeasure(key string) (measure, bool) {
	i := slices.IndexFunc(measures, func(m measure) bool { return m.key == key })
	return measures[max(i, 0)], i >= 0
}

// Ask puts a question to a study whose nodes are numbered as an atlas's are. It touches no
// atlas, so that one can be read meanwhile, and returns what adds the answer to it.
func Ask(ctx context.Context, study *kc.Study, question protocol.Question, o kc.Options) (add func(*Atlas), err error) {
	if m, found := findMeasure(string(question)); found {
		scores, err := m.ask(study, ctx, o)
		return func(a *Atlas) { a.setScores(m, scores) }, err
	}
	o.Samples = 0 // They are for scores, and κ chooses its own.
	switch question {
	case protocol.AskBottlenecks:
		found, err := study.Bottlenecks(ctx, o)
		return func(a *Atlas) { a.setBottlenecks(found) }, err
	case protocol.AskGauge:
		found, err := answers.Gauge(ctx, study, o)
		return func(a *Atlas) { a.findings.Standing = &found }, err
	}
	return nil, fmt.Errorf("there is no question %q", question)
}

func (a *Atlas) setScores(m measure, s kc.Scores) {
	c := &column{key: m.key, label: m.label, numbers: s.Values}
	if !s.Exact() {
		c.low, c.high = s.Low, s.High
	}
	a.table(m.edges).put(c)
	if s.Stationary != nil {
		a.nodes.put(&column{key: "stationary", label: "Share of the walk’s time", order: minor, numbers: s.Stationary})
	}
	few := min(3, a.nodes.count/2)
	if m.edges {
		few = 5
	}
	a.scored[m.key] = scored{slices.Clone(first(rank.Descending(s.Values), few)), slices.Clone(first(rank.Ascending(s.Values), few)), s.Samples, s.Notes}
}

// scored is what the findings need of a measure, beside its column.
type scored struct {
	highest, lowest []int32
	samples         int
	notes           []string
}

// setBottlenecks gives each node to the smallest side that holds it, and
// each edge to the first bottleneck that it crosses.
func (a *Atlas) setBottlenecks(e kc.Explanation) {
	a.bottlenecks, a.findings.Explanation = e.Bottlenecks, new(answers.Brief(e))
	behind, across, sizes := make([]string, a.nodes.count), make([]string, a.edges.count), make([]int, a.nodes.count)
	for i, b := range slices.Backward(e.Bottlenecks) {
		name := strconv.Itoa(i + 1)
		for _, u := range b.Side {
			if sizes[u] == 0 || len(b.Side) <= sizes[u] {
				behind[u], sizes[u] = name, len(b.Side)
			}
		}
		for _, e := range b.Across { // A chain with a bottleneck is reversible, and so has both arcs.
			across[a.place(e.U, e.V)], across[a.place(e.V, e.U)] = name, name
		}
	}
	if len(e.Bottlenecks) > 0 {
		a.nodes.put(&column{key: "bottleneck", label: "Behind bottleneck", order: ofBottlenecks, texts: behind})
		a.edges.put(&column{key: "bottleneck", label: "Across bottleneck", order: ofBottlenecks, texts: across})
	}
}

// Explanation returns κ and the bottlenecks, or nil until they have been sought.
func (a *Atlas) Explanation() *answers.Explanation { return a.findings.Explanation }

// Findings returns all that is known, in brief.
func (a *Atlas) Findings() protocol.Findings {
	f := a.findings
	f.NodeColumns, f.EdgeColumns, f.Scores = a.nodes.describe(), a.edges.describe(), map[string]protocol.Extremes{}
	if f.Explanation != nil {
		f.Notes = slices.Clone(f.Explanation.Notes)
	}
	for _, m := range measures {
		if s, found := a.scored[m.key]; found {
			c := a.table(m.edges).find(m.key)
			f.Scores[m.key] = protocol.Extremes{Highest: a.ranked(m.edges, c, s.highest), Lowest: a.ranked(m.edges, c, s.lowest), Samples: s.samples}
			f.Notes = append(f.Notes, s.notes...)
		}
	}
	for _, b := range a.bottlenecks {
		site := protocol.Site{Across: a.ranked(true, a.edges.find(protocol.CentralityColumn), first(a.across(b), mostNoted))}
		if a.sheet != nil {
			site.Camera = a.sheet.around(b.Side)
		}
		f.Sites = append(f.Sites, site)
	}
	return f
}
