//go:build !lite

package graphio_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/twoforest/twoforest/kc/graphio"
)

// Most of these inputs have no end, so only a limit can stop them. Each must be
// refused before the deadline, having allocated less than the cap in all.
func TestLimits(t *testing.T) {
	const deadline, memoryCap = 30 * time.Second, 200 << 20
	type limits = graphio.Limits
	endless := func(start, piece string) io.Reader { return io.MultiReader(strings.NewReader(start), repeat(piece)) }
	newNodes := func(start, format string) io.Reader {
		i := 0
		return io.MultiReader(strings.NewReader(start), readerFunc(func(p []byte) (int, error) {
			i++
			return copy(p, fmt.Sprintf(format, i)), nil
		}))
	}
	blanks, text := strings.Repeat("\n", 8<<20), strings.NewReader
	short, few := limits{Line: 1 << 16}, limits{Nodes: 1000, Edges: 5000}
	var crowd strings.Builder
	for i := range 10_000 {
		fmt.Fprint(&crowd, i, " ")
	}
	for _, c := range []struct {
		name   string
		in     io.Reader
		limits limits
		flag   string
	}{
		{"size", endless("a b\n", "# x\n"), limits{Bytes: 4 << 20}, "bytes"},
		{"gzip bomb", text(gzipped(blanks)), limits{Bytes: 1 << 20}, "bytes"},
		{"zip bomb", text(zipped(t, "x", blanks)), limits{Bytes: 1 << 20}, "bytes"},
		{"zip stream", endless("PK\x03\x04", "x"), limits{Document: 1 << 20}, "document"},
		{"workbook bomb", text(workbookOf(t, blanks)), limits{Document: 1 << 20}, "document"},
		{"workbook of far cells", text(workbookOf(t, strings.Repeat(`<row><c><v>1</v></c><c r="XFD1"><v>1</v></c></row>`, 200))), limits{Document: 1 << 20}, "document"},
		{"DOT size", endless("graph {", "a -- b;"), limits{Document: 8 << 20}, "document"},
		{"DOT product", text("graph { {" + crowd.String() + "} -- {" + crowd.String() + "} }"), limits{}, "document"},
		{"nodes", newNodes("", "a n%d\n"), few, "nodes"},
		{"nodes in GraphML", newNodes("<graphml><graph>", `<node id="%d"/>`), few, "nodes"},
		{"nodes in JSON", endless(`{"nodes":[`, "{},"), few, "nodes"},
		{"edges", endless("", "a b\n"), few, "edges"},
		{"edges in GML", endless("graph [", " edge [ source 1 target 2 ]"), few, "edges"},
		{"nodes announced", text("*Vertices 999999999999\n"), limits{}, "nodes"},
		{"edges announced", text(mtxBanner + "coordinate pattern general\n9 9 999999999999\n"), limits{}, "edges"},
		{"edges in GDF", endless("edgedef>node1,node2\n", "a,b\n"), few, "edges"},
		{"edges in DL", endless("dl n=2 format=edgelist1\ndata:\n", "1 2\n"), few, "edges"},
		{"labels in DL", endless("dl n=2\nlabels:\n", "a\n"), few, "nodes"},
		{"points of a street map", newNodes("<osm>", `<node id="%d" lat="1" lon="1"/>`), limits{Document: 1000}, "document"},
		{"points of one way", endless(`<osm><way id="1">`, `<nd ref="1"/>`), limits{Document: 1000}, "document"},
		{"edges in TNTP", endless("<NUMBER OF NODES> 2\n", "1 2 ;\n"), few, "edges"},
		{"nodes in LGL", newNodes("# a\nb\n", "# n%d\na\n"), few, "nodes"},
		{"nodes in graph6", text(">>sparse6<<:~~~~~~~~"), limits{}, "nodes"},
		{"nodes in NumPy", text(npy("<f8", "2000000000, 2000000000", []byte{})), limits{}, "nodes"},
		{"lines in GeoJSON", endless(`{"features":[`, `{"geometry":{"type":"LineString","coordinates":[[0,0],[1,1]]}},`), few, "edges"},
		{"points in segments", endless("x1,y1,x2,y2\n", "0,0,1,1\n"), limits{Document: 1 << 20}, "document"},
		{"a line in GeoJSON", endless(`{"features":[{"geometry":{"coordinates":[`, "[0,0],"), short, "line"},
		{"line", endless("a b\n", "x"), limits{}, "line"},
		{"line of separators", endless("a,b\n", ","), short, "line"},
		{"XML tag", endless(`<gexf a="`, "x\n"), short, "line"},
		{"XML edge", endless(`<graphml><graph><edge>`, `<data key="k">1</data>`), short, "line"},
		{"JSON string", endless(`{"a":"`, "x"), short, "line"},
		{"JSON edge", endless(`{"links":[{`, `"a":1,`), short, "line"},
		{"GML string", endless(`graph [ label "`, "x\n"), short, "line"},
		{"XML depth", endless("<graphml>", "<a>"), limits{}, "depth"},
		{"workbook depth", text(workbookOf(t, strings.Repeat("<a>", 1000))), limits{}, "depth"},
		{"JSON depth", endless("", "["), limits{}, "depth"},
		{"GML depth", endless("graph [", " a ["), limits{}, "depth"},
		{"DOT depth", text("graph " + strings.Repeat("{", 1<<20)), limits{}, "depth"},
	} {
		t.Run(c.name, func(t *testing.T) {
			ctx, stop := context.WithTimeout(t.Context(), deadline)
			defer stop()
			var err error
			used := allocated(func() { _, _, err = graphio.Read(ctx, c.in, "", options{Limits: c.limits}) })
			if !errors.Is(err, graphio.ErrLimit) || !strings.Contains(err.Error(), "--max-"+c.flag) {
				t.Errorf("got %v, want the limit on %s", err, c.flag)
			}
			if used > memoryCap {
				t.Errorf("it allocated %d MiB", used>>20)
			}
		})
	}
}

func TestDOTChainCannotOverflowTheStack(t *testing.T) {
	_, _, err := graphio.Read(t.Context(), strings.NewReader("graph { a"+strings.Repeat("\n--a", 1<<20)+" }"), "", options{})
	if !errors.Is(err, graphio.ErrLimit) {
		t.Errorf("got %v", err)
	}
}

func allocated(job func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	job()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestLargeNumbersCostNoMemory(t *testing.T) {
	for _, text := range []string{
		"1 1000000000000\n1 99999999\n", "*Vertices 99999999\n*Edges\n1 99999999\n", "p edge 99999999 1\ne 1 99999999\n",
		mtxBanner + "coordinate pattern general\n99999999 99999999 1\n1 99999999\n",
	} {
		var err error
		if used := allocated(func() { _, _, err = graphio.Read(t.Context(), strings.NewReader(text), "", options{}) }); err != nil || used > 1<<20 {
			t.Errorf("%q allocated %d bytes, with the error %v", text, used, err)
		}
	}
}

func TestDefaultLimitsHoldThePapersLargestGraph(t *testing.T) {
	const nodes, edges, bytesAnEdge = 3_072_441, 117_185_083, 16
	if l := graphio.DefaultLimits(); l.Nodes < nodes || l.Edges < 2*edges || l.Bytes < 2*edges*bytesAnEdge {
		t.Errorf("%+v is too little for Orkut, listed in both directions", l)
	}
}
