package plan

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/internal/shell/answers"
	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/kc/track"
)

// Setbacks are those of any work on the edits.
var Setbacks = widget.Setbacks{
	Stopped: "Stopped. The graph is as it was before the step under way.",
	Crashed: "Your edits are kept. If memory ran out, allow a wider error in Change.",
}

// Counted says how many edits are in force.
func (s *Scenario) Counted() string { return widget.Plural(acts(s.Entries[:s.Applied()]), "edit") }

// Did says what an entry that has been applied did, as in "removed a – b".
func (e Entry) Did(arcs bool) string {
	did := "changed the weight of"
	switch {
	case e.Before == e.After:
		did = "did nothing to"
	case e.Before == 0:
		did = "added"
	case e.After == 0:
		did = "removed"
	}
	return did + " " + cmp.Or(e.Title, e.U+answers.Joint(arcs)+e.V)
}

// last says what the last edit in force did.
func (p *Plan) last() string {
	e := p.Entries[p.boundary(p.Applied(), -1)]
	return cmp.Or(e.Act, e.Did(p.host.Graph().OneWay))
}

// lineOf says where the next entry of a stream comes from.
func (s *Scenario) lineOf(e Entry) string {
	if e.Line > 0 {
		return s.Stream + ", line " + strconv.Itoa(e.Line)
	}
	return "Update " + strconv.Itoa(s.Applied()+1)
}

func value(step *track.Step) string {
	return widget.Brief(step.Kemeny, step.High-step.Kemeny, step.Exact)
}

// against sets κ beside the original's.
func (s *Scenario) against() string {
	if delta, exact := s.change(); exact && s.Series[0].Kemeny > 0 {
		return widget.Signed(delta, 4) + " (" + widget.Signed(100*delta/s.Series[0].Kemeny, 2) + "%)"
	}
	return "from " + value(&s.Series[0])
}

// Caveat warns that κ is not that of the network as it was loaded, or says nothing.
func (p *Plan) Caveat() string {
	if p.hidden() || p.Applied() == 0 {
		return ""
	}
	g, was, now := p.host.Graph(), p.Series[0].Nodes, p.Now().Nodes
	node, _ := digits.Parts(string(g.Kind))
	switch {
	case g.Reducible():
		return "This chain has no κ as a whole. The value is that of the " + widget.Plural(now, node) + " that can all reach each other."
	case now < was:
		return "The edits cut off or take out " + widget.Plural(was-now, node) + ". κ is that of the other " +
			widget.Count(now) + ", and a smaller network has a lower κ for that reason alone."
	case now > was && !slices.IsSortedFunc(p.Series, func(a, b track.Step) int { return a.Nodes - b.Nodes }):
		return "The edits have cut " + node + "s off, and brought more in. κ is that of " + widget.Count(now) + ", where it was of " + widget.Count(was) + "."
	}
	return ""
}

func progressText(phase string, secondsLeft float64) string {
	text := phase
	if text == "sampling" {
		text = "drawing trees"
	}
	if secondsLeft >= 1 {
		text += ", about " + widget.Seconds(secondsLeft) + " left"
	}
	return widget.Sentence(text + "…")
}
