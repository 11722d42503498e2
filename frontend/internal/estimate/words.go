package estimate

import (
	"math"
	"slices"
	"strconv"

	"github.com/twoforest/twoforest/frontend/internal/passage"
	"github.com/twoforest/twoforest/frontend/internal/preview"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/kc"
)

// radius is the larger side of the interval, which need not be symmetric.
func radius(r *kc.Result) float64 { return max(r.High-r.Kemeny, r.Kemeny-r.Low) }

// unit names what the method draws.
func unit(method kc.Method) string {
	if slices.Contains([]kc.Method{kc.Cut, kc.Deflated, kc.TTF, kc.TTFNaive, kc.SpanTree}, method) {
		return "tree"
	}
	return "sample"
}

// certainty says how sure a sampled result is.
func certainty(r *kc.Result) string {
	from := " from " + widget.Plural(r.Samples, unit(r.Method))
	if r.Modes > 0 {
		from += " and " + widget.Plural(r.Modes, "slow mode")
	}
	if math.IsInf(r.High, 0) {
		return "No interval yet" + from + "."
	}
	return widget.Digits(100*r.Confidence, 6) + "% interval: " + widget.Within(r.Low, radius(r)) + " to " + widget.Within(r.High, radius(r)) + "," + from + "."
}

// heading says what the constant is of.
func heading(g *protocol.Graph) string {
	if g.Kind == "" && g.Report.Suits == "" {
		return "Kemeny constant"
	}
	return "Kemeny constant of the " + g.Kind.Noun()
}

// brief is the result, for a card from which the answer is out of sight.
func (v *View) brief() string {
	switch {
	case v.Result != nil && !v.Earlier:
		return "κ = " + widget.Within(v.Result.Kemeny, radius(v.Result))
	case v.problem != nil:
		return "no κ: see above"
	}
	return "κ = …"
}

func nodeWord(r *kc.Result) string {
	node, _ := digits.Parts(string(r.Kind))
	return node
}

// meaning says in a sentence what the number is.
func meaning(r *kc.Result) string {
	if r.Nodes < 2 {
		return "With one node there is nowhere to go, so a trip takes no steps."
	}
	if r.Kind != "" {
		return "Wherever it starts, the walk takes about " + widget.Digits(r.Kemeny, 3) + " " + passage.Unit(r.Kind) + " to reach a " + nodeWord(r) + " picked by how much time it spends there."
	}
	n := float64(r.Nodes)
	steps := "A random walker here takes about " + widget.Digits(r.Kemeny, 3) + " steps to reach a node picked by degree, wherever it starts"
	if times := widget.Digits(r.Kemeny*n/((n-1)*(n-1)), 2); r.Kemeny*n > 1.05*(n-1)*(n-1) {
		return steps + ": " + times + " times as many as if every pair of nodes were joined."
	}
	return steps + ": about as few as any graph of this size allows."
}

func perNode(r *kc.Result) string {
	if n := float64(r.Nodes); !r.Exact {
		return widget.Within(r.Kemeny/n, radius(r)/n)
	}
	return widget.Digits(r.Kemeny/float64(r.Nodes), 5)
}

// against sets a sampled result beside the exact value.
func against(r, exact *kc.Result) string {
	side := "inside the interval"
	switch {
	case r.Low <= exact.Kemeny && exact.Kemeny <= r.High:
	case r.Biased:
		side = "outside the interval, which leaves out this method’s bias"
	default:
		side = "outside the interval, as it is for about one seed in " + widget.Digits(1/(1-r.Confidence), 2)
	}
	return "The exact value is " + widget.Within(exact.Kemeny, 0) + ", " + side + ". The estimate is off by " +
		widget.Digits(100*math.Abs(r.Kemeny/exact.Kemeny-1), 2) + "%."
}

func progressText(p kc.Progress) string {
	text := widget.Sentence(p.Phase + "…")
	if p.SecondsLeft >= 1 {
		text += " about " + widget.Seconds(math.Round(p.SecondsLeft)) + " left"
	}
	return text
}

func rate(w kc.WorkerProgress) string {
	if w.Seconds <= 0 {
		return "–"
	}
	return widget.Digits(float64(w.Samples)/w.Seconds, 3)
}

var setbacks = widget.Setbacks{
	Stopped:  "Stopped before there was an estimate.",
	Crashed:  "Your graph is safe. Run again, with fewer workers if memory is short.",
	Controls: preview.Controls,
}

// degreeBand names entry i of protocol.Graph.Degrees.
func degreeBand(i int) string {
	if i == 0 {
		return "1"
	}
	return widget.Count(1<<i) + "–" + widget.Count(2<<i-1)
}

// bar is the style of a bar whose length shows count beside the others.
func bar(count int, counts []int) string {
	return "width:" + strconv.FormatFloat(100*float64(count)/float64(slices.Max(counts)), 'f', 1, 64) + "%"
}
