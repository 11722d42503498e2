//go:build !lite

package graphio_test

import (
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/kc/graphio"
)

var fuzzLimits = graphio.Limits{Bytes: 1 << 20, Document: 1 << 20, Nodes: 10_000, Edges: 100_000, Line: 1 << 16}

func seed(f *testing.F, samples ...[]sample) {
	for _, s := range slices.Concat(samples...) {
		f.Add(s.text, uint8(0))
		f.Add(s.text, uint8(0xff))
	}
}

// fuzzOptions makes options of a byte's bits.
func fuzzOptions(bits uint8) options {
	return options{
		Loops: bits&1 != 0, Unweighted: bits&2 != 0, SkipIncomplete: bits&4 != 0, Limits: fuzzLimits,
		Header: [...]string{"", "no", "counts", "yes"}[bits>>3&3],
		Source: [...]string{"", "3"}[bits>>5&1], Target: [...]string{"", "1"}[bits>>6&1], Weight: [...]string{"", "weight"}[bits>>7],
	}
}

func fuzzFormat(f *testing.F, format string, samples ...[]sample) {
	seed(f, samples...)
	f.Fuzz(func(t *testing.T, text string, bits uint8) {
		o := fuzzOptions(bits)
		o.Format = format
		readAnything(t, text, o)
	})
}

// readAnything checks what holds of any input: a graph within the limits that
// the report describes, or an error that says what to do.
func readAnything(t *testing.T, text string, o options) {
	o.Limits = fuzzLimits
	g, report, err := graphio.Read(t.Context(), strings.NewReader(text), "", o)
	if !refused(t, err) && (g.Nodes() != report.Nodes || g.Edges() != report.Edges || g.Nodes() > o.Limits.Nodes || g.Edges() > o.Limits.Edges) {
		t.Errorf("%d nodes and %d edges, reported as %d and %d", g.Nodes(), g.Edges(), report.Nodes, report.Edges)
	}
	n, _, keptErr := graphio.ReadNetwork(t.Context(), strings.NewReader(text), "", o)
	if err == nil && !errors.Is(keptErr, graphio.ErrLimit) && (keptErr != nil || describe(n.Graph) != describe(g)) {
		t.Errorf("as a network it is another graph, or fails: %v", keptErr)
	} else if err == nil && keptErr == nil {
		if err := n.Write(io.Discard, "gexf"); err != nil && !strings.Contains(err.Error(), "rename the node") {
			t.Error(err)
		}
	}
}

func refused(t *testing.T, err error) bool {
	if failure, ok := errors.AsType[*graphio.Error](err); err != nil && (!ok || failure.Remedy == "") {
		t.Errorf("an error with no remedy: %v", err)
	}
	return err != nil
}

func FuzzRecognition(f *testing.F) {
	fuzzFormat(f, "", textSamples, dialectSamples, headerSamples, weightSamples, countSamples, matrixSamples, metisSamples, dimacsSamples, gmlSamples,
		doubtSamples, marginSamples, neighbourSamples, segmentSamples, tgfSamples, lglSamples, multilineSamples)
}

func FuzzEdgeList(f *testing.F) {
	fuzzFormat(f, "edges", dialectSamples, headerSamples, weightSamples, countSamples)
}

func FuzzAdjacencyList(f *testing.F) { fuzzFormat(f, "adjlist", dialectSamples) }
func FuzzMatrix(f *testing.F)        { fuzzFormat(f, "matrix", matrixSamples) }
func FuzzMatrixMarket(f *testing.F)  { fuzzFormat(f, "mtx", mtxSamples) }
func FuzzMETIS(f *testing.F)         { fuzzFormat(f, "metis", metisSamples) }
func FuzzDIMACS(f *testing.F)        { fuzzFormat(f, "dimacs", dimacsSamples) }
func FuzzPajek(f *testing.F)         { fuzzFormat(f, "pajek", pajekSamples) }
func FuzzGML(f *testing.F)           { fuzzFormat(f, "gml", gmlSamples) }
func FuzzJSON(f *testing.F)          { fuzzFormat(f, "json", jsonSamples) }
func FuzzGeoJSON(f *testing.F)       { fuzzFormat(f, "geojson", geoJSONSamples) }
func FuzzOSM(f *testing.F)           { fuzzFormat(f, "osm", osmSamples, pbfSamples) }
func FuzzSegments(f *testing.F)      { fuzzFormat(f, "segments", segmentSamples) }
func FuzzSIF(f *testing.F)           { fuzzFormat(f, "sif", neighbourSamples) }
func FuzzTNTP(f *testing.F)          { fuzzFormat(f, "tntp", tntpSamples) }
func FuzzGDF(f *testing.F)           { fuzzFormat(f, "gdf", gdfSamples) }
func FuzzTGF(f *testing.F)           { fuzzFormat(f, "tgf", tgfSamples) }
func FuzzLGL(f *testing.F)           { fuzzFormat(f, "lgl", lglSamples) }
func FuzzMultiline(f *testing.F)     { fuzzFormat(f, "multiline", multilineSamples) }
func FuzzDL(f *testing.F)            { fuzzFormat(f, "dl", dlSamples) }
func FuzzGraph6(f *testing.F)        { fuzzFormat(f, "graph6", graph6Samples) }

func FuzzNodeTable(f *testing.F) {
	seed(f, nodeSamples)
	f.Fuzz(func(t *testing.T, text string, bits uint8) {
		graphio.IsNodeTable(t.Context(), strings.NewReader(text), "")
		n, _, err := readNetwork(t, nodesEdges, options{}).WithNodes(t.Context(), strings.NewReader(text), "", fuzzOptions(bits))
		if !refused(t, err) {
			must(t, n.Write(io.Discard, "gexf"))
		}
	})
}

func FuzzUpdates(f *testing.F) {
	seed(f, updateSamples)
	f.Fuzz(func(t *testing.T, text string, bits uint8) {
		updates, _, err := graphio.ReadUpdates(t.Context(), strings.NewReader(text), "", fuzzOptions(bits))
		if !refused(t, err) && slices.ContainsFunc(updates, func(u graphio.Update) bool { return u.U == "" || u.V == "" || !(u.Weight >= 0) }) {
			t.Errorf("got %v", updates)
		}
	})
}

func FuzzContacts(f *testing.F) {
	seed(f, contactSamples)
	f.Fuzz(func(t *testing.T, text string, bits uint8) {
		c, _, err := graphio.ReadContacts(t.Context(), strings.NewReader(text), "", fuzzOptions(bits))
		if !refused(t, err) && (len(c.Times) != len(c.From) || int(max(slices.Max(c.From), slices.Max(c.To))) >= len(c.Names)) {
			t.Errorf("got %v", c)
		}
	})
}
