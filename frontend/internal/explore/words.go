package explore

import (
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/frontend/internal/passage"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/internal/shell/answers"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/kc"
)

func percent(share float64) string { return widget.Digits(100*share, 2) + "%" }

func (v *View) nodeWord() string {
	node, _ := digits.Parts(string(v.host.Graph().Kind))
	return node
}

// linkWord is for one edge or arc.
func (v *View) linkWord() string {
	_, link := digits.Parts(string(v.host.Graph().Kind))
	if !v.host.Graph().OneWay {
		return "edge"
	}
	return link
}

// linksWord is the heading of the table of edges.
func (v *View) linksWord() string { return strings.ToUpper(v.linkWord()[:1]) + v.linkWord()[1:] + "s" }

// scope says what the view leaves out, if anything.
func (v *View) scope() string {
	var sentences []string
	if g := v.host.Graph(); g.Components > 1 {
		out := g.Nodes - g.Largest.Nodes
		sentences = append(sentences, map[bool]string{false: "This", true: "As loaded, this"}[v.host.Edits().Count > 0]+" is the largest of "+widget.Count(g.Components)+" pieces. It leaves out "+
			widget.Plural(out, v.nodeWord())+" ("+percent(float64(out)/float64(g.Nodes))+").")
	}
	if edited := v.host.Source().Edited(); edited != "" {
		sentences = append(sentences, "It is shown after "+edited+".")
	}
	return strings.Join(sentences, " ")
}

// subject says what the constant is of.
func subject(g *protocol.Graph, k *answers.Explanation) string {
	node, edge := digits.Parts(string(k.Kind))
	what := k.Kind.Noun()
	if g.Components > 1 || k.Nodes < g.Nodes {
		what += "’s largest component"
	}
	return what + " (" + widget.Plural(k.Nodes, node) + ", " + widget.Plural(k.Edges, edge) + ")"
}

// summary sums up the findings so far, a sentence or two for each.
func (v *View) summary() (sentences []string) {
	f, k := v.findings, v.findings.Explanation
	if k == nil {
		return nil
	}
	time := widget.Digits(k.Kemeny, 3) + " " + passage.Unit(k.Kind)
	if time == "1 steps" {
		time = "1 step"
	}
	sentences = append(sentences, "Wandering at random, it takes about "+time+" to get somewhere here."+v.verdict())
	sentences = append(sentences, bottleneckSummary(k))
	var last string
	if critical := f.Scores[v.worth()].Highest; len(critical) > 0 {
		last = "The most critical " + v.linkWord() + " is " + critical[0].Title + ". "
	}
	if remote := f.Scores[protocol.HittingColumn].Highest; len(remote) > 0 {
		last += "The hardest " + v.nodeWord() + " to reach is " + remote[0].Title + "."
	}
	if last != "" {
		sentences = append(sentences, last)
	}
	return sentences
}

// verdict says whether that is long.
func (v *View) verdict() string {
	s := v.findings.Standing
	if s == nil || s.Kemeny == 0 || !(s.Floor > 0) && s.Rewired.Values == nil {
		return ""
	}
	if s.Rewired.Values == nil {
		return " That is " + widget.Digits(s.Kemeny/s.Floor, 2) + " times the least that is possible."
	}
	const shuffled = " if the edges were shuffled at random."
	switch ratio := s.Kemeny / s.Rewired.Kemeny; {
	case ratio >= 1.5:
		return " That is long: " + widget.Digits(ratio, 2) + " times as long as" + shuffled
	case ratio >= 1.05:
		return " That is " + percent(ratio-1) + " longer than" + shuffled
	case ratio > 0.95:
		return " That is about as long as" + shuffled
	default:
		return " That is " + percent(1-ratio) + " less than" + shuffled
	}
}

func bottleneckSummary(e *answers.Explanation) string {
	switch len(e.Bottlenecks) {
	case 0:
		return strings.TrimSpace(e.Summary() + " " + e.Distance())
	case 1:
		return e.Summary() + " Behind it are " + e.Place(e.Bottlenecks[0], widget.Count) + "."
	}
	return e.Summary() + " Behind the largest are " + e.Place(e.Bottlenecks[0], widget.Count) + "."
}

func (v *View) aboutBottleneck(b answers.Bottleneck) string {
	return widget.Plural(b.Nodes, v.nodeWord()) + " behind " + widget.Plural(b.Edges, v.findings.Explanation.LinkWord())
}

// shareOf writes a bottleneck's share, with its interval if that shows in the digits.
func shareOf(b answers.Bottleneck) string {
	if low, high := widget.Digits(100*b.Low, 2), percent(b.High); low+"%" != high {
		return low + "–" + high
	}
	return percent(b.Share)
}

// doing says what the engine is at, in the reader's words.
func (v *View) doing() string {
	return map[protocol.Question]string{
		protocol.AskBottlenecks: "Looking for bottlenecks…", protocol.CentralityColumn: "Weighing up every edge…",
		protocol.HittingColumn: "Timing the way to every " + v.nodeWord() + "…", protocol.AskGauge: "Comparing with shuffled graphs…",
		protocol.DeltaColumn: "Weighing up every " + v.linkWord() + "…", protocol.RemovalColumn: "Taking out each " + v.nodeWord() + "…",
		protocol.AskClusters: "Looking for clusters…", protocol.AskEnding: "Timing the way to the end…", protocol.ContrastColumn: "Finding who gains and who loses…",
	}[v.asking]
}

func (v *View) distanceLabel() string {
	if v.findings.Metric {
		return "Longest, in metres"
	}
	return "Longest, in map units"
}

// aboutSuggestion says what an edge would do to κ, if that is known.
func (v *View) aboutSuggestion(s kc.Suggestion) string {
	text := "κ falls by " + widget.Digits(-s.Delta, 4)
	if k := v.findings.Explanation; k != nil {
		text += " (" + percent(-s.Delta/k.Kemeny) + ")"
	}
	if s.Distance > 0 {
		text += ", " + widget.Digits(s.Distance, 3) + map[bool]string{true: " m"}[v.findings.Metric] + " in length"
	}
	return text
}

func applyLabel(count int) string {
	if count == 1 {
		return "Apply"
	}
	return "Apply 1–" + strconv.Itoa(count)
}

// clusterNames calls each by its number and its head.
func (v *View) clusterNames() (names []string) {
	for i, head := range v.findings.Heads {
		names = append(names, strconv.Itoa(i+1)+": "+head.Title)
	}
	return names
}

func (v *View) countText() string {
	if v.Count == 0 {
		return ""
	}
	return strconv.Itoa(v.Count)
}
