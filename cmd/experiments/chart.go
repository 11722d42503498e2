package main

import (
	"bytes"
	"fmt"
	"image/color"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/twoforest/twoforest/kc"
)

// chart says how to plot a table: one panel for each y and each value in the
// column panels, and in it one line for each value in the column series.
type chart struct {
	panels, series string // either may be ""
	x              axis   // a column of text gives dots by category, and no lines
	y              []axis
	across         int // panels in a row
}

const (
	figureWidth  = 720
	panelHeight  = 190
	legendHeight = 24
	// A line with more points than this gets no marks on them.
	mostMarked = 12
)

// palette is Okabe and Ito's, for colour-blind readers, with grey for its yellow.
var palette = []color.RGBA{
	{0, 114, 178, 255}, {213, 94, 0, 255}, {86, 180, 233, 255}, {0, 158, 115, 255},
	{204, 121, 167, 255}, {140, 140, 140, 255}, {230, 159, 0, 255}, {0, 0, 0, 255},
}

var shapes = []draw.GlyphDrawer{draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}, draw.RingGlyph{}, draw.CrossGlyph{}, draw.PlusGlyph{}, draw.SquareGlyph{}, draw.TriangleGlyph{}}

func init() { plot.DefaultFont = font.Font{Typeface: "Liberation", Variant: "Sans"} }

// styles gives a method the same colour in every figure.
func styles(name string, names []string) (draw.LineStyle, draw.GlyphStyle) {
	i := slices.Index(samplers, kc.Method(name))
	if i < 0 {
		i = slices.Index(names, name)
	}
	line := draw.LineStyle{Color: palette[i%len(palette)], Width: 1.3}
	if i == 0 {
		line.Width = 2
	}
	return line, draw.GlyphStyle{Color: line.Color, Radius: 2.8, Shape: shapes[i%len(shapes)]}
}

func (c *chart) svg(t *table) ([]byte, error) {
	var plots []*plot.Plot
	for _, y := range c.y {
		for _, title := range t.distinct(c.panels) {
			p, err := c.panel(t, title, y)
			if err != nil {
				return nil, err
			}
			plots = append(plots, p)
		}
	}
	tiles := draw.Tiles{Cols: min(c.across, len(plots)), PadX: 14, PadY: 12, PadTop: legendHeight + 4, PadLeft: 6, PadRight: 12, PadBottom: 6}
	tiles.Rows = (len(plots) + tiles.Cols - 1) / tiles.Cols
	svg := vgsvg.New(figureWidth, vg.Length(tiles.Rows*panelHeight+legendHeight))
	canvas := draw.New(svg)
	canvas.SetColor(color.White)
	canvas.Fill(canvas.Path())
	for i, p := range plots {
		p.Draw(tiles.At(canvas, i%tiles.Cols, i/tiles.Cols))
	}
	if c.series != "" {
		legend(canvas, plots[0].Title.TextStyle, t.distinct(c.series))
	}
	var text bytes.Buffer
	_, err := svg.WriteTo(&text)
	// Arial and Helvetica have the widths that the text was laid out with.
	return []byte(strings.ReplaceAll(text.String(), "font-family:Liberation Sans", "font-family:Arial,Helvetica,sans-serif")), err
}

func (c *chart) panel(t *table, title string, y axis) (*plot.Plot, error) {
	p := plot.New()
	p.Title.Padding = 4
	p.Title.Text, p.Title.TextStyle.Font.Size, p.BackgroundColor = title, 10, nil
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = nil, color.Gray{228}
	p.Add(grid)
	_, categorical := t.cell(t.rows[0], c.x.column).(string)
	names := t.distinct(c.series)
	for i, name := range names {
		points := c.points(t, title, name, y)
		if categorical && len(t.rows) > len(t.distinct(c.x.column)) { // Side by side, so that none hides another.
			for j := range points {
				points[j].X += 0.6 * ((float64(i)+0.5)/float64(len(names)) - 0.5)
			}
		}
		line, marks, err := plotter.NewLinePoints(points)
		if err != nil {
			return nil, err
		}
		line.LineStyle, marks.GlyphStyle = styles(name, names)
		if !categorical && len(line.XYs) > 1 {
			p.Add(line)
		}
		// A long line is marked only at its start, to tell it from others of like colour.
		if !categorical && len(marks.XYs) > mostMarked {
			marks.XYs = marks.XYs[:min(len(names)-1, 1)]
		}
		p.Add(marks)
	}
	c.x.apply(&p.X)
	y.apply(&p.Y)
	if categorical {
		categories(&p.X, t.distinct(c.x.column))
	}
	return p, nil
}

// points leaves out what was not measured, and what a log axis can't show.
func (c *chart) points(t *table, panel, series string, y axis) plotter.XYs {
	var points plotter.XYs
	for _, row := range t.rows {
		if fmt.Sprint(t.cell(row, c.panels)) != panel || fmt.Sprint(t.cell(row, c.series)) != series {
			continue
		}
		if point := (plotter.XY{X: c.x.value(t, row), Y: y.value(t, row)}); !math.IsNaN(point.X + point.Y) {
			points = append(points, point)
		}
	}
	return points
}

func legend(canvas draw.Canvas, text draw.TextStyle, names []string) {
	text.XAlign, text.YAlign = draw.XLeft, draw.YCenter
	at := vg.Point{X: 16, Y: canvas.Max.Y - legendHeight/2}
	for _, name := range names {
		line, mark := styles(name, names)
		canvas.StrokeLine2(line, at.X-8, at.Y, at.X+8, at.Y)
		canvas.DrawGlyph(mark, at)
		canvas.FillText(text, at.Add(vg.Point{X: 12}), name)
		at.X += text.Width(name) + 36
	}
}
