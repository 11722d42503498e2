package estimate

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/internal/text/safe"
	"github.com/twoforest/twoforest/kc"
)

// exportVersion numbers the layout of both downloads.
const exportVersion = 1

// download hands over the result in each format that is owed.
func (v *View) download() {
	for _, format := range v.owed {
		write := resultJSON
		if format == "csv" {
			write = resultCSV
		}
		if v.Result != nil {
			v.host.Download(v.host.FileName("kemeny."+format), write(v.host.Source(), noted(v.host.Edited(), *v.Result)))
		}
	}
	v.owed = nil
}

// noted adds a note to a result that is not of the file as it stands.
func noted(edited string, r kc.Result) kc.Result {
	if edited != "" {
		r.Notes = append(slices.Clip(r.Notes), "This is the file's "+r.Kind.Noun()+" after "+edited+".")
	}
	return r
}

// resultJSON has the fields of `kemeny --json`, and the version, the graph's name and any edits of its matrix.
func resultJSON(source app.Source, r kc.Result) []byte {
	var fields map[string]json.RawMessage
	text, _ := json.Marshal(r) // a Result always has a JSON form, and it is an object
	_ = json.Unmarshal(text, &fields)
	fields["version"], _ = json.Marshal(exportVersion)
	fields["graph"], _ = json.Marshal(source.Name)
	if len(source.Entries) > 0 {
		fields["edits"], _ = json.Marshal(source.Entries)
	}
	text, _ = json.MarshalIndent(fields, "", "  ")
	return append(text, '\n')
}

func resultCSV(source app.Source, r kc.Result) []byte {
	var header, row []string
	for _, column := range [][2]string{
		{"graph", safe.Cell(source.Name)},
		{"kemeny", widget.Shortest(r.Kemeny)},
		{"low", widget.Shortest(r.Low)},
		{"high", strings.TrimSuffix(widget.Shortest(r.High), "+Inf")},
		{"confidence", widget.Shortest(r.Confidence)},
		{"method", string(r.Method)},
		{"samples", strconv.Itoa(r.Samples)},
		{"nodes", strconv.Itoa(r.Nodes)},
		{"edges", strconv.Itoa(r.Edges)},
		{"seed", strconv.FormatUint(r.Seed, 10)},
		{"seconds", widget.Shortest(r.Seconds)},
		{"exact", strconv.FormatBool(r.Exact)},
		{"short", strconv.FormatBool(r.Short)},
		{"biased", strconv.FormatBool(r.Biased)},
		{"notes", safe.Cell(strings.Join(r.Notes, " "))},
		{"version", strconv.Itoa(exportVersion)},
		{"modes", strconv.Itoa(r.Modes)},
		{"kind", string(r.Kind)}, // Columns are only ever added at the end.
	} {
		header, row = append(header, column[0]), append(row, column[1])
	}
	return widget.CSV([][]string{header, row})
}
