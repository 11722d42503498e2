//go:build !lite

package graphio_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/kc/graphio"
)

// lineMap writes GeoJSON from features, each given as its properties and its coordinates.
func lineMap(features ...string) string {
	var all []string
	for f := range slices.Chunk(features, 2) {
		kind := map[bool]string{true: "MultiLineString", false: "LineString"}[strings.HasPrefix(f[1], "[[")]
		all = append(all, `{"geometry":{"coordinates":[`+f[1]+`],"type":"`+kind+`"},"type":"Feature","properties":{`+f[0]+`}}`)
	}
	return `{"features":[` + strings.Join(all, ",\n") + `],"type":"FeatureCollection"}`
}

var (
	crossing = lineMap("", "[0,1],[1,1],[2,1]", "", "[1,0],[1,1],[1,2]")
	overpass = lineMap("", "[0,1],[1,1],[2,1]", "", "[1,0],[1,1],[1,2]", "", "[2,1],[1,2]")
)

var geoJSONSamples = []sample{
	{name: "bends and heights", text: lineMap(`"weight":2`, "[0,0,5],[0.5,9,5],[1,0,5]", "", "[1.0,-0.0],[1,1]"), want: "(0, 0)-(1, 0):2 (1, 0)-(1, 1)"},
	{name: "several parts", text: lineMap("", "[[0,0],[1,0]],[[1,0],[1,1]]"), want: "(0, 0)-(1, 0) (1, 0)-(1, 1)"},
	{name: "streets that run on", text: crossing, want: "(0, 1)-(1, 1) (1, 0)-(1, 1) (1, 1)-(1, 2) (1, 1)-(2, 1)", note: "Cut the lines at 1 point"},
	{name: "an overpass", text: overpass, want: "(0, 1)-(2, 1) (1, 0)-(1, 2) (1, 2)-(2, 1)", note: "--junctions vertices"},
	{name: "ends only", text: crossing, options: options{Junctions: "ends"}, want: "(0, 1)-(2, 1) (1, 0)-(1, 2)"},
	{name: "one street each way", text: lineMap("", "[0,0],[1,1],[2,0]", "", "[2,0],[1,1],[0,0]"), options: options{Junctions: "vertices"}, want: "(0, 0)-(2, 0)"},
	{name: "rounding", text: lineMap("", "[0,0],[1,0]", "", "[1.0000000000001,0],[1,1]"), want: "(0, 0)-(1, 0) (1, 0)-(1, 1)", note: "rounding"},
	{name: "named ends", text: lineMap(`"u":7,"v":8`, "[0,0],[1,0]", `"u":8,"v":9`, "[1.01,0],[1,1]"), want: "7-8 8-9"},
	{name: "cross streets", text: lineMap(`"from":"A St","to":"B St"`, "[0,0],[1,0]", `"from":"A St","to":"B St"`, "[0,5],[1,5]"), want: "(0, 0)-(1, 0) (0, 5)-(1, 5)"},
	{name: "measured", text: lineMap("", "[500,0],[503,4],[503,9]"), options: options{Length: "geometry"}, want: "(500, 0)-(503, 9):0.1"},
	{name: "a length shared out", text: lineMap(`"m":8`, "[500,0],[501,0],[504,0]", `"m":1`, "[501,0],[501,1]"), options: options{Length: "m"}, want: "(500, 0)-(501, 0):0.5 (501, 0)-(501, 1) (501, 0)-(504, 0):0.16666666666666666"},
	{name: "one geometry", text: `{"coordinates":[[[0,0],[1,0]]],"type":"MultiLineString"}`, want: "(0, 0)-(1, 0)"},
	{name: "areas", text: `{"features":[{"geometry":{"type":"Polygon","coordinates":[[[0,0],[1,0],[0,1],[0,0]]]}}]}`, want: "!no lines"},
	{name: "lines that never meet", text: lineMap("", "[[0,0],[0,1]]", "", "[1,0],[1,1]", "", "[2,0],[2,1]", "", "[3,0],[3,1]", "", "[4,0],[4,1]", "", "[5,0],[5,1]", "", "[6,0],[6,1]", "", "[7,0],[7,1]"), want: "!8 separate pieces", option: "junctions?"},
	{name: "half a position", text: lineMap("", "[0,0],[1]"), want: "!not a position"},
	{name: "cut", text: crossing[:len(crossing)-30], want: "!cut short"},
}

var segmentSamples = []sample{
	{name: "decimal commas", text: "x0;y0;x1;y1;weight\n0;0,5;1;0;2\n1,0;0;1;1;3\n", want: "(0, 0.5)-(1, 0):2 (1, 0)-(1, 1):3", note: "as a line"},
	{name: "ggplot's", text: "x,y,xend,yend\n0,0,1,0\n1,0,1,1\n", want: "(0, 0)-(1, 0) (1, 0)-(1, 1)"},
	{name: "well-known text", text: "id,WKT\n1,\"LINESTRING (0 0, 5 5, 1 0)\"\n2,\"MULTILINESTRING ((1 0, 1 1))\"\n", want: "(0, 0)-(1, 0) (1, 0)-(1, 1)"},
	{name: "columns chosen", text: "9 0 0 3 4\n", options: options{Format: "segments", Source: "2,3", Target: "4,5", Length: "geometry"}, want: "(0, 0)-(3, 4):0.2"},
	{name: "ids beside", text: "source,target,x1,y1,x2,y2\na,b,0,0,1,0\n", want: "a-b"},
	{name: "not a number", text: "x1,y1,x2,y2\n0,0,1,0\n1,0,1,1\n1,1,2,\n", want: "!line 4"},
	{name: "cut", text: "id;WKT\n1;LINESTRING (0 0, 1 0)\n2;LINESTRING (1 0, 1", options: options{Format: "segments"}, want: "!line 3"},
}

func TestGeoJSON(t *testing.T)  { checkSamples(t, geoJSONSamples) }
func TestSegments(t *testing.T) { checkSamples(t, segmentSamples) }

// A quarter of a meridian was once the definition of ten million metres.
func TestLinesOnTheGlobeAreMeasuredInMetres(t *testing.T) {
	g, _, err := graphio.Read(t.Context(), strings.NewReader(lineMap("", "[10,0],[10,90]")), "", options{Length: "geometry"})
	must(t, err)
	if metres := 1 / g.Weight(0, 1); math.Abs(metres-1e7) > 1e4 {
		t.Errorf("got %v", metres)
	}
}
