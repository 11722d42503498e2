package engine

import (
	"context"
	"io"
	"slices"
	"testing"

	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc/graphio"
)

func TestAChangedProbabilityLeavesARowThatSumsToOne(t *testing.T) {
	const counts = ",a,b,c\na,6,3,1\nb,0,0,5\nc,1,0,0\n"
	for _, c := range []struct {
		entry protocol.Entry
		row   int
		want  []float64 // nil if refused
	}{
		{protocol.Entry{From: "a", To: "a", Value: 0.2}, 0, []float64{0.2, 0.6, 0.2}},
		{protocol.Entry{From: "a", To: "b", Value: 1}, 0, []float64{0, 1, 0}},
		{protocol.Entry{From: "b", To: "c", Value: 0.25}, 1, []float64{0, 0.75, 0.25}},
		{protocol.Entry{From: "b", To: "c", Value: 2}, 1, nil},
		{protocol.Entry{From: "b", To: "z", Value: 1}, 1, nil},
	} {
		e := inProcess()
		params := protocol.LoadParams{Options: graphio.Options{Chain: true}, Entries: []protocol.Entry{c.entry}}
		if _, _, err := ask(t.Context(), e, protocol.Load, params, Bytes(counts), nil); (err != nil) != (c.want == nil) {
			t.Fatalf("%v: %v", c.entry, err)
		} else if err != nil {
			continue
		}
		got, _, err := ask(t.Context(), e, protocol.Tables, protocol.None{}, nil, nil)
		if err != nil || !slices.EqualFunc(got.Entries[c.row], c.want, func(a, b float64) bool { return testkit.Near(a, b, 1e-14) }) {
			t.Errorf("%v gives %v (%v)", c.entry, got.Entries, err)
		}
	}
}

func TestEveryKindOfWalkComesWholeFromAFullEngine(t *testing.T) {
	e, lite := inProcess(), walkFiles
	lite.parse = func(context.Context, io.Reader, string, graphio.Options) (portableWalk, graphio.Report, error) {
		return portableWalk{}, graphio.Report{}, graphio.ErrNeedsFullBuild
	}
	for text, want := range map[string][2]bool{
		"a b .5\nb c 2\n":                         {true, false},
		",a,b\na,.5,.5\nb,.1,.9\n":                {false, true},
		",a,b,c\na,0,.5,.5\nb,.5,0,.5\nc,.5,.5,0": {true, true},
	} {
		w, _, err := lite.read(t.Context(), e.Engine, "", graphio.Options{}, Bytes(text), nil)
		if err != nil || want != [2]bool{w.Graph != nil, w.Chain != nil} ||
			w.Graph != nil && (w.Graph.Name(1) != "b" || w.Graph.Weight(0, 1) != 0.5) || w.Chain != nil && (w.Chain.Name(1) != "b" || w.Chain.Weight(0, 1) != 0.5) {
			t.Errorf("%q gives %+v (%v)", text, w, err)
		}
	}
}
