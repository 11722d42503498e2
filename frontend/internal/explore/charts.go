package explore

import (
	"strconv"

	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/internal/shell/protocol"
)

// chart is some bars from zero, each with its value.
type chart struct {
	name, title string // the name is in its id and in its file's
	bars        []bar
}

type bar struct {
	label, text, colour string
	value               float64
}

// The sizes in a chart's viewBox.
const (
	chartWidth, titleHeight, barPitch = 360, 34, 24
	barsFrom, barsWidth               = 150, 140
)

func (c chart) box() string {
	return "0 0 " + strconv.Itoa(chartWidth) + " " + strconv.Itoa(titleHeight+barPitch*len(c.bars)+4)
}

func (c chart) length(b bar) float64 {
	longest := 1e-300
	for _, other := range c.bars {
		longest = max(longest, other.value)
	}
	return max(barsWidth*b.value/longest, 0.5)
}

func (c chart) description() string {
	text := c.title + "."
	for _, b := range c.bars {
		text += " " + b.label + ": " + b.text + "."
	}
	return text
}

func number(x float64) string { return strconv.FormatFloat(x, 'f', 1, 64) }

func (v *View) gaugeChart() chart {
	c, s := chart{name: "gauge", title: "The Kemeny constant, κ"}, v.findings.Standing
	if s == nil || !(s.Floor > 0) && s.Rewired.Values == nil {
		return c
	}
	add := func(label, colour string, value float64) {
		c.bars = append(c.bars, bar{label, widget.Digits(value, 3), colour, value})
	}
	add("this network", "tree", s.Kemeny)
	if s.Rewired.Values != nil {
		add("with shuffled edges", "border", s.Rewired.Kemeny)
	}
	if s.Floor > 0 {
		add("the least possible", "edge", s.Floor)
	}
	return c
}

const mostCharted = 12

func (v *View) sharesChart() chart {
	c := chart{name: "shares", title: "Each bottleneck’s share of κ"}
	if v.findings.Explanation == nil {
		return c
	}
	list := v.findings.Explanation.Bottlenecks
	var rest float64
	for i, b := range list {
		if i < mostCharted {
			c.bars = append(c.bars, bar{strconv.Itoa(i+1) + ": " + widget.Plural(b.Nodes, v.nodeWord()), shareOf(b), "walk", b.Share})
		} else {
			rest += b.Share
		}
	}
	if rest > 0 {
		c.bars = append(c.bars, bar{widget.Count(len(list)-mostCharted) + " more", percent(rest), "edge", rest})
	}
	return c
}

func (v *View) gainsChart() chart {
	c := chart{name: "gains", title: "By how much each new edge lowers κ"}
	for i := 0; v.Suggested != nil && i < len(v.Suggested.Top); i++ {
		gain := -v.Suggested.Top[i].Delta
		c.bars = append(c.bars, bar{"new edge " + strconv.Itoa(i+1), widget.Digits(gain, 3), "plus", gain})
	}
	return c
}

// current reports whether a chart is of the graph on show, and so may be exported.
func (v *View) current(name string) bool {
	return !map[string]bool{"gauge": v.stale(protocol.AskGauge), "shares": v.stale(protocol.AskBottlenecks), "gains": v.outdated()}[name]
}
