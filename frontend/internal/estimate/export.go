package estimate

import (
	"encoding/json"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/internal/safe"
	"github.com/twoforest/twoforest/kc"
)

// exportVersion numbers the layout of both downloads.
const exportVersion = 1

// resultJSON has the fields of `kemeny --json`, and the version and the graph's name.
func resultJSON(name string, r kc.Result) []byte {
	var fields map[string]json.RawMessage
	text, _ := json.Marshal(r) // a Result always has a JSON form, and it is an object
	_ = json.Unmarshal(text, &fields)
	fields["version"], _ = json.Marshal(exportVersion)
	fields["graph"], _ = json.Marshal(name)
	text, _ = json.MarshalIndent(fields, "", "  ")
	return append(text, '\n')
}

func resultCSV(name string, r kc.Result) []byte {
	var header, row []string
	for _, column := range [][2]string{
		{"graph", safe.Cell(name)},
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
