//go:build !lite

package graphio_test

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/internal/test/ratio"
	"github.com/twoforest/twoforest/kc/graphio"
)

func pbNumber(field int, value uint64) []byte {
	return binary.AppendUvarint(binary.AppendUvarint(nil, uint64(field)<<3), value)
}

func pbBytes(field int, parts ...[]byte) []byte {
	data := slices.Concat(parts...)
	return append(binary.AppendUvarint(binary.AppendUvarint(nil, uint64(field)<<3|2), uint64(len(data))), data...)
}

func pbDeltas(field int, values ...int64) []byte {
	var data []byte
	var previous int64
	for _, value := range values {
		data, previous = binary.AppendVarint(data, value-previous), value
	}
	return pbBytes(field, data)
}

func pbfFrame(kind string, blob ...[]byte) string {
	data := slices.Concat(blob...)
	header := slices.Concat(pbBytes(1, []byte(kind)), pbNumber(3, uint64(len(data))))
	return string(slices.Concat(binary.BigEndian.AppendUint32(nil, uint32(len(header))), header, data))
}

func pbfHeader(feature string) string {
	return pbfFrame("OSMHeader", pbBytes(1, pbBytes(4, []byte(feature))))
}

func deflated(content []byte) []byte {
	var b bytes.Buffer
	w, _ := zlib.NewWriterLevel(&b, zlib.BestSpeed) // The level is valid,
	_, _ = w.Write(content)                         // and a buffer takes anything.
	_ = w.Close()
	return pbBytes(3, b.Bytes())
}

// pbfBlock has the strings "highway" and "residential" at 1 and 2, after its elements.
func pbfBlock(elements ...[]byte) []byte {
	return slices.Concat(pbBytes(2, elements...), pbBytes(1, pbBytes(1), pbBytes(1, []byte("highway")), pbBytes(1, []byte("residential"))))
}

func pbfData(content []byte) string {
	return pbfFrame("OSMData", pbNumber(2, uint64(len(content))), deflated(content))
}

func pbfWay(id uint64, refs []int64, more ...[]byte) []byte {
	return pbBytes(3, pbNumber(1, id), pbBytes(2, []byte{1}), pbBytes(3, []byte{2}), pbDeltas(8, refs...), slices.Concat(more...))
}

var (
	pbfStart  = pbfHeader("DenseNodes")
	pbfPoints = pbBytes(2, pbDeltas(1, 1, 2, 3), pbDeltas(8, 0, 10, -20), pbDeltas(9, 5, 5, 30))
	pbfStreet = pbfBlock(pbfPoints, pbfWay(1, []int64{3, 2, 1}))
)

func pbfMap(elements ...[]byte) string {
	return pbfStart + pbfFrame("OSMData", pbBytes(1, pbfBlock(elements...)))
}

var pbfSamples = []sample{
	{name: "dense", text: pbfStart + pbfData(pbfStreet), want: "1-3", note: "©"},
	{name: "gzip", text: gzipped(pbfStart + pbfData(pbfStreet)), want: "1-3"},
	{name: "a plain node, and lists that are not packed", text: pbfMap(pbfPoints, pbBytes(1, pbNumber(1, 8), pbNumber(8, 2), pbNumber(9, 2)),
		pbBytes(3, pbNumber(1, 1), pbNumber(2, 1), pbNumber(3, 2), pbNumber(8, 2), pbNumber(8, 6))), want: "1-4"},
	{name: "positions on ways", text: pbfMap(pbfWay(1, []int64{7, 8, 9}, pbDeltas(9, 0, 1, 1<<31-1), pbDeltas(10, 0, 1, 1<<31-1))), want: "7-8", note: "Cut 1 way at"},
	{name: "history", text: pbfHeader("HistoricalInformation"), want: "!time-filter"},
	{name: "an unknown feature", text: pbfHeader("Sorcery"), want: `!"Sorcery"`},
	{name: "zstd", text: pbfStart + pbfFrame("OSMData", pbBytes(7, []byte("x"))), want: "!zstd"},
	{name: "an unknown block", text: pbfStart + pbfFrame("OSMDat"), want: "!in block 2, from byte 31"},
	{name: "a string past the table", text: pbfMap(pbBytes(3, pbNumber(1, 5), pbNumber(2, 1), pbNumber(3, 3))), want: "!way 5 asks for string 3 of 3"},
	{name: "half a tag", text: pbfMap(pbBytes(3, pbNumber(1, 5), pbNumber(2, 1))), want: "!half of a tag"},
	{name: "too few positions", text: pbfMap(pbBytes(2, pbDeltas(1, 1, 2), pbDeltas(8, 0), pbDeltas(9, 0, 0))), want: "!do not pair up"},
	{name: "off the globe", text: pbfMap(pbBytes(2, pbDeltas(1, 1), pbDeltas(8, 1e9), pbDeltas(9, 0))), want: "!node 1 is off the globe"},
	{name: "a field past its message", text: pbfMap([]byte{0x1a, 0x7f}), want: "!malformed"},
	{name: "a false size", text: pbfStart + pbfFrame("OSMData", pbNumber(2, 1<<40), deflated(pbfStreet)), want: "!claims"},
	{name: "a huge header", text: pbfStart + "\xff\xff\xff\xff", want: "!claims"},
	{name: "tile.pbf", text: "\x1a\x05\x00", want: "!vector tile"},
	{name: "only a header", text: pbfStart, want: "!no ways"},
}

func TestPBF(t *testing.T) { checkSamples(t, pbfSamples) }

func TestPBFThatInflatesHugely(t *testing.T) {
	text := pbfStart + pbfFrame("OSMData", deflated(make([]byte, 33<<20)))
	checkSamples(t, []sample{
		{name: "past the format", text: text, want: "!more than the format's"},
		{name: "past a document", text: text, options: options{Limits: graphio.Limits{Document: 1 << 20}}, want: "!--max-document"},
		{name: "past the size", text: text, options: options{Limits: graphio.Limits{Bytes: 1 << 20}}, want: "!--max-bytes"},
	})
}

func TestPBFCutAnywhere(t *testing.T) {
	text := pbfStart + pbfData(pbfStreet)
	for size := len("1234..OSMHeader"); size < len(text); size++ {
		if _, _, err := graphio.Read(t.Context(), strings.NewReader(text[:size]), "", options{}); err == nil || !strings.Contains(err.Error(), "cut short") {
			t.Errorf("at %d bytes: got %v", size, err)
		}
	}
}

func TestPBFScalesItsPositions(t *testing.T) {
	content := slices.Concat(pbfStreet, pbNumber(17, 1000), pbNumber(19, 47e9), pbNumber(20, 8e9))
	if got := details(readNetwork(t, pbfStart+pbfData(content), options{}), false); !strings.Contains(got, "LINESTRING (8.00003 46.99998, 8.000005 47.00001, 8.000005 47)") {
		t.Errorf("got %s", got)
	}
}

// grid is a square of points, with a street along every fourth row and column. Each way has up to nine points.
func grid(side int64, point func(id, lat, lon int64), way func(id uint64, refs []int64)) {
	const first, apart = 5e9, 3000
	for i := range side * side {
		point(first+i, 47e7+i/side*apart, 8e7+i%side*apart)
	}
	var id uint64
	for line := int64(0); line < side; line += min(4, side/4) {
		for start := int64(0); start < side-1; start += 8 {
			var row, column []int64
			for i := start; i < min(start+9, side); i++ {
				row, column = append(row, first+line*side+i), append(column, first+i*side+line)
			}
			id += 2
			way(id, row)
			way(id+1, column)
		}
	}
}

func gridXML(side int64) []byte {
	text := []byte("<osm>\n")
	grid(side, func(id, lat, lon int64) {
		text = fmt.Appendf(text, "<node id=\"%d\" lat=\"%.7f\" lon=\"%.7f\"/>\n", id, float64(lat)/1e7, float64(lon)/1e7)
	}, func(id uint64, refs []int64) {
		text = fmt.Appendf(text, `<way id="%d">`, id)
		for _, ref := range refs {
			text = fmt.Appendf(text, `<nd ref="%d"/>`, ref)
		}
		text = append(text, residential+"</way>\n"...)
	})
	return append(text, "</osm>\n"...)
}

func gridPBF(side int64) []byte {
	const aBlock = 8000
	var ids, lats, lons []int64
	var ways [][]byte
	grid(side, func(id, lat, lon int64) { ids, lats, lons = append(ids, id), append(lats, lat), append(lons, lon) },
		func(id uint64, refs []int64) { ways = append(ways, pbfWay(id, refs)) })
	file := []byte(pbfStart)
	for i := 0; i < len(ids); i += aBlock {
		end := min(i+aBlock, len(ids))
		file = append(file, pbfData(pbfBlock(pbBytes(2, pbDeltas(1, ids[i:end]...), pbDeltas(8, lats[i:end]...), pbDeltas(9, lons[i:end]...))))...)
	}
	for some := range slices.Chunk(ways, aBlock) {
		file = append(file, pbfData(pbfBlock(some...))...)
	}
	return file
}

func TestBothFormsGiveOneNetwork(t *testing.T) {
	const side = 101 // 26 streets each way, whose corners are only bends
	a, b := readNetwork(t, string(gridXML(side)), options{}), readNetwork(t, string(gridPBF(side)), options{})
	if a.Graph.Nodes() != 26*26-4 || a.Graph.Edges() != 2*26*25-4 || details(a, true) != details(b, true) {
		t.Errorf("XML gives %d nodes and %d edges, and PBF %d and %d", a.Graph.Nodes(), a.Graph.Edges(), b.Graph.Nodes(), b.Graph.Edges())
	}
}

func BenchmarkTargetStreets(b *testing.B) {
	for _, form := range []struct {
		name  string
		write func(side int64) []byte
		sides [2]int64 // whose squares are as 1 to 10
	}{{"XML", gridXML, [2]int64{316, 1000}}, {"PBF", gridPBF, [2]int64{632, 2000}}} {
		var paths [2]string
		for i, side := range form.sides {
			paths[i] = filepath.Join(b.TempDir(), "map")
			must(b, os.WriteFile(paths[i], form.write(side), 0o600))
		}
		seconds, bytes := [2]float64{math.Inf(1), math.Inf(1)}, [2]float64{}
		for range 3 {
			for i, path := range paths {
				took, allocated := costOfReading(b, path)
				seconds[i], bytes[i] = min(seconds[i], took), allocated
			}
		}
		what := "reading OpenStreetMap's " + form.name
		ratio.Figure(what+", seconds for a million points", seconds[1]*1e6/float64(form.sides[1]*form.sides[1]))
		ratio.AtMost(what+": time for ten times the map", seconds[1]/seconds[0], 13)
		ratio.AtMost(what+": memory for ten times the map", bytes[1]/bytes[0], 11)
	}
}
