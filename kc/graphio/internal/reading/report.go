package reading

import (
	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/chain"
)

// Report is that of package graphio, which explains it.
type Report struct {
	Format, Encoding  string
	Members, Sheets   []string
	Member, Sheet     string
	Separator, Header string
	Columns           []Column
	Rows              [][]string
	Nodes, Edges      int
	Weighted          bool
	Kind, Suits       chain.Kind
	Notes             []remedy.Text
	Choices           []Choice
	Offers            []Offer
	Lag               int
	Evidence          []string
}

// Offer is another meaning that a file suggests.
type Offer struct {
	Why    string
	Advice remedy.Part
}

// Column is a column of a table, or an attribute of the edges.
type Column struct{ Name, Role string }

// Choice is one of the ways to read a file that was refused as ambiguous.
type Choice struct {
	Title        string
	Added        remedy.Text // the options that it adds
	Options      Options
	Nodes, Edges int
	Partial      bool
}

// The size of a report's preview.
const (
	PreviewRows    = 8
	PreviewColumns = 64
	PreviewCell    = 80
)
