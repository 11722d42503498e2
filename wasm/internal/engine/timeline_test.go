package engine

import (
	"strings"
	"testing"

	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc/graph"
)

func TestATimelineAndItsWindows(t *testing.T) {
	e, ctx, minute := inProcess(), t.Context(), protocol.Windows{Window: 60}
	if _, _, err := ask(ctx, e, protocol.Timeline, protocol.SeriesParams{Windows: minute}, nil, nil); err == nil {
		t.Error("there is a timeline of no contacts")
	}
	file := protocol.LoadParams{Name: "contacts.csv"}
	loaded, _, err := ask(ctx, e, protocol.LoadContacts, file, Bytes("a,b,time\nAda,Bo,2024-03-01 09:00\nBo,Cy,2024-03-01 09:00\nCy,Di,2024-03-01 09:02\n"), nil)
	if err != nil || loaded.Contacts != 3 || loaded.Nodes != 4 || !loaded.Dates || loaded.Last-loaded.First != 120 {
		t.Fatalf("loaded %+v (%v)", loaded, err)
	}
	if _, _, err := ask(ctx, e, protocol.LoadContacts, file, Bytes("a,b\n"), nil); err == nil {
		t.Error("a file with no contacts was taken")
	}
	points, _, err := ask(ctx, e, protocol.Timeline, protocol.SeriesParams{Windows: minute}, nil, nil)
	if err != nil || len(points) != 3 || points[0].Kemeny != 1.5 || !points[1].Gap || points[2].Kemeny != 0.5 {
		t.Errorf("the points are %+v (%v)", points, err)
	}
	for index, want := range []int{3, 0, 2} {
		var g graph.Graph
		_, data, err := ask(ctx, e, protocol.WindowGraph, protocol.WindowParams{Windows: minute, Index: index}, nil, nil)
		if err != nil || g.UnmarshalBinary(data) != nil || g.Nodes() != want || want == 2 && g.Name(1) != "Di" {
			t.Errorf("window %d has %d nodes (%v), want %d", index, g.Nodes(), err, want)
		}
	}
	if _, _, err := ask(ctx, e, protocol.Timeline, protocol.SeriesParams{Windows: protocol.Windows{Window: 0.001}}, nil, nil); err == nil || !strings.Contains(err.Error(), "longer step") {
		t.Errorf("too many windows give %v", err)
	}
}
