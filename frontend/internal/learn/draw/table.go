package draw

import (
	"strconv"

	"github.com/twoforest/twoforest/frontend/internal/learn/svg"
	"github.com/twoforest/twoforest/frontend/internal/widget"
)

// RowHeight is that of a table's rows.
const RowHeight = 27

// Column is a column of a table. Its cells have its class, and start, end or
// centre at X as that says.
type Column struct {
	Title, Class string
	X            float64
}

// Table is a list that fills up row by row, and scrolls when it is full.
type Table struct {
	Top     float64
	Visible int // rows
	Columns []Column
}

// Cells returns one text for each column, the last with a class of its own.
func (t Table) Cells(lastClass string, texts ...string) *svg.Element {
	cells := svg.Group("")
	for i, c := range t.Columns {
		cells.Add(svg.Text(c.Class+svg.If(i == len(t.Columns)-1, lastClass), c.X, RowHeight/2.0, texts[i]))
	}
	return cells
}

// Element draws the last rows of those filled so far, and faintly those to
// come. Each row reports hovering, and is drawn from its own top left corner.
func (t Table) Element(rows, filled, lit int, row func(i int) *svg.Element) *svg.Element {
	head, body := svg.Group(""), svg.Group("")
	for _, c := range t.Columns {
		head.Add(svg.Text("small soft "+c.Class, c.X, t.Top, c.Title))
	}
	top, first := t.Top+13, max(filled-t.Visible, 0)
	head.Add(svg.Line("rule", svg.Pt(0, top-1), svg.Pt(Width, top-1)))
	for i := first; i < min(rows, first+t.Visible); i++ {
		y := top + RowHeight*float64(i-first)
		card := Card(svg.Rectangle(0, 0, Width, RowHeight), i == lit, row(i)).On("hover", i)
		body.Add(svg.Group("entry"+svg.If(i >= filled && i != lit, "faint"), card).At(svg.Pt(0, y)).Key("entry" + strconv.Itoa(i)))
	}
	if first > 0 {
		head.Add(svg.Text("small soft end", Width-6, t.Top-22, "↑ "+widget.Plural(first, "more line")))
	}
	return svg.Group("", head, body)
}

// Total returns the line under a table: a sum that is divided to give a result.
func Total(name string, sum float64, divisor string, result float64) *svg.Element {
	return svg.Group("",
		svg.Line("rule", svg.Pt(0, Height-34), svg.Pt(Width, Height-34)),
		svg.Text("end total", Width-6, Height-14, name+" = "+Number(sum)+" ÷ "+divisor+" = ").Add(svg.Span("large", Number(result))))
}
