package explore

import (
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/internal/text/safe"
)

// comparison is two versions of the graph: the other, and the one on show. The zero value is none.
type comparison struct {
	against uint64 // the hash of the other's edits
	names   [2]string
}

const originalName = "the original"

// against returns the edits of the scenario to compare with.
func (v *View) against() protocol.Edits {
	if s := v.plan.Find(v.Against); s != nil && s != v.plan.Shown() {
		return s.Edits()
	}
	return protocol.Edits{}
}

func (v *View) comparison() comparison {
	c := comparison{v.against().Hash, [2]string{originalName, originalName}}
	if c.against == v.host.Edits().Hash || v.host.Graph().Reducible() {
		return comparison{}
	}
	if c.against != 0 {
		c.names[0] = "“" + v.plan.Find(v.Against).Name + "”"
	}
	if s := v.plan.Shown(); s != nil {
		c.names[1] = "“" + s.Name + "”"
	}
	return c
}

func (v *View) comparing() bool { return v.comparison() != comparison{} }

// others lists what the graph on show can be compared with.
func (v *View) others() []widget.Choice {
	choices := []widget.Choice{{Label: "The original"}}
	for _, s := range v.plan.Scenarios {
		if s != v.plan.Shown() && s.Applied() > 0 {
			choices = append(choices, widget.Choice{Value: strconv.Itoa(s.ID), Label: s.Name})
		}
	}
	return choices
}

func (v *View) handleContrast(e *app.Event) {
	switch e.Action {
	case "against":
		v.Against, _ = strconv.Atoi(e.Value) // Anything else is the original.
		v.catchUp()
		v.drawing.Paint()
	case "gains":
		v.Part = "plan"
		v.showGains()
		v.drawing.Reveal()
	case "contrast": // such as "gains.svg"
		if v.findings.Contrast == nil || v.stale(protocol.ContrastColumn) {
			return
		}
		switch rows := contrastRows(v.findings.Contrast); e.Arg {
		case "comparison.csv":
			for _, row := range rows {
				for i := range row {
					row[i] = safe.Cell(row[i])
				}
			}
			v.host.Download(v.host.FileName(e.Arg), widget.CSV(rows))
		case "comparison.tex":
			v.host.Download(v.host.FileName(e.Arg), tabular(rows))
		default:
			v.showGains()
			v.drawing.Export(e.Arg, v.pixels())
		}
	}
}

// showGains colours the map by who gains and who loses, and leaves the camera where it is.
func (v *View) showGains() {
	v.Look = protocol.Look{NodeColour: protocol.ContrastColumn, NoNames: v.Look.NoNames, Table: protocol.Table{Sort: protocol.ContrastColumn}}
	v.Guided, v.Other = true, nil
	v.drawing.Paint()
}

const comparedBottlenecks = 3

// contrastRows sets the two versions side by side. The first row and the first column are headings.
func contrastRows(c *protocol.Contrast) (rows [][]string) {
	add := func(label string, cell func(protocol.Summary) string) {
		rows = append(rows, []string{label, cell(c.Before), cell(c.After)})
	}
	add("", func(s protocol.Summary) string {
		if s.Name == originalName {
			return "Original"
		}
		return strings.TrimSuffix(strings.TrimPrefix(s.Name, "“"), "”")
	})
	add("κ", func(s protocol.Summary) string { return widget.Brief(s.Kemeny, s.High-s.Kemeny, s.Exact) })
	node, link := digits.Parts(string(c.After.Kind))
	add(strings.ToUpper(node[:1])+node[1:]+"s", func(s protocol.Summary) string { return widget.Count(s.Nodes) })
	add(strings.ToUpper(link[:1])+link[1:]+"s", func(s protocol.Summary) string { return widget.Count(s.Edges) })
	add("Bottlenecks", func(s protocol.Summary) string {
		if len(s.Bottlenecks) == 0 {
			return "none"
		}
		return widget.Count(len(s.Bottlenecks)) + ", with " + percent(s.Together) + " of κ"
	})
	for i := range min(max(len(c.Before.Bottlenecks), len(c.After.Bottlenecks)), comparedBottlenecks) {
		add("Bottleneck "+strconv.Itoa(i+1), func(s protocol.Summary) string {
			if i >= len(s.Bottlenecks) {
				return ""
			}
			b := s.Bottlenecks[i]
			text := shareOf(b) + ": " + widget.Plural(b.Nodes, node) + " behind " + s.Places[i]
			if b.Edges > 1 {
				text += " and " + widget.Count(b.Edges-1) + " more"
			}
			return text
		})
	}
	return rows
}

var latex = strings.NewReplacer(
	`\`, `\textbackslash{}`, "&", `\&`, "%", `\%`, "$", `\$`, "#", `\#`, "_", `\_`, "{", `\{`, "}", `\}`, "~", `\textasciitilde{}`, "^", `\textasciicircum{}`,
	"[", "{[}", "*", "{*}", "\n", " ", "κ", `$\kappa$`, "±", `$\pm$`, "→", `$\to$`, "–", "--",
)

// tabular writes rows of three cells for LaTeX.
func tabular(rows [][]string) []byte {
	text := "\\begin{tabular}{lp{0.35\\linewidth}p{0.35\\linewidth}}\n\\hline\n"
	for i, row := range rows {
		text += latex.Replace(row[0]) + " & " + latex.Replace(row[1]) + " & " + latex.Replace(row[2]) + " \\\\\n"
		if i == 0 || i == len(rows)-1 {
			text += "\\hline\n"
		}
	}
	return []byte(text + "\\end{tabular}\n")
}

// aboutGains says who is better off and who worse.
func (v *View) aboutGains(c *protocol.Contrast) string {
	text := "Against " + c.Before.Name + ", random trips reach " + widget.Plural(c.Gain, v.nodeWord()) + " sooner, and " + widget.Count(c.Lose) + " later, if only slightly."
	if c.After.Edges < c.Before.Edges && c.Gain > 0 {
		text += " A closed way is also one place fewer to dawdle in, so others can gain by it."
	}
	if c.Sampled {
		text += " The times are sampled, so a change within their intervals counts as none."
	}
	if c.Before.Nodes != c.After.Nodes {
		text += " The two differ in size, and the smaller has shorter times for that reason alone."
	}
	return text
}
