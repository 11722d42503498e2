package atlas

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/internal/graphs/rank"
	"github.com/twoforest/twoforest/internal/shell/protocol"
)

// column has numbers, with NaN for none, or texts, or both if it is an attribute of numbers.
type column struct {
	key, label string
	order      int // the lower comes first
	numbers    []float64
	low, high  []float64 // nil where the numbers are exact
	texts      []string
	blank      string // what it means to have no number, if that is something to see
	signs      bool   // the numbers are changes
	classes    classes
	stale      bool // they are another version's, until this one has its own
}

// The orders of columns, after that of the main measure.
const (
	ofBottlenecks = 1 + iota
	plain         // read off the graph
	minor
	ofFile
	shownElsewhere // a label or a coordinate
)

// cell writes a value for a reader.
func (c *column) cell(i int) string {
	switch {
	case c.texts != nil:
		return c.texts[i]
	case math.IsNaN(c.numbers[i]):
		return ""
	case math.IsInf(c.numbers[i], 0):
		return "∞"
	case c.low != nil && c.low[i] < c.high[i]:
		return writeWithin(c.numbers[i], c.radius(i))
	case c.signs && c.numbers[i] > 0:
		return "+" + write(c.numbers[i], 4)
	case c.signs:
		return write(c.numbers[i], 4)
	}
	return write(c.numbers[i], 5)
}

// table is the nodes or the edges.
type table struct {
	count   int
	columns []*column
	labels  []string       // the file's own, if it has any
	bearers map[string]int // of each label
	title   func(int) string

	// The rows that were last asked for are kept, since paging and painting ask again.
	asked protocol.Table
	rows  []int32
}

func (t *table) label(i int) string {
	if t.labels == nil {
		return ""
	}
	return t.labels[i]
}

// put adds a column, in the place of any with its key.
func (t *table) put(c *column) {
	t.drop(c.key)
	t.columns = append(t.columns, c)
	slices.SortStableFunc(t.columns, func(a, b *column) int { return a.order - b.order })
}

func (t *table) drop(key string) {
	t.columns, t.rows = slices.DeleteFunc(t.columns, func(c *column) bool { return c.key == key }), nil
}

func (t *table) find(key string) *column {
	if i := slices.IndexFunc(t.columns, func(c *column) bool { return c.key == key }); i >= 0 {
		return t.columns[i]
	}
	return nil
}

func (t *table) describe() (columns []protocol.Column) {
	for _, c := range t.columns {
		columns = append(columns, protocol.Column{Key: c.key, Label: c.label, Numeric: c.numbers != nil})
	}
	return columns
}

// list returns the rows that pass the filter, in order.
func (t *table) list(asked protocol.Table) []int32 {
	if t.rows == nil || asked != t.asked {
		keep := t.filter(asked)
		t.asked, t.rows = asked, slices.DeleteFunc(t.sorted(asked), func(i int32) bool { return !keep(int(i)) })
	}
	return t.rows
}

func (t *table) sorted(asked protocol.Table) []int32 {
	c := t.find(asked.Sort)
	if c != nil && c.numbers != nil && asked.Ascending {
		return rank.Ascending(c.numbers)
	}
	if c != nil && c.numbers != nil {
		return rank.Descending(c.numbers)
	}
	texts, rows := make([]string, t.count), make([]int32, t.count)
	for i := range texts {
		rows[i] = int32(i)
		if c == nil {
			texts[i] = naturalKey(t.title(i))
		} else {
			texts[i] = naturalKey(c.texts[i])
		}
	}
	slices.SortFunc(rows, func(i, j int32) int {
		order := strings.Compare(texts[i], texts[j])
		if !asked.Ascending || texts[i] == "" || texts[j] == "" { // An empty cell is always last.
			order = -order
		}
		return cmp.Or(order, int(i-j))
	})
	return rows
}

// naturalKey returns text that sorts without regard to case, and with 9 before 10.
func naturalKey(text string) string {
	text = strings.ToLower(text)
	var key []byte
	for i := 0; i < len(text); {
		end := i
		for end < len(text) && '0' <= text[end] && text[end] <= '9' {
			end++
		}
		if end > i {
			key = append(key, '0', byte(min(end-i, 255)))
		}
		end = max(end, i+1)
		key, i = append(key, text[i:end]...), end
	}
	return string(key)
}

// bound returns the column that the filter is a bound on, and its test, or nil if it is text.
func (t *table) bound(asked protocol.Table) (*column, func(int) bool) {
	text := strings.NewReplacer("≥", ">=", "≤", "<=").Replace(strings.TrimSpace(asked.Filter))
	number := strings.TrimLeft(text, "<>= ")
	sign := text[:len(text)-len(number)]
	limit, err := strconv.ParseFloat(strings.ReplaceAll(number, ",", ""), 64)
	candidates := append([]*column{t.find(cmp.Or(asked.Bounded, asked.Sort))}, t.columns...)
	at := slices.IndexFunc(candidates, func(c *column) bool { return c != nil && c.numbers != nil })
	if err != nil || sign == "" || at < 0 {
		return nil, nil
	}
	c := candidates[at]
	return c, func(i int) bool {
		return !math.IsNaN(c.numbers[i]) && strings.IndexByte(sign, "<=>"[1+cmp.Compare(c.numbers[i], limit)]) >= 0
	}
}

func (t *table) filter(asked protocol.Table) func(int) bool {
	text := strings.ToLower(strings.TrimSpace(asked.Filter))
	if text == "" {
		return func(int) bool { return true }
	}
	if c, within := t.bound(asked); c != nil {
		return within
	}
	holds := func(cell string) bool { return strings.Contains(strings.ToLower(cell), text) }
	return func(i int) bool {
		return holds(t.title(i)) || slices.ContainsFunc(t.columns, func(c *column) bool { return c.numbers == nil && c.order == ofFile && holds(c.texts[i]) })
	}
}

func (a *Atlas) row(edge bool, i int) protocol.Row {
	t := a.table(edge)
	row := protocol.Row{Item: a.item(edge, i), Title: t.title(i)}
	for _, c := range t.columns {
		row.Cells = append(row.Cells, c.cell(i))
	}
	return row
}

// Rows returns one page of a table.
func (a *Atlas) Rows(p protocol.RowsParams) protocol.Page {
	t := a.table(p.Edges)
	rows := t.list(p.Table)
	if edge, place := a.locate(p.Item); edge == p.Edges && slices.Contains(rows, int32(place)) {
		p.Row = slices.Index(rows, int32(place))
	}
	page := protocol.Page{First: max(0, min(p.Row, len(rows)-1)) / protocol.PageRows * protocol.PageRows, Total: len(rows), Columns: t.describe()}
	if c, _ := t.bound(p.Table); c != nil {
		page.Bounded = c.label
	}
	for _, i := range first(rows[page.First:], protocol.PageRows) {
		page.Rows = append(page.Rows, a.row(p.Edges, int(i)))
	}
	return page
}
