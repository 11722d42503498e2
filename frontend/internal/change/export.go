package change

import (
	"encoding/json"
	"slices"
	"strconv"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/plan"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/internal/text/safe"
	"github.com/twoforest/twoforest/kc/track"
)

// exportVersion numbers the layout of the series' downloads.
const exportVersion = 1

// graphFormats go by their extensions.
var graphFormats = []widget.Choice{{Value: "csv", Label: "CSV"}, {Value: "graphml", Label: "GraphML"}, {Value: "gexf", Label: "GEXF"}}

// figures gives the id and the file's name of each thing that exports as a picture.
var figures = map[string][2]string{
	"kemeny":    {"change-plot", "series.png"},
	"effective": {"change-effective-plot", "effective-trees.png"},
	"cost":      {"change-cost-plot", "cost.png"},
}

func (v *View) handleExport(e *app.Event) {
	if slices.Contains([]string{"csv", "json", "updates-file", "figure", "graph"}, e.Action) && v.plan.Later(func() { v.handleExport(e) }) {
		return
	}
	named := func(suffix string) string { return app.NameAfter(v.host.Source().Name, suffix) }
	switch e.Action {
	case "csv":
		v.host.Download(named("series.csv"), v.seriesCSV())
	case "json":
		v.host.Download(named("series.json"), v.seriesJSON(v.host.Source().Name))
	case "updates-file":
		v.host.Download(named("updates.txt"), plan.UpdateFile(v.plan.Entries))
	case "drawing":
		v.drawing.Export("edited.svg", 2400)
	case "figure":
		v.host.ExportFigure(figures[e.Arg][0], named(figures[e.Arg][1]))
	case "graph":
		name := named("edited." + e.Arg)
		app.CallAt(v.host, v.plan.Edits(), protocol.Write, app.Request[protocol.WriteParams, protocol.None, protocol.None]{
			Params: protocol.WriteParams{Format: e.Arg},
			Done: func(_ protocol.None, file []byte, err error) {
				if err != nil {
					v.host.Notify("The graph could not be exported. " + widget.Sentence(err.Error()))
				} else {
					v.host.Download(name, file)
				}
			},
		})
	}
}

func (v *View) seriesCSV() []byte {
	rows := [][]string{{
		"step", "update", "u", "v", "weight_after", "kemeny", "low", "high", "method", "samples", "effective_samples",
		"nodes", "edges", "seconds", "fresh_seconds", "restart", "version",
	}}
	for i, s := range v.plan.Series {
		row := []string{strconv.Itoa(s.Step), "", "", "", ""}
		if i > 0 {
			e := v.plan.Entries[i-1]
			row[1], row[2], row[3], row[4] = "add", safe.Cell(e.U), safe.Cell(e.V), widget.Shortest(e.After)
			if e.Remove {
				row[1] = "remove"
			}
		}
		rows = append(rows, append(row,
			widget.Shortest(s.Kemeny), widget.Shortest(s.Low), widget.Shortest(s.High), string(s.Method), strconv.Itoa(s.Samples), widget.Shortest(s.EffectiveSamples),
			strconv.Itoa(s.Nodes), strconv.Itoa(s.Edges), widget.Shortest(s.Seconds), widget.Shortest(s.FreshSeconds), s.Restart, strconv.Itoa(exportVersion)))
	}
	return widget.CSV(rows)
}

// seriesJSON has the steps of `kemeny track --json`, and the updates between them.
func (v *View) seriesJSON(graph string) []byte {
	series := struct {
		Version int            `json:"version"`
		Graph   string         `json:"graph"`
		Updates []track.Update `json:"updates"`
		Steps   []track.Step   `json:"steps"`
	}{exportVersion, graph, []track.Update{}, v.plan.Series}
	for _, e := range v.plan.Entries[:v.plan.Applied()] {
		series.Updates = append(series.Updates, e.Update)
	}
	text, _ := json.MarshalIndent(series, "", "  ") // it all came as JSON
	return append(text, '\n')
}
