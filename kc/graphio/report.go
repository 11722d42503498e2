package graphio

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
	// Notes tell, in a sentence or two each, what was assumed, merged or left out.
	Notes []string `json:"notes"`
}

// Column is a column of a table, or an attribute of the edges.
type Column struct {
	// Name is empty in a table with no header.
	Name string `json:"name"`
	// Role is "source", "target", "weight", "time", "time of day" or "change", or is empty.
	Role string `json:"role"`
}

// The size of a report's preview.
const (
	previewRows    = 8
	previewColumns = 64
	previewCell    = 80
)
