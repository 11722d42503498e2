package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/twoforest/twoforest/internal/machine"
	"github.com/twoforest/twoforest/internal/shell/arcfile"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio"
)

// tableFlags say how to read any table: of edges or of contacts.
type tableFlags struct {
	Separator      string   `group:"Reading" placeholder:"S" help:"What parts the columns: comma, semicolon, tab, pipe, space or one character."`
	Header         string   `group:"Reading" placeholder:"yes|no|counts" help:"Whether the first row is a header, an edge, or the counts of nodes and edges."`
	Source         string   `group:"Reading" placeholder:"COLUMN" help:"The column of one end of each edge, by name or by position from 1."`
	Target         string   `group:"Reading" placeholder:"COLUMN" help:"The column of the other end."`
	Skip           int      `group:"Reading" placeholder:"N" help:"Pass over the first N lines."`
	SkipIncomplete bool     `group:"Reading" help:"Leave out rows with a missing cell, which are otherwise errors."`
	Comment        string   `group:"Reading" placeholder:"CHARS" help:"The characters that begin a comment line, or none."`
	Decimal        string   `group:"Reading" placeholder:"point|comma" help:"The decimal mark."`
	Encoding       string   `group:"Reading" placeholder:"NAME" help:"The text's encoding, such as windows-1251 or shift_jis."`
	Sheet          string   `group:"Reading" placeholder:"NAME" help:"The sheet of a workbook, or the network of a DL file, by name or position."`
	Member         string   `group:"Reading" placeholder:"NAME" help:"The file to read in a zip or tar archive."`
	MaxBytes       byteSize `group:"Limits" placeholder:"SIZE" help:"The largest file, packed or unpacked."`
	MaxDocument    byteSize `group:"Limits" placeholder:"SIZE" help:"The largest workbook or other file that is held in memory whole."`
	MaxNodes       positive `group:"Limits" placeholder:"N" help:"The most nodes in a file."`
	MaxEdges       positive `group:"Limits" placeholder:"N" help:"The most edges in a file."`
	MaxLine        byteSize `group:"Limits" placeholder:"SIZE" help:"The longest line or tag."`
	MaxDepth       positive `group:"Limits" placeholder:"N" help:"The deepest nesting."`
}

func (f *tableFlags) options() graphio.Options {
	return graphio.Options{
		Separator: f.Separator, Header: f.Header, Source: f.Source, Target: f.Target,
		Skip: f.Skip, SkipIncomplete: f.SkipIncomplete, Comment: f.Comment, Decimal: f.Decimal,
		Encoding: f.Encoding, Sheet: f.Sheet, Member: f.Member,
		Limits: graphio.Limits{
			Bytes: int64(f.MaxBytes), Document: int64(f.MaxDocument), Nodes: int(f.MaxNodes),
			Edges: int(f.MaxEdges), Line: int(f.MaxLine), Depth: int(f.MaxDepth),
		},
	}
}

// inputFlags say how to read a graph. A command embeds them.
type inputFlags struct {
	Format     string `group:"Reading" placeholder:"F" help:"edges, csv, tsv, adjlist, sif, matrix, segments, xlsx, mtx, numpy, metis, dimacs, pajek, gml, graphml, gexf, dot, json, geojson, osm, tntp, tra, matpower, multiline, gdf, tgf, lgl, dl or graph6. By default the content decides."`
	Weight     string `group:"Reading" placeholder:"COLUMN" help:"The column or edge attribute that holds weights, or none."`
	Length     string `group:"Reading" placeholder:"COLUMN" help:"Take 1 over this column or attribute for the weight. For lines on a map, geometry measures them."`
	TwoMode    string `group:"Reading" placeholder:"yes|no" help:"Whether rows and columns, or the two columns of a list, are different nodes even where their names agree."`
	Junctions  string `group:"Reading" placeholder:"ends|vertices" help:"Where lines on a map meet."`
	Streets    string `group:"Reading" placeholder:"drive|walk|bike|all" help:"Which ways of an OpenStreetMap file to use. The default is drive."`
	NodeTable  string `group:"Reading" placeholder:"FILE" help:"A table of the nodes' coordinates and labels, for suggest --within and edges --write."`
	Unweighted bool   `group:"Reading" help:"Give every edge the weight 1."`
	Loops      bool   `group:"Reading" help:"Keep edges from a node to itself."`
	Directed   bool   `group:"Reading" help:"Keep the directions, and use the largest strong component."`
	Chain      bool   `group:"Reading" help:"The rows are a Markov chain's probabilities or counts. A matrix whose rows sum to 1 needs no flag."`
	Rates      bool   `group:"Reading" help:"The entries are a Markov chain's rates in continuous time."`
	Undirected bool   `group:"Reading" help:"Never take the file for a Markov chain."`
	Transpose  bool   `group:"Reading" help:"Entries, or arcs, run from the column to the row."`
	Negative   string `group:"Reading" placeholder:"drop|absolute" help:"What a negative weight becomes. Otherwise it is an error."`
	Repeats    string `group:"Reading" placeholder:"count" help:"Give a pair that is listed k times, with no weights, the weight k."`
	Evidence   bool   `group:"Reading" help:"Show the points that each layout of a table got, and why."`

	Counts   bool     `group:"Chains from data" help:"As --chain, and the entries are numbers of steps that were seen."`
	Sequence bool     `group:"Chains from data" help:"The file lists states in order: one column, a row for each run, or an array. -1, NA or a gap breaks a run."`
	State    string   `group:"Chains from data" placeholder:"COLUMN" help:"The column of states in a table."`
	Subject  string   `group:"Chains from data" placeholder:"COLUMN" help:"The column that says whose state it is."`
	Time     string   `group:"Chains from data" placeholder:"COLUMN" help:"The column that gives the order."`
	Dates    string   `group:"Chains from data" placeholder:"dmy|mdy|ymd" help:"The order of a date such as 01/02/03."`
	Lag      positive `group:"Chains from data" placeholder:"N" help:"Count the step from each state to the one N later. The constant is then in units of N steps."`
	tableFlags
}

// readWalk reads the graph or the chain in a file, or on standard input if path is "-".
// It leaves the report's notes to the caller. The last of them give any other meanings.
func (f *inputFlags) readWalk(ctx context.Context, c *console, path string) (graphio.Walk, graphio.Report, error) {
	m, report, err := f.readMeanings(ctx, c, path)
	for _, a := range m.others {
		report.Notes = append(report.Notes, a.String())
	}
	return m.Walk, report, err
}

// read is readWalk for a command that has no directed form.
func (f *inputFlags) read(ctx context.Context, c *console, path string) (*graph.Graph, graphio.Report, error) {
	const why = "this command is only for an undirected graph"
	if kind := f.graphOptions().ReadAs(); kind != "" && kind != "undirected" {
		return nil, graphio.Report{}, usagef("%s. For κ of a chain or a directed graph, use kemeny FILE", why)
	}
	walk, report, err := f.readWalk(ctx, c, path)
	if err == nil && walk.Graph == nil {
		err = fmt.Errorf("%s is a Markov chain, and %s. For its κ, use kemeny FILE", path, why)
	}
	return walk.Graph, report, err
}

// readEdited is readWalk for a command that changes edges. A chain that is a graph too has its edges changed, and not its
// arcs. If whole is set, it also gives all else that the file says.
func (f *inputFlags) readEdited(ctx context.Context, c *console, path string, whole bool) (w kc.Walk, n *graphio.Network, report graphio.Report, err error) {
	if whole && path == "-" && f.NodeTable == "-" {
		return w, nil, report, usagef("standard input can't hold both the graph and --node-table. Give one of them as a file")
	}
	again, plain, stdin := func() {}, *f, c.in
	if whole {
		plain.NodeTable = ""
	}
	if info, err := os.Stat(path); whole && (path == "-" || err == nil && info.Mode()&fs.ModeNamedPipe != 0) { // A pipe gives its bytes only once.
		in, seen := c.in, new(bytes.Buffer)
		if path != "-" {
			file, _, err := openInput(path)
			if err != nil {
				return w, nil, report, err
			}
			defer func() { _ = file.Close() }()
			in, path = file, "-"
		}
		c.in, again = io.TeeReader(in, seen), func() { c.in = io.MultiReader(seen, in) }
	}
	walk, report, err := plain.readWalk(ctx, c, path)
	if walk.Graph != nil {
		walk.Chain = nil
	}
	if err != nil || !whole {
		return kc.Walk(walk), nil, report, err
	}
	read := func() (*graphio.Network, error) {
		o := f.graphOptions()
		o.Directed, o.Chain, o.Rates = false, false, false
		again()
		network, second, err := readInput(ctx, c, path, o, graphio.ReadNetwork)
		report.Notes = append(report.Notes, arcfile.NodeNotes(second)...)
		return network, err
	}
	if walk.Chain != nil {
		n, err = arcfile.Read(walk.Chain, read)
	} else if n, err = read(); report.Kind != "" && (err != nil || n.Graph.Nodes() != walk.Graph.Nodes()) {
		n, err = &graphio.Network{Graph: walk.Graph}, nil
	} else if err == nil {
		n.Graph = walk.Graph
	}
	if err == nil && f.NodeTable != "" {
		var ofTable graphio.Report
		c.in = stdin
		n, ofTable, err = readInput(ctx, c, f.NodeTable, graphio.Options{Encoding: f.Encoding, Decimal: f.Decimal, Limits: f.options().Limits}, n.WithNodes)
		report.Notes = append(report.Notes, ofTable.Notes...)
	}
	return kc.Walk(walk), n, report, cmp.Or(err, ctx.Err())
}

func (f *inputFlags) graphOptions() graphio.Options {
	o := f.options()
	o.Format, o.Weight, o.Unweighted, o.Loops = f.Format, f.Weight, f.Unweighted, f.Loops
	o.Length, o.TwoMode, o.Junctions, o.Streets = f.Length, f.TwoMode, f.Junctions, f.Streets
	o.Directed, o.Chain, o.Rates, o.Undirected = f.Directed, f.Chain, f.Rates, f.Undirected
	o.Transpose, o.Negative, o.Repeats = f.Transpose, f.Negative, f.Repeats
	o.Counts, o.Sequence, o.State, o.Subject, o.Time, o.Dates, o.Lag = f.Counts, f.Sequence, f.State, f.Subject, f.Time, f.Dates, int(f.Lag)
	return o
}

// updateOptions say how to read the updates that go with a graph. The flags about
// columns describe the graph's file, so they do not apply.
func (f *inputFlags) updateOptions() graphio.Options {
	return graphio.Options{
		Encoding: f.Encoding, Decimal: f.Decimal, Comment: f.Comment, SkipIncomplete: f.SkipIncomplete,
		Unweighted: f.Unweighted, Limits: f.options().Limits,
	}
}

// contactFlags say how to read timed contacts. A command embeds them.
type contactFlags struct {
	Time     string `group:"Reading" placeholder:"COLUMN" help:"The column of times, by name or by position from 1."`
	TimeUnit string `group:"Reading" placeholder:"UNIT" help:"The unit of times that are numbers: ns, us, ms, s, m, h or d."`
	Dates    string `group:"Reading" placeholder:"dmy|mdy|ymd" help:"The order of a date such as 01/02/03."`
	tableFlags
}

func (f *contactFlags) readContacts(ctx context.Context, c *console, path string) (graphio.Contacts, graphio.Report, error) {
	o := f.options()
	o.Time, o.TimeUnit, o.Dates = f.Time, f.TimeUnit, f.Dates
	return readInput(ctx, c, path, o, graphio.ReadContacts)
}

// readInput opens a path for one of graphio's readers, and shows its progress.
func readInput[T any](ctx context.Context, c *console, path string, o graphio.Options,
	read func(context.Context, io.Reader, string, graphio.Options) (T, graphio.Report, error),
) (result T, report graphio.Report, err error) {
	in, name := c.in, "standard input"
	if path != "-" {
		file, size, err := openInput(path)
		if err != nil {
			return result, report, err
		}
		defer func() { _ = file.Close() }()
		in, name = file, path
		if size > 0 {
			o.Progress = func(bytes int64) { c.progress("Reading", float64(bytes)/float64(size)) }
		}
	}
	const bytesPerEdge = 150 // to read it, and for the least that any question needs
	if most := machine.Have().Room / bytesPerEdge; o.Limits.Edges == 0 && most < int64(graphio.DefaultLimits().Edges) {
		o.Limits.Edges = int(most)
	}
	result, report, err = read(ctx, in, name, o)
	if errors.Is(err, graphio.ErrOption) {
		err = usageError{err}
	}
	return result, report, err
}

// checkEditable refuses a graph whose copy for editing, with a solver, would pass a cap on the process.
func checkEditable(w kc.Walk) error {
	var size int
	if w.Graph != nil {
		size = w.Graph.Nodes() + w.Graph.Edges()
	} else {
		size = w.Chain.States() + w.Chain.Arcs()
	}
	if bytes := 250 * int64(size); bytes > machine.Have().Room {
		return fmt.Errorf("changing a graph of this size takes about %d MB of memory", bytes/1e6)
	}
	return nil
}

func openInput(path string) (file *os.File, size int64, err error) {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, 0, fmt.Errorf("%s: there is no such file. Check the path, or give - for standard input", path)
	case err != nil:
		return nil, 0, err
	case info.IsDir():
		return nil, 0, fmt.Errorf("%s: this is a folder. Name a file in it", path)
	}
	file, err = os.Open(path)
	return file, info.Size(), err
}
