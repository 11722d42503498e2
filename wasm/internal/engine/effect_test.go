package engine

import (
	"math"
	"testing"

	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc/track"
)

func TestWhatIfFollowsTheEditsAndTheGraph(t *testing.T) {
	e := inProcess()
	for _, c := range []struct {
		file   string // loaded first, if there is one
		params protocol.WhatIfParams
		want   float64
	}{
		{"a b\nb c\n", protocol.WhatIfParams{Update: track.Update{U: "a", V: "c"}}, 4.0/3 - 1.5},
		{"", protocol.WhatIfParams{Edits: protocol.Listed(track.Update{U: "a", V: "c"}), Update: track.Update{Remove: true, U: "a", V: "b"}}, 1.5 - 4.0/3},
		{"a b\n", protocol.WhatIfParams{Update: track.Update{U: "a", V: "c"}}, 1},
	} {
		if c.file != "" {
			if _, err := e.loadText(t, c.file); err != nil {
				t.Fatal(err)
			}
		}
		if got, _, err := ask(t.Context(), e, protocol.WhatIf, c.params, nil, nil); err != nil || math.Abs(got.Delta-c.want) > 1e-12 {
			t.Errorf("%+v gives %+v (%v), want %v", c.params, got, err, c.want)
		}
	}
}

func TestEdgesSendsNamesAndEveryChange(t *testing.T) {
	e := inProcess()
	if _, err := e.loadText(t, "a b\nb c\nc a\nc d\nx y\n"); err != nil {
		t.Fatal(err)
	}
	got, data, err := ask(t.Context(), e, protocol.Edges, protocol.EdgesParams{Top: 2, All: true}, nil, nil)
	if err != nil || got.Edges != 4 || got.Lowering != 1 || len(got.Top) != 2 || len(got.Bridges) != 1 || got.Bridges[0].V != "d" {
		t.Fatalf("got %+v (%v)", got, err)
	}
	// Without a–b the graph is a star.
	if d := protocol.UnpackDeltas(data); len(d) != 5 || math.Abs(got.Kemeny+d[0]-2.5) > 1e-12 || !math.IsInf(d[3], 1) || !math.IsNaN(d[4]) {
		t.Errorf("the changes are %v", d)
	}
}
