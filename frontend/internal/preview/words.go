package preview

import (
	"cmp"
	"slices"
	"strings"

	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/kc/graphio"
)

// ForPage rewrites a message of the reader, which names the command's flags, so
// that it names this panel's controls.
func ForPage(message string) string {
	if !strings.Contains(message, " --") {
		return message
	}
	const roles = "the lists above the columns"
	return strings.NewReplacer(
		"--source and --target", roles,
		"--weight none", "“Ignored” above the column",
		"Give --weight", "Give “Weight” to", "Give --source", "Give “Source” to", "Give --target", "Give “Target” to",
		"use --weight ", "choose “Weight” above column ", "Use --weight ", "Choose “Weight” above column ",
		"name them with --weight; if lengths, with --length", "choose “Weight” above them; if lengths, “Length”",
		"--new-weight", "“Weight of each”", "--weight", roles, "leave out --length", "choose “Ignored” above the column", "--length", "“Length”",
		"--two-mode yes", "“Kinds of node: two”", "--two-mode no", "“Kinds of node: one”",
		"--junctions ends", "“Lines meet: at their ends”", "--junctions vertices", "“Lines meet: at any shared point”",
		"--header yes", "“First row: names”", "--header no", "“First row: data”", "--header counts", "“First row: counts”",
		"--format edges", "“Format: Edge list”", "--format matrix", "“Format: Adjacency matrix”", "--format adjlist", "“Format: Adjacency list”",
		"Leave out --format", "Set “Format” to automatic", "--format", "“Format”",
		"--decimal point", "“Decimal mark: point”", "--decimal comma", "“Decimal mark: comma”",
		"--directed", "“Read as: Directed graph”", "--undirected", "“Read as: Undirected graph”", "--chain", "“Read as: Markov chain”", "--rates", "“Read as: Rates”",
		"--comment none", "“Comments: none”",
		"--skip-incomplete", "“Leave out incomplete rows”", "--skip", "“Lines to skip”",
		"--unweighted", "“Ignore weights”", "--loops", "“Keep loops”",
		"--separator", "“Separator”", "--encoding", "“Encoding”", "--sheet", "“Sheet”", "--member", "“File in the archive”",
	).Replace(message)
}

// Notes is [ForPage] for each of some notes.
func Notes(notes []string) (reworded []string) {
	for _, note := range notes {
		reworded = append(reworded, ForPage(strings.TrimSuffix(note, " To keep the directions, use --directed."))) // a button says that
	}
	return reworded
}

// Problem is [ForPage] for a failed read. It leaves out the list of readings, which the panel shows.
func Problem(message string, report graphio.Report) string {
	if len(report.Readings) > 0 {
		if i := strings.LastIndex(message, " Use "+report.Readings[0].Flags+" for "); i >= 0 {
			return message[:i] + " Choose below how to read it."
		}
	}
	return ForPage(message)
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
	summary := "Read as " + label(formats(), f.report.Format)
	if a, b := f.holder(source), f.holder(target); f.isTable() && !f.isMap() && a >= 0 && b >= 0 {
		summary += ", with edges from " + f.title(a) + " to " + f.title(b)
	}
	return summary + "."
}

func label(choices []widget.Choice, value string) string {
	if i := slices.IndexFunc(choices, func(c widget.Choice) bool { return c.Value == value }); i >= 0 {
		return choices[i].Label
	}
	return value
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

func verbatim(names []string) (choices []widget.Choice) {
	for _, name := range names {
		choices = append(choices, widget.Choice{Value: name, Label: name})
	}
	return choices
}

// list is a control that chooses an option's value.
type list struct {
	widget.Control
	chosen  string
	choices []widget.Choice
}

func (f file) control(option, label string) widget.Control {
	return widget.Control{ID: "preview-" + option, Label: label, Name: option, Action: "preview.option", Invalid: f.blames(option)}
}

// blames reports whether an option's control could mend the failure.
func (f file) blames(option string) bool {
	return f.blamed == option || option == "kind" && slices.Contains([]string{"undirected", "directed", "chain", "rates"}, f.blamed)
}

// lists returns the lists that apply to the file. The first choice of each
// leaves it to the reader, and shows what the reader found.
func (f file) lists() (lists []list) {
	o, r := f.Options, f.report
	add := func(applies bool, option, title, chosen, found string, choices []widget.Choice) {
		automatic := widget.Choice{Label: "Automatic"}
		if chosen == "" && found != "" && !f.blames(option) {
			automatic.Label = label(choices, found) + " (auto)"
		}
		if applies || chosen != "" || f.blamed == option {
			lists = append(lists, list{f.control(option, title), chosen, append([]widget.Choice{automatic}, choices...)})
		}
	}
	isText := r.Format != "xlsx" && r.Format != "numpy"
	add(len(r.Members) > 1, "member", "File in the archive", o.Member, r.Member, verbatim(r.Members))
	add(len(r.Sheets) > 1, "sheet", "Sheet", o.Sheet, r.Sheet, verbatim(r.Sheets))
	add(true, "kind", "Read as", f.kind(), cmp.Or(string(r.Kind), "undirected"),
		pairs("undirected", "Undirected graph", "directed", "Directed graph", "chain", "Markov chain", "rates", "Rates"))
	add(true, "format", "Format", o.Format, r.Format, formats())
	add(f.isTable() && (isText || r.Separator != "tab"), "separator", "Separator", o.Separator, r.Separator,
		pairs("comma", "Comma", "semicolon", "Semicolon", "tab", "Tab", "space", "Spaces", "pipe", "Pipe", ":", "Colon"))
	add(f.isTable(), "header", "First row", o.Header, r.Header, pairs("yes", "Names", "no", "Data", "counts", "Counts"))
	add(r.Format == "matrix", "two_mode", "Kinds of node", o.TwoMode, "", pairs("no", "One", "yes", "Two"))
	add(f.isMap(), "junctions", "Lines meet", o.Junctions, "", pairs("ends", "At their ends", "vertices", "At any shared point"))
	add(f.isTable() && r.Weighted, "decimal", "Decimal mark", o.Decimal, "", pairs("point", "Point", "comma", "Comma"))
	add(f.isTable(), "comment", "Comments", o.Comment, "", pairs("none", "None", "#", "Begin with #", "%", "Begin with %"))
	add(isText, "encoding", "Encoding", o.Encoding, cmp.Or(r.Encoding, o.Encoding), pairs(
		"utf-8", "UTF-8", "utf-16le", "UTF-16", "utf-16be", "UTF-16, big-endian", "windows-1252", "Western", "macintosh", "Western, Mac",
		"windows-1250", "Central European", "windows-1257", "Baltic", "windows-1251", "Cyrillic", "windows-1253", "Greek",
		"windows-1254", "Turkish", "windows-1255", "Hebrew", "windows-1256", "Arabic", "windows-874", "Thai", "windows-1258", "Vietnamese",
		"gbk", "Chinese, simplified", "big5", "Chinese, traditional", "shift_jis", "Japanese", "euc-kr", "Korean"))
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
