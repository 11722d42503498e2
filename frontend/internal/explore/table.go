package explore

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/internal/shell/protocol"
)

// tableOf returns the table of the edges or of the nodes, by its main measure.
func (v *View) tableOf(edges bool) protocol.Table {
	if edges {
		return protocol.Table{Edges: true, Sort: v.worth()}
	}
	return protocol.Table{Sort: protocol.HittingColumn}
}

// turnTo shows the table of the edges or of the nodes, as it was left.
func (v *View) turnTo(edges bool) {
	shown := v.Look.Table
	if shown.Edges == edges {
		return
	}
	v.Look.Table = v.tableOf(edges)
	if v.Other != nil {
		v.Look.Table = *v.Other
	}
	v.Other = &shown
}

// list fetches the page that has a row, or else the item, if the table is on screen.
func (v *View) list(row int, item *protocol.Item) {
	if v.drawing.IsOpen() && v.Part == "table" {
		consult(v, &v.listing, protocol.Rows, protocol.RowsParams{Table: v.Look.Table, Row: row, Item: item}, func(page protocol.Page, _ []byte) { v.page = page })
	}
}

func (v *View) handleTable(e *app.Event) {
	t, row := &v.Look.Table, 0
	filter := t.Filter
	switch e.Action {
	case "kind":
		v.turnTo(e.Arg == "edges")
	case "sort":
		numeric := slices.ContainsFunc(v.page.Columns, func(c protocol.Column) bool { return c.Key == e.Arg && c.Numeric })
		t.Ascending = !t.Ascending
		if t.Sort != e.Arg {
			t.Sort, t.Ascending = e.Arg, !numeric
		}
	case "filter":
		// A bound is on the column that the table is sorted by as it is first typed, and stays there.
		if v.page.Bounded == "" {
			t.Bounded = cmp.Or(t.Sort, v.tableOf(t.Edges).Sort)
		}
		t.Filter = strings.TrimSpace(e.Value)
	case "page":
		row, _ = strconv.Atoi(e.Arg) // Anything else is the first.
	default:
		return
	}
	v.list(row, nil)
	if filter != "" || t.Filter != "" {
		v.drawing.Paint()
	}
}

func (v *View) filterLabel() string {
	if v.page.Bounded == "" {
		return "Filter"
	}
	return "Filter on: " + v.page.Bounded
}

func (v *View) sortedBy(key string) string {
	switch t := v.Look.Table; {
	case t.Sort != key:
		return "none"
	case t.Ascending:
		return "ascending"
	}
	return "descending"
}
