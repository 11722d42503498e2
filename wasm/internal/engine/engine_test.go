package engine

import (
	"context"
	"encoding/json"
	"io"
	"math"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio"
)

// neighbour is a Peer in this process, which counts itself while it is open.
type neighbour struct {
	*Engine
	open *atomic.Int32
}

func (n neighbour) Close() { n.open.Add(-1) }

// inProcess returns an engine whose workers are neighbours.
func inProcess() neighbour {
	open := new(atomic.Int32)
	machine := Machine{Cores: 3, Memory: 1 << 30}
	machine.Spawn = func(bool) Peer {
		open.Add(1)
		return neighbour{New(machine), open}
	}
	return neighbour{New(machine), open}
}

func (n neighbour) loadText(t *testing.T, text string) (protocol.Graph, error) {
	loaded, _, err := ask(t.Context(), n, protocol.Load, protocol.LoadParams{Name: "edges.txt"}, Bytes(text), nil)
	return loaded, err
}

func TestWorkersGiveTheLibrarysAnswerAndAreClosed(t *testing.T) {
	e := inProcess()
	recipe := &protocol.Recipe{Kind: "grid", Values: []float64{50, 50}}
	if _, _, err := ask(t.Context(), e, protocol.Load, protocol.LoadParams{Generator: recipe}, nil, nil); err != nil {
		t.Fatal(err)
	}
	settings := protocol.Settings{Method: kc.Cut, Seed: 5, Error: 0.02}
	var workers int
	got, _, err := ask(t.Context(), e, protocol.Estimate, settings, nil, func(p kc.Progress) { workers = len(p.Workers) })
	want, _ := kc.Estimate(t.Context(), graph.Grid(50, 50), settings.Options())
	if err != nil || got.Kemeny != want.Kemeny || workers != 3 || e.open.Load() != 0 {
		t.Errorf("got %v (%v) on %d workers, %d of them left open; want %v", got, err, workers, e.open.Load(), want)
	}
}

func TestAFailedLoadExplainsItselfAndKeepsTheGraph(t *testing.T) {
	e := inProcess()
	loaded, err := e.loadText(t, "a b\nb c\nc a\nx y\n")
	if err != nil || loaded.Components != 2 || loaded.Largest != (protocol.Size{Nodes: 3, Edges: 3}) || len(loaded.Degrees) != 2 || loaded.Degrees[1] != 3 {
		t.Fatalf("loaded %+v (%v)", loaded, err)
	}
	_, err = e.loadText(t, "a b 1\nb c -3\n")
	failure, report := protocol.AsError(err), graphio.Report{}
	if json.Unmarshal(failure.Detail, &report) != nil || failure.Line != 2 || failure.Code != protocol.Refused || len(report.Rows) == 0 {
		t.Errorf("the failure is %+v", failure)
	}
	if got, _, err := ask(t.Context(), e, protocol.Estimate, protocol.Settings{}, nil, nil); err != nil || math.Abs(got.Kemeny-4.0/3) > 1e-12 ||
		len(got.Notes) != 1 || !strings.Contains(got.Notes[0], "leaves out 2 of 5 nodes") {
		t.Errorf("the triangle now gives %+v (%v)", got, err)
	}
	if _, _, err := ask(t.Context(), e, protocol.Estimate, protocol.Settings{Root: "x"}, nil, nil); err == nil || !strings.Contains(err.Error(), "outside") {
		t.Errorf("a root that was left out gives %v", err)
	}
}

func TestALiteEngineBorrowsAFullOne(t *testing.T) {
	e := inProcess()
	lite := newReader("read.graph", graphio.Read)
	lite.parse = func(context.Context, io.Reader, string, graphio.Options) (*graph.Graph, graphio.Report, error) {
		return nil, graphio.Report{}, graphio.ErrNeedsFullBuild
	}
	g, report, err := lite.read(t.Context(), e.Engine, "edges.txt", graphio.Options{}, Bytes("oak elm 2\nelm ash 3\n"), nil)
	if err != nil || g.Name(2) != "ash" || g.Weight(1, 2) != 3 || !report.Weighted || e.open.Load() != 0 {
		t.Fatalf("got the report %+v (%v), with %d workers left open", report, err, e.open.Load())
	}
	_, _, err = lite.read(t.Context(), e.Engine, "edges.txt", graphio.Options{}, Bytes("oak elm 2\nelm ash -3\n"), nil)
	if failure := protocol.AsError(err); failure.Line != 2 || failure.Detail == nil {
		t.Errorf("the failure is %+v", failure)
	}
}

func TestBadRequestsAreErrors(t *testing.T) {
	handle(protocol.Op[protocol.None, protocol.None, int]("test.panic"), func(*Engine, context.Context, call[protocol.None, protocol.None]) (int, error) {
		panic("out of range")
	})
	for _, test := range []struct {
		op, params, want string
		code             protocol.Code
	}{
		{"estimate", `{}`, "no graph yet", protocol.Refused},
		{"estimate", `{"eror": 0.1}`, `"eror"`, protocol.Refused},
		{"estimate", `{"seed": -1}`, `"seed" can't be number -1`, protocol.Refused},
		{"guess", `{}`, "no operation", protocol.Fault},
		{"test.panic", `{}`, "out of range", protocol.Fault},
	} {
		_, err := inProcess().Do(t.Context(), test.op, []byte(test.params), nil, nil)
		if !protocol.Has(err, test.code) || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%s %s gave %v", test.op, test.params, err)
		}
	}
}
