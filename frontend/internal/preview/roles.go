package preview

import (
	"slices"
	"strconv"

	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/kc/graphio"
)

// The roles of columns, as graphio reports them.
const (
	source = "source"
	target = "target"
	weight = "weight"
	length = "length"
)

// measured is the option for lengths that takes them from the lines themselves.
const measured = "geometry"

// isMap reports whether the file's edges are lines between points.
func (f file) isMap() bool { return f.report.Format == "geojson" || f.report.Format == "segments" }

// isTable reports whether the file has rows and columns of its own, as against
// edges with attributes.
func (f file) isTable() bool { return f.report.Separator != "" }

// listsEdges reports whether the columns have roles at all.
func (f file) listsEdges() bool {
	return !f.Options.Sequence && !slices.Contains([]string{"matrix", "adjlist", "sif"}, f.report.Format)
}

// holder returns the column that has a role, or −1.
func (f file) holder(role string) int {
	return slices.IndexFunc(f.report.Columns, func(c graphio.Column) bool { return c.Role == role })
}

// roleChoices lists what a column may become. An edge needs both its ends, so an
// end gives up its role only to another column.
func (f file) roleChoices(column int) []widget.Choice {
	choices := []widget.Choice{{Value: source, Label: "Source"}, {Value: target, Label: "Target"}, {Value: weight, Label: "Weight"}, {Value: length, Label: "Length"}, {Label: "Ignored"}}
	fixed := !f.isTable() || f.isMap()
	switch role := f.report.Columns[column].Role; {
	case role == source && fixed:
		return choices[:1]
	case role == target && fixed:
		return choices[1:2]
	case role == source || role == target:
		return choices[:2]
	case fixed:
		return choices[2:]
	}
	return choices
}

// giveRole sets the options so that a column has a role, and the others keep theirs.
func (f *file) giveRole(column int, role string) {
	o := &f.Options
	// A column of lengths is one of weights, turned over.
	inverse := role == length || role != weight && f.holder(length) >= 0
	if role == length {
		role = weight
	}
	holders := map[string]int{source: f.holder(source), target: f.holder(target), weight: max(f.holder(weight), f.holder(length))}
	if old := f.report.Columns[column].Role; old == weight || old == length {
		holders[weight], o.Weight, o.Length = -1, "none", ""
	} else if old != "" {
		holders[old] = holders[role] // the two ends change places
	}
	holders[role] = column
	if role == source || role == target {
		o.Source, o.Target = f.optionFor(holders[source]), f.optionFor(holders[target])
	}
	switch {
	case holders[weight] >= 0 && inverse:
		o.Weight, o.Length, o.Unweighted = "", f.optionFor(holders[weight]), false
	case holders[weight] >= 0:
		o.Weight, o.Length, o.Unweighted = f.optionFor(holders[weight]), "", false
	case role != "" && o.Weight == "" && o.Length == "" && f.report.Header != "yes":
		o.Weight = "none" // or the column after the new ends would be taken
	}
}

// optionFor names a column in an option. For −1 it leaves the choice to the reader.
func (f file) optionFor(column int) string {
	switch {
	case column < 0:
		return ""
	case f.isTable():
		return "#" + strconv.Itoa(column+1)
	}
	return f.report.Columns[column].Name
}

// title is what the page calls a column.
func (f file) title(column int) string {
	if name := f.report.Columns[column].Name; name != "" {
		return name
	}
	return "column " + strconv.Itoa(column+1)
}
