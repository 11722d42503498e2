package nodelink

import (
	"encoding/json"
	"errors"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/format/geometry"
	"github.com/twoforest/twoforest/kc/graphio/internal/names"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
)

// geoJSON reads the lines of a map, after RFC 7946. It holds only their points, where
// a library would hold the whole document.
type geoJSON struct {
	*walker
	lines     geometry.Lines
	found     bool
	projected bool // the file names another system than longitude and latitude, or leaves its range
	ends      [2]string
	places    []place // the Point features, if they are kept
	areas     int
	top       shape // of a file that is one geometry
	topType   json.Token
}

type place struct {
	geometry.Point
	attributes []reading.Attribute
}

// shape is a geometry's lines, or its one point.
type shape struct {
	lines [][]geometry.Point
	point *geometry.Point
}

// read takes a member of the file's top object.
func (g *geoJSON) read(key string, first json.Token) error {
	if key == "crs" {
		system, err := g.flatten(first)
		name := reading.ValueOf(system.attributes, "name")
		g.projected = g.projected || name != "" && !inDegrees(name)
		g.DescribeGraph("crs", name)
		return err
	}
	g.found = true
	switch key {
	case "features":
		return g.each(first, g.readFeature)
	case "geometry":
		return g.readGeometry(first, &g.top)
	case "geometries":
		return g.each(first, func(_ string, first json.Token) error { return g.readGeometry(first, &g.top) })
	}
	_, err := g.readCoordinates(first, &g.top)
	return err
}

// inDegrees reports whether a coordinate system is one of longitudes and latitudes. EPSG numbers most of those
// from 4000 to 4999; the few projections among them show by the size of their coordinates.
func inDegrees(system string) bool {
	code, numbered := names.Integer(system[strings.LastIndexAny(system, ":/")+1:])
	newer := []int{6318, 6319, 6668, 6706, 6783, 7686, 7844, 7912, 8086, 8252, 8255, 9057, 9755}
	return strings.Contains(system, "CRS8") || strings.Contains(system, "CRS27") || numbered && (4000 <= code && code < 5000 || slices.Contains(newer, code))
}

// readSequence reads one feature after another, as RFC 8142 has them, or as lines of JSON.
func (g *geoJSON) readSequence() error {
	for {
		token, err := g.token()
		if errors.Is(err, io.EOF) {
			return g.finish()
		}
		if err == nil {
			err = g.readFeature("", token)
		}
		if err != nil {
			return g.explain(err)
		}
	}
}

func (g *geoJSON) readFeature(_ string, open json.Token) error {
	g.Used = 0
	var drawn shape
	var properties item
	f := geometry.Feature{Line: g.Text.Number()}
	err := g.each(open, func(key string, first json.Token) (err error) {
		switch key {
		case "geometry":
			return g.readGeometry(first, &drawn)
		case "properties":
			properties, err = g.flatten(first)
			return err
		}
		return g.pass(key, first)
	})
	if err != nil {
		return err
	}
	attributes := properties.attributes
	if f.Parts = drawn.lines; len(f.Parts) == 0 {
		if drawn.point != nil && g.Keeps() {
			g.places = append(g.places, place{*drawn.point, attributes})
		}
		return g.Edges.Expect(f.Line, len(g.places), 0)
	}
	if g.lines.Len() == 0 {
		g.ends = endKeys(attributes, g.Options)
	}
	f.Source, f.Target = reading.ValueOf(attributes, g.ends[0]), reading.ValueOf(attributes, g.ends[1])
	g.PreviewRecord(f.Parts[0][0].String(), f.Parts[0][len(f.Parts[0])-1].String(), attributes)
	f.Weight = 1
	if g.Options.Length != reading.Geometry {
		if f.Weight, attributes, err = g.WeightAmong(f.Line, attributes); err != nil {
			return err
		}
	}
	if f.OneWay = reading.ValueOf(attributes, "oneway"); f.OneWay == "" && reading.ValueOf(attributes, "junction") == "roundabout" {
		f.OneWay = "yes"
	}
	f.Direction = reading.TakeAttribute(&attributes, "directed")
	if g.Keeps() {
		f.Attributes = attributes
		if g.ends == [2]string{"source", "target"} && g.Options.Junctions == "" {
			reading.TakeAttribute(&f.Attributes, "source")
			reading.TakeAttribute(&f.Attributes, "target")
		}
	}
	return g.lines.Add(f)
}

// readGeometry adds to a shape. Its type may come after its coordinates.
func (g *geoJSON) readGeometry(open json.Token, drawn *shape) error {
	var own shape
	var kind json.Token
	err := g.each(open, func(key string, first json.Token) (err error) {
		switch key {
		case "type":
			kind = first
		case "coordinates":
			_, err = g.readCoordinates(first, &own)
			return err
		case "geometries":
			return g.each(first, func(_ string, first json.Token) error { return g.readGeometry(first, drawn) })
		}
		return g.pass(key, first)
	})
	switch kind {
	case "LineString", "MultiLineString":
		drawn.lines = append(drawn.lines, own.lines...)
	case "Point":
		drawn.point = own.point
	case "Polygon", "MultiPolygon":
		g.areas++
	}
	return err
}

// readCoordinates adds each array of positions to a shape's lines. It returns the point, if the array is one.
func (g *geoJSON) readCoordinates(open json.Token, drawn *shape) (*geometry.Point, error) {
	var line []geometry.Point
	var numbers []string
	err := g.each(open, func(_ string, first json.Token) error {
		if !isNested(first) {
			numbers = append(numbers, scalar(first))
			return nil
		}
		p, err := g.readCoordinates(first, drawn)
		if p != nil {
			line = append(line, *p)
		}
		return err
	})
	if len(line) > 0 {
		drawn.lines = append(drawn.lines, line)
	}
	if err != nil || len(numbers) == 0 {
		return nil, err
	}
	p, ok := geometry.ParsePoint(numbers[0], append(numbers, "")[1])
	if !ok {
		return nil, fault.At(g.Text.Number(), "%s is not a position", fault.Quote(strings.Join(numbers, ", "))).Fix("Give it two numbers, or remove its feature")
	}
	g.projected, drawn.point = g.projected || math.Abs(p.X) > 360 || math.Abs(p.Y) > 90, &p
	return &p, nil
}

func (g *geoJSON) finish() error {
	g.SetFormat("geojson")
	if g.topType == "Polygon" || g.topType == "MultiPolygon" || g.topType == "MultiPoint" {
		g.top.lines = nil
	}
	if err := g.lines.Add(geometry.Feature{Parts: g.top.lines, Weight: 1}); err != nil {
		return err
	}
	if g.lines.Len() == 0 {
		return fault.At(0, "the map has no lines, only points or areas").Fix("Export the layer that has the streets or the links")
	}
	if g.areas > 0 {
		g.Note("Left out %s, since only lines are edges.", fault.Count(g.areas, "area"))
	}
	g.lines.Geographic, g.lines.Measured = !g.projected, g.Options.Length == reading.Geometry
	err := g.lines.Join()
	for _, p := range g.places {
		g.lines.DescribeAt(p.Point, p.attributes)
	}
	return err
}
