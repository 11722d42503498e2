package atlas

import (
	"cmp"
	"context"
	"fmt"
	"math"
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
	{protocol.DeltaColumn, deltaLabel, "kemeny_delta", true, (*kc.Study).Removals},
	{protocol.RemovalColumn, deltaLabel, "kemeny_delta", false, (*kc.Study).NodeRemovals},
}

const deltaLabel = "Change in κ without it"

const cutOffColumn, stationaryColumn = "cut_off", "stationary"

func findMeasure(key string) (measure, bool) {
	i := slices.IndexFunc(measures, func(m measure) bool { return m.key == key })
	return measures[max(i, 0)], i >= 0
}

// asking is all of a question's parameters that its answer depends on.
type asking struct {
	seed  uint64
	count int
}

func askingOf(p protocol.MeasureParams) asking {
	if p.Question != protocol.AskClusters {
		p.Count = 0
	}
	return asking{p.Seed, p.Count}
}

// Knows reports whether the atlas has the answer already.
func (a *Atlas) Knows(p protocol.MeasureParams) bool {
	asked, found := a.answered[p.Question]
	return found && asked == askingOf(p)
}

// Ask puts a question to a study whose nodes are numbered as an atlas's are. It touches no
// atlas, so that one can be read meanwhile, and returns what adds the answer to it.
func Ask(ctx context.Context, study *kc.Study, p protocol.MeasureParams, o kc.Options) (add func(*Atlas), err error) {
	set, err := ask(ctx, study, p, o)
	return func(a *Atlas) {
		set(a)
		a.answered[p.Question] = askingOf(p)
	}, err
}

func ask(ctx context.Context, study *kc.Study, p protocol.MeasureParams, o kc.Options) (set func(*Atlas), err error) {
	if m, found := findMeasure(string(p.Question)); found {
		scores, err := m.ask(study, ctx, o)
		return func(a *Atlas) { a.setScores(m, scores) }, err
	}
	o.Samples = 0 // They are for scores, and κ chooses its own.
	switch p.Question {
	case protocol.AskBottlenecks:
		found, err := study.Bottlenecks(ctx, o)
		return func(a *Atlas) { a.setBottlenecks(found) }, err
	case protocol.AskClusters:
		found, err := study.Clusters(ctx, p.Count, o)
		return func(a *Atlas) { a.setClusters(found) }, err
	case protocol.AskEnding:
		found, err := study.Absorption(ctx, o)
		return func(a *Atlas) { a.setEnding(found) }, err
	case protocol.AskGauge:
		found, err := answers.Gauge(ctx, study, o)
		return func(a *Atlas) { a.findings.Standing = &found }, err
	}
	return nil, fmt.Errorf("there is no question %q", p.Question)
}

func (a *Atlas) setScores(m measure, s kc.Scores) {
	t, c := a.table(m.edges), &column{key: m.key, label: m.label, numbers: s.Values}
	found := scored{samples: s.Samples, notes: s.Notes}
	switch {
	case s.Arcs:
		c, found.bridges = deltasOf(s)
	case m.key == protocol.RemovalColumn:
		c.order = minor
	case !s.Exact():
		c.low, c.high = s.Low, s.High
	}
	t.put(c)
	if !s.Arcs && s.Deltas != nil {
		deltas, _ := deltasOf(s)
		deltas.order = minor
		t.put(deltas)
	}
	if s.Stationary != nil {
		t.put(&column{key: stationaryColumn, label: "Share of the walk’s time", order: minor, numbers: s.Stationary})
	}
	if s.Slopes != nil {
		t.put(slopesOf(s))
	}
	if m.key != protocol.CentralityColumn && slices.ContainsFunc(s.CutOff, func(count int32) bool { return count > 0 }) {
		counts := make([]float64, t.count)
		for i, count := range s.CutOff {
			counts[i] = float64(count)
		}
		t.put(&column{key: cutOffColumn, label: "Cuts off", order: minor, numbers: counts})
	}
	few := min(3, a.nodes.count/2)
	if m.key != protocol.HittingColumn {
		few = 5
	}
	known := func(order []int32) []int32 {
		return slices.DeleteFunc(slices.Clone(first(order, few)), func(i int32) bool { return math.IsNaN(c.numbers[i]) })
	}
	found.highest, found.lowest = known(rank.Descending(c.numbers)), known(rank.Ascending(c.numbers))
	a.scored[m.key] = found
}

// deltasOf gives a bridge no change, since one infinity would flatten any colour scale.
func deltasOf(s kc.Scores) (c *column, bridges []int32) {
	c = &column{key: protocol.DeltaColumn, label: deltaLabel, numbers: slices.Clone(s.Deltas)}
	_, bridges = rank.Removals(s.Deltas, s.CutOff)
	for _, i := range bridges {
		c.numbers[i] = math.NaN()
	}
	if s.Exact() && !slices.ContainsFunc(s.Deltas, math.IsNaN) {
		c.blank = "a bridge"
	}
	return c, bridges
}

func slopesOf(s kc.Scores) *column {
	c := &column{key: "kemeny_slope", label: "Slope", order: minor, numbers: s.Slopes}
	for i, radius := range s.SlopeErrors {
		c.low, c.high = append(c.low, s.Slopes[i]-radius), append(c.high, s.Slopes[i]+radius)
	}
	return c
}

// scored is what the findings need of a measure, beside its column.
type scored struct {
	highest, lowest, bridges []int32
	samples                  int
	notes                    []string
}

// setBottlenecks gives each node to the smallest side that holds it, and
// each edge to the first bottleneck that it crosses.
func (a *Atlas) setBottlenecks(e kc.Explanation) {
	a.bottlenecks, a.explanation, a.stale = e.Bottlenecks, &e, false
	behind, across, sizes := make([]string, a.nodes.count), make([]string, a.edges.count), make([]int, a.nodes.count)
	for i, b := range slices.Backward(e.Bottlenecks) {
		name := strconv.Itoa(i + 1)
		for _, u := range b.Side {
			if sizes[u] == 0 || len(b.Side) <= sizes[u] {
				behind[u], sizes[u] = name, len(b.Side)
			}
		}
		for _, place := range a.across(b) {
			across[place] = name
		}
	}
	if len(e.Bottlenecks) > 0 {
		a.nodes.put(&column{key: "bottleneck", label: "Behind bottleneck", order: ofBottlenecks, texts: behind})
		a.edges.put(&column{key: "bottleneck", label: "Across bottleneck", order: ofBottlenecks, texts: across})
	}
}

func (a *Atlas) title(u int32) string { return a.nodeTitle(int(u)) }

func (a *Atlas) setClusters(c kc.Clustering) {
	a.clusters, a.findings.Clustering = c.Clusters, new(answers.BriefClusters(c))
	labels := make([]string, a.nodes.count)
	for i, part := range c.Clusters {
		for _, u := range part.Nodes {
			labels[u] = strconv.Itoa(i + 1)
		}
	}
	a.nodes.drop(protocol.ClusterColumn)
	if len(c.Clusters) > 0 {
		a.nodes.put(&column{key: protocol.ClusterColumn, label: "Cluster", order: minor, texts: labels})
	}
}

// setEnding gives a column to the chance of each of the first few ends. The findings have only those.
func (a *Atlas) setEnding(found kc.Absorption) {
	const mostEnds = 8
	live := func(values []float64) []float64 {
		all := slices.Repeat([]float64{math.NaN()}, a.nodes.count)
		for i, u := range found.Live {
			all[u] = values[i]
		}
		return all
	}
	if len(found.Ends) > mostEnds {
		found.Notes = append(found.Notes, fmt.Sprintf("Only the first %d of its %d ends are shown.", mostEnds, len(found.Ends)))
		found.Ends, found.Chances = found.Ends[:mostEnds], found.Chances[:mostEnds]
	}
	brief := found
	brief.Live = first(found.Live, protocol.MostEnding)
	ending := answers.Ending(brief, a.title)
	a.findings.Ending = &ending
	a.nodes.put(&column{key: protocol.EndingColumn, label: "Time until it ends", numbers: live(found.Times), blank: "an end"})
	for e := 0; e < len(found.Ends) && len(found.Ends) > 1; e++ {
		a.nodes.put(&column{key: "end_" + strconv.Itoa(e+1), label: "Chance to end in " + ending.EndName(e), order: minor, numbers: live(found.Chances[e])})
	}
}

// heads returns the node of each cluster that the walk spends most time at.
func (a *Atlas) heads() (heads []int32) {
	c := cmp.Or(a.nodes.find(stationaryColumn), a.nodes.find("neighbours"))
	for _, part := range a.clusters {
		heads = append(heads, slices.MaxFunc(part.Nodes, func(u, v int32) int { return cmp.Compare(c.numbers[u], c.numbers[v]) }))
	}
	return heads
}

// Explanation returns κ and the bottlenecks, or nil until they have been sought. Its nodes go by the titles that they now have.
func (a *Atlas) Explanation() *answers.Explanation {
	if a.explanation == nil {
		return nil
	}
	return new(answers.Brief(*a.explanation, a.title))
}

// Findings returns all that is known, in brief.
func (a *Atlas) Findings() protocol.Findings {
	f := a.findings
	f.NodeColumns, f.EdgeColumns, f.Scores = a.nodes.describe(), a.edges.describe(), map[string]protocol.Extremes{}
	if f.Explanation = a.Explanation(); f.Explanation != nil {
		f.Notes = slices.Clone(f.Explanation.Notes)
	}
	for _, m := range measures {
		if s, found := a.scored[m.key]; found {
			c := a.table(m.edges).find(m.key)
			f.Scores[m.key] = protocol.Extremes{
				Highest: a.ranked(m.edges, c, s.highest), Lowest: a.ranked(m.edges, c, s.lowest), Samples: s.samples,
				Bridges: a.ranked(m.edges, nil, first(s.bridges, 3)), Bridging: len(s.bridges),
			}
			f.Notes = append(f.Notes, s.notes...)
		}
	}
	f.Heads = a.ranked(false, nil, a.heads())
	if f.Contrast != nil {
		change, contrast := a.nodes.find(protocol.ContrastColumn), *f.Contrast
		contrast.Better, contrast.Worse = a.ranked(false, change, a.better), a.ranked(false, change, a.worse)
		f.Contrast = &contrast
	}
	for _, b := range a.bottlenecks {
		if a.stale {
			break
		}
		across := a.across(b)
		site := protocol.Site{Across: a.ranked(true, a.worth(), first(across, mostNoted)), Links: len(across)}
		if a.sheet != nil {
			site.Camera = a.sheet.around(b.Side)
		}
		f.Sites = append(f.Sites, site)
	}
	return f
}
