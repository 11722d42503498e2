package explore

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/internal/shell/answers"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/internal/shell/version"
)

var sizes = []widget.Choice{
	{Value: "1200", Label: "1,200 pixels: a slide, or one column"},
	{Value: "2400", Label: "2,400 pixels: a page at 300 dpi"},
	{Value: "4800", Label: "Up to 4,800 pixels: a poster"},
}

func (v *View) pixels() int { return min(cmp.Or(max(v.Pixels, 0), 2400), 4800) }

func (v *View) handleExport(e *app.Event) {
	switch e.Action {
	case "size":
		v.Pixels, _ = strconv.Atoi(e.Value) // Anything else is the default.
	case "seed":
		seed, err := strconv.ParseUint(cmp.Or(strings.TrimSpace(e.Value), "0"), 10, 53)
		if err != nil {
			v.host.Notify("The seed can’t be “" + e.Value + "”, so it stays " + strconv.FormatUint(v.Seed, 10) + ". Give a whole number, 0 or more.")
		}
		if err != nil || seed == v.Seed {
			return
		}
		v.Seed, v.asked, v.refusals, v.halted = seed, nil, nil, ""
		v.measuring.Drop()
		v.pump()
	case "figure": // such as "map.svg"
		if id, _, _ := strings.Cut(e.Arg, "."); id == "map" {
			v.drawing.Export(e.Arg, v.pixels())
		} else {
			v.host.PrintFigure("explore-"+id, v.host.FileName(e.Arg), v.pixels())
		}
	case "data": // such as "nodes.csv" or "scores.gexf"
		what, format, _ := strings.Cut(e.Arg, ".")
		if format != "csv" {
			what = format
		}
		name := v.host.FileName(e.Arg)
		consult(v, new(*app.Task), protocol.Export, what, func(_ protocol.None, file []byte) { v.host.Download(name, file) })
	case "bottlenecks-csv":
		v.host.Download(v.host.FileName("bottlenecks.csv"), widget.CSV(v.findings.Explanation.Rows(widget.Shortest)))
	case "times-csv":
		v.host.Download(v.host.FileName("cluster-times.csv"), widget.CSV(v.findings.Clustering.TimeRows(widget.Shortest)))
	case "diagram":
		v.host.ExportFigure("explore-diagram", v.host.FileName("clusters."+e.Arg))
	case "suggestions-csv":
		v.host.Download(v.host.FileName("suggestions.csv"), widget.CSV(answers.SuggestionRows(v.Suggested.Top, widget.Shortest)))
	case "cite":
		v.host.Copy(v.citation(), func(err error) {
			if err != nil {
				v.host.Notify("The browser would not copy it. Select the text and copy it yourself.")
			} else {
				v.copied = v.citation()
			}
		})
	}
}

// citation says how all that is known so far was found. It needs the constant.
func (v *View) citation() string {
	f, k := v.findings, v.findings.Explanation
	how := func(samples int, from string) string {
		if samples == 0 {
			return "exactly"
		}
		return "from " + widget.Count(samples) + " " + from
	}
	first := "exactly, by sparse elimination"
	if !k.Exact {
		first = "by sampling (the " + k.Method + " method; 95% interval " + widget.Within(k.Low, k.High-k.Kemeny) + " to " + widget.Within(k.High, k.High-k.Kemeny) + ")"
	}
	of := subject(v.host.Graph(), k)
	if edited := v.host.Edited(); edited != "" {
		of += ", after " + edited + ","
	}
	parts := []string{"the Kemeny constant of the " + of + " " + first, "its bottlenecks by sweep cuts of the walk’s slowest modes"}
	if s, found := f.Scores[protocol.HittingColumn]; found {
		parts = append(parts, "mean hitting times "+how(s.Samples, "samples"))
	}
	if s, found := f.Scores[protocol.CentralityColumn]; found {
		parts = append(parts, "Kemeny centralities of edges (Altafini et al., 2023) "+how(s.Samples, "random projections"))
	}
	if s, found := f.Scores[protocol.DeltaColumn]; found {
		parts = append(parts, "the slopes of arcs "+how(s.Samples, "samples")+", with exact effects of their removal")
	}
	if _, found := f.Scores[protocol.RemovalColumn]; found {
		parts = append(parts, "exact effects of the removal of nodes")
	}
	if f.Clustering != nil && len(f.Clustering.Clusters) > 0 {
		parts = append(parts, "clusters by a heuristic search for the greatest reduced constant (Kells et al., 2020)")
	}
	if s := f.Standing; s != nil && s.Rewired.Values != nil {
		parts = append(parts, "a baseline from "+widget.Count(len(s.Rewired.Values))+" connected, degree-preserving random rewirings")
	}
	if v.Suggested != nil {
		parts = append(parts, "new edges by a greedy heuristic search, each with its exact effect")
	}
	if last := len(parts) - 1; last > 0 {
		parts[last] = "and " + parts[last]
	}
	return "With TwoForest " + version.Release + " (seed " + strconv.FormatUint(k.Seed, 10) + ") we found " + strings.Join(parts, "; ") + "."
}

// idOf returns a file's name as part of an id.
func idOf(file string) string { return strings.ReplaceAll(file, ".", "-") }
