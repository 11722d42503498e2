//go:build !lite

package tabular

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/graphio/internal/decide"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/format/geometry"
	"github.com/twoforest/twoforest/kc/graphio/internal/number"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
	"github.com/twoforest/twoforest/kc/graphio/internal/rows"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
)

// Segments reads a table that the user says has a line between two points in each row.
func Segments(r *reading.Reading) error {
	s, err := rows.Open(r, true)
	if err != nil {
		return err
	}
	o := r.Options
	r.Options.Source, r.Options.Target = "", "" // each names two columns here
	if err := s.Begin(map[table.Role]string{table.Weight: o.Weight}); err != nil {
		return err
	}
	layout := decide.Layout{Source: []int{0, 1}, Target: []int{2, 3}}
	places, named := table.PlacesIn(s.Header)
	switch column := decide.LineColumn(s.Table); {
	case o.Source != "" || o.Target != "":
		if layout.Source, err = pointColumns(s, "source", o.Source); err == nil {
			layout.Target, err = pointColumns(s, "target", o.Target)
		}
	case named:
		layout.Source, layout.Target = []int{places.X[0], places.Y[0]}, []int{places.X[1], places.Y[1]}
	case column >= 0:
		layout.Source, layout.Target = []int{column}, nil
	case s.Width() < 4:
		err = fault.At(s.Rows[0].Line, "a segment needs four columns: x1, y1, x2 and y2").Use("Leave out %s", remedy.Set("format", ""))
	}
	if err == nil && o.Weight == "" {
		err = s.ByName(s.Roles, table.Weight)
	}
	if err != nil {
		return err
	}
	return readSegments(s, layout)
}

// pointColumns finds the two columns that an option names, as in "x1,y1".
func pointColumns(s *rows.Reader, option, choice string) ([]int, error) {
	x, y, _ := strings.Cut(choice, ",")
	if x == "" || y == "" {
		return nil, fault.At(0, "%s must name the two columns of a point", remedy.Name(option)).
			Use("Write them as in %s x1,y1 %s x2,y2", remedy.Name("source"), remedy.Name("target")).Blame(option)
	}
	const roleOfY = table.Target
	roles := table.Roles{}
	err := cmp.Or(s.Choose(roles, table.Source, option, x), s.Choose(roles, roleOfY, option, y))
	return []int{roles[table.Source], roles[roleOfY]}, err
}

func readSegments(s *rows.Reader, layout decide.Layout) error {
	r, columns := s.R, slices.Concat(layout.Source, layout.Target)
	s.Roles[table.Source] = columns[0]
	if len(columns) > 1 {
		s.Roles[table.Target] = columns[2]
	}
	var titles, sample []string
	for _, column := range columns {
		titles, sample = append(titles, s.Title(column)), append(sample, s.Rows.Column(column)...)
	}
	r.Note("Read each row as a line, from the coordinates in %s. If it is something else, use %s.", strings.Join(titles, ", "), remedy.Name("format"))
	lines := geometry.Lines{Reading: r}
	if columns[0] < len(s.Header) {
		_, _, lines.Geographic = table.Axis(s.Header[columns[0]])
	}
	coordinates := number.Column{Mark: r.Options.Decimal}
	for _, cell := range sample {
		coordinates.Learn(cell)
	}
	oneWay := slices.IndexFunc(s.Header, func(name string) bool { return table.Fold(name) == "oneway" })
	weightColumn, weighted := s.Roles[table.Weight]
	if !r.WantsWeights() {
		s.Optional = table.Weight
	}
	err := s.Each(func() error {
		parts, err := rowLines(s, columns, &coordinates)
		if err != nil {
			return err
		}
		feature := geometry.Feature{Line: s.Line, Parts: parts, Weight: 1}
		if weighted && weightColumn < len(s.Cells) {
			if feature.Weight, err = s.Weight(s.Cells[weightColumn].Text); err != nil {
				return err
			}
		}
		if oneWay >= 0 && oneWay < len(s.Cells) {
			feature.OneWay = string(s.Cells[oneWay].Text)
		}
		if r.Keeps() {
			feature.Attributes = s.Attributes(nil, func(column int) bool {
				return !slices.Contains(columns, column) && (!weighted || column != weightColumn || !r.TakesAsItIs())
			})
		}
		return lines.Add(feature)
	})
	r.SetFormat("segments")
	if err != nil {
		return err
	}
	if weighted && r.WantsWeights() {
		r.NoteWeights("column " + s.Title(weightColumn))
	} else {
		lines.Measured = r.Options.Length != ""
	}
	if len(columns) == 1 && lines.LooksGeographic() {
		lines.Geographic = true
		if lines.Measured {
			r.Note("Took the points for longitudes and latitudes, and measured the lines in metres.")
		}
	}
	return lines.Join()
}

// rowLines returns the current row's segment, or the lines that its one cell spells out.
func rowLines(s *rows.Reader, columns []int, coordinates *number.Column) ([][]geometry.Point, error) {
	if len(columns) == 1 {
		return geometry.ParseWKT(string(s.Cells[columns[0]].Text))
	}
	var values [4]float64
	for i, column := range columns {
		var cell []byte
		if column < len(s.Cells) {
			cell = s.Cells[column].Text
		}
		x, ok, err := coordinates.Read(cell)
		if err != nil {
			return nil, err
		}
		values[i] = x
		if !ok || math.IsNaN(x) || math.IsInf(x, 0) {
			return nil, fault.At(0, "%s in column %s is not a coordinate", fault.Quote(cell), s.Title(column)).Fix("Mend the row, or remove it")
		}
	}
	return [][]geometry.Point{{{X: values[0], Y: values[1]}, {X: values[2], Y: values[3]}}}, nil
}
