package graphio

import (
	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
)

// Report says how a file was read. When reading fails it holds what was known
// by then, so that a user can look at the rows and choose other options.
type Report struct {
	// Format is the name of one of [Formats].
	Format string `json:"format"`
	// Encoding names the text's encoding. It is empty for a workbook.
	Encoding string `json:"encoding,omitempty"`
	// Members lists the files of an archive, and Member is the one read.
	Members []string `json:"members,omitempty"`
	Member  string   `json:"member,omitempty"`
	// Sheets lists the sheets of a workbook, and Sheet is the one read.
	Sheets []string `json:"sheets,omitempty"`
	Sheet  string   `json:"sheet,omitempty"`
	// Separator and Header are the options that would read a table as it was
	// read. They are empty for other formats.
	Separator string `json:"separator,omitempty"`
	Header    string `json:"header,omitempty"`

	// Columns and Rows show the first rows of a table, or the first edges of
	// another format with their attributes. Long and wide rows are cut.
	Columns []Column   `json:"columns,omitempty"`
	Rows    [][]string `json:"rows,omitempty"`

	// Nodes and Edges count the whole graph, in all its components.
	Nodes int `json:"nodes"`
	Edges int `json:"edges"`
	// Weighted reports whether weights were taken from the file.
	Weighted bool `json:"weighted"`
	// Kind is what [ReadWalk] took the file for, and is empty for an undirected graph.
	// Nodes and Edges then count states and arcs.
	Kind chain.Kind `json:"kind,omitempty"`
	// Suits is what a file that was read as an undirected graph could better be read as, if anything.
	Suits chain.Kind `json:"suits,omitempty"`
	// Notes tell, in a sentence or two each, what was assumed, merged or left out.
	Notes []string `json:"notes"`
	// Advice repeats the notes that advise options, with the options and their values as data.
	Advice []remedy.Text `json:"advice,omitempty"`
	// Readings are the ways to read a table that was refused with [ErrAmbiguous],
	// the likeliest first.
	Readings []Reading `json:"readings,omitempty"`
	// Alternatives are other meanings that the file suggests, the likeliest first. One may prove to give the same κ.
	Alternatives []Alternative `json:"alternatives,omitempty"`
	// Lag is positive if the chain's entries are numbers of steps that were seen, and is how many of the file's steps one spans.
	Lag int `json:"lag,omitempty"`
	// Evidence has a line for each likely layout of a table, the best first, with its points and the reasons for them.
	Evidence []string `json:"evidence,omitempty"`
}

// Alternative is another way to read a file that was read.
type Alternative struct {
	// Why is a sentence that gives the evidence.
	Why string `json:"why"`
	// Options read it so. Flags is what they add, a word each as the kemeny command takes them, and Advice is that as data.
	Options Options     `json:"options"`
	Flags   []string    `json:"flags"`
	Advice  remedy.Part `json:"advice"`
}

// Reading is one way to read a table that can mean several things.
type Reading struct {
	// Title says in a few words what the table then is.
	Title string `json:"title"`
	// Options read it so. Flags is what they add, as the kemeny command spells it.
	Options Options `json:"options"`
	Flags   string  `json:"flags"`
	// Nodes and Edges count the graph that it gives, or are 0 if that is not known.
	// If Partial is set, they count only what the first megabyte gives.
	Nodes   int  `json:"nodes"`
	Edges   int  `json:"edges"`
	Partial bool `json:"partial,omitempty"`
}

// Column is a column of a table, or an attribute of the edges.
type Column struct {
	// Name is empty in a table with no header.
	Name string `json:"name"`
	// Role is "source", "target", "weight", "length", "time", "time of day" or "change", or is empty.
	Role string `json:"role"`
}

func outward(r reading.Report, o Options) Report {
	report := Report{
		Format: r.Format, Encoding: r.Encoding, Members: r.Members, Member: r.Member, Sheets: r.Sheets, Sheet: r.Sheet,
		Separator: r.Separator, Header: r.Header, Rows: r.Rows, Nodes: r.Nodes, Edges: r.Edges, Weighted: r.Weighted,
		Notes: []string{}, Kind: r.Kind, Suits: r.Suits, Lag: r.Lag, Evidence: r.Evidence,
	}
	for _, note := range r.Notes {
		report.Notes = append(report.Notes, note.String())
		if note.First() != "" {
			report.Advice = append(report.Advice, note)
		}
	}
	for _, c := range r.Columns {
		report.Columns = append(report.Columns, Column(c))
	}
	for _, c := range r.Choices {
		report.Readings = append(report.Readings, Reading{c.Title, o.following(c.Added[0]), c.Added.String(), c.Nodes, c.Edges, c.Partial})
	}
	for _, offer := range r.Offers {
		report.Alternatives = append(report.Alternatives, Alternative{offer.Why, o.following(offer.Advice), offer.Advice.Flags(), offer.Advice})
	}
	return report
}
