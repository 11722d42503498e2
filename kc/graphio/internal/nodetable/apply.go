package nodetable

import (
	"bytes"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/annotated"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/names"
	"github.com/twoforest/twoforest/kc/graphio/internal/number"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
	"github.com/twoforest/twoforest/kc/graphio/internal/rows"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
)

// matching is a table whose rows are being matched with the nodes of a network.
type matching struct {
	*rows.Reader
	columns
	key   int
	nodes map[string]int32

	lines           []int     // by node: that of its row, or 0
	xs, ys          []float64 // by node; nil until one has a place
	matched, placed int
	strays, repeats fault.Tally
	stray           string // the first name that is no node's
}

// Apply returns a copy of a network, with what a reading's table says of its nodes.
func Apply(r *reading.Reading, n *annotated.Network) (*annotated.Network, error) {
	if err := n.Check(); err != nil {
		return nil, err
	}
	r.Kept = new(reading.Kept)
	s, tntp, err := open(r)
	if err != nil {
		return nil, err
	}
	m := &matching{Reader: s, nodes: make(map[string]int32, n.Graph.Nodes()), lines: make([]int, n.Graph.Nodes())}
	for u := range int32(n.Graph.Nodes()) {
		m.nodes[n.Graph.Name(u)] = u
	}
	if err := m.settle(); err != nil {
		return nil, err
	}
	for {
		more, err := m.Scan()
		if more && tntp {
			last := &m.Cells[len(m.Cells)-1]
			last.Text = bytes.TrimSuffix(last.Text, []byte{';'})
		}
		if more {
			err = fault.OnLine(m.Line, m.readRow())
		}
		if err != nil {
			return nil, err
		}
		if !more {
			break
		}
	}
	if m.matched == 0 {
		return nil, fault.At(m.strays.First, "no row names a node: the table has names such as %s, and the graph such as %s", fault.Quote(m.stray), fault.Quote(n.Graph.Name(0))).
			Fix(`Give it a column "id" with the names that the edges use`)
	}
	m.tell()
	return m.laidOver(n), nil
}

// find takes "7.0" for "7", as pandas may write it.
func (m *matching) find(name string) (u int32, found bool) {
	if u, found = m.nodes[name]; !found {
		if value, whole := names.Whole(name); whole {
			u, found = m.nodes[strconv.Itoa(value)]
		}
	}
	return u, found
}

// matches counts the nodes that a column of the sample names.
func (m *matching) matches(column int) int {
	seen := map[int32]bool{}
	for _, row := range m.Rows {
		if u, found := m.find(row.Cell(column)); found {
			seen[u] = true
		}
	}
	return len(seen)
}

// settle finds the header, and what each column is for.
func (m *matching) settle() error {
	option, at := m.R.Options.Header, headerIn(m.Rows)
	if option == "" && at >= 0 {
		m.Take(at)
		option = "yes"
	} else if option == "" {
		m.TakeTitle(func(table.Row) bool { return false })
		if _, isNode := m.find(m.Rows[0].Cells[0]); !isNode && !slices.ContainsFunc(m.Rows[0].Cells, number.Is) {
			option = "yes"
		}
	}
	m.TakeHeader(option)
	m.Show()
	if len(m.Rows) == 0 || m.Width() < 2 {
		return fault.At(0, "the table says nothing about any node").Fix(rowForEach)
	}
	if m.Header == nil {
		switch {
		case m.Width() == 2:
			m.Header = []string{"id", "label"}
		case m.Width() == 3 && m.Rows.Most(1, number.Is) && m.Rows.Most(2, number.Is):
			m.Header = []string{"id", "x", "y"}
		default:
			return fault.At(m.Rows[0].Line, "the table has no header to say what its columns are").Fix("Add a first row such as: id,label,lon,lat")
		}
		m.R.Note("The table of nodes has no header, so its columns were taken for %s.", fault.List(m.Header))
	}
	ends := 0
	for i, heading := range m.Header[:min(len(m.Header), reading.MostKept)] {
		if table.NamesEnd(heading) && m.matches(i) > 0 {
			ends++
		}
	}
	if ends > 1 {
		return fault.At(0, "this is a list of edges, and not a table of nodes").Fix("Give the file that has a row for each node")
	}
	m.columns = columnsOf(m.Header)
	// Row numbers match by chance, so a less likely column must do far better.
	keys := append(m.keys, firstColumn(m.Header), 0)
	m.key = keys[0]
	for _, key := range keys {
		if m.matches(key) > 2*m.matches(m.key) && key != m.x && key != m.y {
			m.key = key
		}
	}
	if m.x >= 0 {
		m.LearnNumbers(append(m.Rows.Column(m.x), m.Rows.Column(m.y)...))
	}
	return nil
}

func (m *matching) readRow() error {
	if m.RepeatsHeader() {
		return nil
	}
	if slices.ContainsFunc(m.Cells[min(len(m.Cells), len(m.Header)):], func(c table.Cell) bool { return len(c.Text) > 0 }) {
		return fault.At(0, "the row has more cells than the header's %d", len(m.Header)).Fix("Put quotes around any cell that holds the separator")
	}
	if m.Unfinished() && len(m.Cells) < min(len(m.Header), len(m.Rows[0].Cells)) && !m.R.Sheet {
		return fault.CutShort(0, "the last row lacks some cells")
	}
	for len(m.Cells) <= max(m.key, m.x, m.y) {
		m.Cells = append(m.Cells, table.Cell{})
	}
	name, err := m.Name(m.key)
	u, found := m.find(string(name))
	switch {
	case err != nil:
		return err
	case !found:
		if m.strays.Add(m.Line); m.stray == "" {
			m.stray = string(name)
		}
		return nil
	case m.lines[u] > 0:
		m.repeats.Add(m.Line)
		return nil
	}
	m.lines[u] = m.Line
	m.matched++
	attributes := m.Attributes(nil, func(i int) bool { return i != m.key && i != m.x && i != m.y })
	for i := range attributes {
		if m.label >= 0 && attributes[i].Name == m.Header[m.label] {
			attributes[i].Name = "label"
		}
	}
	m.R.Describe(u, attributes...)
	if m.x < 0 || table.IsMissing(m.Cells[m.x].Text) && table.IsMissing(m.Cells[m.y].Text) {
		return nil
	}
	return m.place(u)
}

func (m *matching) place(u int32) (err error) {
	if m.xs == nil {
		m.xs = slices.Repeat([]float64{math.NaN()}, len(m.lines))
		m.ys = slices.Clone(m.xs)
	}
	m.placed++
	if m.xs[u], err = m.coordinate(m.x, 360); err == nil {
		m.ys[u], err = m.coordinate(m.y, 90)
	}
	return err
}

// coordinate reads a cell of the current row. A comma in degrees can only be a decimal mark.
func (m *matching) coordinate(column int, mostDegrees float64) (x float64, err error) {
	var ok bool
	cell := m.Cells[column].Text
	if m.geographic {
		x, ok = number.Plain(strings.ReplaceAll(strings.ReplaceAll(string(cell), ",", "."), "−", "-"))
	} else if x, ok, err = m.Numbers.Read(cell); err != nil {
		return 0, err
	}
	switch {
	case !ok || math.IsNaN(x) || math.IsInf(x, 0):
		return 0, fault.At(0, "%s in column %s is not a coordinate", fault.Quote(cell), m.Title(column)).Fix("Give a number, or leave both of the node's coordinates empty")
	case m.geographic && math.Abs(x) > mostDegrees:
		return 0, fault.At(0, "%s in column %s is off the globe", fault.Quote(cell), m.Title(column)).Fix("If the two columns are swapped, swap their names; if they are not in degrees, name them x and y")
	}
	return x, nil
}

func (m *matching) tell() {
	r := m.R
	r.Report.Nodes = m.matched
	r.Note("The table of nodes matches %s of the graph's %s, by column %s.", fault.Digits(m.matched), fault.Count(len(m.lines), "node"), m.Title(m.key))
	if m.placed > 0 {
		r.Note("Placed %s by columns %s and %s, as %s.", fault.Count(m.placed, "node"), m.Title(m.x), m.Title(m.y),
			map[bool]string{true: "longitude and latitude", false: "coordinates in a plane"}[m.geographic])
	}
	if m.strays.N > 0 {
		r.Note("Passed over %s with a name that is no node's, such as %s.", m.strays.Of("row"), fault.Quote(m.stray))
	}
	if m.repeats.N > 0 {
		r.Note("Passed over %s for a node that an earlier row has.", m.repeats.Of("row"))
	}
	if r.Kept.Nodes.Lost {
		r.Note("Kept only the first %d attributes of the nodes.", reading.MostKept)
	}
}

// laidOver returns a network with the table's values in place of its own. It changes nothing that n holds.
func (m *matching) laidOver(n *annotated.Network) *annotated.Network {
	with := *n
	without := func(list []reading.Values, test func(name string) bool) []reading.Values {
		return slices.DeleteFunc(slices.Clone(list), func(a reading.Values) bool { return test(a.Name) })
	}
	with.Nodes = without(n.Nodes, func(name string) bool {
		axis, rest, _ := table.Axis(name)
		return m.xs != nil && (name == "pos" || axis != 0 && (rest == "" || rest == "pos"))
	})
	if m.xs != nil {
		with.X, with.Y, with.Geographic = m.xs, m.ys, m.geographic
		onOneGlobe := n.Geographic && m.geographic
		for u := range n.X {
			if onOneGlobe && math.IsNaN(with.X[u]) {
				with.X[u], with.Y[u] = n.X[u], n.Y[u]
			}
		}
		if n.X != nil && !onOneGlobe {
			m.R.Note("These coordinates replace all those of the graph's own file.")
			with.Links = without(n.Links, func(name string) bool { return name == reading.Geometry })
			with.Whole = without(n.Whole, func(name string) bool { return name == "crs" })
		}
	}
	for _, a := range m.R.Kept.Nodes.List {
		a.Values = append(a.Values, make([]string, len(m.lines)-len(a.Values))...)
		i := slices.Index(annotated.Names(with.Nodes), a.Name)
		if i < 0 {
			with.Nodes = append(with.Nodes, a)
			continue
		}
		for u, value := range a.Values {
			if value == "" {
				a.Values[u] = with.Nodes[i].Values[u]
			}
		}
		with.Nodes[i] = a
	}
	return &with
}
