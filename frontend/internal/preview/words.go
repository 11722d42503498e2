package preview

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/kc/graphio"
)

// Controls names the panel's controls in other views. Its buttons read the loaded file again.
var Controls = widget.Controls{Action: "preview.reread", Fields: fields}

// own is [Controls] for the file that the panel shows, which may have failed to load.
var own = widget.Controls{Action: "preview.remedy", Fields: fields}

var fields = map[string]widget.Field{
	"member":    {Label: "File in the archive"},
	"sheet":     {Label: "Sheet"},
	"kind":      {Label: "Read as", Choices: pairs("undirected", "Undirected graph", "directed", "Directed graph", "chain", "Markov chain", "rates", "Rates", "counts", "Counts of steps", "sequence", "Sequence of states")},
	"negative":  {Label: "Negative weights", Choices: pairs("drop", "No edge", "absolute", "Their size")},
	"repeats":   {Label: "Repeated pairs", Choices: pairs("count", "Count them")},
	"dates":     {Label: "Dates", Choices: pairs("dmy", "Day first", "mdy", "Month first", "ymd", "Year first")},
	"format":    {Label: "Format", Choices: formats()},
	"separator": {Label: "Separator", Choices: pairs("comma", "Comma", "semicolon", "Semicolon", "tab", "Tab", "space", "Spaces", "pipe", "Pipe", ":", "Colon")},
	"header":    {Label: "First row", Choices: pairs("yes", "Names", "no", "Data", "counts", "Counts")},
	"two_mode":  {Label: "Kinds of node", Choices: pairs("no", "One", "yes", "Two")},
	"junctions": {Label: "Lines meet", Choices: pairs("ends", "At their ends", "vertices", "At any shared point")},
	"streets":   {Label: "Streets", Choices: pairs("drive", "For driving", "walk", "For walking", "bike", "For cycling", "all", "All")},
	"decimal":   {Label: "Decimal mark", Choices: pairs("point", "Point", "comma", "Comma")},
	"comment":   {Label: "Comments", Choices: pairs("none", "None", "#", "Begin with #", "%", "Begin with %")},
	"encoding": {Label: "Encoding", Choices: pairs(
		"utf-8", "UTF-8", "utf-16le", "UTF-16", "utf-16be", "UTF-16, big-endian", "windows-1252", "Western", "macintosh", "Western, Mac",
		"windows-1250", "Central European", "windows-1257", "Baltic", "windows-1251", "Cyrillic", "windows-1253", "Greek",
		"windows-1254", "Turkish", "windows-1255", "Hebrew", "windows-1256", "Arabic", "windows-874", "Thai", "windows-1258", "Vietnamese",
		"gbk", "Chinese, simplified", "big5", "Chinese, traditional", "shift_jis", "Japanese", "euc-kr", "Korean")},
	"skip": {Label: "Lines to skip"}, "skip_incomplete": {Label: "Leave out incomplete rows"},
	"unweighted": {Label: "Ignore weights"}, "loops": {Label: "Keep loops"}, "measured": {Label: "Weigh by 1 over the length drawn"},
	source: {Label: "Source", Column: true}, target: {Label: "Target", Column: true},
	weight: {Label: "Weight", Column: true}, length: {Label: "Length", Column: true},
	"undirected": {Label: "Read as: Undirected graph"}, "directed": {Label: "Read as: Directed graph"},
	"chain": {Label: "Read as: Markov chain"}, "rates": {Label: "Read as: Rates"},
	"counts": {Label: "Read as: Counts of steps"}, "sequence": {Label: "Read as: Sequence of states"},
	"state": {Label: "State", Column: true}, "subject": {Label: "Subject", Column: true}, "time": {Label: "Time", Column: true},
	"lag": {Label: "Lag"}, "transpose": {Label: "From column to row"},
}

// size says what a reading gives.
func size(r graphio.Reading) string {
	counts := widget.Plural(r.Nodes, "node") + ", " + widget.Plural(r.Edges, "edge")
	switch {
	case r.Nodes == 0:
		return "Needs a further choice"
	case r.Partial:
		return counts + " in the first rows"
	}
	return counts
}

// summary says in a line how the file was read, for those who don't open the panel.
func (f file) summary() string {
	if f.Options.Sequence {
		return "Read as a sequence of states."
	}
	summary := "Read as " + fields["format"].Value(f.report.Format)
	if a, b := f.holder(source), f.holder(target); f.isTable() && !f.isMap() && a >= 0 && b >= 0 {
		summary += ", with edges from " + f.title(a) + " to " + f.title(b)
	}
	return summary + "."
}

func formats() (choices []widget.Choice) {
	for _, f := range graphio.Formats() {
		choices = append(choices, widget.Choice{Value: f.Name, Label: f.Title})
	}
	return choices
}

// pairs makes choices of values and labels, given in turn.
func pairs(texts ...string) (choices []widget.Choice) {
	for pair := range slices.Chunk(texts, 2) {
		choices = append(choices, widget.Choice{Value: pair[0], Label: pair[1]})
	}
	return choices
}

// list is a control that chooses an option's value.
type list struct {
	widget.Control
	chosen  string
	choices []widget.Choice
}

func (f file) control(option string) widget.Control {
	return widget.Control{ID: "preview-" + option, Label: fields[option].Label, Name: option, Action: "preview.option", Invalid: f.blames(option)}
}

// blames reports whether an option's control could mend the failure.
func (f file) blames(option string) bool {
	return f.blamed == option || option == "kind" && slices.Contains([]string{"undirected", "directed", "chain", "rates", "counts", "sequence"}, f.blamed)
}

// lists returns the lists that apply to the file. The first choice of each
// leaves it to the reader, and shows what the reader found.
func (f file) lists() (lists []list) {
	o, r := f.Options, f.report
	add := func(applies bool, option, chosen, found string, names ...string) {
		choices := append([]widget.Choice{{Label: "Automatic"}}, fields[option].Choices...)
		for _, name := range names {
			choices = append(choices, widget.Choice{Value: name, Label: name})
		}
		if chosen == "" && found != "" && !f.blames(option) {
			choices[0].Label = fields[option].Value(found) + " (auto)"
		}
		if applies || chosen != "" || f.blamed == option {
			lists = append(lists, list{f.control(option), chosen, choices})
		}
	}
	isText := r.Format != "xlsx" && r.Format != "numpy" && (r.Format != "osm" || r.Encoding != "")
	add(len(r.Members) > 1, "member", o.Member, r.Member, r.Members...)
	add(len(r.Sheets) > 1, "sheet", o.Sheet, r.Sheet, r.Sheets...)
	add(r.Format == "osm", "streets", o.Streets, "drive")
	add(true, "kind", cmp.Or(map[bool]string{true: "sequence"}[o.Sequence], map[bool]string{true: "counts"}[o.Counts], o.ReadAs()), cmp.Or(string(r.Kind), "undirected"))
	var columns []string
	for i, column := range r.Columns {
		columns = append(columns, cmp.Or(column.Name, strconv.Itoa(i+1)))
	}
	for _, role := range [][2]string{{"state", o.State}, {"subject", o.Subject}, {"time", o.Time}} {
		found := ""
		if column := f.holder(role[0]); column >= 0 {
			found = columns[column]
		}
		if role[1] != "" && found != "" { // An offer may have named it by its position.
			role[1] = found
		}
		add(o.Sequence && len(columns) > 1, role[0], role[1], found, columns...)
	}
	add(false, "dates", o.Dates, "")
	add(false, "negative", o.Negative, "")
	add(!o.Sequence && !r.Weighted && f.listsEdges(), "repeats", o.Repeats, "")
	add(!o.Sequence, "format", o.Format, r.Format)
	add(f.isTable() && (isText || r.Separator != "tab"), "separator", o.Separator, r.Separator)
	add(f.isTable(), "header", o.Header, r.Header)
	add(r.Format == "matrix", "two_mode", o.TwoMode, "")
	add(f.isMap(), "junctions", o.Junctions, "")
	add(f.isTable() && r.Weighted && !o.Sequence, "decimal", o.Decimal, "")
	add(f.isTable(), "comment", o.Comment, "")
	add(isText, "encoding", o.Encoding, r.Encoding)
	return lists
}

// counts says what the options come to.
func (f file) counts() string {
	switch {
	case f.reading:
		return "Reading again…"
	case f.failed:
		return "Not read yet with these choices."
	}
	node, edge := digits.Parts(string(f.report.Kind))
	return "These choices give " + widget.Plural(f.report.Nodes, node) + " and " + widget.Plural(f.report.Edges, edge) + "."
}

// cell returns a row's cell, which is empty past the row's end.
func cell(row []string, column int) string {
	if column < len(row) {
		return row[column]
	}
	return ""
}
